import type { Instrument } from "../../../instruments/instrument.ts";
import { CLEFS, type Clef, middleC, sameClef } from "../../../model/clef.ts";
import { byBar, type Frames } from "../conductor/bars.ts";
import type { PlacedNote } from "../notes.ts";
import { bestPath } from "../path.ts";

const { treble, tenor, bass } = CLEFS;
/** The clefs that players read beside their usual one. */
const OTHER_CLEFS = new Map<string, readonly Clef[]>([
  ["bassoon", [tenor]],
  ["contrabassoon", [tenor]],
  ["horn", [bass]],
  ["trombone", [tenor]],
  ["viola", [treble]],
  ["cello", [tenor, treble]],
  ["contrabass", [tenor, treble]],
  ["marimba", [bass]],
  ["choir", [bass]],
  ["brass", [bass]],
  ["voice", [{ ...treble, octave: -1 }]],
]);
/** Costs are in ledger lines beyond the easy ones, for a note in each bar. */
const CHANGE = 4;
/** A change back to the usual clef is made more readily. */
const RETURN = 3;
/** For each bar in another clef than the usual one. */
const AWAY_FROM_HOME = 0.6;
/** So many ledger lines are read with ease. */
const EASY_LEDGERS = 2;
/** An instrument that goes below this key may need both clefs. */
const C3 = 48;

/** The first is the usual one. */
export function clefsFor(instrument: Instrument, staff: number): Clef[] {
  const { staves, transposedClef, base, family, range } = instrument;
  const home = staves ? (staves[staff]?.clef ?? bass) : transposedClef;
  const wide = staves || ((family === "other" || family === "keyboard" || base === "strings") && range[0] < C3);
  const others = wide && "GF".includes(home.sign) ? [treble, bass] : (OTHER_CLEFS.get(base) ?? []);
  return [home, ...others.filter((clef) => !sameClef(clef, home))];
}

/**
 * The clef of each bar, weighing ledger lines against changes.
 * `stepOf` gives a note's written pitch in steps above middle C.
 */
export function chooseClefs(
  notes: readonly PlacedNote[],
  frames: Frames,
  clefs: readonly Clef[],
  stepOf: (note: PlacedNote) => number,
): Clef[] {
  if (clefs.length === 1) return frames.map(() => clefs[0]!);
  const bars = byBar(notes, frames).map((bar) => bar.map(stepOf));
  const strain = (steps: readonly number[], clef: Clef): number =>
    steps.length && strainOf(steps, middleC(clef), EASY_LEDGERS) + (clef === clefs[0] ? 0 : AWAY_FROM_HOME);
  return bestPath(
    bars,
    (steps) => clefs.map((state) => ({ state, cost: strain(steps, state) })),
    // A change waits for the entry, where it does not break a long rest.
    (from, to, index) => {
      if (!from) return to === clefs[0] ? 0 : 1;
      return from === to ? 0 : (to === clefs[0] ? RETURN : CHANGE) * (bars[index]?.length ? 1 : 2);
    },
  );
}

/** What a bar's ledger lines beyond the `easy` ones cost, where middle C stands `shift` steps above the middle line. */
export function strainOf(steps: readonly number[], shift: number, easy: number): number {
  const ledgers = steps.reduce((total, step) => {
    const lines = Math.abs(step + shift) / 2 - 2 - easy;
    return lines > 0 ? total + lines * (1 + lines) : total;
  }, 0);
  return ledgers && ledgers / Math.sqrt(steps.length);
}
