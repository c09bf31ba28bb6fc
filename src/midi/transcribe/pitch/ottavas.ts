import type { Instrument } from "../../../instruments/instrument.ts";
import { type Clef, middleC } from "../../../model/clef.ts";
import { lastOf, runs, zip } from "../../../model/collections.ts";
import { byBar, type Frames } from "../conductor/bars.ts";
import { type Extent, lastEnd, type PlacedNote } from "../notes.ts";
import { bestPath } from "../path.ts";
import { strainOf } from "./clefs.ts";

export interface Ottava extends Extent {
  readonly octaves: number;
}

/** So many ledger lines need no octave line. Winds and strings finger by the written place, and would rather count. */
const EASY_LEDGERS = { usual: 3, fingered: 5 };
const FINGERED = ["woodwind", "brass", "strings"];
/** In the clefs' costs: for beginning a line, and for each bar under one. */
const LINE = { start: 4, bar: 0.5 };

/** Octave lines over the bars that lie far off the staff. `clefs` has one for each bar. */
export function chooseOttavas(
  notes: readonly PlacedNote[],
  frames: Frames,
  clefs: readonly Clef[],
  stepOf: (note: PlacedNote) => number,
  { family }: Instrument,
): Ottava[] {
  const easy = EASY_LEDGERS[FINGERED.includes(family) ? "fingered" : "usual"];
  const compass = outerNotes(notes).map(stepOf);
  if ([...new Set(clefs)].every((clef) => strainOf(compass, middleC(clef), easy) === 0)) return [];
  const bars = zip(byBar(notes, frames), clefs).map(([own, clef]) => ({ own, clef, steps: own.map(stepOf) }));
  const path = bestPath(
    bars,
    ({ steps, clef }) =>
      shiftsFor(clef, steps).map((state) => ({
        state,
        cost: strainOf(steps, middleC(clef) - 7 * state, state ? EASY_LEDGERS.usual : easy) + LINE.bar * state ** 2,
      })),
    (from, to) => (to === 0 || to === from ? 0 : LINE.start),
  );
  return runs(zip(bars, path), ([, a], [, b]) => a === b).flatMap((run, index, all) => {
    const [[first, octaves]] = run;
    if (octaves === 0) return [];
    const next = all[index + 1]?.[0][0].own ?? [];
    const end = Math.min(lastEnd(lastOf(run)[0].own), ...next.map(({ at }) => at));
    const at = Math.min(...first.own.map((note) => note.at));
    return at < end ? [{ at, end, octaves }] : [];
  });
}

/** The lowest and the highest. */
function outerNotes(notes: readonly PlacedNote[]): PlacedNote[] {
  let [low] = notes;
  let high = low;
  for (const note of notes) {
    if (note.key < low!.key) low = note;
    if (note.key > high!.key) high = note;
  }
  return low && high ? [low, high] : [];
}

/** A line stops at an empty bar, and goes below a bass clef alone. */
function shiftsFor({ sign }: Clef, steps: readonly number[]): number[] {
  return steps.length === 0 ? [0] : sign === "F" ? [0, 1, -1] : [0, 1, 2];
}
