// What the search weighs. Costs are minus the logarithm of a chance. The networks hear the same notes for every answer,
// so their answers are not independent, and each counts for less than it says.
import { mod } from "../../model/pitch.ts";
import { type Count, FIRST_BEAT, STEPS, tempoClass } from "./answers.ts";
import { chanceNear, surprise } from "./opinion.ts";
import type { HeardTake, Section } from "./sections.ts";
import type { Tapped } from "./taps.ts";

/** An attack with all that is known before the search. */
export interface BeatEvidence extends HeardTake {
  readonly section: Section;
  readonly tapped?: Tapped;
  /** The taps mark the downbeats, and so the music has no say in them. */
  readonly barsTapped: boolean;
}

/** What each answer counts for. */
const TRUST = { step: 0.8, beat: 0.15, downbeat: 0.5, joined: 1, period: 0.2, ornament: 1, bars: 0.7 };

export const COSTS = {
  ornament: 1.5,
  joined: 0.5,
  /** A bar of another length than its metre's; and the same where the metre changes. */
  oddBar: 10,
  oddBarAtChange: 3,
  /** A first attack that is a pickup, or elsewhere off the downbeat; and a last one that is off it. */
  pickup: 1.2,
  oddOpening: 3.2,
  weakEnding: 0.8,
  /** A stride that is not the same as the last; and one between a third of the beat and a half or quarter. */
  newStride: 0.5,
  mixedStride: 2,
  /** Beyond so many standard deviations, a note is late or early on purpose, and each further one costs this. */
  strayFrom: 2.2,
  late: 0.6,
  early: 0.8,
  /** Steps that cost this much more than the likeliest are not tried. */
  hopeless: 5,
};

/** The longest that the notes of an ornament or a broken chord lie apart, in seconds; and the cost of each time that. */
const SPREAD = 0.15;
const OVERSPREAD = 3;
/** How far a note may be from where the taps put it: in seconds on a beat, and as a further share of it between two. */
const TAP_SPREAD = 0.045;
const SPREAD_BETWEEN_TAPS = 0.1;
const STRAY_TAP = 8;
const LEAST_TEMPO_CHANCE = 0.01;

/** What it costs to read one attack in each way. */
export class Appraisal {
  /** The steps to which the music may move, the cheapest first. */
  readonly hopefulSteps: readonly { readonly step: number; readonly cost: number }[];
  /** The logarithm of the length of its section's beat. */
  readonly usualTempo: number;
  private readonly steps: Float64Array;
  private readonly periods: Float64Array;
  private readonly barCosts = new Map<number, number>();
  private readonly ornament: number;
  private readonly joined: number;

  constructor(readonly evidence: BeatEvidence) {
    const { opinion, section } = evidence;
    this.steps = opinion.on("step");
    this.periods = opinion.on("period");
    this.usualTempo = Math.log(section.period);
    this.hopefulSteps = this.hopeful(TRUST.joined * surprise(opinion.chance("joined", 0)));
    this.ornament = COSTS.ornament + TRUST.ornament * surprise(opinion.chance("step", STEPS));
    this.joined = COSTS.joined + TRUST.joined * surprise(opinion.chance("joined", 1));
  }

  private hopeful(apart: number): { step: number; cost: number }[] {
    const steps = [];
    let limit = Infinity;
    for (let step = 0; step < STEPS; step++) {
      const cost = apart + this.step(step);
      if (cost < limit) steps.push({ step, cost });
      limit = Math.min(limit, cost + COSTS.hopeless);
    }
    return steps.filter(({ cost }) => cost < limit).sort((a, b) => a.cost - b.cost);
  }

  step(step: number): number {
    const { tapped } = this.evidence;
    const cost = TRUST.step * surprise(this.steps[step]!);
    if (!tapped) return cost;
    const spread = TAP_SPREAD + SPREAD_BETWEEN_TAPS * tapped.period * Math.sin((Math.PI * step) / STEPS);
    const off = (Math.abs(mod(tapped.beat - step / STEPS + 0.5, 1) - 0.5) * tapped.period) / spread;
    return cost + Math.min(STRAY_TAP + off, off ** 2 / 2) + Math.log(spread / TAP_SPREAD);
  }

  /** For a place that many steps into a bar. A bar of one beat is no bar at all. */
  inBar(place: number, { beats }: Count): number {
    if (beats === 1) return 0;
    const { barsTapped, tapped } = this.evidence;
    if (barsTapped) return tapped?.nearDownbeat && Math.round(place / STEPS) % beats !== 0 ? 2 * COSTS.oddBar : 0;
    const beat = Math.floor(place / STEPS);
    const question = 256 * beats + 2 * beat + Number(place === 0);
    const known = this.barCosts.get(question);
    if (known !== undefined) return known;
    const cost = this.askOfBar(beat, beats, place === 0);
    this.barCosts.set(question, cost);
    return cost;
  }

  private askOfBar(beat: number, beats: number, isDownbeat: boolean): number {
    const { opinion, beat: found } = this.evidence;
    const cost = TRUST.downbeat * surprise(opinion.chance("downbeat", Number(isDownbeat)));
    const first = FIRST_BEAT[beats];
    if (first === undefined) return cost;
    const counted = found?.opens ? TRUST.bars * surprise(found.opinion.chance("beat", first + beat)) : 0;
    return cost + counted + TRUST.beat * surprise(opinion.chance("beat", first + beat));
  }

  /** For the logarithm of a beat's length. */
  tempo(tempo: number): number {
    return TRUST.period * surprise(chanceNear(this.periods, tempoClass(tempo)), LEAST_TEMPO_CHANCE);
  }

  asOrnament(before: BeatEvidence): number {
    return this.ornament + Math.min(OVERSPREAD, this.lateness(before));
  }

  asJoined(chord: BeatEvidence): number {
    return this.joined + OVERSPREAD * this.lateness(chord);
  }

  private lateness(after: BeatEvidence): number {
    return Math.max(0, (this.evidence.attack.time - after.attack.time) / SPREAD - 1);
  }
}

/** Most scores begin on a downbeat, or with a pickup of a beat at most. */
export function openingCost(place: number, { beats }: Count): number {
  if (place === 0 || beats === 1) return 0;
  const lead = beats * STEPS - place;
  if (lead < STEPS || (lead === STEPS && beats > 2)) return COSTS.pickup;
  return COSTS.oddOpening;
}

export function endingCost(place: number): number {
  return place === 0 ? 0 : COSTS.weakEnding;
}

/** For an attack that comes so many standard deviations late. */
export function timingCost(late: number): number {
  const beyond = Math.abs(late) - COSTS.strayFrom;
  return beyond < 0
    ? (late * late) / 2
    : (COSTS.strayFrom * COSTS.strayFrom) / 2 + beyond * (late > 0 ? COSTS.late : COSTS.early);
}

/** For a stride from a step of the beat, after the stride `before`. */
export function rhythmCost(from: number, stride: number, before: number): number {
  const to = from + stride;
  const mixed =
    from > 0 && to < STEPS && (from % 3 === 0) !== (to % 3 === 0) && stride !== 4 && stride !== 2 && stride !== 1;
  return (stride === before ? 0 : COSTS.newStride) + (mixed ? COSTS.mixedStride : 0);
}
