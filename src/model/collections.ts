/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Cuts a list into runs, wherever two neighbours do not belong together. */
export function runs<T>(items: readonly T[], together: (a: T, b: T) => boolean): T[][] {
  const result: T[][] = [];
  items.forEach((item, index) => {
    if (index > 0 && together(items[index - 1]!, item)) result.at(-1)!.push(item);
    else result.push([item]);
  });
  return result;
}

/** The first item with the highest score. */
export function best<T>(items: Iterable<T>, score: (item: T) => number): T | undefined {
  let [winner, highest]: [T | undefined, number] = [undefined, -Infinity];
  for (const item of items) {
    const value = score(item);
    if (value > highest) [winner, highest] = [item, value];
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
