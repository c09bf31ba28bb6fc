// Gives each attack its place in the bar: a beam search through a hidden Markov model whose state is the place and
// the tempo. The networks' opinions are the evidence, and a Kalman filter follows the tempo along each path.
import { type Count, STEPS } from "./answers.ts";
import { Appraisal, type BeatEvidence, COSTS, openingCost, rhythmCost, timingCost } from "./costs.ts";
import { clamp } from "./vectors.ts";

export interface Rules {
  /** Every bar is whole. */
  readonly strict: boolean;
}

/** Where an attack falls. Places are in steps, from the start of the first bar. */
export interface Footing {
  readonly evidence: BeatEvidence;
  readonly place: number;
  /** The start of its bar, and how that is counted. */
  readonly bar: number;
  readonly count: Count;
  /** It is an ornament, and `place` is that of the attack before. */
  readonly loose: boolean;
}

/** How the music has come to its last place. */
interface Motion {
  /** The last attack that has a place of its own, and the steps that led to it. */
  readonly anchor: BeatEvidence;
  readonly stride: number;
  /** The logarithm of the beat's length in seconds, and the variance of that estimate. */
  readonly tempo: number;
  readonly variance: number;
}

interface Path extends Footing {
  readonly motion: Motion;
  readonly total: number;
  readonly before: Path | undefined;
}

const SEARCH = {
  /** Paths that cost this much more than the best are given up, and so are all beyond this number. */
  beam: 9,
  paths: 20,
  /** Paths at one place are one, if their tempos' logarithms round to the same multiple of this. */
  sameTempo: 0.12,
  /** Standard deviations of the logarithm of the tempo: at the start, and its change in one beat. */
  firstTempo: 0.2,
  drift: 0.09,
  /** The same for a stride's length: as a share, and in seconds. */
  unevenness: 0.12,
  unsteadiness: 0.02,
};
/** A long note lets the tempo drift for no more than so many beats. */
const LONGEST_DRIFT = 4;
/** Nobody counts a longer silence than so many beats, unless it is tapped. */
const LONGEST_WAIT = 16;
/** The logarithm of the factor by which the tempo may leave its section's. At an absurd speed, anything is on a beat. */
const WIDEST_RUBATO = Math.log(2.5);
/** More steps than any bar has. */
const PLACES = 4096;

export function follow(attacks: readonly BeatEvidence[], rules: Rules): Footing[] {
  let paths: Path[] = [];
  for (const evidence of attacks) {
    const appraisal = new Appraisal(evidence);
    paths = paths.length ? advance(paths, appraisal, rules) : openings(appraisal);
  }
  const footings: Footing[] = [];
  for (let path = paths[0]; path; path = path.before) footings.push(path);
  return footings.reverse();
}

function openings(appraisal: Appraisal): Path[] {
  const { evidence } = appraisal;
  const { count, period } = evidence.section;
  const length = count.beats * STEPS;
  const places = Array.from({ length }, (_, place) => place);
  const motion = { anchor: evidence, stride: 0, tempo: Math.log(period), variance: SEARCH.firstTempo ** 2 };
  const paths = places.map((place) => {
    const total = appraisal.step(place % STEPS) + appraisal.inBar(place, count) + openingCost(place, count);
    return { evidence, place, bar: 0, count, loose: false, motion, total, before: undefined };
  });
  return paths.sort((a, b) => a.total - b.total);
}

/** The best path to each state, as far as it has any hope. */
class Beam {
  private readonly paths: Path[] = [];
  private readonly states: number[] = [];
  /** What a path must cost less than. */
  limit = Infinity;

  add(path: Path): void {
    if (path.total >= this.limit) return;
    const tempo = Math.round(path.motion.tempo / SEARCH.sameTempo);
    const state = ((tempo * PLACES + path.place - path.bar) * 2 + Number(path.loose)) | 0;
    const index = this.states.indexOf(state);
    if (index < 0) this.paths[this.states.push(state) - 1] = path;
    else if (path.total < this.paths[index]!.total) this.paths[index] = path;
    this.limit = Math.min(this.limit, path.total + SEARCH.beam);
  }

  /** The cheapest first. */
  survivors(): Path[] {
    const hopeful = this.paths.filter(({ total }) => total < this.limit);
    return hopeful.sort((a, b) => a.total - b.total).slice(0, SEARCH.paths);
  }
}

function advance(paths: readonly Path[], appraisal: Appraisal, rules: Rules): Path[] {
  const beam = new Beam();
  for (const path of paths) {
    moveOn(beam, path, appraisal, rules);
    stay(beam, path, appraisal);
  }
  return beam.survivors();
}

