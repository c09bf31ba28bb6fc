import { runs } from "../../../model/collections.ts";
import { type Frame, frameAt } from "../conductor/bars.ts";
import { isGrace, lastBy, type PlacedNote, QUARTER, WHOLE } from "../notes.ts";
import { heldFor } from "./lengths.ts";
import { isDyadic, isPlain } from "./span.ts";

const SIXTEENTH = WHOLE / 16;
/** So many short notes in a row, each with its short rest, are a way of playing and not a rhythm. */
const LITTER = 3;
const STACCATO = 0.6;

/** Lengthens a staff's notes over the tiny rests that follow them, and marks those that were played short. */
export function absorbRests(notes: readonly PlacedNote[], frames: readonly Frame[]): PlacedNote[] {
  // A 32nd that has grown to a sixteenth may still leave a tiny rest.
  return lengthen(lengthen(notes, frames), frames);
}

function lengthen(notes: readonly PlacedNote[], frames: readonly Frame[]): PlacedNote[] {
  const fuller = new Map<PlacedNote, number>();
  for (const note of notes) {
    const end = isGrace(note) ? undefined : fullEnd(note, notes, frames);
    if (end !== undefined) fuller.set(note, end);
  }
  const ends = new Map<PlacedNote, number>();
  for (const run of runs([...fuller], ([a, end], [b]) => b.at === a.at || b.at === end)) {
    const isLitter = new Set(run.map(([note]) => note.at)).size >= LITTER;
    for (const [note, end] of run) if (isLitter || end - note.end < SIXTEENTH * 0.6) ends.set(note, end);
  }
  return notes.map((note) => {
    const end = ends.get(note) ?? note.end;
    const held = heldFor(note.played);
    const length = end - note.at;
    const staccato =
      held > 0 && held <= STACCATO * length && length <= QUARTER && !note.played.tremolo && !note.played.pedalled;
    return end === note.end && !staccato ? note : { ...note, end, staccato };
  });
}

/** Where the note would end as one simple value, if no more than a sixteenth rest is missing for that. */
function fullEnd({ at, end }: PlacedNote, notes: readonly PlacedNote[], frames: readonly Frame[]): number | undefined {
  const before = lastBy(notes, end);
  if (notes[before]!.at === end) return undefined;
  const { span, end: barLine } = frameAt(frames, at);
  const next = Math.min(notes[before + 1]?.at ?? Infinity, barLine);
  const fits = (full: number): boolean => full > end && full - end <= SIXTEENTH && full <= next;
  if (fits(next) && (isPlain(next - at) || isPlain(1.5 * (next - at)))) return next;
  if (!isDyadic(next)) return undefined;
  const values = [SIXTEENTH, 2 * SIXTEENTH, QUARTER].filter((value) => (at - span.at) % value === 0);
  return values.map((value) => at + value).find(fits);
}
