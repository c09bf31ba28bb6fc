import { runs } from "../../../model/collections.ts";
import { mean, type PlacedNote, WHOLE } from "../notes.ts";
import { bestPath } from "../path.ts";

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
const FEWEST_IN_HAIRPIN = 3;

/** Few dynamics, that follow the velocities of a player's notes, which are in order of onset. */
export function dynamicsOf(notes: readonly PlacedNote[]): Level[] {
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
    const way = Math.sign(level.velocity - (path[index - 1] ?? level).velocity);
    let start = index;
    let end = index;
    while (start > last && isSteady(attacks, start, way)) start--;
    while (path[end + 1] === level && isSteady(attacks, end + 1, way)) end++;
    while (end > index && attacks[end]!.velocity === attacks[end - 1]!.velocity) end--;
    const ramp = start < index && end - start >= FEWEST_IN_HAIRPIN;
    // One hairpin passes through the levels between its ends.
    const before = ramp && start === last && levels.at(-1)?.swell?.grow === way > 0 ? levels.pop()!.swell : undefined;
    const swell = ramp ? (before ?? { from: attacks[start]!.at, grow: way > 0 }) : undefined;
    last = ramp ? end : index;
    levels.push({ at: attacks[last]!.at, text: level.text, swell });
  });
  return levels;
}

/** Whether an attack carries on a gradual rise or fall from the one before. */
function isSteady(attacks: readonly Attack[], index: number, way: number): boolean {
  const before = attacks[index - 1]!;
  const attack = attacks[index]!;
  const rise = way * (attack.velocity - before.velocity);
  const creeps = rise === 0 && way * (before.velocity - (attacks[index - 3] ?? before).velocity) > 0;
  return (creeps || (rise > 0 && rise < 0.75 * STEP)) && attack.at - before.end < WHOLE / 4;
}
