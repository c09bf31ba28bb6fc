// Finds a steady tempo that is not the file's. Times are in the file's ticks.
import { best, isNonEmpty, lastOf, type NonEmpty, sum } from "../../model/collections.ts";
import { meanOf } from "../transcribe/notes.ts";
import { fitTo, type Impulse, offGrid, strongestPlace, weightOn } from "./phase.ts";

/** Points `period` apart, one of which is `origin`. */
export interface Lattice {
  readonly origin: number;
  readonly period: number;
}

const FEWEST_ONSETS = 16;
/** The search begins with so many onsets, and the result is checked on stretches of as many. */
const OPENING = 40;
/** The range of the time between two points, in seconds. */
const PERIODS = { shortest: 0.08, longest: 1.6 };
/** Neighbouring rates in the search drift apart by this share of a period over the opening. */
const DRIFT = 0.15;
const MOST_RATES = 10_000;
const MOST_TRIES = 6;
/** The least pull of all onsets, and of nearly every stretch of them. */
const PULL = { whole: 0.6, stretch: 0.25 };
const MOST_LOOSE_STRETCHES = 0.05;
/** Chance gives n onsets a pull of r once in exp(n·r²) tries. */
const BEYOND_CHANCE = 13;
/** A tempo is the likelier the nearer it is to this many beats a minute. */
const USUAL_TEMPO = 105;
/** What it costs, in the logarithm of an accent's strength, to be an octave away from the usual or the asked tempo. */
const AN_OCTAVE_OFF = { usual: 1.5, asked: 20 };
/** Beats divide in three less often. */
const IN_THREE = 0.1;

/** The widest even grid that all the onsets keep to. `second` is in ticks. */
export function findLattice(impulses: readonly Impulse[], second: number): Lattice | undefined {
  const onsets = impulses.filter(({ tick }, index) => tick - (impulses[index - 1]?.tick ?? -Infinity) > second / 25);
  const opening = onsets.slice(0, OPENING);
  if (!isNonEmpty(opening) || onsets.length < FEWEST_ONSETS) return undefined;
  for (const period of likelyPeriods(opening, second).slice(0, MOST_TRIES)) {
    let lattice: Lattice = { period, origin: fitTo(opening, period).lag };
    for (let count = OPENING; count < 2 * onsets.length || count === OPENING; count = Math.ceil(1.5 * count)) {
      lattice = refined(lattice, onsets.slice(0, count));
    }
    if (holdsThroughout(lattice, onsets)) return lattice;
  }
  return undefined;
}

/** The periods at which the opening's pull has a peak, the longest first. */
function likelyPeriods(opening: NonEmpty<Impulse>, second: number): number[] {
  const slowest = 1 / (PERIODS.longest * second);
  const step = DRIFT / (lastOf(opening).tick - opening[0].tick);
  const length = Math.min(MOST_RATES, Math.floor((1 / (PERIODS.shortest * second) - slowest) / step));
  const pulls = pullsOf(opening, slowest, step, Math.max(0, length));
  const periods: number[] = [];
  pulls.forEach((pull, index) => {
    const isPeak = pull >= PULL.whole && pull >= Math.max(pulls[index - 1] ?? 0, pulls[index + 1] ?? 0);
    if (isPeak) periods.push(1 / (slowest + index * step));
  });
  return periods;
}

/** The pull at `count` rates, `step` apart. From each rate to the next, an onset's phase turns by the same angle. */
function pullsOf(onsets: readonly Impulse[], slowest: number, step: number, count: number): Float64Array {
  const cosines = new Float64Array(count);
  const sines = new Float64Array(count);
  for (const { tick } of onsets) {
    const turn = { cosine: Math.cos(2 * Math.PI * tick * step), sine: Math.sin(2 * Math.PI * tick * step) };
    let cosine = Math.cos(2 * Math.PI * tick * slowest);
    let sine = Math.sin(2 * Math.PI * tick * slowest);
    for (let index = 0; index < count; index++) {
      cosines[index]! += cosine;
      sines[index]! += sine;
      const turned = cosine * turn.cosine - sine * turn.sine;
      sine = sine * turn.cosine + cosine * turn.sine;
      cosine = turned;
    }
  }
  return cosines.map((cosine, index) => Math.hypot(cosine, sines[index]!) / onsets.length);
}

/** The least-squares line through the onsets that lie near the lattice. */
function refined(lattice: Lattice, onsets: readonly Impulse[]): Lattice {
  const { origin, period } = lattice;
  const near = onsets.filter(({ tick }) => Math.abs(offGrid(tick - origin, period)) < period / 5);
  const placeOf = ({ tick }: Impulse): number => Math.round((tick - origin) / period);
  const meanTick = meanOf(near, ({ tick }) => tick);
  const meanPlace = meanOf(near, placeOf);
  const slope =
    meanOf(near, (onset) => (onset.tick - meanTick) * (placeOf(onset) - meanPlace)) /
    meanOf(near, (onset) => (placeOf(onset) - meanPlace) ** 2);
  return slope > 0 ? { period: slope, origin: meanTick - slope * meanPlace } : lattice;
}

function holdsThroughout({ origin, period }: Lattice, onsets: readonly Impulse[]): boolean {
  const pullOf = (some: readonly Impulse[]): number =>
    meanOf(some, ({ tick }) => Math.cos((2 * Math.PI * (tick - origin)) / period));
  const stretches = Array.from({ length: Math.ceil(onsets.length / OPENING) }, (_, index) => {
    const end = Math.min(OPENING * (index + 1), onsets.length);
    return onsets.slice(Math.max(0, end - OPENING), end);
  });
  const loose = stretches.filter((stretch) => pullOf(stretch) < PULL.stretch);
  const least = Math.max(PULL.whole, Math.sqrt(BEYOND_CHANCE / onsets.length));
  return pullOf(onsets) >= least && loose.length <= MOST_LOOSE_STRETCHES * stretches.length;
}

/** How many times its share of the weight falls on a beat. */
export function accentOf(impulses: readonly Impulse[], beat: Lattice, step: number): number {
  const share = weightOn(impulses, beat.origin, beat.period, 4 * step) / sum(impulses.map(({ weight }) => weight));
  return (share * beat.period) / step;
}

/** The beat: a number of the lattice's steps that carries the accents, at a likely tempo or near the `asked` one. */
export function beatOn(
  impulses: readonly Impulse[],
  { origin, period: step }: Lattice,
  { minute, dotted, asked }: { minute: number; dotted: boolean; asked?: number },
): Lattice | undefined {
  const first = impulses[0]?.tick ?? 0;
  const usual = first - offGrid(first - origin, step);
  const beats = (dotted ? [1, 3, 6, 12] : [0.5, 1, 2, 3, 4, 6, 8]).map((steps) => {
    const period = steps * step;
    const start = steps > 1 ? strongestPlace(impulses, { usual, favour: 1.2, step, period }) : usual;
    const beat = { origin: start, period };
    const accent = steps > 1 ? accentOf(impulses, beat, step) : 1;
    const distance = Math.log2(minute / period / (asked ?? USUAL_TEMPO)) ** 2;
    const strangeness = AN_OCTAVE_OFF[asked ? "asked" : "usual"] * distance + (steps % 3 || dotted ? 0 : IN_THREE);
    return { beat, likelihood: Math.log(accent || 1) - strangeness };
  });
  return best(beats, ({ likelihood }) => likelihood)?.beat;
}
