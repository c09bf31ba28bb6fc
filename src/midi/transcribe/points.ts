import type { Frame } from "./bars.ts";
import { divide, normalFor, type Span, spanEnd } from "./span.ts";

/** The rhythms that may be written. */
export interface Vocabulary {
  /** The shortest written value, in units. */
  readonly shortest: number;
  /** The shortest time between two points, in milliseconds. */
  readonly quickest: number;
  readonly tuplets: readonly number[];
}

/** A span that is divided against the metre. */
export interface Cell {
  readonly at: number;
  readonly end: number;
  readonly actual: number;
}

/** One division of a span. What it costs is what it adds to the rhythm's complexity. */
export interface Cut {
  readonly at: number;
  readonly end: number;
  readonly cost: number;
  readonly above: Cut | undefined;
}

/** A place where a note can begin or end. */
export interface Point {
  readonly at: number;
  /** The distance to its neighbours on the coarsest grid that has it. */
  readonly step: number;
  /** The division that makes it; a bar line needs none. */
  readonly cut: Cut | undefined;
  /** The tuplet that it lies inside. */
  readonly cell: Cell | undefined;
}

/** Costs, here and in the other steps, are minus the logarithm of how likely a thing is. */
const PLAIN_CUT = 1;
const TUPLET_CUTS: Record<number, number> = { 3: 3.5, 5: 7, 7: 8, 9: 9, 11: 10, 13: 10 };
const ACROSS_BEATS = 1.5;
const INSIDE_TUPLET = 1.5;
/** Notes that follow each other more quickly than this, in milliseconds, are the rarer the quicker they are. */
const EASY = 110;

export function sameCell(a: Cell | undefined, b: Cell | undefined): boolean {
  return a?.at === b?.at && a?.end === b?.end && a?.actual === b?.actual;
}

/** Whether one point can come after another: a tuplet that lies around both must be the tuplet of both. */
export function canFollow(from: Point, to: Point): boolean {
  const inOneTuplet = (from.cell && to.at < from.cell.end) || (to.cell && from.at > to.cell.at);
  return to.at >= from.at && (!inOneTuplet || sameCell(from.cell, to.cell));
}

/** The points on either side of a time, on every grid of its bar. `pace` is in units a millisecond. */
export function pointsAround(frame: Frame, time: number, pace: number, vocabulary: Vocabulary): Point[] {
  const { shortest, quickest, tuplets } = vocabulary;
  const barLine = (at: number): Point => ({ at, step: frame.span.length, cut: undefined, cell: undefined });
  const points = [barLine(frame.at), barLine(frame.end)];
  const haste = (step: number): number => 2 * Math.max(0, Math.log2((EASY * pace) / step));

  /** Adds the ends of `part` that the cut makes. */
  const add = (part: Span, cut: Cut, cell?: Cell): void => {
    for (const at of [part.at, spanEnd(part)]) {
      const inside = at > Math.max(cut.at, frame.at) && at < Math.min(cut.end, frame.end);
      if (inside) points.push({ at, step: part.length, cut, cell });
    }
  };

  const addTuplet = (span: Span, actual: number, above: Cut | undefined): void => {
    const cell = { at: span.at, end: spanEnd(span), actual };
    let [value, cut, whole] = [span.length / (normalFor(span, actual) ?? Infinity), above, span];
    for (const parts of actual === 3 ? [3, 2, 2] : [actual, 2]) {
      const length = whole.length / parts;
      if (value < shortest || length < quickest * pace) return;
      const cost = whole === span ? TUPLET_CUTS[actual]! + (span.beats ? ACROSS_BEATS : 0) : INSIDE_TUPLET;
      cut = { at: whole.at, end: spanEnd(whole), cost: cost + haste(length), above: cut };
      whole = { at: whole.at + length * Math.max(0, Math.floor((time - whole.at) / length)), length };
      add(whole, cut, cell);
      value /= 2;
    }
  };

  for (let span = frame.span, cut: Cut | undefined; ; ) {
    if (span.at >= frame.at && spanEnd(span) <= frame.end) for (const actual of tuplets) addTuplet(span, actual, cut);
    const part = divide(span).findLast((one, index) => index === 0 || one.at <= time)!;
    if (!span.beats && (part.length < shortest || part.length < quickest * pace)) return points;
    cut = { at: span.at, end: spanEnd(span), cost: span.beats ? 0 : PLAIN_CUT + haste(part.length), above: cut };
    add(part, cut);
    span = part;
  }
}

/** What it costs to make a point, where onsets at `before` and `after` have made the cuts around them already. */
export function complexity({ cut: last }: Point, before: number, after = Infinity): number {
  let cost = 0;
  for (let cut = last; cut && before <= cut.at && after >= cut.end; cut = cut.above) cost += cut.cost;
  return cost;
}
