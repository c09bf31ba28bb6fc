import { groupBy, zip } from "../model/collections.ts";
import type { Note } from "../model/event.ts";
import type { Fraction } from "../model/fraction.ts";
import type { Category } from "./categories.ts";

/** Something of the first score, and its like in the second. */
export type Both<T> = readonly [T, T];
export type Side = 0 | 1;
export const SIDES = [0, 1] as const;

export function both<T>(make: (side: Side) => T): Both<T> {
  return [make(0), make(1)];
}

export function otherSide(side: Side): Side {
  return side ? 0 : 1;
}

/** A place in the aligned bars. A whole bar has no offset. */
export interface Spot {
  readonly row: number;
  readonly offset?: Fraction;
}

export interface Difference {
  readonly category: Category;
  /** Where its own category is left out, it still counts under this one: a bar that is gone took its notes along. */
  readonly also?: Category;
  readonly change: "changed" | "added" | "removed";
  readonly message: string;
  readonly spot?: Spot;
  /** The index of its pair of parts, unless it concerns all. */
  readonly pair?: number;
  /** What a picture colours, on either side. */
  readonly notes?: readonly (Note | Keystroke)[];
}

/** A note of a MIDI file. */
export interface Keystroke {
  readonly at: Fraction;
  readonly length: Fraction;
  readonly key: number;
}

export interface PairedLists<T> {
  readonly pairs: Both<T>[];
  /** What found no partner. */
  readonly left: Both<T[]>;
}

/**
 * Pairs the items of two lists by each key in turn, the strictest first. Among items with one key, `distance` picks
 * the nearest; without it they pair in order.
 */
export function pairUp<T>(
  lists: Both<readonly T[]>,
  keys: readonly ((item: T) => string)[],
  distance?: (a: T, b: T) => number,
): PairedLists<T> {
  const pairs: Both<T>[] = [];
  let [olds, news] = both((side) => [...lists[side]]);
  for (const keyOf of keys) {
    if (!olds.length || !news.length) break;
    const waiting = groupBy(news, keyOf);
    const taken = new Set<T>();
    for (const [key, group] of groupBy(olds, keyOf)) {
      for (const pair of nearestPairs(group, waiting.get(key) ?? [], distance)) {
        pairs.push(pair);
        taken.add(pair[0]).add(pair[1]);
      }
    }
    olds = olds.filter((item) => !taken.has(item));
    news = news.filter((item) => !taken.has(item));
  }
  return { pairs, left: [olds, news] };
}

const MOST_TRIED = 400;

function nearestPairs<T>(olds: readonly T[], news: readonly T[], distance?: (a: T, b: T) => number): Both<T>[] {
  if (!distance || olds.length === news.length || olds.length * news.length > MOST_TRIED) {
    return zip(olds, news);
  }
  const taken = new Set<T>();
  return olds
    .flatMap((a) => news.map((b): Both<T> => [a, b]))
    .sort((x, y) => distance(...x) - distance(...y))
    .filter(([a, b]) => !taken.has(a) && !taken.has(b) && taken.add(a).add(b));
}
