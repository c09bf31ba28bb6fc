// Where onsets fall in the beat. Times are in ticks.
import { best } from "../../model/collections.ts";
import { mod } from "../../model/pitch.ts";
import { isForFoot } from "../players/kit.ts";
import type { Track } from "../read/sequence.ts";
import { quantile } from "../transcribe/notes.ts";

/** A note or a chord, with how strongly it suggests a beat. */
export interface Impulse {
  readonly tick: number;
  readonly weight: number;
}

/** How well onsets keep to a grid, from 0 to 1, and by how many ticks they stand behind it. */
export interface GridFit {
  readonly pull: number;
  readonly lag: number;
}

/** Notes within this share of a quarter are one chord. */
const CHORD = 1 / 24;
/** Below this key a note is the bass, and counts double. */
const BASS = 55;
const DRUM_WEIGHTS = { foot: 1.5, hand: 0.4 };
/** In quarters: a longer note says no more. */
const LONGEST = 4;
/** Onsets favour a grid if they pull this much, and more than so many standard deviations of chance. */
const LEAST_PULL = 0.3;
const BEYOND_CHANCE = 2.5;
/** Grids whose pulls are within this ratio fit equally well. */
const AS_GOOD = 0.85;
/** An onset is on a beat within this share of a quarter. */
const ON_BEAT = 1 / 16;

export function impulsesOf({ notes, drums }: Track, quarter: number): Impulse[] {
  const impulses: { tick: number; weight: number }[] = [];
  for (const { tick, end, key } of notes) {
    const length = Math.min(LONGEST, (end - tick) / quarter);
    const weight = drums ? DRUM_WEIGHTS[isForFoot(key) ? "foot" : "hand"] : Math.sqrt(length) * (key < BASS ? 2 : 1);
    const last = impulses[impulses.length - 1];
    if (last && tick - last.tick <= CHORD * quarter) last.weight = Math.max(last.weight, weight);
    else impulses.push({ tick, weight });
  }
  return impulses;
}

/** The signed distance from the nearest multiple of the period. */
export function offGrid(tick: number, period: number): number {
  return tick - period * Math.round(tick / period);
}

/** The circular mean of the onsets' places in a period. */
export function fitTo(impulses: readonly Impulse[], period: number): GridFit {
  let cosine = 0;
  let sine = 0;
  for (const { tick } of impulses) {
    cosine += Math.cos((2 * Math.PI * tick) / period);
    sine += Math.sin((2 * Math.PI * tick) / period);
  }
  return { pull: Math.hypot(cosine, sine) / impulses.length, lag: (period * Math.atan2(sine, cosine)) / (2 * Math.PI) };
}

/** The division of the quarter that the onsets keep to, and their least lag behind it. Nothing if they keep to none. */
export function findLag(impulses: readonly Impulse[], quarter: number): { step: number; lag: number } | undefined {
  const fits = [1, 2, 3, 4].map((parts) => ({ step: quarter / parts, ...fitTo(impulses, quarter / parts) }));
  const most = Math.max(...fits.map(({ pull }) => pull));
  if (most < Math.max(LEAST_PULL, BEYOND_CHANCE / Math.sqrt(impulses.length))) return undefined;
  const fit = best(
    fits.filter(({ pull }) => pull >= AS_GOOD * most),
    ({ lag }) => -Math.round(Math.abs(lag)),
  );
  if (!fit) return undefined;
  // The mean is drawn away by swing and by strays, and the median of the notes on the beat is not.
  const beat = strongestPlace(impulses, { usual: fit.lag, favour: 1, step: fit.step, period: quarter });
  const errors = impulses
    .map(({ tick }) => offGrid(tick - beat, quarter))
    .filter((error) => Math.abs(error) < quarter / 8);
  return { step: fit.step, lag: Math.round(fit.lag + (quantile(errors, 0.5) ?? 0)) };
}

/** The weight of the onsets that fall on `origin` or a whole number of periods from it. */
export function weightOn(impulses: readonly Impulse[], origin: number, period: number, quarter: number): number {
  let total = 0;
  for (const { tick, weight } of impulses) {
    if (Math.abs(offGrid(tick - origin, period)) <= ON_BEAT * quarter) total += weight;
  }
  return total;
}

/**
 * Of the places `step` apart in a period, the one with the most weight. That of `usual` counts `favour` times.
 * The result lies in the period from `usual` on.
 */
export function strongestPlace(
  impulses: readonly Impulse[],
  { usual, favour, step, period }: { usual: number; favour: number; step: number; period: number },
): number {
  const weights = new Map([[0, 0]]);
  const places = Math.round(period / step);
  for (const { tick, weight } of impulses) {
    const place = mod(Math.round((tick - usual) / step), places);
    if (Math.abs(offGrid(tick - usual, step)) < step / 4) weights.set(place, (weights.get(place) ?? 0) + weight);
  }
  const [place = 0] = best(weights, ([one, weight]) => weight * (one === 0 ? favour : 1)) ?? [];
  return usual + place * step;
}