/** The attack is an ornament, or the rest of a broken chord. */
function stay(beam: Beam, before: Path, appraisal: Appraisal): void {
  const { evidence } = appraisal;
  const { place, bar, count, motion } = before;
  const ornament = before.total + appraisal.asOrnament(before.evidence);
  if (ornament < beam.limit) beam.add({ evidence, place, bar, count, loose: true, motion, total: ornament, before });
  const joining = before.total + appraisal.asJoined(motion.anchor);
  if (joining >= beam.limit) return;
  const total = joining + appraisal.step(place % STEPS) + appraisal.inBar(place - bar, count);
  const joined = { anchor: evidence, stride: motion.stride, tempo: motion.tempo, variance: motion.variance };
  beam.add({ evidence, place, bar, count, loose: false, motion: joined, total, before });
}

/** The tempo that is expected on the way to an attack: the taps', a new section's, or the path's own. */
function outlook(motion: Motion, { attack, section, tapped }: BeatEvidence): Motion {
  const { anchor, stride } = motion;
  if (tapped && anchor.tapped) {
    const tempo = Math.log((attack.time - anchor.attack.time) / (tapped.beat - anchor.tapped.beat));
    return { anchor, stride, tempo, variance: 0 };
  }
  if (section.period === anchor.section.period) return motion;
  return { anchor, stride, tempo: Math.log(section.period), variance: SEARCH.firstTempo ** 2 };
}

/** Tries the strides that end on a hopeful step of a beat, and roughly suit the time that has passed. */
function moveOn(beam: Beam, before: Path, appraisal: Appraisal, rules: Rules): void {
  const { attack, tapped, section } = appraisal.evidence;
  const motion = outlook(before.motion, appraisal.evidence);
  const isTapped = tapped && motion.anchor.tapped;
  const wait = Math.min(isTapped ? Infinity : LONGEST_WAIT * section.period, attack.time - motion.anchor.attack.time);
  const stepsASecond = STEPS * Math.exp(-motion.tempo);
  const expected = wait * stepsASecond;
  // A long wait may be a fermata, and so much longer than it is written.
  const reach = isTapped || expected < STEPS / 2 ? 0 : expected < 2 * STEPS ? 1 : 2;
  const from = before.place % STEPS;
  for (const { step, cost } of appraisal.hopefulSteps) {
    if (before.total + cost >= beam.limit) return;
    const shortest = step > from ? step - from : step - from + STEPS;
    const nearest = Math.max(0, Math.round((expected - shortest) / STEPS));
    for (let beats = Math.max(0, nearest - 2 * reach); beats <= nearest + reach; beats++) {
      const stride = shortest + beats * STEPS;
      const timing = timingOf(motion, stride, expected, stepsASecond);
      const late = timing.error / Math.sqrt(timing.spread);
      const total = before.total + cost + rhythmCost(from, stride, motion.stride) + timingCost(late);
      if (total < beam.limit) arrive(beam, before, appraisal, corrected(motion, appraisal, timing), total, rules);
    }
  }
}

/** How a stride suits the time that it took. */
interface Timing {
  readonly stride: number;
  /** The logarithm of how much longer it took than the tempo would have it. */
  readonly error: number;
  /** The variance of the tempo by its end, and the variance of the error that is to be expected. */
  readonly variance: number;
  readonly spread: number;
}

function timingOf(motion: Motion, stride: number, expected: number, stepsASecond: number): Timing {
  const variance = motion.variance + (SEARCH.drift * SEARCH.drift * Math.min(stride, LONGEST_DRIFT * STEPS)) / STEPS;
  const jitter = (SEARCH.unsteadiness * stepsASecond) / stride;
  const spread = variance + SEARCH.unevenness * SEARCH.unevenness + jitter * jitter;
  return { stride, error: Math.log(expected / stride), variance, spread };
}

function corrected({ tempo }: Motion, { evidence, usualTempo }: Appraisal, timing: Timing): Motion {
  const { stride, error, variance, spread } = timing;
  // A fermata or a stumble says little of the tempo.
  const stray = error / COSTS.strayFrom;
  const gain = variance / Math.max(spread, stray * stray);
  const next = usualTempo + clamp(tempo + gain * error - usualTempo, WIDEST_RUBATO);
  return { anchor: evidence, stride, tempo: next, variance: variance * (1 - gain) };
}

/** Counts on to the new place; and tries it as a bar line that comes out of turn. */
function arrive(
  beam: Beam,
  before: Path,
  appraisal: Appraisal,
  motion: Motion,
  timed: number,
  { strict }: Rules,
): void {
  const cost = timed + appraisal.tempo(motion.tempo);
  const { evidence } = appraisal;
  const { count: wanted } = evidence.section;
  const place = before.place + motion.stride;
  let { bar, count } = before;
  while (place >= bar + count.beats * STEPS) {
    bar += count.beats * STEPS;
    count = wanted;
  }
  const inTurn = cost + appraisal.inBar(place - bar, count);
  if (inTurn < beam.limit) beam.add({ evidence, place, bar, count, loose: false, motion, total: inTurn, before });
  if (strict || place % STEPS !== 0 || place === bar) return;
  const total = cost + appraisal.inBar(0, wanted) + (count === wanted ? COSTS.oddBar : COSTS.oddBarAtChange);
  if (total < beam.limit) beam.add({ evidence, place, bar: place, count: wanted, loose: false, motion, total, before });
}
