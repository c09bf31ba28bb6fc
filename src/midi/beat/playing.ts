import { DEFAULT_TEMPO } from "../../arrange/play/tempo.ts";
import { countLeading, lastOf, type NonEmpty, neighbours, runs, sum } from "../../model/collections.ts";
import type { Sequence, Track } from "../read/sequence.ts";

/** A key going down and coming up, in seconds. */
export interface PlayedKey {
  readonly time: number;
  readonly release: number;
  readonly key: number;
  readonly velocity: number;
}

/** The keys that are struck together. */
export interface Attack {
  readonly time: number;
  /** From the lowest up. */
  readonly strokes: NonEmpty<PlayedKey>;
  readonly low: PlayedKey;
  readonly high: PlayedKey;
}

/** What was played, by the clock alone. */
export interface Playing {
  readonly attacks: readonly Attack[];
  /** The times at which the sustaining pedal goes down and comes up, by turns. */
  readonly pedal: readonly number[];
}

/** In seconds: the most between two neighbours of an attack, and between its first key and its last. */
const NEIGHBOURS = 0.032;
const WIDEST_ATTACK = 0.07;
/** After so many seconds of silence, another piece may begin. */
const LONG_SILENCE = 3.5;

export function attacksOf(strokes: readonly PlayedKey[]): Attack[] {
  const inOrder = strokes.toSorted((a, b) => a.time - b.time);
  let opened = inOrder[0]?.time ?? 0;
  const together = (a: PlayedKey, b: PlayedKey): boolean => {
    if (b.time - a.time <= NEIGHBOURS && b.time - opened <= WIDEST_ATTACK) return true;
    opened = b.time;
    return false;
  };
  return runs(inOrder, together).map((chord) => {
    chord.sort((a, b) => a.key - b.key);
    return {
      time: sum(chord.map(({ time }) => time)) / chord.length,
      strokes: chord,
      low: chord[0],
      high: lastOf(chord),
    };
  });
}

/** The indices of the attacks that follow a long silence. */
export function freshStarts(attacks: readonly Attack[]): number[] {
  return neighbours(attacks).flatMap(([last, next], index) => (isSilence(last, next) ? index + 1 : []));
}

export function isSilence(last: Attack, next: Attack): boolean {
  return last.strokes.every(({ release }) => next.time - release > LONG_SILENCE);
}

/** From a sequence's ticks to seconds. */
export function secondsIn({ tempos, ticksPerQuarter }: Sequence): (tick: number) => number {
  const opening = { tick: 0, time: 0, rate: 60 / DEFAULT_TEMPO / ticksPerQuarter };
  const spans = [opening];
  const seconds = (tick: number): number => {
    const span = spans[countLeading(spans, (one) => one.tick <= tick) - 1] ?? opening;
    return span.time + (tick - span.tick) * span.rate;
  };
  for (const { tick, value } of tempos) spans.push({ tick, time: seconds(tick), rate: 60 / value / ticksPerQuarter });
  return seconds;
}

export function playingOf(tracks: readonly Track[], seconds: (tick: number) => number): Playing {
  const strokes = tracks.flatMap(({ notes }) =>
    notes.map(({ tick, end, key, velocity }) => ({ time: seconds(tick), release: seconds(end), key, velocity })),
  );
  const sustain = tracks.find((track) => track.sustain.some(({ value }) => value))?.sustain ?? [];
  const flips = sustain.filter(({ value }, index) => value !== (sustain[index - 1]?.value ?? false));
  return { attacks: attacksOf(strokes), pedal: flips.map(({ tick }) => seconds(tick)) };
}
