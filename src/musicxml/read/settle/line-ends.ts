import { best, runs } from "../../../model/collections.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { BetweenNotes } from "../draft.ts";
import type { LineEdge } from "../elements/direction.ts";

export interface LineEnd extends LineEdge {
  readonly placed: BetweenNotes<unknown>;
}

export interface LinePair {
  readonly start: LineEnd;
  stop?: LineEnd;
  /** The start that came instead of a stop. */
  next?: LineEnd;
}

interface LinePairing {
  readonly pairs: LinePair[];
  /** Stops without a start. */
  readonly strays: LineEnd[];
}

const cursorTime = ({ placed }: LineEnd): Fraction => placed.at;
const shownTime = ({ placed }: LineEnd): Fraction => placed.at.add(placed.offset);

/**
 * Pairs the starts and stops of one kind and number. Programs differ in whether they mean the order of time,
 * of time with offsets, or of the file, so the order that leaves the fewest loose ends is taken.
 */
export function pairEnds(ends: readonly LineEnd[]): LinePairing {
  const by = (time: (end: LineEnd) => Fraction): LinePairing =>
    pairInOrder(
      ends.toSorted((a, b) => time(a).cmp(time(b))),
      time,
    );
  const usual = by(cursorTime);
  if (!looseEnds(usual)) return usual;
  return best([usual, by(shownTime), pairInOrder(ends, shownTime)], (pairing) => -looseEnds(pairing)) ?? usual;
}

function looseEnds({ pairs, strays }: LinePairing): number {
  return strays.length + pairs.filter(({ start, stop }) => !stop || shownTime(stop).lt(shownTime(start))).length;
}

function pairInOrder(ends: readonly LineEnd[], time: (end: LineEnd) => Fraction): LinePairing {
  const pairs: LinePair[] = [];
  const strays: LineEnd[] = [];
  const open = new Map<number, LinePair>();
  const close = (pair: LinePair | undefined, stop: LineEnd): boolean => {
    if (pair) pair.stop = stop;
    return pair !== undefined && open.delete(pair.start.placed.staff);
  };
  for (const together of runs(ends, (a, b) => time(a).eq(time(b)))) {
    // A line from earlier takes a stop before any that starts now can, whatever their order in the file.
    const rest = together.filter((end) => end.edge === "start" || !close(open.get(end.placed.staff), end));
    const closedOne = rest.length < together.length;
    for (const start of rest.filter(({ edge }) => edge === "start")) {
      const earlier = open.get(start.placed.staff);
      if (earlier && shownTime(earlier.start).eq(shownTime(start)) && earlier.start.line.kind !== "hairpin") continue;
      const pair = { start };
      pairs.push(pair);
      const stop = rest.findIndex((end, index) => end.edge === "stop" && (!closedOne || index > rest.indexOf(start)));
      if (earlier) earlier.next = start;
      open.set(start.placed.staff, pair);
      if (stop >= 0) for (const end of rest.splice(stop, 1)) close(pair, end);
    }
    for (const stop of rest.filter(({ edge }) => edge === "stop")) {
      if (!close(open.values().next().value, stop) && !closedOne) strays.push(stop);
    }
  }
  return { pairs, strays };
}
