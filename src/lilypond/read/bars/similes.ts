import { lastOf, runs } from "../../../model/collections.ts";
import { Fraction } from "../../../model/fraction.ts";
import type { Direction } from "../../../model/marks.ts";
import type { Voice } from "../../../model/score.ts";
import { barAt, endOfBars, indexAt } from "../../../model/time.ts";
import { entriesOf } from "../notation.ts";
import type { PartReading } from "../reading.ts";
import type { OnStaff } from "../seating.ts";

type Simile = Direction & { kind: "simile" };

/** Repeat signs for beats and bars: lyscore's own, which come one by one, and those of `\repeat percent`. */
export function similesOf(reading: PartReading, voices: readonly Voice[]): Direction[] {
  const { heard } = reading.seat;
  const signs = entriesOf<[string, number | false], OnStaff>(heard, "simile").map(
    ({ item, args: [length, bars] }): Simile => {
      const period = Fraction.parse(length);
      const { at } = item.step;
      return { kind: "simile", at, staff: item.staff, end: at.add(period), period, ...(bars && { bars }) };
    },
  );
  const joined = runs(
    signs.sort((a, b) => a.staff - b.staff),
    (a, b) => a.staff === b.staff && a.end.eq(b.at) && a.period.eq(b.period) && a.bars === b.bars,
  ).map((run) => ({ ...run[0], end: lastOf(run).end }));
  const percents = entriesOf<[string, number], OnStaff>(heard, "percent")
    .flatMap(({ item, args: [length, count] }) => percentSigns(reading, item, Fraction.parse(length), count))
    .filter((simile) => isAlone(simile, voices));
  const outermost = percents.filter(
    (inner) =>
      !percents.some(
        (outer) =>
          outer !== inner &&
          outer.staff === inner.staff &&
          outer.period.gt(inner.period) &&
          outer.at.lt(inner.end) &&
          inner.at.lt(outer.end),
      ),
  );
  return [...joined, ...outermost].filter(({ end }) => end.le(endOfBars(reading.bars)));
}

function percentSigns({ bars }: PartReading, { step, staff }: OnStaff, period: Fraction, count: number): Simile[] {
  const at = step.at.add(period);
  const end = step.at.add(period.mul(count));
  if (!end.gt(at)) return [];
  const whole = [step.at, at].every((time) => barAt(bars, time).at.eq(time));
  if (whole) return [{ kind: "simile", at, staff, end, period, bars: indexAt(bars, at) - indexAt(bars, step.at) }];
  return period.lt(barAt(bars, at).length) ? [{ kind: "simile", at, staff, end, period }] : [];
}

/** In other formats a sign stands for the whole staff, so one voice of several stays written out. */
function isAlone({ at, end, staff }: Simile, voices: readonly Voice[]): boolean {
  const busy = voices.filter(
    (voice) => voice.staff === staff && voice.events.some((event) => event.at.ge(at) && event.at.lt(end)),
  );
  return busy.length === 1;
}
