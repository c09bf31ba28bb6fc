import { sum } from "../../../model/collections.ts";
import { gcd } from "../../../model/fraction.ts";
import { exactValue, type NoteValue } from "../../../model/value.ts";
import type { Frame } from "../conductor/bars.ts";
import { type Extent, toFraction } from "../notes.ts";
import { type Division, divide, isDotted, isDyadic, isPlain, normalFor, spanEnd } from "./span.ts";

/** A time in which a voice holds the same notes, or none. */
export interface HeldTime {
  readonly at: number;
  readonly end: number;
  readonly rest: boolean;
}

export interface Bracket {
  readonly span: Division;
  readonly actual: number;
  readonly normal: number;
}

/** One of the tied values that a stretch is written as. */
export interface Written<S> {
  readonly at: number;
  readonly end: number;
  readonly value: NoteValue;
  readonly bracket?: Bracket;
  readonly stretch: S;
}

interface TupletPlan {
  readonly brackets: readonly Bracket[];
  readonly cost: number;
}

interface TiedValue {
  readonly length: number;
  readonly value: NoteValue;
}

/** What a plan costs, where a bracket on a beat costs 1: a tie out of a tuplet, a bracket over several beats. */
const TIE = 1.5;
const OVER_BEATS = 2;
/** For members that are halved once, and more often. */
const HALVED = { once: 0.6, more: 3 };
/** For each note in a tuplet of more than so many, which only arises where two tuplets share a span. */
const ABSURD = { above: 13, cost: 10 };

/** The values of a note or a rest outside tuplets, for each shape of bar, by its start and end in the bar. */
const known = new WeakMap<Division, Map<number, Map<number, TiedValue[]>>>();

/** Writes stretches that fill a bar as values that show its beats. */
export function noteValues<S extends HeldTime>(frame: Frame, stretches: readonly S[]): Written<S>[] {
  const even = stretches.every(({ at }) => isDyadic(at - frame.span.at));
  const brackets = even
    ? []
    : plan(
        frame.span,
        stretches.slice(1).map(({ at }) => at),
        frame,
      ).brackets;
  const written: Written<S>[] = [];
  let next = 0;
  for (const stretch of stretches) {
    for (let { at } = stretch; at < stretch.end; ) {
      let ahead = brackets[next];
      while (ahead && spanEnd(ahead.span) <= at) ahead = brackets[++next];
      const bracket = ahead && ahead.span.at <= at ? ahead : undefined;
      const until = Math.min(stretch.end, bracket ? spanEnd(bracket.span) : (ahead?.span.at ?? Infinity));
      const pieces = bracket ? tupletPieces(bracket, at, until) : plainPieces(frame, at, until, stretch.rest);
      for (const { length, value } of pieces) {
        written.push({ at, end: at + length, value, bracket, stretch });
        at += length;
      }
    }
  }
  return written;
}

/** The values of a note or a rest that lies in one bar, and in no tuplet. */
export function plainPieces({ span, shape }: Frame, at: number, end: number, rest: boolean): readonly TiedValue[] {
  const start = at - span.at;
  let starts = known.get(shape);
  if (!starts) {
    starts = new Map();
    known.set(shape, starts);
  }
  let lengths = starts.get(start);
  if (!lengths) {
    lengths = new Map();
    starts.set(start, lengths);
  }
  const id = rest ? at - end : end - at;
  let pieces = lengths.get(id);
  if (!pieces) {
    pieces = piecesOf(shape, start, end - span.at, rest);
    lengths.set(id, pieces);
  }
  return pieces;
}

const values = new Map<number, NoteValue | undefined>();

function singleValue(length: number): NoteValue | undefined {
  if (!values.has(length)) values.set(length, exactValue(toFraction(length), 2));
  return values.get(length);
}

