import { type Fraction, frac } from "../../model/fraction.ts";
import type { Pitch } from "../../model/pitch.ts";
import type { Glide } from "../read/bends.ts";

/** Transcription counts time in units so small that every value and tuplet is a whole number of them. */
export const WHOLE = 1024 * 9 * 5 * 7 * 11 * 13;
export const QUARTER = WHOLE / 4;
export const EIGHTH = WHOLE / 8;
export const SIXTEENTH = WHOLE / 16;

/** Notes within so many milliseconds are struck together. */
export const TOGETHER = 40;

export function toUnits({ n, d }: Fraction): number {
  return n * (WHOLE / d);
}

export function toFraction(units: number): Fraction {
  return frac(units, WHOLE);
}

export function unitsOf({ ticksPerQuarter }: { readonly ticksPerQuarter: number }, tick: number): number {
  return (tick * QUARTER) / ticksPerQuarter;
}

/** From one time up to another, in units. */
export interface Extent {
  readonly at: number;
  readonly end: number;
}

/** A note as it was played. Its times are in units, and on no grid. */
export interface Played extends Extent {
  readonly key: number;
  readonly velocity: number;
  readonly program?: number;
  /** How many units pass in a millisecond, at the tempo of its onset. */
  readonly pace: number;
  readonly glide?: Glide;
  /** It stands for a burst of repetitions. */
  readonly tremolo?: boolean;
  /** The pedal holds it after its end. */
  readonly pedalled?: boolean;
  /** It belongs to a chord that was rolled, and has been moved to that chord's time. */
  readonly roll?: Roll;
  /** It is the first or the last key of a glissando, and stands for those between. */
  readonly glissando?: "start" | "stop";
}

/** One object for each rolled chord. */
export interface Roll {
  readonly downwards: boolean;
}

/** A note as it is written. A grace note has the `at` of the note that it leads to, and ends there too. */
export interface PlacedNote extends Extent {
  readonly key: number;
  readonly played: Played;
  readonly staccato: boolean;
  /** Filled in last, by `spell`. A drum has none. */
  pitch: Pitch | undefined;
}

export function endingAt({ at, key, played }: PlacedNote, end: number, staccato = false): PlacedNote {
  return { at, end, key, played, staccato, pitch: undefined };
}

export function isGrace(note: PlacedNote): boolean {
  return note.end === note.at;
}

/** Whether notes in order of onset are a plain line: no chord, no overlap and no grace note. */
export function isOneAtATime(notes: readonly PlacedNote[]): boolean {
  return notes.every((note, index) => note.at < note.end && (index === 0 || (notes[index - 1]?.end ?? 0) <= note.at));
}

export function lengthOf({ at, end }: Extent): number {
  return end - at;
}

export function byOnset(a: { at: number; key: number }, b: { at: number; key: number }): number {
  return a.at - b.at || a.key - b.key;
}

export function beginTogether(a: { readonly at: number }, b: { readonly at: number }): boolean {
  return a.at === b.at;
}

/** The index of the last item that begins at or before the time; −1 if there is none. */
export function lastBy(items: readonly { readonly at: number }[], time: number): number {
  // Not `countLeading`, whose callback costs too much for a search that is made for every note.
  let last = -1;
  for (let step = 1 << (31 - Math.clz32(items.length)); step > 0; step >>= 1) {
    if (last + step < items.length && items[last + step]!.at <= time) last += step;
  }
  return last;
}

export function mean(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0) / values.length;
}

export function meanOf<T>(items: readonly T[], value: (item: T) => number): number {
  let total = 0;
  for (let index = 0; index < items.length; index++) total += value(items[index] as T);
  return total / items.length;
}

/** The value below which that share of the values lies. */
export function quantile(values: readonly number[], share: number): number | undefined {
  return new Float64Array(values).sort()[Math.floor(share * (values.length - 1))];
}

/** `flat`, which is many times slower on long lists. */
export function concatenated<T>(lists: readonly (readonly T[])[]): T[] {
  return ([] as T[]).concat(...lists);
}

export function lastEnd(notes: readonly { readonly end: number }[]): number {
  return notes.reduce((end, note) => Math.max(end, note.end), 0);
}
