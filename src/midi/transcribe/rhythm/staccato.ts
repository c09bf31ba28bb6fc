import { runs } from "../../../model/collections.ts";
import { type Frames, frameAt } from "../conductor/bars.ts";
import { EIGHTH, endingAt, isGrace, lastBy, lengthOf, type PlacedNote, QUARTER, SIXTEENTH } from "../notes.ts";
import { isDyadic, isPlain } from "./span.ts";
import { plainPieces } from "./values.ts";

/** So many short notes in a row, each with its short rest, are a way of playing and not a rhythm. */
const LITTER = 3;
/** A shorter rest is never a rhythm. */
const TINY_REST = 0.6 * SIXTEENTH;
/** A note that is held for no more than this share of its value is marked staccato. Ragged lengths say less. */
const STACCATO = { measured: 0.6, ragged: 0.35 };

/**
 * Lengthens a staff's notes over the tiny rests that follow them. `eagerly` takes every sixteenth rest after a note
 * for articulation, and not only those that come in a row.
 */
export function absorbRests(notes: readonly PlacedNote[], frames: Frames, eagerly: boolean): readonly PlacedNote[] {
  const once = lengthen(notes, frames, eagerly);
  // A 32nd that has grown to a sixteenth may still leave a tiny rest.
  return once === notes ? notes : lengthen(once, frames, eagerly);
}

/** Marks the notes that were played short. */
export function withStaccatos(notes: readonly PlacedNote[], ragged: boolean): PlacedNote[] {
  const share = ragged ? STACCATO.ragged : STACCATO.measured;
  return notes.map((note) => {
    const { played } = note;
    const held = lengthOf(played);
    const short = held > 0 && held <= share * lengthOf(note) && lengthOf(note) <= QUARTER;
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
function fullEnd(note: PlacedNote, notes: readonly PlacedNote[], frames: Frames, eagerly: boolean): number | undefined {
  const { at, end } = note;
  const before = lastBy(notes, end);
  if (notes[before]?.at === end) return undefined;
  const frame = frameAt(frames, eagerly ? end - 1 : at);
  const next = Math.min(notes[before + 1]?.at ?? Infinity, frame.end);
  const fits = (full: number): boolean => full > end && full - end <= SIXTEENTH && full <= next;
  const simple = isPlain(next - at) || isPlain(1.5 * (next - at));
  if (!isDyadic(next) || !isDyadic(at) || !isDyadic(end) || !eagerly) {
    if (fits(next) && simple) return next;
    const values = isDyadic(next) ? [SIXTEENTH, EIGHTH, QUARTER] : [];
    return values
      .filter((value) => (at - frame.span.at) % value === 0)
      .map((value) => at + value)
      .find(fits);
  }
  // A tie is no better than the rest that it would save.
  const values = (until: number): number => plainPieces(frame, Math.max(at, frame.at), until, false).length;
  const onGrid = [EIGHTH, SIXTEENTH].map((step) => frame.span.at + step * Math.ceil((end - frame.span.at) / step));
  return [next, ...onGrid].find((full) => fits(full) && (full - end < SIXTEENTH || values(full) <= values(end)));
}
