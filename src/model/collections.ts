export type NonEmpty<T> = readonly [T, ...T[]];

export function isNonEmpty<T>(items: readonly T[]): items is NonEmpty<T> {
  return items.length > 0;
}

export function lastOf<T>(items: NonEmpty<T>): T {
  return items[items.length - 1] as T;
}

/** `map`, which keeps the promise of a first item. */
export function mapAll<T, U>(items: NonEmpty<T>, change: (item: T, index: number) => U): [U, ...U[]] {
  return items.map(change) as [U, ...U[]];
}

/** The items of two lists side by side, as far as both go. */
export function zip<A, B>(left: readonly A[], right: readonly B[]): [A, B][] {
  const length = Math.min(left.length, right.length);
  const pairs: [A, B][] = [];
  for (let index = 0; index < length; index++) pairs.push([left[index] as A, right[index] as B]);
  return pairs;
}

/** Each item with the one after it. */
export function neighbours<T>(items: readonly T[]): [T, T][] {
  return zip(items, items.slice(1));
}

/** By binary search: how many items pass, where all that pass come before all that fail. */
export function countLeading<T>(items: ArrayLike<T>, passes: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Cuts a list into runs, wherever two neighbours do not belong together. */
export function runs<T>(items: readonly T[], together: (a: T, b: T) => boolean): [T, ...T[]][] {
  const result: [T, ...T[]][] = [];
  for (let first = 0, end = 1; first < items.length; end++) {
    if (end < items.length && together(items[end - 1] as T, items[end] as T)) continue;
    result.push(items.slice(first, end) as [T, ...T[]]);
    first = end;
  }
  return result;
}

/** The first item with the highest score. */
export function best<T>(items: Iterable<T>, score: (item: T) => number): T | undefined {
  let winner: T | undefined;
  let highest = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (value > highest) {
      winner = item;
      highest = value;
    }
  }
  return winner;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** Reads a table backwards. Of keys that share a value, the first wins. */
export function inverse<K extends string, V>(table: Readonly<Partial<Record<K, V>>>): Map<V, K> {
  return new Map((Object.entries(table) as [K, V][]).map(([key, value]): [V, K] => [value, key]).reverse());
}
