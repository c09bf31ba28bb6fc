// What the beat network is told beside the cues, and what it answers. Training reads the same definitions.
import { gapAfter, logTime } from "./cues.ts";
import type { Attack } from "./playing.ts";
import { clamp } from "./vectors.ts";

/** A beat has so many steps, which hold its halves, quarters, eighths, thirds, sixths and twelfths. */
export const STEPS = 24;

/** A metre as it is heard, whatever value its beat is written with. */
export interface Count {
  readonly beats: number;
  /** The beat divides in three. */
  readonly compound: boolean;
  /** Its beats are best written as half notes. */
  readonly inHalves?: boolean;
}

export const COUNTS: readonly Count[] = [false, true].flatMap((compound) =>
  [2, 3, 4].map((beats) => ({ beats, compound })),
);

/** The lengths of beats and bars are told in classes, so many to an octave, from the shortest in seconds. */
const CLASSES_AN_OCTAVE = 4;
const SHORTEST_PERIOD = 0.14;

export function periodClass(seconds: number): number {
  return tempoClass(Math.log(seconds));
}

const QUICKEST_TEMPO = Math.log(SHORTEST_PERIOD);

/** The same for the logarithm of a length. */
export function tempoClass(tempo: number): number {
  return (CLASSES_AN_OCTAVE * (tempo - QUICKEST_TEMPO)) / Math.LN2;
}

export function periodOfClass(index: number): number {
  return SHORTEST_PERIOD * 2 ** (index / CLASSES_AN_OCTAVE);
}

/** The questions that are answered for each attack, in order, with the number of possible answers. */
export const QUESTIONS = {
  /** Its step within the beat; or, last, that it is an ornament or on no step. */
  step: STEPS + 1,
  /** The beat in which it falls: two answers for a bar of two, then three, then four. */
  beat: 9,
  downbeat: 2,
  /** Whether it is written at one time with the attack before. */
  joined: 2,
  count: COUNTS.length,
  period: 22,
  bar: 28,
} as const;

/** How long the composer's beat may be, in the beats that were found. */
export const LEVELS = [1, 2, 3, 1 / 2, 1 / 3, 3 / 2, 2 / 3];

/** The questions for each beat, once the beats are found. */
export const BAR_QUESTIONS = {
  /** How the found beats are grouped and divided, whether or not they are the composer's. */
  beat: QUESTIONS.beat,
  compound: 2,
  /** The composer's count, at each level in turn. */
  gait: LEVELS.length * COUNTS.length,
} as const;

export function gaitAnswer(level: number, count: Count): number {
  return LEVELS.indexOf(level) * COUNTS.length + countAnswer(count);
}

/** -1 for a count that is not among the answers. */
export function countAnswer(count: Count): number {
  return COUNTS.findIndex((one) => sameCount(one, count));
}

/** Where the answers for a bar of so many beats begin, among those to the question of the beat. */
export const FIRST_BEAT: Readonly<Record<number, number>> = { 2: 0, 3: 2, 4: 5 };

export function sameCount(a: Count, b: Count): boolean {
  return a.beats === b.beats && a.compound === b.compound;
}

/** The cues that tell roughly how many seconds a beat lasts, where that has been decided. */
export function tempoCues(period: number | undefined, attacks: readonly Attack[], index: number): number[] {
  if (!period) return [0, 0, 0, 0];
  const share = gapAfter(attacks, index) / period;
  return [1, logTime(period) - 1, clamp(Math.log(share) + 1, 3), Math.min(3, 2 * share)];
}
