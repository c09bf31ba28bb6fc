import { runs } from "../../model/collections.ts";
import { type Frame, frameAt } from "./bars.ts";
import { heldFor } from "./lengths.ts";
import { isGrace, lastBy, type Placed, QUARTER, WHOLE } from "./notes.ts";
import { isDotted, isPlain } from "./span.ts";

const SIXTEENTH = WHOLE / 16;
/** So many short notes in a row, each with its short rest, are a way of playing and not a rhythm. */
const LITTER = 3;
const STACCATO = 0.6;

/** Lengthens a staff's notes over the tiny rests that follow them, and marks those that were played short. */
export function absorbRests(notes: readonly Placed[], frames: readonly Frame[]): Placed[] {
  const fuller = new Map<Placed, number>();
  for (const note of notes) {
    const end = isGrace(note) ? undefined : fullEnd(note, notes, frames);
    if (end !== undefined) fuller.set(note, end);
  }
  const ends = new Map<Placed, number>();
  for (const run of runs([...fuller], ([a, end], [b]) => b.at === a.at || b.at === end)) {
    const isLitter = new Set(run.map(([note]) => note.at)).size >= LITTER;
    for (const [note, end] of run) if (isLitter || end - note.end < SIXTEENTH * 0.6) ends.set(note, end);
  }
  return notes.map((note) => {
    const end = ends.get(note) ?? note.end;
    const staccato = end > note.at && end - note.at <= QUARTER && heldFor(note.played) <= STACCATO * (end - note.at);
    return end === note.end && !staccato ? note : { ...note, end, staccato };
  });
}

/** Where the note would end as one simple value, if no more than a sixteenth rest is missing for that. */
function fullEnd({ at, end }: Placed, notes: readonly Placed[], frames: readonly Frame[]): number | undefined {
  const before = lastBy(notes, end);
  if (notes[before]!.at === end) return undefined;
  const { span, end: barLine } = frameAt(frames, at);
  const next = Math.min(notes[before + 1]?.at ?? Infinity, barLine);
  const isSimple = (length: number): boolean => [1, 1.5].some((tuplet) => isPlain(length * tuplet)) || isDotted(length);
  if (next > end && next - end <= SIXTEENTH && isSimple(next - at)) return next;
  const rounded = [SIXTEENTH, 2 * SIXTEENTH, QUARTER].find(
    (value) => at + value >= end && (at - span.at) % value === 0,
  );
  const full =
    at +
    (rounded === SIXTEENTH && at + rounded === end && (at - span.at) % (2 * rounded) === 0
      ? 2 * rounded
      : (rounded ?? 0));
  return full > end && full - end <= SIXTEENTH && full <= next ? full : undefined;
}
