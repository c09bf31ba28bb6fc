import { sum } from "../../../model/collections.ts";
import { gcd } from "../../../model/fraction.ts";
import { exactValue, type NoteValue } from "../../../model/value.ts";
import type { Frame } from "../conductor/bars.ts";
import { toFraction } from "../notes.ts";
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

/** Writes stretches that fill a bar as values that show its beats. */
export function noteValues<S extends HeldTime>(frame: Frame, stretches: readonly S[]): Written<S>[] {
  const points = stretches.slice(1).map(({ at }) => at);
  const { brackets } = plan(frame.span, points, frame);
  const written: Written<S>[] = [];
  let next = 0;
  for (const stretch of stretches) {
    for (let { at } = stretch; at < stretch.end; ) {
      while (next < brackets.length && spanEnd(brackets[next]!.span) <= at) next++;
      const ahead = brackets[next];
      const bracket = ahead && ahead.span.at <= at ? ahead : undefined;
      const until = Math.min(stretch.end, bracket ? spanEnd(bracket.span) : (ahead?.span.at ?? Infinity));
      for (const end of bracket ? tupletPieces(bracket, at, until) : pieceEnds(frame.span, at, until, stretch.rest)) {
        const length = bracket ? ((end - at) * bracket.actual) / bracket.normal : end - at;
        written.push({ at, end, value: singleValue(length)!, bracket, stretch });
        at = end;
      }
    }
  }
  return written;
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
    ({ at }, index) => index > 0 && !points.includes(at) && (plans[index]!.cost || plans[index - 1]!.cost),
  );
  const cost = sum(plans.map((one) => one.cost)) + 1.5 * ties.length;
  return whole && whole.cost < cost ? whole : { brackets: plans.flatMap(({ brackets }) => brackets), cost };
}

function bracketed(span: Division, parts: number, points: number): TupletPlan | undefined {
  let odd = parts;
  while (odd % 2 === 0) odd /= 2;
  const actual = parts === 2 * odd && points === parts - 1 ? parts : odd;
  const normal = odd > 1 ? normalFor(span, actual) : undefined;
  const fineness = parts === odd ? 0 : parts === 2 * odd ? 0.6 : 3;
  const cost = 1 + fineness + (span.beats ? 2 : 0) + (odd > 13 ? 10 * points : 0);
  return normal ? { brackets: [{ span, actual, normal }], cost } : undefined;
}

/** Inside a tuplet, the same rules hold at the written lengths, with its members as the beats. */
function tupletPieces({ span, actual, normal }: Bracket, at: number, end: number): number[] {
  const value = span.length / normal;
  const written = (time: number): number => ((time - span.at) * actual) / normal;
  const from = written(at);
  const to = written(end);
  const ends =
    from % value === 0 && to % value === 0 && singleValue(to - from)
      ? [to]
      : pieceEnds({ at: 0, length: actual * value, beats: Array(actual).fill(value) }, from, to, false);
  return ends.map((time) => span.at + (time * normal) / actual);
}

/** Where the values end into which a note or a rest is cut. */
function pieceEnds(span: Division, at: number, end: number, rest: boolean): number[] {
  if (at === span.at && end === spanEnd(span) && (singleValue(end - at)?.dots ?? 2) < 2) return [end];
  const parts = divide(span);
  const within = parts.find((part) => part.at <= at && end <= spanEnd(part));
  if (within) return pieceEnds(within, at, end, rest);
  if (singleValue(end - at) && (rest ? isClearRest : isClearNote)(span, parts, at, end)) return [end];
  const inner = parts.map((part) => part.at).filter((start) => start > at && start < end);
  const cut = parts.some((part) => part.at === at) ? inner.at(-1)! : inner[0]!;
  return [...pieceEnds(span, at, cut, rest), ...pieceEnds(span, cut, end, rest)];
}

/** Whether a note that covers one of the span's inner divisions can be one value without hiding the metre. */
function isClearNote(span: Division, parts: readonly Division[], at: number, end: number): boolean {
  const isEdge = (time: number): boolean => time === spanEnd(span) || parts.some((part) => part.at === time);
  const { dots } = singleValue(end - at)!;
  if (isEdge(at) && isEdge(end)) return dots < 2;
  if (!parts.every((part) => isPlain(part.length))) return false;
  if (parts.length === 3) return isEdge(at) ? end - at < 2 * parts[0]!.length : isSyncopation(parts[0]!.length);
  return at === span.at || (end === spanEnd(span) ? dots === 1 : isSyncopation(span.length / 2));

  function isSyncopation(length: number): boolean {
    return end - at === length && (at - span.at) % length === length / 2;
  }
}

/** Rests are stricter: only inside a beat, and only from its start. */
function isClearRest(span: Division, parts: readonly Division[], at: number, end: number): boolean {
  if (span.beats || at !== span.at) return false;
  return isDotted(span.length) ? end === parts[2]!.at : end - at === 0.75 * span.length;
}
