import { groupBy, lastOf, runs } from "../../../model/collections.ts";
import { byOnset, type Played, WHOLE } from "../notes.ts";

/** Strokes are past counting when they come quicker than triplet thirty-seconds, and than this in milliseconds. */
const SLOWEST_STROKE = WHOLE / 52;
const QUICKEST_COUNTED = 70;
const FEWEST_STROKES = 4;
/** Notes within so many milliseconds are one stroke, doubled. */
const DOUBLED = 10;

function follows(a: Played, b: Played): boolean {
  return b.at - a.at < Math.min(SLOWEST_STROKE, QUICKEST_COUNTED * a.pace);
}

/** Turns each burst of repetitions of one key into one note with a tremolo. */
export function joinTremolos(notes: readonly Played[]): readonly Played[] {
  const struckLast: Played[] = Array(128);
  const repeats = notes.some((note) => {
    const before = struckLast[note.key];
    struckLast[note.key] = note;
    return before && follows(before, note);
  });
  if (!repeats) return notes;
  const bursts = [...groupBy(notes, ({ key }) => key).values()].flatMap((strokes) => runs(strokes, follows));
  const joined = bursts.flatMap((burst) => {
    const [first] = burst;
    const last = lastOf(burst);
    const strokes = burst.length < FEWEST_STROKES ? 0 : runs(burst, (a, b) => b.at - a.at < DOUBLED * a.pace).length;
    if (strokes < FEWEST_STROKES) return burst;
    return [{ ...first, end: last.at + (last.at - first.at) / (strokes - 1), tremolo: true }];
  });
  return joined.sort(byOnset);
}
