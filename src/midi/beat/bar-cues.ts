// What the bar network hears of each beat, once the beats are found. After any change here, train again.
import { groupBy, sum } from "../../model/collections.ts";
import { clamp, logTime, pedalling } from "./cues.ts";
import type { Attack, PlayedKey } from "./playing.ts";

/** An attack, and how many beats from the first it lies. */
export interface CountedAttack {
  readonly attack: Attack;
  readonly beat: number;
}

/** What happens in one beat. */
interface BeatSound {
  /** In seconds. */
  readonly time: number;
  readonly length: number;
  readonly attacks: readonly CountedAttack[];
  /** The keys that are struck on the beat, from the lowest up; and those that are held over from before. */
  readonly opening: readonly PlayedKey[];
  readonly held: readonly PlayedKey[];
  /** The lowest and highest keys that sound; those of the beat before, where none does. */
  readonly bass: number;
  readonly top: number;
  /** How long each pitch class sounds, and how many keys are struck on each twelfth of the beat. */
  readonly harmony: readonly number[];
  readonly rhythm: readonly number[];
}

/** How many beats back a figure may repeat. */
const LAGS = [1, 2, 3, 4, 6, 8, 9, 12, 16];
/** How many beats on either side are a beat's near and wide surroundings. */
const NEAR = 3;
const WIDE = 24;
const MOST_HELD = 16;

/** `times` are those of the beats, and of the end of the last. */
export function barCuesOf(
  attacks: readonly CountedAttack[],
  times: readonly number[],
  pedal: readonly number[],
): number[][] {
  const sounds = soundsOf(attacks, times);
  const echoes = sounds.map((sound, index) => LAGS.map((lag) => likeness(sound, sounds[index - lag])));
  return sounds.map((sound, index) => {
    const around = <T>(items: readonly T[], reach: number): T[] =>
      items.slice(Math.max(0, index - reach), index + reach + 1);
    const before = sounds[index - 1] ?? sound;
    const usualEchoes = total(around(echoes, WIDE)).map((echo) => echo / around(echoes, WIDE).length);
    const level = sum(usualEchoes) / LAGS.length;
    return rhythmCues(sound, before).concat(
      weightCues(sound, around(sounds, NEAR)),
      motionCues(before, sound, sounds[index + 1] ?? sound),
      harmonyCues(sounds, index),
      total(echoes.slice(index, index + 1)).map((echo) => 3 * (echo - level)),
      usualEchoes.map((echo) => clamp(12 * (echo - level), 3)),
      pedalling(sound, pedal),
    );
  });
}

function soundsOf(attacks: readonly CountedAttack[], times: readonly number[]): BeatSound[] {
  const byBeat = groupBy(attacks, ({ beat }) => Math.floor(beat));
  let sounding: PlayedKey[] = [];
  let compass = [60];
  return times.slice(0, -1).map((time, index) => {
    const length = (times[index + 1] ?? time) - time;
    const own = byBeat.get(index) ?? [];
    const held = sounding.filter(({ release }) => release > time + length / 4).slice(-MOST_HELD);
    sounding = held.concat(own.flatMap(({ attack }) => attack.strokes));
    if (sounding.length) compass = sounding.map(({ key }) => key).sort((a, b) => a - b);
    const lasts = (stroke: PlayedKey): number =>
      0.15 + Math.max(0, Math.min(stroke.release, time + length) - Math.max(stroke.time, time)) / length;
    return {
      time,
      length,
      attacks: own,
      opening: own.flatMap(({ attack, beat }) => (beat === index ? attack.strokes : [])).sort((a, b) => a.key - b.key),
      held,
      bass: compass[0] ?? 0,
      top: compass.at(-1) ?? 0,
      harmony: tally(sounding.map((stroke) => [stroke.key % 12, lasts(stroke)])),
      rhythm: tally(own.map(({ attack, beat }) => [Math.floor(12 * (beat - index) + 0.01), attack.strokes.length])),
    };
  });
}

/** Twelve sums, from amounts and where they go. */
function tally(entries: readonly (readonly [number, number])[]): number[] {
  const sums: number[] = new Array(12).fill(0);
  for (const [place, amount] of entries) sums[place] = (sums[place] ?? 0) + amount;
  return sums;
}

/** The sum of vectors. */
function total(vectors: readonly (readonly number[])[]): number[] {
  const [first = []] = vectors;
  return first.map((_, place) => vectors.reduce((all, vector) => all + (vector[place] ?? 0), 0));
}

function cosine(a: readonly number[], b: readonly number[]): number {
  let both = 0;
  let left = 1e-6;
  let right = 1e-6;
  a.forEach((one, place) => {
    const other = b[place] ?? 0;
    both += one * other;
    left += one * one;
    right += other * other;
  });
  return both / Math.sqrt(left * right);
}

