import { runs } from "../../model/collections.ts";
import { mean, type Placed, WHOLE } from "./notes.ts";
import { bestPath } from "./path.ts";

/** A dynamic, which a hairpin leads to if it has a `from`. */
export interface Level {
  readonly at: number;
  readonly text: string;
  readonly swell?: { readonly from: number; readonly grow: boolean };
}

interface Attack {
  readonly at: number;
  readonly end: number;
  readonly velocity: number;
}

const LEVELS = Object.entries({ ppp: 18, pp: 34, p: 49, mp: 64, mf: 80, f: 96, ff: 112, fff: 126 }).map(
  ([text, velocity]) => ({ text, velocity }),
);
const STEP = 16;
/** A new dynamic must hold for about so many whole notes, or for that many times four notes, to be written. */
const CHANGE = 5;
const AT_AN_ENTRY = 1.5;
/** After a rest this long, a player is told the dynamic again. */
const LONG_REST = 6 * WHOLE;
const LONGEST_HAIRPIN = 8 * WHOLE;

/** Few dynamics, that follow the velocities of a player's notes, which are in order of onset. */
export function dynamicsOf(notes: readonly Placed[]): Level[] {
  const attacks = runs(notes, (a, b) => a.at === b.at).map((chord): Attack => {
    const { at, end } = chord[0]!;
    return { at, end, velocity: mean(chord.map(({ played }) => played.velocity)) };
  });
  const restBefore = (index: number): number => (index ? attacks[index]!.at - attacks[index - 1]!.end : Infinity);
  const path = bestPath(
    attacks,
    ({ at, end, velocity }) => {
      const weight = Math.min(3, 0.5 + (3 * (end - at)) / WHOLE);
      return LEVELS.map((state) => ({
        state,
        cost: weight * Math.min(1.5, ((velocity - state.velocity) / STEP) ** 2),
      }));
    },
    (from, to, index) => (from === to ? 0 : restBefore(index) >= WHOLE / 2 ? AT_AN_ENTRY : CHANGE),
  );
  const levels: Level[] = [];
  let last = 0;
  path.forEach((level, index) => {
    if (level === path[index - 1] && restBefore(index) < LONG_REST) return;
    const [{ at }, before] = [attacks[index]!, levels.at(-1)];
    const way = Math.sign(level.velocity - (path[index - 1] ?? level).velocity);
    const start = rampStart(attacks, last, index, way);
    const swell = start < index - 2 ? { from: attacks[start]!.at, grow: way > 0 } : undefined;
    // One hairpin passes through the levels between its ends.
    const passing =
      start === last && swell && before?.swell?.grow === swell.grow && at - before.swell.from <= LONGEST_HAIRPIN;
    if (passing) levels.pop();
    levels.push({ at, text: level.text, swell: passing ? before.swell : swell });
    last = index;
  });
  return levels;
}

/** The attack from which the velocities move steadily, in one direction, up to that at `end`. */
function rampStart(attacks: readonly Attack[], first: number, end: number, way: number): number {
  let start = end;
  for (; start > first; start--) {
    const [before, attack] = [attacks[start - 1]!, attacks[start]!];
    const rise = way * (attack.velocity - before.velocity);
    const steady = rise > 0 || (rise === 0 && way * (before.velocity - (attacks[start - 3] ?? before).velocity) > 0);
    if (!steady || rise >= STEP || attack.at - before.end >= WHOLE / 4) break;
    if (attacks[end]!.at - before.at > LONGEST_HAIRPIN) break;
  }
  return start;
}
