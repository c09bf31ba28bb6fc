import { groupBy, zip } from "../../../model/collections.ts";
import { TIMELINE } from "../text/ruler.ts";
import { withoutBeams } from "../text/tokens.ts";
import type { BarContent, Edition } from "./edition.ts";

/** For each bar of the old source, its index in the new; undefined where it is gone, or its place is uncertain. */
export type BarMap = readonly (number | undefined)[];

/** One bar of the whole score. */
interface ScoreBar {
  readonly staves: readonly { readonly id: number; readonly notes: readonly number[] }[];
  readonly length: string;
  /** Equal for bars in which all is written alike. */
  readonly id: number;
}

/** Costs, beside 1 for a bar that is added or removed. */
const COST = {
  /** Only dynamics, words and the like differ. */
  markings: 0.2,
  /** The least for a bar with another note in it. */
  note: 0.3,
  /** Two bars that are not alike: from one note each, to `FULL_BAR` notes and more. */
  unlike: { sparse: 1.05, full: 1.6 },
  /** Adding or removing a bar, where both versions have as many. */
  sameCountGap: 1.3,
  /** A bar's place is certain if every other would cost this much more. */
  certainty: 0.15,
};
const FULL_BAR = 8;
/** The share of notes that may differ in bars that are still alike. */
const MOST_DIFFERENCE = 0.5;
/** A staff that keeps less than this share of its bars was rewritten throughout, and tells nothing of their places. */
const LEAST_KEPT = 0.3;
const MOST_CELLS = 16_000_000;

/** Lines up two versions of a movement as whole scores. `staves` pairs each old file with its new one. */
export function mapBars(old: Edition, now: Edition, staves: readonly (readonly [string, string])[]): BarMap {
  if (old.equals(now)) return [...old.ruler.keys()];
  const telling = staves.filter(([a, b]) => shareKept(old.bars(a), now.bars(b)) >= LEAST_KEPT);
  const used = telling.length ? telling : staves;
  const ids = new Map<string, number>();
  const a = scoreBars(
    old,
    used.map(([stem]) => stem),
    ids,
  );
  const b = scoreBars(
    now,
    used.map(([, stem]) => stem),
    ids,
  );
  const head = settled(a, b, a, b);
  if (head === a.length && head === b.length) return [...a.keys()];
  const tail = settled(a.slice(head).reverse(), b.slice(head).reverse(), a, b);
  const middle = certainPairs(a.slice(head, a.length - tail), b.slice(head, b.length - tail));
  return a.map((_, index) => {
    if (index < head) return index;
    if (index >= a.length - tail) return index + b.length - a.length;
    const place = middle[index - head];
    return place === undefined ? undefined : head + place;
  });
}

/** The share of the bars with notes that the other version has too, wherever they stand. */
export function shareKept(old: readonly BarContent[], now: readonly BarContent[]): number {
  const sounding = (bars: readonly BarContent[]): string[] =>
    bars.flatMap(({ notes }) => (notes.length ? [notes.join()] : []));
  const bars = sounding(old);
  const others = groupBy(sounding(now), (notes) => notes);
  return bars.length ? bars.filter((notes) => others.get(notes)?.pop()).length / bars.length : 1;
}

function scoreBars(edition: Edition, stems: readonly string[], ids: Map<string, number>): ScoreBar[] {
  const idOf = (text: string): number => ids.get(text) ?? ids.set(text, ids.size).size - 1;
  const files = stems.map((stem) => edition.bars(stem));
  return zip(edition.ruler, edition.bars(TIMELINE)).map(([{ length }, shared], index) => {
    const contents = files.flatMap((bars) => bars[index] ?? []);
    const written = [shared, ...contents].map(({ text }) => withoutBeams(text).replaceAll(" ", ""));
    const staves = contents.map(({ notes }) => ({ id: idOf(notes.join()), notes: notes.map(idOf) }));
    return { staves, length: `${length}`, id: idOf(written.join("\n")) };
  });
}

