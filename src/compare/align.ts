import { best, countLeading, groupBy, type NonEmpty } from "../model/collections.ts";
import type { Both } from "./difference.ts";
import { mix, type Outline } from "./outline.ts";

/** A bar of each score, or one that the other lacks. */
export type BarRow = Both<number | undefined>;

/** All that a bar holds, as sorted hashes, and one hash of them all. */
interface Print {
  readonly index: number;
  readonly tokens: Int32Array;
  readonly hash: number;
}

/** Two unlike bars cost 1, a little less than dropping one and adding the other. A run of bars is cheaper. */
const FIRST_GAP = 0.8;
const NEXT_GAP = 0.45;
/** Bars in a row that, found once in each score, are surely the same passage. */
const ANCHOR = 4;
const BAND = 32;
const ROUNDING = 1e-9;
const MOST_CELLS = 2_000_000;

/** Lines up the bars of two scores, so that as little as possible differs. */
export function alignBars(outlines: Both<Outline>): BarRow[] {
  const a = printsOf(outlines[0]);
  const b = printsOf(outlines[1]);
  const pieces: BarRow[][] = [];
  let i = 0;
  let j = 0;
  for (const [x, y] of [...anchors(a, b), [a.length, b.length] as const]) {
    pieces.push(alignStretch(a.slice(i, x), b.slice(j, y)));
    i = x;
    j = y;
  }
  return pieces.flat();
}

function printsOf({ bars, parts, landmarks }: Outline): Print[] {
  const sets = bars.map(({ length }) => new Set([mix(length.n, length.d)]));
  for (const { notes } of parts) {
    for (const { bar, step, sounding, written } of notes) {
      sets[bar]
        ?.add(mix(mix(1, step), sounding))
        .add(mix(mix(2, step), written))
        .add(mix(3, step));
    }
  }
  for (const { bar, text } of landmarks) {
    sets[bar]?.add([...text].reduce((hash, letter) => mix(hash, letter.charCodeAt(0)), 4));
  }
  return sets.map((set, index) => {
    const tokens = Int32Array.from(set).sort();
    return { index, tokens, hash: tokens.reduce(mix, 5) };
  });
}

/** The longest chain, rising in both scores, of passages that each holds once. */
function anchors(a: readonly Print[], b: readonly Print[]): Both<number>[] {
  const passages = (prints: readonly Print[]): Map<number, NonEmpty<Print>> =>
    groupBy(prints.slice(0, 1 - ANCHOR), ({ index }) => {
      return prints.slice(index, index + ANCHOR).reduce((hash, print) => mix(hash, print.hash), 6);
    });
  const others = passages(b);
  type Link = { readonly pair: Both<number>; readonly before?: Link };
  const tails: Link[] = [];
  for (const [hash, own] of passages(a)) {
    const other = others.get(hash);
    if (own.length > 1 || other?.length !== 1) continue;
    // The middle of the passage: its edge may be a copy of the bar that truly belongs there.
    const pair: Both<number> = [own[0].index + ANCHOR / 2, other[0].index + ANCHOR / 2];
    const low = countLeading(tails, (link) => link.pair[1] < pair[1]);
    tails[low] = { pair, before: tails[low - 1] };
  }
  const chain: Both<number>[] = [];
  for (let link = tails.at(-1); link; link = link.before) chain.push(link.pair);
  return chain.reverse().filter(([x, y], index) => steady(chain, index, y - x));
}

/** A lone anchor off its neighbours' diagonal is chance. */
function steady(chain: readonly Both<number>[], index: number, shift: number): boolean {
  return [chain[index - 1], chain[index + 1]].some((pair) => pair && pair[1] - pair[0] === shift);
}

function alignStretch(a: readonly Print[], b: readonly Print[]): BarRow[] {
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && a[head]?.hash === b[head]?.hash) head++;
  while (head + tail < shorter && a.at(-1 - tail)?.hash === b.at(-1 - tail)?.hash) tail++;
  return [
    ...inOrder(a.slice(0, head), b.slice(0, head)),
    ...cheapestPath(a.slice(head, a.length - tail), b.slice(head, b.length - tail)),
    ...inOrder(a.slice(a.length - tail), b.slice(b.length - tail)),
  ];
}

function inOrder(a: readonly Print[], b: readonly Print[]): BarRow[] {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, index) => [a[index]?.index, b[index]?.index]);
}

const PAIRED = 0;
const DROPPED = 1;
const ADDED = 2;

/** An edit distance with affine gaps, in a band around the diagonal. */
function cheapestPath(a: readonly Print[], b: readonly Print[]): BarRow[] {
  const reach = Math.min(BAND, a.length, b.length);
  const below = Math.max(0, a.length - b.length) + reach;
  const width = Math.abs(a.length - b.length) + 2 * reach + 1;
  if (reach === 0 || a.length * width > MOST_CELLS) return inOrder(a, b);
  const cell = (i: number, j: number): number => 3 * (i * width + j - i + below);
  const costs = new Float64Array(3 * (a.length + 1) * width).fill(Infinity);
  const moves = new Uint8Array(costs.length);
  const costAt = (index: number): number => costs[index] ?? Infinity;
  const step = (move: number, i: number, j: number, from: number, price: number): void => {
    for (let last = PAIRED; last <= ADDED; last++) {
      const cost = costAt(from + last) + (move === PAIRED ? price : move === last ? NEXT_GAP : FIRST_GAP);
      if (cost >= costAt(cell(i, j) + move) - ROUNDING) continue;
      costs[cell(i, j) + move] = cost;
      moves[cell(i, j) + move] = last;
    }
  };
  costs[cell(0, 0)] = 0;
  for (let i = 0; i <= a.length; i++) {
    const first = i - below;
    const last = i - below + width - 1;
    for (let j = Math.max(0, first); j <= Math.min(b.length, last); j++) {
      const old = a[i - 1];
      const now = b[j - 1];
      if (old && now) step(PAIRED, i, j, cell(i - 1, j - 1), unlikeness(old, now));
      if (i && j < last) step(DROPPED, i, j, cell(i - 1, j), 0);
      if (j && j > first) step(ADDED, i, j, cell(i, j - 1), 0);
    }
  }
  const rows: BarRow[] = [];
  let i = a.length;
  let j = b.length;
  let move = best([PAIRED, DROPPED, ADDED], (last) => -costAt(cell(i, j) + last)) ?? PAIRED;
  while (i || j) {
    const before = moves[cell(i, j) + move] ?? PAIRED;
    rows.push([move === ADDED ? undefined : a[--i]?.index, move === DROPPED ? undefined : b[--j]?.index]);
    move = before;
  }
  return rows.reverse();
}

/** From 0, for bars that hold the same, to 1. */
function unlikeness({ tokens: a }: Print, { tokens: b }: Print): number {
  let shared = 0;
  let j = 0;
  for (const token of a) {
    while ((b[j] ?? Infinity) < token) j++;
    if (b[j] === token) shared++;
  }
  return 1 - (2 * shared) / (a.length + b.length);
}
