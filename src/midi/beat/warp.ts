// The map from the clock to the score, which runs through every attack that has a place.
import { countLeading, lastOf, runs } from "../../model/collections.ts";
import type { FoundBar } from "./bars.ts";

/** A time in seconds, and its place in quarters. */
export interface Knot {
  readonly time: number;
  readonly at: number;
}

/** The keys that are written at one place. They were struck from `first` to `last`, and around `time`. */
export interface Moment extends Knot {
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
    footings.flatMap(({ loose, at, evidence }) => (loose ? [] : [{ at, beat, ...evidence }])),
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
    return [first, last].map((edge) => ({ time: edge, at: at + (edge - time) * slope }));
  });
  return through(knots, moments.at(-1)?.rate ?? 1);
}

/** From quarters to seconds. */
export function clockOf(moments: readonly Moment[]): (at: number) => number {
  return through(
    moments.map(({ time, at }) => ({ time: at, at: time })),
    1 / (moments.at(-1)?.rate ?? 1),
  );
}

/** The line through the knots, which goes on at `rate` beyond them. */
export function through(knots: readonly Knot[], rate: number): (time: number) => number {
  return (time) => {
    const index = countLeading(knots, (knot) => knot.time <= time);
    const from = knots[index - 1];
    const to = knots[index];
    if (from && to) return from.at + ((time - from.time) * (to.at - from.at)) / (to.time - from.time);
    const nearest = from ?? to ?? { time: 0, at: 0 };
    return nearest.at + (time - nearest.time) * rate;
  };
}
