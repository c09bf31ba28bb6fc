import type { Frame } from "../conductor/bars.ts";
import { type Division, equalPartAt, normalFor, partAt, spanEnd } from "./span.ts";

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
export interface GridPoint {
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
export function canFollow(from: GridPoint, to: GridPoint): boolean {
  const inOneTuplet = (from.cell && to.at < from.cell.end) || (to.cell && from.at > to.cell.at);
  return to.at >= from.at && (!inOneTuplet || sameCell(from.cell, to.cell));
}

/** The points on either side of a time, on every grid of its bar. `pace` is in units a millisecond. */
export function pointsAround(frame: Frame, time: number, pace: number, vocabulary: Vocabulary): GridPoint[] {
  const { shortest, quickest, tuplets } = vocabulary;
  const barLine = (at: number): GridPoint => ({ at, step: frame.span.length, cut: undefined, cell: undefined });
  const points = [barLine(frame.at), barLine(frame.end)];
  const haste = (step: number): number => (step < EASY * pace ? 2 * Math.log2((EASY * pace) / step) : 0);

  const add = (at: number, step: number, cut: Cut, cell: Cell | undefined): void => {
    if (at > Math.max(cut.at, frame.at) && at < Math.min(cut.end, frame.end)) points.push({ at, step, cut, cell });
  };

  /** Cuts a span, and adds the ends of the part in which the time falls. */
  const cutUp = (span: Division, part: Division, cost: number, above: Cut | undefined, cell?: Cell): Cut => {
    const cut = { at: span.at, end: spanEnd(span), cost, above };
    add(part.at, part.length, cut, cell);
    add(spanEnd(part), part.length, cut, cell);
    return cut;
  };

  /** A triplet's members may be halved twice, and those of other tuplets once. */
  const addTuplet = (span: Division, actual: number, above: Cut | undefined): void => {
    const value = span.length / (normalFor(span, actual) ?? Infinity);
    const fits = (parts: number): boolean =>
      value / parts >= shortest && span.length / actual / parts >= quickest * pace;
    if (!fits(1)) return;
    const cell = { at: span.at, end: spanEnd(span), actual };
    let part = equalPartAt(span, actual, time);
    let cut = cutUp(
      span,
      part,
      TUPLET_CUTS[actual]! + (span.beats ? ACROSS_BEATS : 0) + haste(part.length),
      above,
      cell,
    );
    for (let parts = 2; parts <= (actual === 3 ? 4 : 2) && fits(parts); parts *= 2) {
      const half = equalPartAt(part, 2, time);
      cut = cutUp(part, half, INSIDE_TUPLET + haste(half.length), cut, cell);
      part = half;
    }
  };

  for (let span = frame.span, cut: Cut | undefined; ; ) {
    if (span.at >= frame.at && spanEnd(span) <= frame.end) for (const actual of tuplets) addTuplet(span, actual, cut);
    const part = partAt(span, time);
    if (!span.beats && (part.length < shortest || part.length < quickest * pace)) return points;
    cut = cutUp(span, part, span.beats ? 0 : PLAIN_CUT + haste(part.length), cut);
    span = part;
  }
}

/** What it costs to make a point, where onsets at `before` and `after` have made the cuts around them already. */
export function complexity({ cut: last }: GridPoint, before: number, after = Infinity): number {
  let cost = 0;
  for (let cut = last; cut && before <= cut.at && after >= cut.end; cut = cut.above) cost += cut.cost;
  return cost;
}
