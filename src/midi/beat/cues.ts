// What the network hears of each attack. Every cue is scaled to lie roughly between -3 and 3.
// The weights were learnt for exactly these cues: after any change here, train again.
import { countLeading } from "../../model/collections.ts";
import type { Attack, PlayedKey, Playing } from "./playing.ts";
import { clamp, dot, leap, prominences } from "./vectors.ts";

/** How many attacks back a figure may repeat: the sizes of the usual groups of notes. */
const LAGS = [1, 2, 3, 4, 6, 8, 12, 16];
/** The times over which the harmony before an attack is compared with that after it, in seconds. */
const HARMONY_SPANS = [0.2, 0.5, 1.2];
/** How many attacks on either side are an attack's surroundings. */
const NEAR = 8;
const FARTHEST = 32;
/** A time that is taken for silence at either end of the piece, in seconds. */
const SILENCE = 4;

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
  const reliefs = reliefsOf(attacks);
  let held: PlayedKey[] = [];
  return attacks.map((attack, index) => {
    held = held.filter(({ release }) => release > attack.time + 0.06).slice(-FARTHEST);
    const cues = timing(attacks, index).concat(
      weight(attack),
      reliefs.map((relief) => relief[index]!),
      lengths(attack, attacks, index),
      [Math.min(4, held.length) / 2, Number(held.some(({ key }) => key < attack.low.key))],
      contour(attack, attacks, index),
      ...changes.map((change) => change[index]!),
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

/** How each attack stands out from its surroundings: in fullness, in loudness, and by its outer notes. */
function reliefsOf(attacks: readonly Attack[]): number[][] {
  const relief = (scale: number, measure: (attack: Attack) => number): number[] =>
    prominences(attacks, NEAR, measure).map((height) => clamp(height / scale, 3));
  return [
    relief(1, ({ strokes }) => strokes.length),
    relief(10, loudest),
    relief(10, ({ low }) => low.velocity),
    relief(8, ({ low }) => low.key),
    relief(8, ({ high }) => high.key),
  ];
}

/** How full and deep the attack is, and which intervals sound over its bass. */
function weight({ strokes, low, high }: Attack): number[] {
  const sounds = new Array(12).fill(0);
  for (const { key } of strokes) if (key > low.key) sounds[(key - low.key) % 12] = 1;
  return [
    Math.log2(strokes.length),
    (low.key - 57) / 12,
    (high.key - 69) / 12,
    sounds[0],
    sounds[7],
    sounds[3] | sounds[4],
    sounds[1] | sounds[2] | sounds[5] | sounds[11],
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
  const { time, low, high } = attack;
  const before = attacks[index - 1] ?? attack;
  const after = attacks[index + 1] ?? attack;
  const cues = [
    leap(low.key - before.low.key),
    leap(high.key - before.high.key),
    leap(after.low.key - low.key),
    leap(after.high.key - high.key),
  ];
  for (const way of [-1, 1]) {
    const inBass = until(attacks, index, way, (other) => other.low.key <= low.key + 4);
    const inTune = until(attacks, index, way, (other) => other.high.key >= high.key - 3);
    // Under the pedal, these times are all that tells how long the outer notes are meant.
    const apart = (count: number): number => logTime(Math.abs((attacks[index + way * count]?.time ?? Infinity) - time));
    const reign = (fits: (other: Attack) => boolean): number => Math.log(until(attacks, index, way, fits)) - 1;
    cues.push(
      Math.log(inBass) - 1,
      Math.log(inTune) - 1,
      apart(inBass),
      apart(inTune),
      reign((other) => other.low.key <= low.key),
      reign((other) => other.strokes.some(({ key }) => (key - low.key) % 12 === 0)),
      reign((other) => other.strokes.length >= attack.strokes.length),
    );
  }
  for (const lag of LAGS) cues.push(likeness(attacks, index, lag));
  return cues;
}

/** How much the step to an attack is like the step so many attacks before. */
function likeness(attacks: readonly Attack[], index: number, lag: number): number {
  const from = attacks[index - 1];
  const to = attacks[index];
  const oldFrom = attacks[index - lag - 1];
  const oldTo = attacks[index - lag];
  if (!from || !to || !oldFrom || !oldTo) return 0;
  const bass = Math.abs(to.low.key - from.low.key - oldTo.low.key + oldFrom.low.key);
  const tune = Math.abs(to.high.key - from.high.key - oldTo.high.key + oldFrom.high.key);
  return 1.5 - Math.log((1 + bass) * (1 + tune)) / 2 - Number(to.strokes.length !== oldTo.strokes.length);
}

/** For each attack: how far the pitch classes from it on differ from those before it, and how well it suits each. */
function harmonicChanges(attacks: readonly Attack[], span: number): number[][] {
  const before = fading(attacks, span);
  const after = fading(attacks.toReversed(), span);
  return attacks.map(({ strokes }, index) => {
    if (index === 0) return [0, 0];
    const past = 12 * (index - 1);
    const coming = 12 * (attacks.length - 1 - index);
    let shared = 0;
    let familiar = 0;
    for (let pitch = 0; pitch < 12; pitch++) shared += before[past + pitch]! * after[coming + pitch]!;
    for (const { key } of strokes) familiar += before[past + (key % 12)]!;
    return [2 - 4 * shared, 1 - (4 * familiar) / strokes.length];
  });
}

/** Twelve numbers for each attack: the pitch classes heard up to it, where older ones fade, as a vector of length 1. */
function fading(attacks: readonly Attack[], span: number): Float64Array {
  const all = new Float64Array(12 * attacks.length);
  const heard = new Float64Array(12);
  attacks.forEach(({ time, strokes }, index) => {
    const kept = Math.exp(-Math.abs(time - (attacks[index - 1]?.time ?? time)) / span);
    for (let pitch = 0; pitch < 12; pitch++) heard[pitch]! *= kept;
    for (const { key } of strokes) heard[key % 12]!++;
    const length = Math.sqrt(dot(heard, heard));
    for (let pitch = 0; pitch < 12; pitch++) all[12 * index + pitch] = heard[pitch]! / length;
  });
  return all;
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
