// What the bar network hears of each beat, once the beats are found. After any change here, train again.
import { sum } from "../../model/collections.ts";
import { type BeatSound, type CountedAttack, soundsOf } from "./beat-sounds.ts";
import { logTime, pedalling } from "./cues.ts";
import type { PlayedKey } from "./playing.ts";
import { clamp, cosine, leap, localMeans, plus, prominences } from "./vectors.ts";

/** How many beats back a figure may repeat. */
const LAGS = [1, 2, 3, 4, 6, 8, 9, 12, 16, 24];
/** How many beats on either side are a beat's near and wide surroundings. */
const NEAR = 3;
const WIDE = 32;
/** The steps of the beat's halves, quarters, thirds, sixths, eighths and twelfths. */
const DIVISIONS = [[0], [12], [6], [18], [8], [16], [4, 20], [3, 9, 15, 21], [2, 10, 14, 22]];

/** `times` are those of the beats, and of the end of the last. */
export function barCuesOf(
  attacks: readonly CountedAttack[],
  times: readonly number[],
  pedal: readonly number[],
): number[][] {
  const sounds = soundsOf(attacks, times);
  const echoes = LAGS.map((lag) => sounds.map((sound, index) => likeness(sound, sounds[index - lag])));
  const usualEchoes = echoes.map((echo) => localMeans(echo, WIDE));
  const reliefs = reliefsOf(sounds);
  const harmony = harmonyBetween(sounds);
  return sounds.map((sound, index) => {
    const before = sounds[index - 1] ?? sound;
    const level = sum(usualEchoes.map((echo) => echo[index]!)) / LAGS.length;
    return rhythmCues(sound, before).concat(
      lengthCues(sound),
      chordCues(sound),
      reliefs.map((relief) => relief[index]!),
      motionCues(before, sound, sounds[index + 1] ?? sound),
      harmonyCues(sound, (from, to) => harmony(index + from, index + to)),
      echoes.map((echo) => 3 * (echo[index]! - level)),
      usualEchoes.map((echo) => clamp(12 * (echo[index]! - level), 3)),
      pedalling(sound, pedal),
    );
  });
}

function closeness(difference: number, scale: number): number {
  return 1 / (1 + Math.abs(difference) / scale);
}

/** How far the opening's lowest key is above the beat's, and its highest below. */
function rise({ opening, bass }: BeatSound): number {
  return (opening[0]?.key ?? bass) - bass;
}

function dip({ opening, top }: BeatSound): number {
  return top - (opening[opening.length - 1]?.key ?? top);
}

/** From 0 to 1: how alike two beats are in rhythm, fullness, register and the shape of their lines. */
function likeness(a: BeatSound, b: BeatSound | undefined): number {
  if (!b) return 0.5;
  const rhythm = a.attacks.length || b.attacks.length ? cosine(a.rhythm, b.rhythm) ** 2 : 1;
  const fullness =
    closeness(a.attacks.length - b.attacks.length, 1) +
    closeness(a.opening.length - b.opening.length, 1) +
    closeness(a.held.length - b.held.length, 1);
  const register = closeness(a.bass - b.bass, 3) + closeness(a.top - b.top, 3);
  const shape = closeness(rise(a) - rise(b), 2) + closeness(dip(a) - dip(b), 2);
  return (rhythm + fullness + register + shape) / 8;
}

function rhythmCues({ length, attacks, rhythm }: BeatSound, before: BeatSound): number[] {
  return [
    logTime(length) - 1,
    clamp(6 * Math.log(length / before.length), 2),
    Math.log2(1 + attacks.length) - 1,
    Math.log2(1 + sum(rhythm)) - 2,
    ...DIVISIONS.map((steps) => Number(steps.some((step) => rhythm[step]))),
    Math.log2(1 + Math.max(...rhythm.subarray(1))) - 1,
  ];
}

function lengthCues({ time, length, opening, held }: BeatSound): number[] {
  const lasts = (stroke: PlayedKey | undefined): number =>
    Math.log2(1 + Math.min(6, stroke ? (2 * (stroke.release - time)) / length : 0));
  return [
    lasts(opening[0]),
    lasts(opening.at(-1)),
    opening.reduce((longest, stroke) => Math.max(longest, lasts(stroke)), 0),
    Math.min(4, held.length) / 2,
    Number(held.some(({ key }) => key < (opening[0]?.key ?? Infinity))),
    Number(held.some(({ key }) => key > (opening.at(-1)?.key ?? 0))),
  ];
}

/** How each beat stands out from its surroundings: in fullness, in loudness, and by its outer notes. */
function reliefsOf(sounds: readonly BeatSound[]): number[][] {
  const relief = (scale: number, measure: (sound: BeatSound) => number): number[] =>
    prominences(sounds, NEAR, measure).map((height) => clamp(height / scale, 3));
  let loudness = 64;
  return [
    relief(1, ({ opening }) => opening.length),
    relief(8, ({ opening }) => {
      loudness = opening.reduce((most, { velocity }) => Math.max(most, velocity), 0) || loudness;
      return loudness;
    }),
    relief(5, ({ bass }) => bass),
    relief(5, ({ top }) => top),
  ];
}

function chordCues({ opening, attacks, bass, top }: BeatSound): number[] {
  const over = (...intervals: number[]): number =>
    Number(opening.some(({ key }) => key > bass && intervals.includes((key - bass) % 12)));
  const later = attacks.filter(({ beat }) => beat % 1 > 0).map(({ attack }) => attack);
  return [
    Math.log2(1 + opening.length) - 1,
    (bass - 50) / 12,
    (top - 72) / 12,
    Number(opening[0]?.key === bass),
    Number(opening.at(-1)?.key === top),
    Math.log2(1 + later.filter(({ low }) => low.key <= bass + 4).length),
    Math.log2(1 + later.filter(({ high }) => high.key >= top - 4).length),
    over(7),
    over(3, 4),
    over(5, 2),
    over(8, 9),
    over(6, 10),
  ];
}

function motionCues(before: BeatSound, sound: BeatSound, after: BeatSound): number[] {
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

/** How long each pitch class sounds from one beat up to another. */
type Harmony = (from: number, to: number) => Float64Array;

function harmonyBetween(sounds: readonly BeatSound[]): Harmony {
  const totals: Float64Array[] = [new Float64Array(12)];
  for (const { harmony } of sounds) totals.push(plus(totals.at(-1)!, harmony));
  const before = (beat: number): Float64Array => totals[Math.max(0, Math.min(sounds.length, beat))]!;
  return (from, to) => plus(before(to), before(from), -1);
}

/** How far the harmony changes here, over one beat or more; how plain it is; and how near it is to the key's. */
function harmonyCues(sound: BeatSound, harmony: Harmony): number[] {
  const key = harmony(-12, 12);
  const change = (span: number): number => 2 - 4 * cosine(harmony(0, span), harmony(-span, 0));
  const plainness = (span: number): number => {
    const classes = harmony(0, span).sort();
    return 6 * (sum(classes.subarray(-3)) / (sum(classes) + 1e-6) - 0.75);
  };
  const share = (pitch: number): number => (2 * key[pitch % 12]!) / Math.max(1e-6, ...key) - 1;
  return [
    ...[1, 2, 3, 4, 6].map(change),
    ...[1, 2, 3, 4].map(plainness),
    4 * cosine(sound.harmony, key) - 2.5,
    share(sound.bass),
    share(sound.bass + 7),
    share(sound.bass + 5),
  ];
}
