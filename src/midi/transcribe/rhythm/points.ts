// The places in a bar where a note can begin or end. They are counted from the start of the metre's whole bar,
// so that all bars of one shape share them.
import type { Frame } from "../conductor/bars.ts";
import { WHOLE } from "../notes.ts";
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

/** One division of a span. What it costs is what it adds to the rhythm's complexity, at an easy tempo. */
interface Cut {
  readonly at: number;
  readonly end: number;
  readonly cost: number;
  /** The binary logarithm of its parts' length; infinite for beats, which are never too quick. */
  readonly ease: number;
  readonly above: Cut | undefined;
}

export interface GridPoint {
  readonly at: number;
  /** The distance to its neighbours on the coarsest grid that has it. */
  readonly step: number;
  /** The division that makes it; a bar line needs none. */
  readonly cut: Cut | undefined;
  /** The tuplet that it lies inside. */
  readonly cell: Cell | undefined;
}

/** A point in one bar of the piece, whose metre's whole bar begins at `origin`. */
export interface BarSpot {
  readonly at: number;
  readonly origin: number;
  readonly point: GridPoint;
}

/** The points on either side of a time, on every grid of its bar. */
export interface NearPoints {
  readonly plain: readonly GridPoint[];
  readonly inTuplets: readonly GridPoint[];
}

/** Costs, here and in the other steps, are minus the logarithm of how likely a thing is. */
const PLAIN_CUT = 1;
const TUPLET_CUTS: Record<number, number> = { 3: 3.5, 5: 7, 7: 8, 9: 9 };
const RAREST_TUPLET = 10;
const ACROSS_BEATS = 1.5;
const INSIDE_TUPLET = 1.5;
/** Notes that follow each other more quickly than this, in milliseconds, cost so much for each doubling of their speed. */
const EASY = 110;
const HASTE = 2;
/** Times within one such slot have the same points around them. */
const SLOT = WHOLE / 192;

/** The points of one vocabulary, which are made when first asked for. */
export class Grids {
  private readonly shapes = new Map<Division, Map<string, Map<number, NearPoints>>>();
  private frame: Frame | undefined;
  private slots = new Map<number, NearPoints>();

  constructor(readonly vocabulary: Vocabulary) {}

  around(frame: Frame, time: number): NearPoints {
    if (frame !== this.frame) this.turnTo(frame);
    const slot = Math.floor((Math.min(time, frame.end) - frame.span.at) / SLOT);
    let points = this.slots.get(slot);
    if (!points) {
      points = pointsAround(frame, (slot + 0.5) * SLOT, this.vocabulary);
      this.slots.set(slot, points);
    }
    return points;
  }

  private turnTo(frame: Frame): void {
    const { at, end, span, shape } = frame;
    const extents = this.shapes.get(shape) ?? new Map<string, Map<number, NearPoints>>();
    const extent = end - at === span.length ? "whole" : `${at - span.at} ${end - span.at}`;
    this.slots = extents.get(extent) ?? new Map();
    this.shapes.set(shape, extents.set(extent, this.slots));
    this.frame = frame;
  }
}

function pointsAround(frame: Frame, time: number, { shortest, tuplets }: Vocabulary): NearPoints {
  const start = frame.at - frame.span.at;
  const finish = frame.end - frame.span.at;
  const barLine = (at: number): GridPoint => ({ at, step: frame.span.length, cut: undefined, cell: undefined });
  const plain = [barLine(start), barLine(finish)];
  const inTuplets: GridPoint[] = [];

  /** Cuts a span, and adds the ends of the part in which the time falls. */
  const cutUp = (span: Division, part: Division, cost: number, above: Cut | undefined, cell?: Cell): Cut => {
    const ease = span.beats && !cell ? Infinity : Math.log2(part.length);
    const cut = { at: span.at, end: spanEnd(span), cost, ease, above };
    for (const at of [part.at, spanEnd(part)]) {
      const inside = at > Math.max(cut.at, start) && at < Math.min(cut.end, finish);
      if (inside) (cell ? inTuplets : plain).push({ at, step: part.length, cut, cell });
    }
    return cut;
  };

  /** A triplet's members may be halved twice, and those of other tuplets once. */
  const addTuplet = (span: Division, actual: number, above: Cut | undefined): void => {
    const value = span.length / (normalFor(span, actual) ?? Infinity);
    if (value < shortest) return;
    const cell = { at: span.at, end: spanEnd(span), actual };
    let part = equalPartAt(span, actual, time);
    let cut = cutUp(span, part, (TUPLET_CUTS[actual] ?? RAREST_TUPLET) + (span.beats ? ACROSS_BEATS : 0), above, cell);
    for (let parts = 2; parts <= (actual === 3 ? 4 : 2) && value / parts >= shortest; parts *= 2) {
      const half = equalPartAt(part, 2, time);
      cut = cutUp(part, half, INSIDE_TUPLET, cut, cell);
      part = half;
    }
  };

  for (let span = frame.shape, cut: Cut | undefined; ; ) {
    if (span.at >= start && spanEnd(span) <= finish) for (const actual of tuplets) addTuplet(span, actual, cut);
    const part = partAt(span, time);
    if (!span.beats && part.length < shortest) return { plain, inTuplets };
    cut = cutUp(span, part, span.beats ? 0 : PLAIN_CUT, cut);
    span = part;
  }
}

/** Whether a point's neighbours are `quickest` units away or more. A beat always may be played. */
export function isPlayable({ step, cut }: GridPoint, quickest: number): boolean {
  return step >= quickest || !cut || cut.ease === Infinity;
}

export function sameCell(a: Cell | undefined, b: Cell | undefined): boolean {
  return a && b ? a.at === b.at && a.end === b.end && a.actual === b.actual : a === b;
}

/** Whether a point can come after a spot: a tuplet that lies around both must be the tuplet of both. */
export function canFollow(from: BarSpot, origin: number, { at, cell }: GridPoint): boolean {
  if (origin + at < from.at) return false;
  const own = from.point.cell;
  const inOneTuplet = (own && origin + at < from.origin + own.end) || (cell && from.at > origin + cell.at);
  return !inOneTuplet || (origin === from.origin && sameCell(own, cell));
}

/** The `ease` below which notes are hurried, where `pace` units pass in a millisecond. */
export function easeAt(pace: number): number {
  return Math.log2(EASY * pace);
}

/** What a cut costs at a tempo. */
function costOf(cut: Cut, ease: number): number {
  return cut.ease < ease ? cut.cost + HASTE * (ease - cut.ease) : cut.cost;
}

/** What it costs to make a point, where onsets at `before` and `after` in its bar have made the cuts around them. */
export function complexity({ cut: last }: GridPoint, ease: number, before: number, after = Infinity): number {
  let cost = 0;
  for (let cut = last; cut && before <= cut.at && after >= cut.end; cut = cut.above) cost += costOf(cut, ease);
  return cost;
}
