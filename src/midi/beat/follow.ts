// Gives each attack its place in the bar: a beam search through a hidden Markov model whose state is the place and
// the tempo. The networks' opinions are the evidence, and a Kalman filter follows the tempo along each path.
import { mod } from "../../model/pitch.ts";
import { type Count, STEPS } from "./answers.ts";
import { Appraisal, type BeatEvidence, COSTS, rhythmCost, timingCost } from "./costs.ts";
import { clamp } from "./cues.ts";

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
  beam: 12,
  paths: 40,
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

/** The same rhythm, moved as a whole so that its first attack has this place. */
export function shifted(footings: readonly Footing[], opening: number): Footing[] {
  const shift = opening - (footings[0]?.place ?? 0);
  let bar = 0;
  let count = footings[0]?.count;
  return footings.map(({ evidence, place, loose }) => {
    count ??= evidence.section.count;
    for (; place + shift >= bar + count.beats * STEPS; count = evidence.section.count) bar += count.beats * STEPS;
    return { evidence, place: place + shift, bar, count, loose };
  });
}

function openings(appraisal: Appraisal): Path[] {
  const { evidence } = appraisal;
  const { count, period } = evidence.section;
  const length = count.beats * STEPS;
  const places = Array.from({ length }, (_, place) => place);
  const motion = { anchor: evidence, stride: 0, tempo: Math.log(period), variance: SEARCH.firstTempo ** 2 };
  const paths = places.map((place) => {
    const total = appraisal.step(place % STEPS) + appraisal.inBar(place, count);
    return { evidence, place, bar: 0, count, loose: false, motion, total, before: undefined };
  });
  return paths.sort((a, b) => a.total - b.total);
}

/** The best path to each state, as far as it has any hope. */
class Beam {
  private readonly paths = new Map<number, Path>();
  private least = Infinity;

  admits(total: number): boolean {
    return total < this.least + SEARCH.beam;
  }

  add(path: Path): void {
    if (!this.admits(path.total)) return;
    const tempo = Math.round(path.motion.tempo / SEARCH.sameTempo);
    const state = ((tempo * PLACES + path.place - path.bar) * 2 + Number(path.loose)) | 0;
    const rival = this.paths.get(state);
    if (!rival || path.total < rival.total) this.paths.set(state, path);
    this.least = Math.min(this.least, path.total);
  }

  /** The cheapest first. */
  survivors(): Path[] {
    const hopeful = [...this.paths.values()].filter(({ total }) => this.admits(total));
    return hopeful.sort((a, b) => a.total - b.total).slice(0, SEARCH.paths);
  }
}

function advance(paths: readonly Path[], appraisal: Appraisal, rules: Rules): Path[] {
  const beam = new Beam();
  for (const path of paths) {
    for (const { step, cost } of appraisal.hopefulSteps) {
      if (beam.admits(path.total + cost)) moveOn(beam, path, appraisal, step, cost, rules);
    }
    stay(beam, path, appraisal);
  }
  return beam.survivors();
}

/** The attack is an ornament, or the rest of a broken chord. */
function stay(beam: Beam, before: Path, appraisal: Appraisal): void {
  const { evidence } = appraisal;
  const { place, bar, count, motion } = before;
  const ornament = before.total + appraisal.asOrnament(before.evidence);
  beam.add({ evidence, place, bar, count, loose: true, motion, total: ornament, before });
  const total =
    before.total +
    appraisal.asJoined(motion.anchor) +
    appraisal.step(place % STEPS) +
    appraisal.inBar(place - bar, count);
  if (!beam.admits(total)) return;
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

/** Tries the strides that end on this step of a beat, and roughly suit the time that has passed. */
function moveOn(beam: Beam, before: Path, appraisal: Appraisal, step: number, cost: number, rules: Rules): void {
  const { evidence } = appraisal;
  const { anchor, tempo, variance: known } = outlook(before.motion, evidence);
  const period = Math.exp(tempo);
  const isTapped = evidence.tapped && anchor.tapped;
  const longest = isTapped ? Infinity : LONGEST_WAIT * evidence.section.period;
  const expected = (STEPS * Math.min(longest, evidence.attack.time - anchor.attack.time)) / period;
  const usual = Math.log(evidence.section.period);
  const shortest = mod(step - before.place - 1, STEPS) + 1;
  const nearest = Math.max(0, Math.round((expected - shortest) / STEPS));
  // A long wait may be a fermata, and so much longer than it is written.
  const reach = isTapped || expected < STEPS / 2 ? 0 : expected < 2 * STEPS ? 1 : 2;
  for (let beats = Math.max(0, nearest - 2 * reach); beats <= nearest + reach; beats++) {
    const stride = shortest + beats * STEPS;
    const variance = known + SEARCH.drift ** 2 * Math.min(stride / STEPS, LONGEST_DRIFT);
    const spread = variance + SEARCH.unevenness ** 2 + ((SEARCH.unsteadiness * STEPS) / stride / period) ** 2;
    const error = Math.log(expected / stride);
    const rhythm = rhythmCost(before.place % STEPS, stride, before.motion.stride);
    const total = before.total + cost + rhythm + timingCost(error / Math.sqrt(spread));
    if (!beam.admits(total)) continue;
    // A fermata or a stumble says little of the tempo.
    const gain = variance / Math.max(spread, (error / COSTS.strayFrom) ** 2);
    const next = usual + clamp(tempo + gain * error - usual, WIDEST_RUBATO);
    const motion = { anchor: evidence, stride, tempo: next, variance: variance * (1 - gain) };
    arrive(beam, before, appraisal, motion, total + appraisal.tempo(motion.tempo), rules);
  }
}

/** Counts on to the new place; and tries it as a bar line that comes out of turn. */
function arrive(beam: Beam, before: Path, appraisal: Appraisal, motion: Motion, cost: number, { strict }: Rules): void {
  const { evidence } = appraisal;
  const { count: wanted } = evidence.section;
  const place = before.place + motion.stride;
  let { bar, count } = before;
  while (place >= bar + count.beats * STEPS) {
    bar += count.beats * STEPS;
    count = wanted;
  }
  beam.add({
    evidence,
    place,
    bar,
    count,
    loose: false,
    motion,
    total: cost + appraisal.inBar(place - bar, count),
    before,
  });
  if (strict || place % STEPS !== 0 || place === bar) return;
  const total = cost + appraisal.inBar(0, wanted) + (count === wanted ? COSTS.oddBar : COSTS.oddBarAtChange);
  beam.add({ evidence, place, bar: place, count: wanted, loose: false, motion, total, before });
}
