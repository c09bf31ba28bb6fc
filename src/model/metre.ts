import { sum } from "./collections.ts";
import { type Fraction, frac, ZERO } from "./fraction.ts";
import { exactValue, longestValue, type NoteValue, valueLength } from "./value.ts";

/** One fraction of a time signature; (3+2)/8 has the beats [3, 2]. */
export interface MetreTerm {
  readonly beats: readonly number[];
  readonly unit: number;
}

export interface Metre {
  /** More than one for a mixed metre, such as 3/8 + 2/4. */
  readonly terms: readonly MetreTerm[];
  /** "hidden" counts as usual but prints nothing; under "free" each bar is as long as its music. */
  readonly symbol?: "common" | "cut" | "single-number" | "hidden" | "free";
  /** An interchangeable metre, printed after it in brackets: 3/4 (6/8). */
  readonly alternative?: readonly MetreTerm[];
}

/** One written value of a longer note or rest. `length` differs from the value's own only where no value is exact. */
export interface Piece {
  readonly value: NoteValue;
  readonly length: Fraction;
}

export function simpleMetre(beats: number, unit: number): Metre {
  return { terms: [{ beats: [beats], unit }] };
}

export function metreLength(metre: Metre): Fraction {
  return metre.terms.reduce((length, { beats, unit }) => length.add(frac(sum(beats), unit)), ZERO);
}

export function metreName(metre: Metre): string {
  return metre.terms.map(({ beats, unit }) => `${beats.join("+")}/${unit}`).join(" + ");
}

export function sameMetre(a: Metre, b: Metre): boolean {
  const alternative = (metre: Metre): string => metreName({ terms: metre.alternative ?? [] });
  return a === b || (a.symbol === b.symbol && metreName(a) === metreName(b) && alternative(a) === alternative(b));
}

/** The lengths of the beats that a conductor gives: two dotted quarters in 6/8, 3+2 eighths in 5/8. */
export function beatsOf(metre: Metre): Fraction[] {
  return metre.terms.flatMap(({ beats, unit }) =>
    (beats.length > 1 ? beats : grouping(sum(beats), unit)).map((count) => frac(count, unit)),
  );
}

function grouping(count: number, unit: number): number[] {
  if (count % 3 === 0 && (count > 3 || unit >= 8)) return Array(count / 3).fill(3);
  if (unit < 8 || count < 5) return Array(count).fill(1);
  const pairs: number[] = Array(Math.floor(count / 2) - (count % 2)).fill(2);
  return count % 2 === 0 ? pairs : count === 5 ? [3, ...pairs] : [...pairs, 3];
}

/** Writes a silence that begins `offset` into a bar as rests that show the beats. */
export function restPieces(metre: Metre, offset: Fraction, length: Fraction): Piece[] {
  const beats = beatsOf(metre);
  const pieces: Piece[] = [];
  const end = offset.add(length);
  for (let at = offset; at.lt(end); ) {
    const piece = nextRest(beats, at, end.sub(at));
    pieces.push(piece);
    at = at.add(piece.length);
  }
  return pieces;
}

function nextRest(beats: readonly Fraction[], at: Fraction, left: Fraction): Piece {
  let index = 0;
  let start = ZERO;
  const beatAt = (position: number): Fraction => beats[position % beats.length]!;
  while (start.add(beatAt(index)).le(at)) start = start.add(beatAt(index++));
  const beat = beatAt(index);
  const inside = at.sub(start);
  const pairs = beats.length % 2 === 0 && index % 2 === 0 && beatAt(index + 1).eq(beat);
  const spans = inside.isZero() ? [...(pairs ? [beat.mul(2)] : []), beat] : [];
  for (const span of spans) {
    const value = span.le(left) && exactValue(span, 1);
    if (value) return { value, length: span };
  }
  const room = left.min(beat.sub(inside));
  for (let { log } = longestValue(room); log <= 7; log++) {
    const length = valueLength({ log, dots: 0 });
    if (inside.div(length).d === 1 && isDyadic(room)) return { value: { log, dots: 0 }, length };
  }
  return { value: exactValue(room) ?? longestValue(room), length: room };
}

function isDyadic({ d }: Fraction): boolean {
  return Number.isInteger(Math.log2(d));
}
