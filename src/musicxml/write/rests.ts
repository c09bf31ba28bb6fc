import { runs, zip } from "../../model/collections.ts";
import { metreLength, sameMetre } from "../../model/metre.ts";
import { barAt, eventsByBar, indexAt } from "../../model/time.ts";
import { changeTimes } from "./attributes.ts";
import type { Barlines } from "./barlines.ts";
import type { View } from "./view.ts";

/** The bars in each multi-bar rest, by the index of its first. Whatever a player must see breaks a rest. */
export function multiBarRests(view: View, barlines: readonly Barlines[]): Map<number, number> {
  const { part, bars } = view;
  const lineEnds = part.directions.flatMap((direction) => ("end" in direction ? [direction.end] : []));
  const times = [
    ...[...part.directions, ...part.harmonies, ...part.figures, ...changeTimes(view)].map(({ at }) => at),
    ...bars.flatMap((bar) => bar.marks.map(({ offset }) => bar.at.add(offset))),
    ...lineEnds,
  ];
  const opened = new Set(times.map((at) => indexAt(bars, at)));
  const interrupted = new Set(times.filter((at) => !barAt(bars, at).at.eq(at)).map((at) => indexAt(bars, at)));
  const voices = part.voices.map(({ events }) => eventsByBar(bars, events));
  const surveyed = zip(bars, barlines).map(([bar, lines], index) => {
    const resting = voices.flatMap((voice) => voice[index] ?? []).every((rest) => rest.barRest && !rest.marks.length);
    return { bar, lines, index, silent: resting && !interrupted.has(index) && bar.length.eq(metreLength(bar.metre)) };
  });
  const rests = runs(surveyed, (a, b) => {
    const parted = opened.has(b.index) || a.lines.right || b.lines.left;
    return a.silent && b.silent && !parted && sameMetre(a.bar.metre, b.bar.metre);
  });
  return new Map(rests.filter((run) => run.length > 1).map((run) => [run[0].index, run.length]));
}
