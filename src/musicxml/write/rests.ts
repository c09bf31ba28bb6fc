import { runs } from "../../model/collections.ts";
import { metreLength, sameMetre } from "../../model/metre.ts";
import { eventsByBar, indexAt } from "../../model/time.ts";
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
  const interrupted = new Set(times.filter((at) => !bars[indexAt(bars, at)]!.at.eq(at)).map((at) => indexAt(bars, at)));
  const voices = part.voices.map(({ events }) => eventsByBar(bars, events));
  const silent = bars.map(
    (bar, index) =>
      !interrupted.has(index) &&
      bar.length.eq(metreLength(bar.metre)) &&
      voices.every((voice) => voice[index]!.every((rest) => rest.barRest && !rest.marks.length)),
  );
  const joined = (a: number, b: number): boolean =>
    silent[a]! &&
    silent[b]! &&
    !(opened.has(b) || barlines[a]!.right || barlines[b]!.left) &&
    sameMetre(bars[a]!.metre, bars[b]!.metre);
  const rests = runs([...bars.keys()], joined).filter((run) => run.length > 1);
  return new Map(rests.map((run) => [run[0]!, run.length]));
}
