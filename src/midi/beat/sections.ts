// Chooses metre and tempo for long stretches at once, since a few bars seldom tell 2/4 from 4/4, or a beat from its half.
import { best, lastOf, type NonEmpty, runs, sum, zip } from "../../model/collections.ts";
import {
  type BAR_QUESTIONS,
  COUNTS,
  type Count,
  countAnswer,
  FIRST_BEAT,
  gaitAnswer,
  LEVELS,
  periodClass,
  periodOfClass,
  QUESTIONS,
  sameCount,
} from "./answers.ts";
import { chanceNear, type Opinion, surprise } from "./opinion.ts";
import { type Attack, isSilence } from "./playing.ts";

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
export interface HeardTake {
  readonly attack: Attack;
  readonly opinion: Opinion<keyof typeof QUESTIONS>;
  /** The beat in which it falls, once the beats are found. */
  readonly beat?: {
    readonly opinion: Opinion<keyof typeof BAR_QUESTIONS>;
    /** The usual length of the beats in its section, in seconds. */
    readonly period: number;
    /** The attack is the first in this beat. */
    readonly opens: boolean;
  };
}

/** What it costs to count a few seconds of music in some way. */
type Misfit = (gait: Gait, heard: HeardTake) => number;

/** A way through the windows, by its last gait. */
interface Route {
  readonly gait: Gait;
  readonly total: number;
  readonly before?: Route;
}

/** The music is judged in windows of so many seconds; a longer wait, and still more a silence, may part two pieces. */
const WINDOW = 3;
const BREAK = 2.5;
/** Costs are minus the logarithm of a chance. */
const CHANGE = { usual: 100, afterWait: 40, afterSilence: 4 };
/** No answer is taken to be less likely than this, so that one odd passage cannot decide. */
const LEAST_CHANCE = 0.003;
/** What the bar network's answers count for, where each of the beat network's counts 1. */
const SAY = { level: 3, beats: 3, compound: 1 };
/** In real playing, the networks lean to compound time and to quick beats; and the bar network to the beats that it is given. */
const AGAINST = { compound: 0.2, octaveOfHaste: 4, habit: 0.5 };
/** No beat is preferred for being longer than so many seconds. */
const BROAD_BEAT = 1.2;
/** Tempos that differ by less than this factor are one gait. */
const ALIKE = 1.35;

/** What is `known` is obeyed. */
export function sectionsOf(heard: readonly HeardTake[], known: Partial<Gait>, misfit: Misfit): Section[] {
  const gaits = gaitsFor(known);
  const windows = windowsOf(heard).map(({ first, change, heard: own }) => {
    const whole = pooled(own);
    return { first, change, choices: gaits.map((gait) => ({ gait, cost: misfit(gait, whole) })) };
  });
  let routes: Route[] = [];
  for (const { choices, change } of windows) {
    const earlier = routes;
    const leader = best(earlier, ({ total }) => -total);
    // All changes cost the same, so a gait is best reached from itself or from the leader.
    routes = choices.map(({ gait, cost }, index) => {
      const kept = earlier[index];
      const changed = (leader?.total ?? 0) + change;
      const keeps = kept && kept.total <= changed;
      return { gait, total: cost + (keeps ? kept.total : changed), before: keeps ? kept : leader };
    });
  }
  const path: Gait[] = [];
  for (let route = best(routes, ({ total }) => -total); route; route = route.before) path.push(route.gait);
  path.reverse();
  return runs(zip(windows, path), ([, a], [, b]) => a === b).map((run) => {
    const [[{ first }, gait]] = run;
    const others = [...gaits.entries()].filter(
      ([, other]) => !sameCount(other.count, gait.count) || !isAlike(other, gait),
    );
    const second = best(others, ([index]) => -sum(run.map(([{ choices }]) => choices[index]?.cost ?? Infinity)));
    return { ...gait, first, runnerUp: second?.[1] };
  });
}

export function isAlike(a: { readonly period: number }, b: { readonly period: number }): boolean {
  return Math.max(a.period / b.period, b.period / a.period) < ALIKE;
}

function gaitsFor({ count, period }: Partial<Gait>): Gait[] {
  const all = Array.from({ length: QUESTIONS.period }, (_, index) => periodOfClass(index));
  return (count ? [count] : COUNTS).flatMap((one) =>
    (period ? [period] : all).map((length) => ({ count: one, period: length })),
  );
}

function windowsOf(heard: readonly HeardTake[]): { first: number; change: number; heard: NonEmpty<HeardTake> }[] {
  let opened = heard[0]?.attack.time ?? 0;
  const groups = runs(heard, (a, b) => {
    if (b.attack.time - opened < WINDOW && b.attack.time - a.attack.time < BREAK) return true;
    opened = b.attack.time;
    return false;
  });
  let first = 0;
  return groups.map((group, index) => {
    const before = groups[index - 1];
    first += before?.length ?? 0;
    return { first, change: before ? changeCost(lastOf(before).attack, group[0].attack) : 0, heard: group };
  });
}

function changeCost(last: Attack, next: Attack): number {
  if (isSilence(last, next)) return CHANGE.afterSilence;
  return next.time - last.time > BREAK ? CHANGE.afterWait : CHANGE.usual;
}

/** A window's attacks as one, with the mean of their opinions. */
function pooled([{ attack, opinion, beat }, ...others]: NonEmpty<HeardTake>): HeardTake {
  const beats = others.flatMap((other) => other.beat?.opinion ?? []);
  return {
    attack,
    opinion: opinion.pooled(others.map((other) => other.opinion)),
    beat: beat && { ...beat, opinion: beat.opinion.pooled(beats) },
  };
}

function costOf(chance = 0): number {
  return surprise(chance, LEAST_CHANCE);
}

/** By the beat network alone. */
export function byAttacks({ count, period }: Gait, { opinion }: HeardTake): number {
  const beat = periodClass(period);
  const bar = periodClass(period * count.beats);
  return (
    costOf(opinion.chance("count", countAnswer(count))) +
    costOf(chanceNear(opinion.on("period"), beat)) +
    costOf(chanceNear(opinion.on("bar"), bar)) +
    (count.compound ? AGAINST.compound : 0) -
    AGAINST.octaveOfHaste * Math.log2(Math.min(period, BROAD_BEAT))
  );
}

/** With the bar network's word on whether the beats that were found are the composer's. */
export function byLevel(gait: Gait, heard: HeardTake): number {
  const level = levelOf(gait.period / (heard.beat?.period ?? gait.period));
  const cost =
    costOf(heard.beat?.opinion.chance("gait", gaitAnswer(level, gait.count))) + (level === 1 ? AGAINST.habit : 0);
  return byAttacks(gait, heard) + SAY.level * cost;
}

/** The simple ratio that is nearest. */
export function levelOf(ratio: number): number {
  return best(LEVELS, (level) => -Math.abs(Math.log(ratio / level))) ?? 1;
}

/** With the bar network's word on how the beats that were found are grouped and divided. */
export function byBeats(gait: Gait, heard: HeardTake): number {
  const { beats, compound } = gait.count;
  const answers = Array.from({ length: beats }, (_, index) => (FIRST_BEAT[beats] ?? 0) + index);
  return (
    byAttacks(gait, heard) +
    SAY.beats * costOf(sum(answers.map((answer) => heard.beat?.opinion.chance("beat", answer) ?? 0))) +
    SAY.compound * costOf(heard.beat?.opinion.chance("compound", Number(compound)))
  );
}
