// What the network hears of each attack. Every cue is scaled to lie roughly between -3 and 3.
// The weights were learnt for exactly these cues: after any change here, train again.
import { countLeading, sum } from "../../model/collections.ts";
import type { Attack, PlayedKey, Playing } from "./playing.ts";

/** How many attacks back a figure may repeat: the sizes of the usual groups of notes. */
const LAGS = [1, 2, 3, 4, 6, 8];
/** The times over which the harmony before an attack is compared with that after it, in seconds. */
const HARMONY_SPANS = [0.2, 0.5, 1.2];
/** How many attacks on either side are an attack's surroundings. */
const NEAR = 8;
const FARTHEST = 32;
/** A time that is taken for silence at either end of the piece, in seconds. */
const SILENCE = 4;

export function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

/** A time on a logarithmic scale, where a quarter of a second is 0. */
export function logTime(seconds: number): number {
  return Math.log(Math.min(SILENCE, Math.max(0.02, seconds)) / 0.25);
}

/** The seconds from an attack to the next. */
export function gapAfter(attacks: readonly Attack[], index: number): number {
  const from = attacks[index];
  const to = attacks[index + 1];
  return from && to ? to.time - from.time : SILENCE;
}

export function cuesOf({ attacks, pedal }: Playing): number[][] {
  const changes = HARMONY_SPANS.map((span) => harmonicChanges(attacks, span));
  let held: PlayedKey[] = [];
  return attacks.map((attack, index) => {
    const around = attacks.slice(Math.max(0, index - NEAR), index + NEAR + 1);
    held = held.filter(({ release }) => release > attack.time + 0.06).slice(-FARTHEST);
    const cues = timing(attacks, index).concat(
      weight(attack, around),
      lengths(attack, attacks, index),
      [Math.min(4, held.length) / 2, Number(held.some(({ key }) => key < attack.low.key))],
      contour(attack, attacks, index),
      changes.flatMap((change) => change[index] ?? []),
      pedalling(attack, pedal),
    );
    held.push(...attack.strokes);
    return cues;
  });
}

function timing(attacks: readonly Attack[], index: number): number[] {
  const earlier = logTime(gapAfter(attacks, index - 2));
  const before = logTime(gapAfter(attacks, index - 1));
  const after = logTime(gapAfter(attacks, index));
  const later = logTime(gapAfter(attacks, index + 1));
  const change = after - before;
  return [
    before,
    after,
    clamp(1.5 * change, 3),
    clamp(6 * change, 1.5),
    clamp(later - after, 2),
    clamp(after - earlier, 2),
  ];
}

function loudest({ strokes }: Attack): number {
  return strokes.reduce((most, { velocity }) => Math.max(most, velocity), 0);
}

/** How full, loud and deep the attack is, by itself and among its surroundings. */
function weight(attack: Attack, around: readonly Attack[]): number[] {
  const { strokes, low, high } = attack;
  const usual = (measure: (other: Attack) => number): number => sum(around.map(measure)) / around.length;
  const sounds = (interval: number): number =>
    Number(strokes.some(({ key }) => key > low.key && (key - low.key) % 12 === interval));
  return [
    Math.log2(strokes.length),
    clamp(strokes.length - usual((other) => other.strokes.length), 3),
    clamp((loudest(attack) - usual(loudest)) / 10, 3),
    clamp((low.velocity - usual((other) => other.low.velocity)) / 10, 3),
    (low.key - 57) / 12,
    (high.key - 69) / 12,
    clamp((low.key - usual((other) => other.low.key)) / 8, 3),
    clamp((high.key - usual((other) => other.high.key)) / 8, 3),
    sounds(0),
    sounds(7),
    sounds(3) || sounds(4),
    sounds(1) || sounds(2) || sounds(5) || sounds(11),
  ];
}

/** How many attacks pass, going one way, before one fits. */
function until(attacks: readonly Attack[], index: number, way: number, fits: (other: Attack) => boolean): number {
  let count = 1;
  for (; count < FARTHEST; count++) {
    const other = attacks[index + way * count];
    if (!other || fits(other)) break;
  }
  return count;
}

