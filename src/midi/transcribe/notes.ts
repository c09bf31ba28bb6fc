import { type Fraction, frac } from "../../model/fraction.ts";

/** Transcription counts time in units so small that every value and tuplet is a whole number of them. */
export const WHOLE = 1024 * 9 * 5 * 7 * 11 * 13;
export const QUARTER = WHOLE / 4;

/** Notes within so many milliseconds are struck together. */
export const TOGETHER = 40;

export function toUnits({ n, d }: Fraction): number {
  return n * (WHOLE / d);
}

export function toFraction(units: number): Fraction {
  return frac(units, WHOLE);
}

/** A note as it was played. Its times are in units, and on no grid. */
export interface Played {
  readonly at: number;
  readonly end: number;
  readonly key: number;
  readonly velocity: number;
  readonly program?: number;
  /** How many units pass in a millisecond, at the tempo of its onset. */
  readonly pace: number;
  /** It stands for a burst of repetitions. */
  readonly tremolo?: boolean;
  /** The pedal holds it after its end. */
  readonly pedalled?: boolean;
}

/** A note as it is written. A grace note has the `at` of the note that it leads to, and ends there too. */
export interface PlacedNote {
  readonly at: number;
  readonly end: number;
  readonly key: number;
  readonly played: Played;
  readonly staccato?: boolean;
}

export function isGrace(note: PlacedNote): boolean {
  return note.end === note.at;
}

export function byOnset(a: { at: number; key: number }, b: { at: number; key: number }): number {
  return a.at - b.at || a.key - b.key;
}

/** The index of the last item that begins at or before the time; −1 if there is none. */
export function lastBy(items: readonly { readonly at: number }[], time: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle]!.at <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function mean(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0) / values.length;
}

/** The value below which that share of the values lies. */
export function quantile(values: readonly number[], share: number): number | undefined {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
}

export function lastEnd(notes: readonly { readonly end: number }[]): number {
  return notes.reduce((end, note) => Math.max(end, note.end), 0);
}
