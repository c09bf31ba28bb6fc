import { runs } from "../model/collections.ts";
import { type Fraction, frac, ZERO } from "../model/fraction.ts";
import { beatsOf, metreLength } from "../model/metre.ts";
import type { Bar, Change } from "../model/score.ts";
import { indexAt, tidyChanges } from "../model/time.ts";
import type { Row } from "./align.ts";
import type { Category } from "./categories.ts";
import { type Both, both, type Difference, type Side, type Spot } from "./difference.ts";

const VULGAR = new Map(Object.entries({ "1/2": "½", "1/3": "⅓", "2/3": "⅔", "1/4": "¼", "3/4": "¾" }));

/** A stretch of shared time over which two values that hold, such as clefs, are not the same. */
export interface Disagreement<T> {
  readonly at: Fraction;
  readonly end: Fraction;
  readonly values: Both<T>;
}

/** One clock for two aligned scores, on which a bar that only one of them has takes no time. */
export class Timeline {
  readonly end: Fraction;
  private readonly starts: Fraction[] = [];
  private readonly shared: { readonly at: Fraction; readonly row: number }[] = [];
  private readonly rowOfBar: Both<number[]> = [[], []];

  constructor(
    readonly bars: Both<readonly Bar[]>,
    readonly rows: readonly Row[],
  ) {
    let at = ZERO;
    for (const [row, [a, b]] of rows.entries()) {
      this.starts.push(at);
      if (a !== undefined) this.rowOfBar[0][a] = row;
      if (b !== undefined) this.rowOfBar[1][b] = row;
      if (a === undefined || b === undefined) continue;
      this.shared.push({ at, row });
      at = at.add(bars[0][a]!.length.max(bars[1][b]!.length));
    }
    this.end = at;
  }

  /** The row of a bar, if the other score has that bar too. */
  rowOf(side: Side, bar: number): number | undefined {
    const row = this.rowOfBar[side][bar]!;
    return this.rows[row]![1 - side] === undefined ? undefined : row;
  }

  /** Undefined in a bar that the other score lacks. */
  spot(side: Side, time: Fraction, bar = this.barIndex(side, time)): Required<Spot> | undefined {
    const row = this.rowOf(side, bar);
    return row === undefined ? undefined : { row, offset: time.sub(this.bars[side][bar]!.at) };
  }

  /** From a score's own time to the shared. */
  share(side: Side, time: Fraction): Fraction {
    const bar = this.barIndex(side, time);
    const spot = this.spot(side, time, bar);
    return spot ? this.timeOf(spot) : this.starts[this.rowOfBar[side][bar]!]!;
  }

  timeOf({ row, offset = ZERO }: Spot): Fraction {
    return this.starts[row]!.add(offset);
  }

  spotAt(shared: Fraction): Required<Spot> {
    const { at = ZERO, row = 0 } = this.shared[Math.max(0, indexAt(this.shared, shared))] ?? {};
    return { row, offset: shared.sub(at) };
  }

  /** The first score's bar in that row, or else the second's. */
  bar(row: number): Bar {
    const [a, b] = this.rows[row]!;
    return a === undefined ? this.bars[1][b!]! : this.bars[0][a]!;
  }

  /** Counted from 1, as a conductor does: a pickup's beats are the last of its metre. */
  beat({ row, offset = ZERO }: Spot): Fraction {
    const bar = this.bar(row);
    const beats = beatsOf(bar.metre);
    let left = bar.at.isZero() ? offset.add(metreLength(bar.metre).sub(bar.length).max(ZERO)) : offset;
    let count = 0;
    for (; left.ge(beats[count % beats.length]!); count++) left = left.sub(beats[count % beats.length]!);
    return left.div(beats[count % beats.length]!).add(frac(count + 1));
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
    return joined.map((run) => ({ ...run[0]!, end: run.at(-1)!.end }));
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

  private barIndex(side: Side, time: Fraction): number {
    return Math.max(0, indexAt(this.bars[side], time));
  }
}
