// Chooses metre and tempo for long stretches at once, since a few bars seldom tell 2/4 from 4/4, or a beat from its half.
import { best, lastOf, type NonEmpty, runs, sum } from "../../model/collections.ts";
import { bestPath } from "../transcribe/path.ts";
import {
  type BAR_QUESTIONS,
  COUNTS,
  type Count,
  FIRST_BEAT,
  periodClass,
  periodOfClass,
  QUESTIONS,
  sameCount,
} from "./answers.ts";
import { type Opinion, surprise } from "./opinion.ts";
import type { Attack } from "./playing.ts";

/** A way to count the music. */
export interface Gait {
  readonly count: Count;
  /** Roughly the beat's length, in seconds. */
  readonly period: number;
}

/** The attacks from `first` up to the next section's. */
export interface Section extends Gait {
  readonly first: number;
  readonly runnerUp?: Gait;
}

/** An attack with what the networks make of it. */
export interface Heard {
  readonly attack: Attack;
  readonly opinion: Opinion<keyof typeof QUESTIONS>;
  /** The bar network's opinion of the beat in which it falls, and whether it is the first attack there. */
  readonly bars?: Opinion<keyof typeof BAR_QUESTIONS>;
  readonly opensBeat?: boolean;
}

/** A few seconds of music, and what each gait costs there. */
interface Window {
  readonly first: number;
  /** The silence before it, in seconds. */
  readonly rest: number;
  readonly costs: ReadonlyMap<Gait, number>;
}

export const PLAN = {
  /** In seconds. */
  WINDOW: 3,
  BREAK: 2.5,
  /** Costs are minus the logarithm of a chance. */
  CHANGE: 30,
  CHANGE_AFTER_BREAK: 12,
  /** No answer is taken to be less likely than this, so that one odd passage cannot decide. */
  LEAST_CHANCE: 0.02,
  /** Triplets in simple time are the safer way to write what may be compound. */
  COMPOUND: 0.2,
  COUNT: 1,
  BAR: 1,
  BARS: 3,
  BARSCOMPOUND: 1,
  PERIOD: 1,
};
/** Tempos that differ by less than this factor are one gait. */
const ALIKE = 1.35;

/** What is `known` is obeyed. A known period leaves the choice of tempo to the player's own give and take. */
export function sectionsOf(heard: readonly Heard[], known: Partial<Gait>): Section[] {
  const gaits = gaitsFor(known);
  const windows = windowsOf(heard, gaits);
  const path = bestPath(
    windows,
    ({ costs }) => [...costs].map(([state, cost]) => ({ state, cost })),
    (from, to, index) => {
      if (!from || from === to) return 0;
      return (windows[index]?.rest ?? 0) > PLAN.BREAK ? PLAN.CHANGE_AFTER_BREAK : PLAN.CHANGE;
    },
  );
  const chosen = windows.flatMap((window, index) => (path[index] ? [{ ...window, gait: path[index] }] : []));
  return runs(chosen, (a, b) => a.gait === b.gait).map((run) => {
    const [{ gait, first }] = run;
    const others = gaits.filter((other) => !isAlike(other, gait));
    return { ...gait, first, runnerUp: best(others, (other) => -sum(run.map(({ costs }) => costs.get(other) ?? 0))) };
  });
}

export function isAlike(a: Gait, b: Gait): boolean {
  return sameCount(a.count, b.count) && Math.max(a.period / b.period, b.period / a.period) < ALIKE;
}

function gaitsFor({ count, period }: Partial<Gait>): Gait[] {
  const periods = period
    ? [period]
    : Array.from({ length: 2 * QUESTIONS.period - 1 }, (_, half) => periodOfClass(half / 2));
  return (count ? [count] : COUNTS).flatMap((one) => periods.map((length) => ({ count: one, period: length })));
}

function windowsOf(heard: readonly Heard[], gaits: readonly Gait[]): Window[] {
  let opened = heard[0]?.attack.time ?? 0;
  const groups = runs(heard, (a, b) => {
    if (b.attack.time - opened < PLAN.WINDOW && b.attack.time - a.attack.time < PLAN.BREAK) return true;
    opened = b.attack.time;
    return false;
  });
  let first = 0;
  return groups.map((group, index) => {
    const before = groups[index - 1];
    const rest = before ? group[0].attack.time - lastOf(before).attack.time : 0;
    first += before?.length ?? 0;
    return { first, rest, costs: new Map(gaits.map((gait) => [gait, misfit(gait, group)])) };
  });
}

function misfit({ count, period }: Gait, group: NonEmpty<Heard>): number {
  const cost = (chance: (heard: Heard) => number): number =>
    surprise(group.reduce((all, heard) => all + chance(heard), 0) / group.length, PLAN.LEAST_CHANCE);
  const counted = COUNTS.findIndex((one) => sameCount(one, count));
  const beat = periodClass(period);
  const bar = periodClass(period * count.beats);
  const first = FIRST_BEAT[count.beats] ?? 0;
  const beats = Array.from({ length: count.beats }, (_, index) => first + index);
  const byAttacks =
    PLAN.COUNT * cost(({ opinion }) => opinion.chance("count", counted)) +
    PLAN.PERIOD * cost(({ opinion }) => opinion.chanceNear("period", beat)) +
    PLAN.BAR * cost(({ opinion }) => opinion.chanceNear("bar", bar)) +
    (count.compound ? PLAN.COMPOUND : 0);
  if (!group[0].bars) return byAttacks;
  return (
    byAttacks +
    PLAN.BARS * cost(({ bars }) => sum(beats.map((answer) => bars?.chance("beat", answer) ?? 0))) +
    PLAN.BARSCOMPOUND * cost(({ bars }) => bars?.chance("compound", Number(count.compound)) ?? 0)
  );
}