/** How many bars at the start are surely the same: those that agree, up to one that neither version has twice. */
function settled(a: ScoreBar[], b: ScoreBar[], ...wholes: ScoreBar[][]): number {
  const differing = zip(a, b).findIndex(([x, y]) => x.id !== y.id);
  if (differing < 0 && a.length === b.length) return a.length;
  const twins = wholes.map((bars) => groupBy(bars, ({ id }) => id));
  const agreeing = a.slice(0, differing < 0 ? b.length : differing);
  return agreeing.findLastIndex(({ id }) => twins.every((bars) => bars.get(id)?.length === 1)) + 1;
}

function pairCost(old: ScoreBar, now: ScoreBar): number {
  if (old.id === now.id) return 0;
  let sounding = 0;
  let differing = 0;
  let notes = 0;
  for (const [index, x] of old.staves.entries()) {
    const y = now.staves[index] ?? x;
    const most = Math.max(x.notes.length, y.notes.length);
    if (most === 0) continue;
    sounding++;
    notes += most;
    if (x.id !== y.id) differing += 1 - commonEnds(x.notes, y.notes) / most;
  }
  if (differing === 0) return old.length === now.length ? COST.markings : COST.unlike.sparse;
  const { sparse, full } = COST.unlike;
  const unlike = sparse + (full - sparse) * Math.min(1, (notes - 1) / FULL_BAR);
  const share = differing / sounding;
  return share > MOST_DIFFERENCE ? unlike : COST.note + (unlike - COST.note) * share;
}

function commonEnds(a: readonly number[], b: readonly number[]): number {
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return head + tail;
}

/** A table of costs, with a row for each old bar and a column for each new one, and one more of each. */
class CostTable {
  private readonly cells: Float32Array;

  constructor(
    rows: number,
    private readonly columns: number,
  ) {
    this.cells = new Float32Array((rows + 1) * (columns + 1));
  }

  at(row: number, column: number): number {
    return row < 0 || column < 0 || column > this.columns
      ? Infinity
      : (this.cells[row * (this.columns + 1) + column] ?? Infinity);
  }

  set(row: number, column: number, cost: number): void {
    this.cells[row * (this.columns + 1) + column] = cost;
  }
}

/** The cheapest way up to each pair of places, and the cheapest way on from it, tell what every choice costs in all. */
function certainPairs(a: readonly ScoreBar[], b: readonly ScoreBar[]): BarMap {
  if (a.length * b.length > MOST_CELLS) return [];
  const gap = a.length === b.length ? COST.sameCountGap : 1;
  const pairs = new CostTable(a.length, b.length);
  for (const [i, x] of a.entries()) for (const [j, y] of b.entries()) pairs.set(i, j, pairCost(x, y));
  const cheapest = (pair: (i: number, j: number) => number): CostTable => {
    const table = new CostTable(a.length, b.length);
    for (let i = 0; i <= a.length; i++) {
      for (let j = i ? 0 : 1; j <= b.length; j++) {
        const alone = gap + Math.min(table.at(i - 1, j), table.at(i, j - 1));
        table.set(i, j, Math.min(alone, table.at(i - 1, j - 1) + pair(i - 1, j - 1)));
      }
    }
    return table;
  };
  const upTo = cheapest((i, j) => pairs.at(i, j));
  const fromEnd = cheapest((i, j) => pairs.at(a.length - 1 - i, b.length - 1 - j));
  const onFrom = (i: number, j: number): number => fromEnd.at(a.length - i, b.length - j);
  const limit = onFrom(0, 0) + COST.certainty;
  const places = [...b.keys(), b.length];
  return a.map((_, i) => {
    if (places.some((j) => upTo.at(i, j) + gap + onFrom(i + 1, j) < limit)) return undefined;
    const likely = places.filter((j) => upTo.at(i, j) + pairs.at(i, j) + onFrom(i + 1, j + 1) < limit);
    return likely.length === 1 ? likely[0] : undefined;
  });
}
