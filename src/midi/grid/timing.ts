import { best } from "../../model/collections.ts";
import { mod } from "../../model/pitch.ts";
import { beatAt, type Frame } from "../transcribe/conductor/bars.ts";
import { type Played, QUARTER, quantile, TOGETHER, WHOLE } from "../transcribe/notes.ts";
import { isDotted } from "../transcribe/rhythm/span.ts";

/** How far a line's onsets stray from where they are meant to be, in milliseconds. */
export interface Timing {
  /** They were entered on a grid, and are off by no more than the rounding to ticks. */
  readonly exact: boolean;
  /** The standard deviation. */
  readonly spread: number;
  /** How late they come as a whole. */
  readonly lag: number;
}

/** `tick` is the length of one of the file's ticks. */
export function firstTiming(notes: readonly Played[], tick: number): Timing {
  const isOn = (at: number, parts: number): boolean => {
    const step = WHOLE / parts;
    return Math.abs(at - Math.round(at / step) * step) <= Math.min(tick, WHOLE / 1000);
  };
  const onGrid = notes.filter(({ at }) => isOn(at, 64) || isOn(at, 48) || isOn(at, 20));
  const exact = onGrid.length >= 0.6 * notes.length;
  return { exact, spread: exact ? Math.max(1, (0.6 * tick) / (notes[0]?.pace ?? tick)) : 20, lag: 0 };
}

/** Whether the onsets favour no place in the beat, on any grid: the player did not follow the sequencer. */
export function isFree(notes: readonly Played[], frames: readonly Frame[]): boolean {
  const onsets = notes.filter((note, index) => index === 0 || note.at - notes[index - 1]!.at > TOGETHER * note.pace);
  if (onsets.length < 12) return false;
  const phases = onsets.map(({ at }) => {
    const beat = beatAt(frames, at);
    return (2 * Math.PI * (at - beat.at)) / beat.length;
  });
  const pull = (parts: number): number => {
    const total = (wave: (angle: number) => number): number => phases.reduce((all, one) => all + wave(parts * one), 0);
    return Math.hypot(total(Math.cos), total(Math.sin)) / phases.length;
  };
  const chance = Math.min(0.6, 2.2 / Math.sqrt(phases.length));
  return pull(best([1, 2, 3, 4, 6, 8, 12], pull)!) < Math.max(0.25, chance);
}

/** Moves swung off-beats, however late the player puts them, to the middle of the quarter. True triplets stay. */
export function straighten(notes: readonly Played[], frames: readonly Frame[]): Played[] {
  const phaseOf = (time: number): number => mod(time - beatAt(frames, time).at, QUARTER) / QUARTER;
  const startOf = (time: number): number => Math.round(time - phaseOf(time) * QUARTER);
  const divided = new Set(notes.filter(({ at }) => Math.abs(phaseOf(at) - 0.3) < 0.12).map(({ at }) => startOf(at)));
  const swings = (time: number): boolean => !divided.has(startOf(time)) && !isDotted(beatAt(frames, time).length);
  const offBeats = notes.map(({ at }) => (swings(at) ? phaseOf(at) : 0)).filter((phase) => phase > 0.45 && phase < 0.8);
  const late = quantile(offBeats, 0.5) ?? 0.5;
  const straight = (time: number): number => {
    const phase = phaseOf(time);
    const even = phase < late ? phase / late / 2 : 1 - (1 - phase) / (1 - late) / 2;
    return swings(time) ? startOf(time) + QUARTER * even : time;
  };
  return notes.map((note) => ({ ...note, at: straight(note.at), end: straight(note.end) }));
}
