import { runs, zip } from "../../../model/collections.ts";
import { beginTogether, meanOf, type PlacedNote, WHOLE } from "../notes.ts";
import { bestPath } from "../path.ts";

/** A dynamic, which a hairpin leads to if it has a `swell`. */
export interface Level {
  readonly at: number;
  readonly text: string;
  readonly swell?: { readonly from: number; readonly grow: boolean };
}

interface AttackLevel {
  readonly at: number;
  readonly end: number;
  readonly velocity: number;
  /** The silence before it. */
  readonly rest: number;
  /** How much louder it is than the one before, and that than the one two before it. */
  readonly rise: number;
  readonly trend: number;
}

const LEVELS = Object.entries({ ppp: 18, pp: 34, p: 49, mp: 64, mf: 80, f: 96, ff: 112, fff: 126 }).map(
  ([text, velocity]) => ({ text, velocity }),
);
/** Between two levels, in velocity. */
const STEP = 16;
/** A new dynamic must hold for about so many whole notes, or for that many times four notes, to be written. */
const CHANGE = 5;
const AT_AN_ENTRY = 1.5;
/** A note's weight: the least, the most, and what each whole note of its length adds. */
const WEIGHT = { least: 0.5, most: 3, whole: 3 };
/** In squared steps. A note that is further off is an accent, and costs no more. */
const ACCENT = 1.5;
/** The rests that break a hairpin, that make an entry, and after which a player is told the dynamic again. */
const RESTS = { breath: WHOLE / 4, entry: WHOLE / 2, long: 6 * WHOLE };
const FEWEST_IN_HAIRPIN = 3;
/** A greater rise from one note to the next is sudden. */
const STEEPEST = 0.75 * STEP;

/** Few dynamics, that follow the velocities of a player's notes, which are in order of onset. */
export function dynamicsOf(notes: readonly PlacedNote[]): Level[] {
  const attacks = attacksOf(notes);
  const path = levelsOf(attacks);
  const levels: Level[] = [];
  let last = 0;
  attacks.forEach((attack, index) => {
    const level = path[index];
    if (!level || (level === path[index - 1] && attack.rest < RESTS.long)) return;
    const way = Math.sign(level.velocity - (path[index - 1] ?? level).velocity);
    let start = index;
    let end = index;
    while (start > last && isSteady(attacks[start], way)) start--;
    while (path[end + 1] === level && isSteady(attacks[end + 1], way)) end++;
    while (end > index && attacks[end]?.rise === 0) end--;
    const from = start < index && end - start >= FEWEST_IN_HAIRPIN ? attacks[start]?.at : undefined;
    // One hairpin passes through the levels between its ends.
    const goesOn = from !== undefined && start === last && levels.at(-1)?.swell?.grow === way > 0;
    const swell = goesOn ? levels.pop()?.swell : from === undefined ? undefined : { from, grow: way > 0 };
    last = swell ? end : index;
    levels.push({ at: (attacks[last] ?? attack).at, text: level.text, swell });
  });
  return levels;
}

function attacksOf(notes: readonly PlacedNote[]): AttackLevel[] {
  const attacks: AttackLevel[] = [];
  for (const chord of runs(notes, beginTogether)) {
    const { at, end } = chord[0];
    const velocity = meanOf(chord, ({ played }) => played.velocity);
    const before = attacks.at(-1);
    const trend = before ? before.velocity - (attacks.at(-3) ?? before).velocity : 0;
    const rise = velocity - (before?.velocity ?? velocity);
    attacks.push({ at, end, velocity, rest: at - (before?.end ?? -Infinity), rise, trend });
  }
  return attacks;
}

function levelsOf(attacks: readonly AttackLevel[]): typeof LEVELS {
  // Only the levels that the notes come near are tried.
  const used = new Set(attacks.map(({ velocity }) => Math.round(velocity)));
  const levels = LEVELS.filter((level) =>
    [...used].some((velocity) => Math.abs(velocity - level.velocity) <= STEP + 1),
  );
  // A level never changes between two notes of one velocity, but at an entry.
  const evens = runs(attacks, (_, { rise, rest }) => rise === 0 && rest < RESTS.entry);
  const weightOf = ({ at, end }: AttackLevel): number =>
    Math.min(WEIGHT.most, WEIGHT.least + (WEIGHT.whole * (end - at)) / WHOLE);
  const path = bestPath(
    evens,
    (even) => {
      const { velocity } = even[0];
      const weight = even.length * meanOf(even, weightOf);
      return levels.map((state) => ({
        state,
        cost: weight * Math.min(ACCENT, ((velocity - state.velocity) / STEP) ** 2),
      }));
    },
    (from, to, index) => (from === to ? 0 : (evens[index]?.[0].rest ?? 0) >= RESTS.entry ? AT_AN_ENTRY : CHANGE),
  );
  const each: typeof LEVELS = [];
  for (const [even, level] of zip(evens, path)) for (const _ of even) each.push(level);
  return each;
}

/** Whether an attack carries on a gradual rise or fall from the one before. */
function isSteady(attack: AttackLevel | undefined, way: number): boolean {
  if (!attack || attack.rest >= RESTS.breath) return false;
  const rise = way * attack.rise;
  return rise === 0 ? way * attack.trend > 0 : rise > 0 && rise < STEEPEST;
}