/** From 0 to 1: how alike two beats are in rhythm, fullness, register and the shape of their lines. */
function likeness(a: BeatSound, b: BeatSound | undefined): number {
  if (!b) return 0.5;
  const close = (measure: (sound: BeatSound) => number, scale: number): number =>
    1 / (1 + Math.abs(measure(a) - measure(b)) / scale);
  const shares = [
    a.attacks.length || b.attacks.length ? cosine(a.rhythm, b.rhythm) ** 2 : 1,
    close(({ attacks }) => attacks.length, 1),
    close(({ opening }) => opening.length, 1),
    close(({ held }) => held.length, 1),
    close(({ bass }) => bass, 3),
    close(({ top }) => top, 3),
    close(({ opening, bass }) => (opening[0]?.key ?? bass) - bass, 2),
    close(({ opening, top }) => (opening.at(-1)?.key ?? top) - top, 2),
  ];
  return sum(shares) / shares.length;
}

function rhythmCues({ time, length, attacks, opening, held, rhythm }: BeatSound, before: BeatSound): number[] {
  const struck = (...twelfths: number[]): number => Number(twelfths.some((twelfth) => rhythm[twelfth]));
  const lasts = (stroke: PlayedKey | undefined): number =>
    Math.log2(1 + Math.min(4, stroke ? (2 * (stroke.release - time)) / length : 0));
  return [
    logTime(length) - 1,
    clamp(6 * Math.log(length / before.length), 2),
    Math.log2(1 + attacks.length) - 1,
    Math.log2(1 + sum(rhythm)) - 2,
    struck(0),
    struck(6),
    struck(3),
    struck(9),
    struck(4),
    struck(8),
    struck(2, 10),
    lasts(opening[0]),
    lasts(opening.at(-1)),
    opening.reduce((longest, stroke) => Math.max(longest, lasts(stroke)), 0),
    Math.min(4, held.length) / 2,
    Number(held.some(({ key }) => key < (opening[0]?.key ?? Infinity))),
    Number(held.some(({ key }) => key > (opening.at(-1)?.key ?? 0))),
  ];
}

function weightCues(sound: BeatSound, around: readonly BeatSound[]): number[] {
  const { opening, bass, top } = sound;
  const above = (measure: (other: BeatSound) => number, others = around): number =>
    others.length ? measure(sound) - sum(others.map(measure)) / others.length : 0;
  const loudness = (other: BeatSound): number =>
    other.opening.reduce((most, { velocity }) => Math.max(most, velocity), 0);
  const over = (...intervals: number[]): number =>
    Number(opening.some(({ key }) => key > bass && intervals.includes((key - bass) % 12)));
  return [
    Math.log2(1 + opening.length) - 1,
    clamp(
      above((other) => other.opening.length),
      3,
    ),
    opening.length &&
      clamp(
        above(
          loudness,
          around.filter((other) => other.opening.length),
        ) / 8,
        3,
      ),
    (bass - 50) / 12,
    clamp(above((other) => other.bass) / 5, 3),
    clamp(above((other) => other.top) / 5, 3),
    Number(opening[0]?.key === bass),
    Number(opening.at(-1)?.key === top),
    over(7),
    over(3, 4),
    over(5, 2),
    over(8, 9),
    over(6, 10),
  ];
}

function motionCues(before: BeatSound, sound: BeatSound, after: BeatSound): number[] {
  const leap = (interval: number): number => Math.sign(interval) * Math.log1p(Math.abs(interval)) * 0.7;
  const root = (sound.bass - before.bass + 120) % 12;
  const tune = sound.opening.at(-1)?.key;
  const led = before.attacks.at(-1)?.attack.high.key;
  const next = (sound.attacks.find(({ beat }) => beat % 1 > 0) ?? after.attacks[0])?.attack.high.key;
  return [
    leap(sound.bass - before.bass),
    leap(sound.top - before.top),
    Number(root === 0),
    Number(root === 5),
    Number(root === 7),
    Number(root === 1),
    tune && led ? leap(tune - led) : 0,
    tune && next ? leap(next - tune) : 0,
    Number(tune !== undefined && tune === led),
  ];
}

/** How far the harmony changes here, over one to four beats; how plain it is; and how near it is to the key's. */
function harmonyCues(sounds: readonly BeatSound[], index: number): number[] {
  const harmony = (from: number, to: number): number[] =>
    total(sounds.slice(Math.max(0, index + from), index + to).map((sound) => sound.harmony));
  const own = harmony(0, 1);
  const key = harmony(-12, 12);
  const change = (span: number): number => 2 - 4 * cosine(harmony(0, span), harmony(-span, 0));
  const plainness = (span: number): number => {
    const classes = harmony(0, span).sort((a, b) => b - a);
    return 6 * (sum(classes.slice(0, 3)) / (sum(classes) || 1) - 0.75);
  };
  const bass = key[(sounds[index]?.bass ?? 0) % 12] ?? 0;
  return [
    ...[1, 2, 3, 4].map(change),
    ...[1, 2, 3].map(plainness),
    4 * cosine(own, key) - 2.5,
    (2 * bass) / Math.max(1e-6, ...key) - 1,
  ];
}
