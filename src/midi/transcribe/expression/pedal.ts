import { best, lastOf } from "../../../model/collections.ts";
import { type Frames, nearestBeat } from "../conductor/bars.ts";
import { lastBy, type PlacedNote, type Played, QUARTER } from "../notes.ts";

export interface Pressing {
  readonly at: number;
  readonly end: number;
}

/** A pedal goes down after its note, so the time since an earlier note counts for this share. */
const AFTER_THE_NOTE = 0.5;

/** The times for which the pedal is down. */
export function pressings(changes: readonly { at: number; down: boolean }[], end: number): Pressing[] {
  const flips = changes.filter(({ down }, index) => down !== (changes[index - 1]?.down ?? false));
  return flips.flatMap(({ at, down }, index) => (down ? [{ at, end: flips[index + 1]?.at ?? end }] : []));
}

/** A pianist's foot follows the hands: the pedal is written at the note that it catches. */
export function placePedals(played: readonly Pressing[], notes: readonly PlacedNote[], frames: Frames): Pressing[] {
  const start = frames[0].at;
  const finish = lastOf(frames).end;
  const near = (time: number, late: number): number => {
    const index = lastBy(notes, time);
    const onsets = [notes[index], notes[index + 1]].flatMap((note) => note?.at ?? []);
    const onset = best(onsets, (at) => -Math.abs(time - at) * (at < time ? late : 1));
    const at = onset !== undefined && Math.abs(onset - time) < QUARTER / 2 ? onset : nearestBeat(frames, time);
    return Math.min(finish, Math.max(start, at));
  };
  const pedals: Pressing[] = [];
  for (const pressing of played) {
    const at = Math.max(near(pressing.at, AFTER_THE_NOTE), pedals.at(-1)?.end ?? start);
    const end = near(pressing.end, 1);
    if (at < end) pedals.push({ at, end });
  }
  return pedals;
}

/** Marks the notes that sound on after their keys are let go. */
export function underPedal(notes: readonly Played[], pedals: readonly Pressing[]): readonly Played[] {
  if (pedals.length === 0) return notes;
  const isCaught = ({ end }: Played): boolean => (pedals[lastBy(pedals, end)]?.end ?? 0) > end;
  return notes.map((note) => (isCaught(note) ? { ...note, pedalled: true } : note));
}
