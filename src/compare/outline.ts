import type { Clues } from "../instruments/match.ts";
import type { Fraction } from "../model/fraction.ts";
import type { Bar, Part } from "../model/score.ts";
import { plain } from "./words.ts";

/** As much of a score or a MIDI file as it takes to align its bars and match its parts with another's. */
export interface Outline {
  readonly bars: readonly Bar[];
  readonly parts: readonly PartOutline[];
  /** Marks, which tell one empty bar from another. */
  readonly landmarks: readonly { readonly bar: number; readonly text: string }[];
}

export interface PartOutline {
  /** What findings call it. */
  readonly label: string;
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

export function labelOf(name: string, index: number): string {
  return plain(name) || `Part ${index + 1}`;
}

export function cluesOf({ name, abbreviation, evidence, staves, voices }: Part): Clues {
  const events = voices.flatMap((voice) => voice.events);
  const unpitched = events.some((event) => event.notes[0]?.drum);
  const lyrics = events.some((event) => event.lyrics?.length);
  return {
    ...evidence,
    name,
    abbreviation,
    clef: staves[0]!.clefs[0]!.value,
    staves: staves.length,
    lyrics,
    unpitched,
  };
}

export function stepOf(bar: Bar, at: Fraction, stepsAWhole: number): number {
  return Math.round((at.toNumber() - bar.at.toNumber()) * stepsAWhole);
}

/** A 30-bit hash, which the engine keeps as a small integer. */
export function mix(seed: number, value: number): number {
  const product = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d) + Math.imul(Math.round(4 * value) + 1, 0x297a2d39);
  return (product ^ (product >>> 13)) & 0x3fffffff;
}
