import { byOnset, endingAt, isGrace, isOneAtATime, type PlacedNote } from "../notes.ts";

/**
 * A staff cannot show one key twice at a time. Of notes that begin together the longest stays, and the others
 * are `doubled`; a note ends, at the latest, where its key is struck again.
 */
export function withoutUnisons(notes: readonly PlacedNote[]): { placed: readonly PlacedNote[]; doubled: PlacedNote[] } {
  if (isOneAtATime(notes)) return { placed: notes, doubled: [] };
  const kept: PlacedNote[] = [];
  const doubled: PlacedNote[] = [];
  const struckNext = new Map<number, number>();
  for (const note of notes.toSorted((a, b) => byOnset(b, a) || b.end - a.end)) {
    const next = isGrace(note) ? Infinity : (struckNext.get(note.key) ?? Infinity);
    if (next === note.at) doubled.push(note);
    else kept.push(note.end > next ? endingAt(note, next) : note);
    if (!isGrace(note)) struckNext.set(note.key, note.at);
  }
  return { placed: kept.reverse(), doubled: doubled.reverse() };
}