function lengths({ time, strokes, low, high }: Attack, attacks: readonly Attack[], index: number): number[] {
  const last = strokes.reduce((latest, { release }) => Math.max(latest, release), time);
  const outlasted = (release: number): number =>
    Math.log(until(attacks, index, 1, (other) => other.time > release - 0.06));
  return [
    logTime(low.release - time),
    logTime(high.release - time),
    clamp(logTime(last - time) - logTime(gapAfter(attacks, index)), 3),
    outlasted(low.release),
    outlasted(high.release),
    outlasted(last),
  ];
}

/** For how long the outer notes are the lowest and the highest, and how the lines move and repeat. */
function contour(attack: Attack, attacks: readonly Attack[], index: number): number[] {
  const { low, high } = attack;
  const reign = (way: number, fits: (other: Attack) => boolean): number =>
    Math.log(until(attacks, index, way, fits)) - 1;
  const leap = (interval: number): number => Math.sign(interval) * Math.log1p(Math.abs(interval)) * 0.7;
  const before = attacks[index - 1] ?? attack;
  const after = attacks[index + 1] ?? attack;
  const cues = [
    leap(low.key - before.low.key),
    leap(high.key - before.high.key),
    leap(after.low.key - low.key),
    leap(after.high.key - high.key),
  ];
  for (const way of [-1, 1]) {
    cues.push(
      reign(way, (other) => other.low.key <= low.key),
      reign(way, (other) => other.low.key <= low.key + 4),
      reign(way, (other) => other.high.key >= high.key - 2),
      reign(way, (other) => other.strokes.some(({ key }) => (key - low.key) % 12 === 0)),
      reign(way, (other) => other.strokes.length >= attack.strokes.length),
    );
  }
  for (const lag of LAGS) cues.push(likeness(attacks, index, lag));
  for (const lag of [12, 16]) cues.push(likeness(attacks, index, lag));
  return cues;
}

/** How much the step to an attack is like the step so many attacks before. */
function likeness(attacks: readonly Attack[], index: number, lag: number): number {
  const from = attacks[index - 1];
  const to = attacks[index];
  const oldFrom = attacks[index - lag - 1];
  const oldTo = attacks[index - lag];
  if (!from || !to || !oldFrom || !oldTo) return 0;
  const unlike = (voice: "low" | "high"): number =>
    Math.log1p(Math.abs(to[voice].key - from[voice].key - oldTo[voice].key + oldFrom[voice].key));
  return 1.5 - (unlike("low") + unlike("high")) / 2 - Math.min(1, Math.abs(to.strokes.length - oldTo.strokes.length));
}

/** For each attack: how far the pitch classes from it on differ from those before it, and how well it suits each. */
function harmonicChanges(attacks: readonly Attack[], span: number): number[][] {
  const before = fading(attacks, span);
  const after = fading(attacks.toReversed(), span).reverse();
  return attacks.map(({ strokes }, index) => {
    const past = before[index - 1];
    const coming = after[index];
    if (!past || !coming) return [0, 0];
    const familiar = sum(strokes.map(({ key }) => past[key % 12] ?? 0)) / strokes.length;
    return [2 - 4 * past.reduce((total, share, pitch) => total + share * (coming[pitch] ?? 0), 0), 1 - 4 * familiar];
  });
}

/** The pitch classes heard up to each attack, where older ones fade; as vectors of length 1. */
function fading(attacks: readonly Attack[], span: number): number[][] {
  let heard: number[] = new Array(12).fill(0);
  return attacks.map(({ time, strokes }, index) => {
    const kept = Math.exp(-Math.abs(time - (attacks[index - 1]?.time ?? time)) / span);
    heard = heard.map((share) => share * kept);
    for (const { key } of strokes) heard[key % 12] = (heard[key % 12] ?? 0) + 1;
    const length = Math.sqrt(heard.reduce((total, share) => total + share * share, 0));
    return heard.map((share) => share / length);
  });
}

/** A pianist lifts the pedal at a new harmony, and presses it again just after. */
export function pedalling({ time }: { time: number }, pedal: readonly number[]): number[] {
  const passed = countLeading(pedal, (flip) => flip <= time);
  const isDown = passed % 2 === 1;
  const since = time - (pedal[passed - 1] ?? -Infinity);
  const next = (pedal[passed] ?? Infinity) - time;
  const lift = isDown ? next : since;
  const press = isDown ? (pedal[passed + 1] ?? Infinity) - time : next;
  return [Number(isDown), 2 * Math.exp(-lift / 0.12), 2 * Math.exp(-press / 0.25)];
}
