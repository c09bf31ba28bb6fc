import { runs } from "../../../model/collections.ts";
import { type Frames, frameAt } from "../conductor/bars.ts";
import { EIGHTH, endingAt, isGrace, lastBy, lengthOf, type PlacedNote, QUARTER, SIXTEENTH } from "../notes.ts";
import { isDyadic, isPlain } from "./span.ts";

/** So many short notes in a row, each with its short rest, are a way of playing and not a rhythm. */
const LITTER = 3;
/** A shorter rest is never a rhythm. */
const TINY_REST = 0.6 * SIXTEENTH;
/** A note that is held for no more than this share of its value is marked staccato. */
const STACCATO = 0.6;
/** Lengths that come from notation: at least this share of the notes is held for so much of its nearest value. */
const MEASURED = { notes: 0.85, low: 0.78, high: 1.02 };

/**
 * Lengthens a staff's notes over the tiny rests that follow them. `eagerly` takes every sixteenth rest after a note
 * for articulation, and not only those that come in a row.
 */
export function absorbRests(notes: readonly PlacedNote[], frames: Frames, eagerly: boolean): readonly PlacedNote[] {
  const once = lengthen(notes, frames, eagerly);
  // A 32nd that has grown to a sixteenth may still leave a tiny rest.
  return once === notes ? notes : lengthen(once, frames, eagerly);
}

/** Whether the notes were let go at any time, so that a short rest after one was never written down. */
export function isRagged(notes: readonly PlacedNote[]): boolean {
  const measured = notes.filter((note) => {
    const share = lengthOf(note.played) / lengthOf(note);
    return share >= MEASURED.low && share <= MEASURED.high;
  });
  return measured.length < MEASURED.notes * notes.length;
}

/** Marks the notes that were played short. */
export function withStaccatos(notes: readonly PlacedNote[]): PlacedNote[] {
  return notes.map((note) => {
    const { played } = note;
    const held = lengthOf(played);
    const short = held > 0 && held <= STACCATO * lengthOf(note) && lengthOf(note) <= QUARTER;
    return short && !played.tremolo && !played.pedalled ? endingAt(note, note.end, true) : note;
  });
}

function lengthen(notes: readonly PlacedNote[], frames: Frames, eagerly: boolean): readonly PlacedNote[] {
  const fuller: { note: PlacedNote; end: number }[] = [];
  notes.forEach((note, index) => {
    const end = isGrace(note) || notes[index + 1]?.at === note.end ? undefined : fullEnd(note, notes, frames, eagerly);
    if (end !== undefined) fuller.push({ note, end });
  });
  const ends = new Map<PlacedNote, number>();
  for (const run of runs(fuller, (a, b) => b.note.at === a.note.at || b.note.at === a.end)) {
    const isLitter = eagerly || new Set(run.map(({ note }) => note.at)).size >= LITTER;
    for (const { note, end } of run) if (isLitter || end - note.end < TINY_REST) ends.set(note, end);
  }
  if (ends.size === 0) return notes;
  return notes.map((note) => {
    const end = ends.get(note);
    return end === undefined ? note : endingAt(note, end);
  });
}

/** Where the note would end as one simple value, if no more than a sixteenth rest is missing for that. */
function fullEnd(
  { at, end }: PlacedNote,
  notes: readonly PlacedNote[],
  frames: Frames,
  eagerly: boolean,
): number | undefined {
  const before = lastBy(notes, end);
  if (notes[before]?.at === end) return undefined;
  const { span, end: barLine } = frameAt(frames, eagerly ? end - 1 : at);
  const next = Math.min(notes[before + 1]?.at ?? Infinity, barLine);
  const fits = (full: number): boolean => full > end && full - end <= SIXTEENTH && full <= next;
  if (fits(next) && (eagerly || isPlain(next - at) || isPlain(1.5 * (next - at)))) return next;
  if (!isDyadic(next)) return undefined;
  const values = [SIXTEENTH, EIGHTH, QUARTER].filter((value) => (at - span.at) % value === 0);
  const onEighth = span.at + EIGHTH * Math.ceil((end - span.at) / EIGHTH);
  return [...values.map((value) => at + value), ...(eagerly ? [onEighth] : [])].find(fits);
}
