import { groupBy, runs } from "../../../model/collections.ts";
import { byOnset, type Played, WHOLE } from "../notes.ts";

/** Strokes are past counting when they come quicker than triplet thirty-seconds, and than this in milliseconds. */
const QUICKEST_COUNTED = 70;
const FEWEST_STROKES = 4;

/** Turns each burst of repetitions of one key into one note with a tremolo. */
export function joinTremolos(notes: readonly Played[]): Played[] {
  const follows = (a: Played, b: Played): boolean => b.at - a.at < Math.min(WHOLE / 52, QUICKEST_COUNTED * a.pace);
  const bursts = [...groupBy(notes, ({ key }) => key).values()].flatMap((strokes) => runs(strokes, follows));
  const joined = bursts.flatMap((burst) => {
    const first = burst[0]!;
    const last = burst.at(-1)!;
    const strokes = burst.length < FEWEST_STROKES ? 0 : runs(burst, (a, b) => b.at - a.at < 10 * a.pace).length;
    if (strokes < FEWEST_STROKES) return burst;
    return [{ ...first, end: last.at + (last.at - first.at) / (strokes - 1), tremolo: true }];
  });
  return joined.sort(byOnset);
}
