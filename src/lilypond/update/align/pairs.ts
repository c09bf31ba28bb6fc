/** Above this many comparisons, what lies between the common start and end is taken to be all new. */
const MOST_CELLS = 100_000_000;
const PAIR = 0;
const DROP = 1;
const ADD = 2;

export type IndexPair = readonly [number, number];

/** The cheapest way to pair items of two lists in order. Each item that is left over costs `alone`. */
export function alignLists<T>(
  a: readonly T[],
  b: readonly T[],
  together: (x: T, y: T) => number,
  alone: (item: T) => number,
): IndexPair[] {
  const alike = (x?: T, y?: T): boolean => x !== undefined && y !== undefined && together(x, y) === 0;
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && alike(a[head], b[head])) head++;
  while (head + tail < shorter && alike(a.at(-1 - tail), b.at(-1 - tail))) tail++;
  const middle = cheapest(a.slice(head, a.length - tail), b.slice(head, b.length - tail), together, alone);
  return [
    ...Array.from({ length: head }, (_, index): IndexPair => [index, index]),
    ...middle.map(([i, j]): IndexPair => [head + i, head + j]),
    ...Array.from({ length: tail }, (_, index): IndexPair => [a.length - tail + index, b.length - tail + index]),
  ];
}

/** Costs are summed from the end, so that of two equal ways the one that pairs early wins. */
function cheapest<T>(a: T[], b: T[], together: (x: T, y: T) => number, alone: (item: T) => number): IndexPair[] {
  if (a.length * b.length > MOST_CELLS) return [];
  const moves = new Uint8Array(a.length * b.length);
  const columns = b.map((item, j) => ({ item, j, add: alone(item), cost: 0 })).reverse();
  columns.reduce((rest, column) => (column.cost = rest + column.add), 0);
  let edge = 0;
  for (const [i, x] of [...a.entries()].reverse()) {
    const drop = alone(x);
    let diagonal = edge;
    edge += drop;
    let right = edge;
    for (const column of columns) {
      const paired = diagonal + together(x, column.item);
      const dropped = column.cost + drop;
      right = Math.min(paired, dropped, right + column.add);
      moves[i * b.length + column.j] = right === paired ? PAIR : right === dropped ? DROP : ADD;
      diagonal = column.cost;
      column.cost = right;
    }
  }
  const pairs: IndexPair[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const move = moves[i * b.length + j];
    if (move === PAIR) pairs.push([i, j]);
    if (move !== ADD) i++;
    if (move !== DROP) j++;
  }
  return pairs;
}
