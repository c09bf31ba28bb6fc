// Gives each attack its place in the bar: a beam search through a hidden Markov model whose state is the place and
// the tempo. The network's opinions are the evidence, and a Kalman filter follows the tempo along each path.
import { mod } from "../../model/pitch.ts";
import { type Count, periodClass, STEPS } from "./answers.ts";
import type { Opinion } from "./listen.ts";
import type { Heard, Section } from "./sections.ts";

/** An attack with all that is known before the search. */
export interface Evidence extends Heard {
  readonly section: Section;
  /** Where the taps put it, in beats, and how long the tapped beat is there. */
  readonly tapped?: { readonly beat: number; readonly period: number };
}

export interface Rules {
  /** Every bar is whole. */
  readonly strict: boolean;
  /** How many steps lie between the first attack and the next bar line. */
  readonly pickup?: number;
}

/** Where an attack falls. Places are in steps, from the start of the first bar. */
export interface Footing {
  readonly evidence: Evidence;
  readonly place: number;
  /** The start of its bar, and how that is counted. */
  readonly bar: number;
  readonly count: Count;
  /** It is an ornament, and `place` is that of the attack before. */
  readonly loose: boolean;
  /** What the path costs up to here. */
  readonly total: number;
}

interface Path extends Footing {
  /** The last attack that has a place of its own, and the steps that led to it. */
  readonly anchor: Evidence;
  readonly stride: number;
  /** The logarithm of the beat's length in seconds, and the variance of that estimate. */
  readonly tempo: number;
  readonly doubt: number;
  readonly before?: Path;
}

export const W = {
  step: 1,
  beat: 0.3,
  downbeat: 0.7,
  joined: 1,
  period: 0.3,
  loose: 1,
  looseCost: 0.5,
  joinCost: 0.5,
  oddBar: 14,
  mixed: 2,
  newStride: 0.5,
  timing: 1,
  drift: 0.06,
  uneven: 0.09,
  motor: 0.02,
  stray: 2.5,
  strayWidth: 3.5,
  early: 1.3,
  tap: 0.045,
  tapSlack: 0.1,
  tapMost: 8,
  beam: 16,
  kept: 100,
  hopeless: 7,
  bins: 12,
};
const LEAST_CHANCE = 1e-4;
const FIRST_DOUBT = 0.2 ** 2;
/** The longest that an ornament's notes or a broken chord's lie apart, in seconds. */
const SPREAD = 0.15;

export function follow(attacks: readonly Evidence[], rules: Rules): Footing[] {
  let paths: Path[] = [];
  for (const evidence of attacks) {
    paths = paths.length ? advance(paths, evidence, rules) : openings(evidence, rules);
  }
  const footings: Footing[] = [];
  for (let path = paths[0]; path; path = path.before) footings.push(path);
  return footings.reverse();
}

function surprise(chance: number): number {
  return -Math.log(chance + LEAST_CHANCE);
}

function openings(evidence: Evidence, { pickup }: Rules): Path[] {
  const { count, period } = evidence.section;
  const length = count.beats * STEPS;
  const places = pickup === undefined ? Array.from({ length }, (_, place) => place) : [mod(-pickup, length)];
  const start = { evidence, anchor: evidence, bar: 0, count, loose: false, stride: 0, doubt: FIRST_DOUBT };
  return places
    .map((place) => {
      const total = stepCost(evidence, place % STEPS) + barCost(evidence.opinion, place, count);
      return { ...start, place, tempo: Math.log(period), total };
    })
    .sort((a, b) => a.total - b.total);
}

function stepCost({ opinion, tapped }: Evidence, step: number): number {
  const cost = W.step * surprise(opinion.chance("step", step));
  if (!tapped) return cost;
  const off = (mod(tapped.beat - step / STEPS + 0.5, 1) - 0.5) * tapped.period;
  // Between two taps the player may have hurried or held back.
  const spread = W.tap + W.tapSlack * tapped.period * Math.sin((Math.PI * step) / STEPS);
  return cost + Math.min(W.tapMost + Math.abs(off / spread), (off / spread) ** 2 / 2) + Math.log(spread / W.tap);
}

/** Where a bar of so many beats begins among the answers to the question of the beat. */
const FIRST_ANSWER: Readonly<Record<number, number>> = { 2: 0, 3: 2, 4: 5 };

function barCost(opinion: Opinion, inBar: number, { beats }: Count): number {
  const cost = W.downbeat * surprise(opinion.chance("downbeat", Number(inBar === 0)));
  const first = FIRST_ANSWER[beats];
  if (first === undefined) return cost;
  return cost + W.beat * surprise(opinion.chance("beat", first + Math.floor(inBar / STEPS)));
}

/** The best path to each state, as far as it has any hope. */
class Beam {
  private readonly paths = new Map<number, Path>();
  private least = Infinity;

  admits(total: number): boolean {
    return total < this.least + W.beam;
  }

  add(path: Path): void {
    if (!this.admits(path.total)) return;
    const state = (Math.round(path.tempo * W.bins) * 4096 + path.place - path.bar) * 2 + Number(path.loose);
    if (path.total < (this.paths.get(state)?.total ?? Infinity)) this.paths.set(state, path);
    this.least = Math.min(this.least, path.total);
  }

