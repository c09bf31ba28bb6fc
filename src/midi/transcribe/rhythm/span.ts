import { sum } from "../../../model/collections.ts";
import { WHOLE } from "../notes.ts";

/** A node of the metre's tree: a bar, a group of beats, a beat, or a part of one. */
export interface Division {
  readonly at: number;
  readonly length: number;
  /** The lengths of its beats, if it has more than one. */
  readonly beats?: readonly number[];
}

const FINEST = WHOLE / 1024;

export function beatSpan(at: number, beats: readonly number[]): Division {
  return { at, length: sum(beats), beats: beats.length > 1 ? beats : undefined };
}

export function spanEnd({ at, length }: Division): number {
  return at + length;
}

/** Three times a plain value. */
export function isDotted(length: number): boolean {
  return isPlain(length / 3);
}

export function isPlain(length: number): boolean {
  const count = length / FINEST;
  return Number.isInteger(count) && count > 0 && (count & (count - 1)) === 0;
}

/** Plain values add up to it. */
export function isDyadic(time: number): boolean {
  return Number.isInteger(time / FINEST);
}

/** The spans one level down: groups of beats, beats, the thirds of a dotted value, or halves. */
export function divide({ at, length, beats }: Division): Division[] {
  if (!beats) {
    const step = length / (isDotted(length) ? 3 : 2);
    const parts = [at, at + step, at + 2 * step].filter((start) => start < at + length);
    return parts.map((start) => ({ at: start, length: step, beats: undefined }));
  }
  const half = Math.ceil(beats.length / 2);
  const groups = beats.length <= 3 ? beats.map((beat) => [beat]) : [beats.slice(0, half), beats.slice(half)];
  let start = at;
  return groups.map((group) => {
    const span = beatSpan(start, group);
    start += span.length;
    return span;
  });
}

/** The span one level down in which a time falls. */
export function partAt(span: Division, time: number): Division {
  if (span.beats) return divide(span).reduce((found, part) => (part.at <= time ? part : found));
  return equalPartAt(span, isDotted(span.length) ? 3 : 2, time);
}

export function equalPartAt({ at, length }: Division, parts: number, time: number): Division {
  const step = length / parts;
  const index = Math.max(0, Math.min(parts - 1, Math.floor((time - at) / step)));
  return { at: at + index * step, length: step, beats: undefined };
}

/** In the time of how many notes a tuplet of `actual` stands on this span; nothing where it cannot. */
export function normalFor({ length }: Division, actual: number): number | undefined {
  const least = isPlain(length) ? 1 : isDotted(length) && actual % 3 !== 0 ? 3 : undefined;
  return least && least << (31 - Math.clz32(actual / least));
}
