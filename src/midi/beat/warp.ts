// The map from the clock to the score, which runs through every attack that has a place.
import { countLeading, lastOf, runs } from "../../model/collections.ts";
import type { FoundBar } from "./bars.ts";

/** The keys that are written at one place. They were struck from `first` to `last`, and around `time`. */
export interface Moment {
  /** In quarters; the times are in seconds. */
  readonly at: number;
  readonly time: number;
  readonly first: number;
  readonly last: number;
  /** Quarters a second, from here to the next. */
  readonly rate: number;
}

/** A chord's spread is shrunk, and not to nothing, so that its keys keep their order: to this share, and these seconds. */
const SHRUNK = 0.15;
const WIDEST_CHORD = 0.012;

export function momentsOf(bars: readonly FoundBar[]): Moment[] {
  const firm = bars.flatMap(({ footings, beat }) =>
    footings.flatMap(({ loose, at, evidence: { attack, section } }) => (loose ? [] : [{ at, beat, attack, section }])),
  );
  const chords = runs(firm, (a, b) => a.at === b.at);
  return chords.map((chord, index) => {
    const { at, attack, beat, section } = lastOf(chord);
    const times = chord.flatMap((one) => one.attack.strokes.map(({ time }) => time)).sort((a, b) => a - b);
    const other = chords[index + 1] ?? chords[index - 1];
    const rate = other ? (lastOf(other).at - at) / (lastOf(other).attack.time - attack.time) : beat / section.period;
    return { at, time: attack.time, first: times[0] ?? attack.time, last: times.at(-1) ?? attack.time, rate };
  });
}

/** From seconds to quarters. */
export function warpOf(moments: readonly Moment[]): (time: number) => number {
  const knots = moments.flatMap(({ at, time, first, last, rate }, index) => {
    const slope = Math.min(rate, moments[index - 1]?.rate ?? rate) * Math.min(SHRUNK, WIDEST_CHORD / (last - first));
    return [first, last].map((edge) => ({ from: edge, to: at + (edge - time) * slope }));
  });
  return through(knots, moments.at(-1)?.rate ?? 1);
}

/** From quarters to seconds. */
export function clockOf(moments: readonly Moment[]): (at: number) => number {
  return through(
    moments.map(({ time, at }) => ({ from: at, to: time })),
    1 / (moments.at(-1)?.rate ?? 1),
  );
}

/** The line through the knots, which goes on at `rate` beyond them. */
export function through(knots: readonly { from: number; to: number }[], rate: number): (value: number) => number {
  return (value) => {
    const index = countLeading(knots, ({ from }) => from <= value);
    const before = knots[index - 1];
    const after = knots[index];
    const { from, to } = before ?? after ?? { from: 0, to: 0 };
    return to + (value - from) * (before && after ? (after.to - to) / (after.from - from) : rate);
  };
}
