import { beatAt, type Frames } from "../conductor/bars.ts";
import { type Played, TOGETHER, WHOLE } from "../notes.ts";

/** How far a line's onsets stray from where they are meant to be, in milliseconds. */
export interface Timing {
  /** They were entered on a grid, and are off by no more than the rounding to ticks. */
  readonly exact: boolean;
  /** The standard deviation. */
  readonly spread: number;
  /** How late they come as a whole. */
  readonly lag: number;
}

/** A line is exact if this share of its notes stands on sixty-fourths, or on tuplets of three, five or seven. */
const EXACT_SHARE = 0.98;
const EXACT_GRIDS = [64, 96, 40, 56].map((parts) => WHOLE / parts);
/** In milliseconds, until a line's own has been measured. */
const USUAL_SPREAD = 20;
/** The standard deviation that rounding gives, in ticks. */
const ROUNDING = 0.6;
const FEWEST_ONSETS = 12;
const ENOUGH_NOTES = 2000;
/** Onsets favour a grid if their pull towards it passes both this, and so many standard deviations of chance. */
const PULL = { least: 0.25, beyondChance: 2.2, enough: 0.6 };

/** How far an exact note may be from its place. `tick` is the length of one of the file's ticks. */
export function toleranceFor(tick: number): number {
  return Math.min(tick, WHOLE / 1000);
}

export function firstTiming(notes: readonly Played[], tick: number): Timing {
  const tolerance = toleranceFor(tick);
  let onGrid = 0;
  for (const { at } of notes) {
    if (EXACT_GRIDS.some((step) => Math.abs(at - Math.round(at / step) * step) <= tolerance)) onGrid++;
  }
  const exact = onGrid >= EXACT_SHARE * notes.length;
  return { exact, spread: exact ? Math.max(1, (ROUNDING * tick) / (notes[0]?.pace ?? tick)) : USUAL_SPREAD, lag: 0 };
}

/** Whether the onsets favour no place in the beat, on any grid: the player did not follow the sequencer. */
export function isFree(notes: readonly Played[], frames: Frames): boolean {
  const phases: number[] = [];
  let before = -Infinity;
  let beat = beatAt(frames, 0);
  for (const { at, pace } of notes.slice(0, ENOUGH_NOTES)) {
    if (at >= beat.at + beat.length) beat = beatAt(frames, at);
    if (at - before > TOGETHER * pace) phases.push((2 * Math.PI * (at - beat.at)) / beat.length);
    before = at;
  }
  if (phases.length < FEWEST_ONSETS) return false;
  const pull = (parts: number): number => {
    const total = (wave: (angle: number) => number): number => phases.reduce((all, one) => all + wave(parts * one), 0);
    return Math.hypot(total(Math.cos), total(Math.sin)) / phases.length;
  };
  const least = Math.max(PULL.least, Math.min(PULL.enough, PULL.beyondChance / Math.sqrt(phases.length)));
  return [4, 2, 1, 3, 6, 8, 12].every((parts) => pull(parts) < least);
}