  /** The cheapest first. */
  survivors(): Path[] {
    const hopeful = [...this.paths.values()].filter(({ total }) => this.admits(total));
    return hopeful.sort((a, b) => a.total - b.total).slice(0, W.kept);
  }
}

function advance(paths: readonly Path[], evidence: Evidence, rules: Rules): Path[] {
  const { opinion } = evidence;
  const costs = Array.from({ length: STEPS }, (_, step) => ({ step, cost: stepCost(evidence, step) }));
  const least = Math.min(...costs.map(({ cost }) => cost));
  const apart = W.joined * surprise(opinion.chance("joined", 0));
  const hopeful = costs.filter(({ cost }) => cost < least + W.hopeless).sort((a, b) => a.cost - b.cost);
  const beam = new Beam();
  for (const path of paths) {
    for (const { step, cost } of hopeful) {
      if (beam.admits(path.total + cost + apart)) moveOn(beam, path, evidence, step, cost + apart, rules);
    }
    stay(beam, path, evidence);
  }
  return beam.survivors();
}

/** The attack is the rest of a broken chord, or an ornament. */
function stay(beam: Beam, before: Path, evidence: Evidence): void {
  const { attack, opinion } = evidence;
  const { place, bar, count } = before;
  const late = (from: Evidence): number => Math.max(0, (attack.time - from.attack.time) / SPREAD - 1);
  const ornament = W.loose * surprise(opinion.chance("step", STEPS)) + W.looseCost + Math.min(3, late(before.evidence));
  const joined =
    W.joined * surprise(opinion.chance("joined", 1)) +
    W.joinCost +
    3 * late(before.anchor) +
    stepCost(evidence, place % STEPS) +
    barCost(opinion, place - bar, count);
  if (beam.admits(before.total + ornament))
    beam.add({ ...before, evidence, before, loose: true, total: before.total + ornament });
  if (beam.admits(before.total + joined)) {
    beam.add({ ...before, evidence, before, anchor: evidence, loose: false, total: before.total + joined });
  }
}

/** Tries the strides that end on this step of a beat, and about suit the time that has passed. */
function moveOn(beam: Beam, before: Path, evidence: Evidence, step: number, cost: number, { strict }: Rules): void {
  const { anchor } = before;
  const { opinion, section, tapped } = evidence;
  const elapsed = evidence.attack.time - anchor.attack.time;
  const isNew = section !== anchor.section;
  const byTaps = tapped && anchor.tapped && Math.log(elapsed / (tapped.beat - anchor.tapped.beat));
  const tempo = byTaps ?? (isNew ? Math.log(section.period) : before.tempo);
  const expected = (STEPS * elapsed) / Math.exp(tempo);
  const shortest = mod(step - before.place - 1, STEPS) + 1;
  const nearest = Math.max(0, Math.round((expected - shortest) / STEPS));
  const reach = expected < STEPS ? 1 : 2;
  for (let beats = Math.max(0, nearest - 2 * reach); beats <= nearest + reach; beats++) {
    const stride = shortest + beats * STEPS;
    const doubt =
      byTaps !== undefined
        ? 0
        : isNew
          ? FIRST_DOUBT
          : before.doubt + (W.drift ** 2 * Math.min(stride, 4 * STEPS)) / STEPS;
    const variance = doubt + W.uneven ** 2 + ((W.motor * expected) / stride / elapsed) ** 2;
    const error = Math.log(expected / stride);
    const usual = error ** 2 / variance / 2;
    const stray = W.stray + (Math.abs(error) / Math.sqrt(variance) / W.strayWidth) * (error < 0 ? W.early : 1) * 2;
    const rhythm =
      (stride === before.stride ? 0 : W.newStride) +
      (isMixed(before.place % STEPS, stride, section.count) ? W.mixed : 0);
    let total = before.total + cost + rhythm + W.timing * Math.min(usual, stray);
    if (!beam.admits(total)) continue;
    // A fermata or a stumble says little of the tempo.
    const gain = doubt / (variance * Math.max(1, usual / W.stray));
    const next = tempo + gain * error;
    total += W.period * surprise(0.01 + opinion.chanceNear("period", periodClass(Math.exp(next))));
    const place = before.place + stride;
    let { bar, count } = before;
    while (place >= bar + count.beats * STEPS) {
      bar += count.beats * STEPS;
      count = section.count;
    }
    const arrive = (bar: number, count: Count, extra: number): void =>
      beam.add({
        evidence,
        place,
        bar,
        count,
        loose: false,
        total: total + extra + barCost(opinion, place - bar, count),
        anchor: evidence,
        stride,
        tempo: next,
        doubt: doubt * (1 - gain),
        before,
      });
    arrive(bar, count, 0);
    if (!strict && step === 0 && place > bar)
      arrive(place, section.count, count === section.count ? W.oddBar : W.oddBar / 4);
  }
}

/** Whether a stride goes from a third of the beat to a half or a quarter of it, or the other way. */
function isMixed(from: number, stride: number, { compound }: Count): boolean {
  const to = from + stride;
  if (from === 0 || to >= STEPS) return false;
  return compound ? from % 2 !== to % 2 : (from % 3 === 0) !== (to % 3 === 0) && stride !== 4 && stride !== 2;
}
