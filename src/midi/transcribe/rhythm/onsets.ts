import { lengthOf, type Played } from "../notes.ts";
import { type BarSpot, canFollow } from "./points.ts";

/** The notes that begin at one spot. */
export interface GridChord extends BarSpot {
  readonly graces: readonly Played[];
  /** At least one. */
  readonly notes: readonly Played[];
}

/** In milliseconds. */
const LONGEST_GRACE = 100;
const NONE: readonly Played[] = [];

/** Gathers notes by their spots. One whose spot cannot follow the chord before it joins that chord. */
export function gather(notes: readonly Played[], spots: readonly BarSpot[]): GridChord[] {
  const chords: GridChord[] = [];
  let first = 0;
  let current = spots[0];
  for (let index = 1; current; index++) {
    const spot = spots[index];
    if (spot && (spot.at === current.at || !canFollow(current, spot.origin, spot.point))) continue;
    chords.push(chordAt(current, notes.slice(first, index)));
    first = index;
    current = spot;
  }
  return chords;
}

function chordAt({ at, origin, point }: BarSpot, all: readonly Played[]): GridChord {
  const last = all.at(-1);
  const isGrace = (note: Played): boolean => {
    const length = lengthOf(note);
    const short = length > 0 && length < LONGEST_GRACE * note.pace;
    return short && last !== undefined && note.end - last.at < length / 2 && lengthOf(last) > length;
  };
  if (all.length === 1 || !all.some(isGrace)) return { at, origin, point, graces: NONE, notes: all };
  return { at, origin, point, graces: all.filter(isGrace), notes: all.filter((note) => !isGrace(note)) };
}
