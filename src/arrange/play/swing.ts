import { type Fraction, frac, ZERO } from "../../model/fraction.ts";
import type { Swing } from "../../model/marks.ts";
import { beatsOf } from "../../model/metre.ts";
import type { Bar, Change } from "../../model/score.ts";
import { indexAt, shortfall } from "../../model/time.ts";

/** The swing that is in force, in written time. Empty for a score that has none. */
export function swingMap(bars: readonly Bar[]): Change<Swing>[] {
  return bars.flatMap(({ at, marks }) =>
    marks.flatMap((mark) =>
      mark.kind === "tempo" && mark.swing ? [{ at: at.add(mark.offset), value: mark.swing }] : [],
    ),
  );
}

/** How much later than written a time in a bar is heard. Beats stay where they are, and dotted beats do not swing. */
export function swingDelay(swings: readonly Change<Swing>[], bar: Bar, time: Fraction): Fraction {
  const swing = swings[indexAt(swings, time)]?.value;
  if (!swing || swing.first === swing.second) return ZERO;
  const pair = frac(2, swing.unit);
  if (beatsOf(bar.metre).some((beat) => beat.div(pair).d !== 1)) return ZERO;
  // An opening bar that is short lacks its first beats.
  const missing = bar.at.isZero() ? shortfall(bar) : ZERO;
  const { n, d } = time.sub(bar.at).add(missing).div(pair);
  const fromBeat = frac(Math.min(n % d, d - (n % d)), d);
  return pair.mul(fromBeat).mul(frac(swing.first - swing.second, swing.first + swing.second));
}