/** The tuplets that give the points inside a span their places, with the fewest brackets and ties. */
function plan(span: Division, all: readonly number[], frame: Frame): TupletPlan {
  const points = all.filter((at) => at > span.at && at < spanEnd(span));
  if (points.every((at) => isDyadic(at - span.at))) return { brackets: [], cost: 0 };
  const parts = span.length / points.reduce((step, at) => gcd(step, at - span.at), span.length);
  const whole = span.at >= frame.at && spanEnd(span) <= frame.end ? bracketed(span, parts, points.length) : undefined;
  if (whole && parts % 2 === 1 && !span.beats) return whole;
  const inner = divide(span);
  const plans = inner.map((part) => plan(part, points, frame));
  const ties = inner.filter(
    ({ at }, index) => index > 0 && !points.includes(at) && (plans[index]?.cost || plans[index - 1]?.cost),
  );
  const cost = sum(plans.map((one) => one.cost)) + TIE * ties.length;
  return whole && whole.cost < cost ? whole : { brackets: plans.flatMap(({ brackets }) => brackets), cost };
}

function bracketed(span: Division, parts: number, points: number): TupletPlan | undefined {
  let odd = parts;
  while (odd % 2 === 0) odd /= 2;
  const actual = parts === 2 * odd && points === parts - 1 ? parts : odd;
  const normal = odd > 1 ? normalFor(span, actual) : undefined;
  const fineness = parts === odd ? 0 : parts === 2 * odd ? HALVED.once : HALVED.more;
  const cost = 1 + fineness + (span.beats ? OVER_BEATS : 0) + (odd > ABSURD.above ? ABSURD.cost * points : 0);
  return normal ? { brackets: [{ span, actual, normal }], cost } : undefined;
}

/** Inside a tuplet, the same rules hold at the written lengths, with its members as the beats. */
function tupletPieces({ span, actual, normal }: Bracket, at: number, end: number): TiedValue[] {
  const member = span.length / normal;
  const written = (time: number): number => ((time - span.at) * actual) / normal;
  const from = written(at);
  const to = written(end);
  const whole = from % member === 0 && to % member === 0 ? singleValue(to - from) : undefined;
  if (whole) return [{ length: end - at, value: whole }];
  const pieces = piecesOf({ at: 0, length: actual * member, beats: Array(actual).fill(member) }, from, to, false);
  return pieces.map(({ length, value }) => ({ length: (length * normal) / actual, value }));
}

/** The values into which a note or a rest is cut. */
function piecesOf(span: Division, at: number, end: number, rest: boolean): TiedValue[] {
  const value = singleValue(end - at);
  if (value && at === span.at && end === spanEnd(span) && value.dots < 2) return [{ length: end - at, value }];
  const parts = divide(span);
  const within = parts.find((part) => part.at <= at && end <= spanEnd(part));
  if (within) return piecesOf(within, at, end, rest);
  if (value && (rest ? isClearRest(span, at, end) : isClearNote(span, parts, { at, end }, value.dots))) {
    return [{ length: end - at, value }];
  }
  const inner = parts.map((part) => part.at).filter((start) => start > at && start < end);
  const cut = parts.some((part) => part.at === at) ? Math.max(...inner) : Math.min(...inner);
  return [...piecesOf(span, at, cut, rest), ...piecesOf(span, cut, end, rest)];
}

/** Whether a note that covers one of the span's inner divisions can be one value without hiding the metre. */
function isClearNote(span: Division, parts: readonly Division[], { at, end }: Extent, dots: number): boolean {
  const isEdge = (time: number): boolean => time === spanEnd(span) || parts.some((part) => part.at === time);
  if (isEdge(at) && isEdge(end)) return dots < 2;
  if (!parts.every((part) => isPlain(part.length))) return false;
  const third = parts[0]?.length ?? 0;
  if (parts.length === 3) return isEdge(at) ? end - at < 2 * third : isSyncopation(third);
  return at === span.at || (end === spanEnd(span) ? dots === 1 : isSyncopation(span.length / 2));

  function isSyncopation(length: number): boolean {
    return end - at === length && (at - span.at) % length === length / 2;
  }
}

/** Rests are stricter: only inside a beat, and only from its start. */
function isClearRest(span: Division, at: number, end: number): boolean {
  if (span.beats || at !== span.at) return false;
  return isDotted(span.length) ? 3 * (end - at) === 2 * span.length : 4 * (end - at) === 3 * span.length;
}
