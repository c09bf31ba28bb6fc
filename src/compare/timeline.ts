import { lastOf, runs } from "../model/collections.ts";
import { type Fraction, frac, ZERO } from "../model/fraction.ts";
import { beatsOf } from "../model/metre.ts";
import type { Bar, Change } from "../model/score.ts";
import { indexAt, shortfall, tidyChanges } from "../model/time.ts";
import type { BarRow } from "./align.ts";
import type { Category } from "./categories.ts";
import { type Both, both, type Difference, SIDES, type Side, type Spot } from "./difference.ts";

const VULGAR = new Map(Object.entries({ "1/2": "½", "1/3": "⅓", "2/3": "⅔", "1/4": "¼", "3/4": "¾" }));

/** A stretch of shared time over which two values that hold, such as clefs, are not the same. */
export interface Disagreement<T> {
  readonly at: Fraction;
  readonly end: Fraction;
  readonly values: Both<T>;
}

/** A row of the aligned bars, at its shared time. Its `bar` is the first score's, or else the second's. */
interface RowPlace {
  readonly row: number;
  readonly at: Fraction;
  readonly bar: Bar;
  readonly inBoth: boolean;
}

/** One clock for two aligned scores, on which a bar that only one of them has takes no time. */
export class Timeline {
  readonly end: Fraction;
  private readonly places: RowPlace[] = [];
  private readonly shared: RowPlace[] = [];
  /** For each bar of each score. */
  private readonly placed: Both<(RowPlace & { readonly own: Bar })[]> = [[], []];

  constructor(
    readonly bars: Both<readonly Bar[]>,
    readonly rows: readonly BarRow[],
  ) {
    let at = ZERO;
    for (const [row, indices] of rows.entries()) {
      const pair = both((side) => bars[side][indices[side] ?? -1]);
      const [a, b] = pair;
      const bar = a ?? b;
      if (!bar) throw new RangeError(`row ${row} holds no bar`);
      const place = { row, at, bar, inBoth: Boolean(a && b) };
      this.places.push(place);
      for (const side of SIDES) {
        const own = pair[side];
        if (own) this.placed[side].push({ ...place, own });
      }
      if (!a || !b) continue;
      this.shared.push(place);
      at = at.add(a.length.max(b.length));
    }
    this.end = at;
  }

  /** The row of a bar, if the other score has that bar too. */
  rowOf(side: Side, bar: number): number | undefined {
    const place = this.placed[side][bar];
    return place?.inBoth ? place.row : undefined;
  }

  /** Undefined in a bar that the other score lacks. */
  spot(side: Side, time: Fraction, bar = this.barIndex(side, time)): Required<Spot> | undefined {
    const place = this.placed[side][bar];
    return place?.inBoth ? { row: place.row, offset: time.sub(place.own.at) } : undefined;
  }

  /** From a score's own time to the shared. */
  share(side: Side, time: Fraction): Fraction {
    const { at, own, inBoth } = this.placed[side][this.barIndex(side, time)]!;
    return inBoth ? at.add(time.sub(own.at)) : at;
  }

  timeOf({ row, offset = ZERO }: Spot): Fraction {
    return this.place(row).at.add(offset);
  }

  spotAt(shared: Fraction): Required<Spot> {
    const { at = ZERO, row = 0 } = this.shared[Math.max(0, indexAt(this.shared, shared))] ?? {};
    return { row, offset: shared.sub(at) };
  }

  /** The first score's bar in that row, or else the second's. */
  bar(row: number): Bar {
    return this.place(row).bar;
  }

  /** Counted from 1, as a conductor does: a pickup's beats are the last of its metre. */
  beat({ row, offset = ZERO }: Spot): Fraction {
    const bar = this.bar(row);
    const beats = beatsOf(bar.metre);
    let left = bar.at.isZero() ? offset.add(shortfall(bar)) : offset;
    for (let count = 1; ; ) {
      for (const beat of beats) {
        if (left.lt(beat)) return left.div(beat).add(frac(count));
        left = left.sub(beat);
        count++;
      }
    }
  }

  /** "beat 2½". */
  beatName(spot: Spot): string {
    const { n, d } = this.beat(spot);
    const rest = `${n % d}/${d}`;
    if (d > 32) return `beat ${(n / d).toFixed(2)}`;
    return `beat ${Math.floor(n / d)}${d === 1 ? "" : (VULGAR.get(rest) ?? ` ${rest}`)}`;
  }

  /** "bar 41, beat 2". */
  placeName(spot: Spot): string {
    return `bar ${this.bar(spot.row).number}${spot.offset ? `, ${this.beatName(spot)}` : ""}`;
  }

  /** One for each stretch, so that a wrong clef is one finding however long it holds. */
  disagreements<T>(
    histories: Both<readonly Change<T>[]>,
    name: (value: T) => string,
    agree: (a: T, b: T) => boolean = (a, b) => name(a) === name(b),
  ): Disagreement<T>[] {
    const changes = both((side) => {
      const shared = histories[side].map(({ at, value }) => ({ at: this.share(side, at), value }));
      return tidyChanges(shared, Object.is).filter(({ at }) => at.lt(this.end));
    });
    const times = tidyChanges(changes.flat(), () => false).map(({ at }) => at);
    const stretches = times.flatMap((at, index) => {
      const [a, b] = both((side) => changes[side][indexAt(changes[side], at)]);
      if (!a || !b || agree(a.value, b.value)) return [];
      return [{ at, end: times[index + 1] ?? this.end, values: [a.value, b.value] as const }];
    });
    const names = ({ values }: Disagreement<T>): string => JSON.stringify(values.map(name));
    const joined = runs(stretches, (a, b) => a.end.eq(b.at) && names(a) === names(b));
    return joined.map((run) => ({ ...run[0], end: lastOf(run).end }));
  }

  /** The same as findings: "`what` changed from … to …". */
  changes<T>(
    category: Category,
    what: string,
    histories: Both<readonly Change<T>[]>,
    name: (value: T) => string,
    agree?: (a: T, b: T) => boolean,
  ): Difference[] {
    return this.disagreements(histories, name, agree).map((stretch) => this.told(category, what, stretch, name));
  }

  told<T>(category: Category, what: string, { at, values }: Disagreement<T>, name: (value: T) => string): Difference {
    const message = `${what} changed from ${name(values[0])} to ${name(values[1])}`;
    return { category, change: "changed", message, spot: this.spotAt(at) };
  }

  private place(row: number): RowPlace {
    return this.places[row]!;
  }

  private barIndex(side: Side, time: Fraction): number {
    return Math.max(0, indexAt(this.bars[side], time));
  }
}
