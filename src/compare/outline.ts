import type { Clues } from "../instruments/match.ts";
import type { Fraction } from "../model/fraction.ts";
import type { Bar } from "../model/score.ts";
import { plain } from "./words.ts";

/** As much of a score or a MIDI file as it takes to align its bars and match its parts with another's. */
export interface Outline {
  readonly bars: readonly Bar[];
  readonly parts: readonly PartOutline[];
  /** Marks, which tell one empty bar from another. */
  readonly landmarks: readonly { readonly bar: number; readonly text: string }[];
}

export interface PartOutline {
  readonly clues: Clues;
  readonly notes: readonly Onset[];
}

export interface Onset {
  readonly bar: number;
  /** From the start of the bar, in steps of the comparison's own grid. */
  readonly step: number;
  readonly sounding: number;
  readonly written: number;
}

/** A staff called "1 2" goes by its group's name too. */
export function nameOf({ name, group, numbers }: Clues, index: number): string {
  const words = /\p{L}{2}/u.test(name.replace(/[IV]/g, "")) ? [name, numbers] : [group, name, numbers];
  return plain(words.filter(Boolean).join(" ")) || `Part ${index + 1}`;
}

export function stepOf(bar: Bar, at: Fraction, stepsAWhole: number): number {
  return Math.round((at.toNumber() - bar.at.toNumber()) * stepsAWhole);
}

/** A 30-bit hash, which the engine keeps as a small integer. */
export function mix(seed: number, value: number): number {
  const product = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d) + Math.imul(Math.round(4 * value) + 1, 0x297a2d39);
  return (product ^ (product >>> 13)) & 0x3fffffff;
}
