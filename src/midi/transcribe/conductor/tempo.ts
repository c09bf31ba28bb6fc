import { isNonEmpty, lastOf, type NonEmpty, runs, sum } from "../../../model/collections.ts";
import type { Metronome } from "../../../model/marks.ts";
import { beatsOf } from "../../../model/metre.ts";
import { exactValue, QUARTER, valueLength } from "../../../model/value.ts";
import { beginTogether } from "../notes.ts";
import { type Frame, type Frames, frameAt, nearestBeat } from "./bars.ts";

/** A stretch at one speed, in quarters a minute. */
export interface Speed {
  readonly at: number;
  readonly end: number;
  readonly tempo: number;
}

export interface TempoMark {
  readonly at: number;
  readonly text?: string;
  readonly metronome?: Metronome;
  readonly quartersPerMinute: number;
}

/** Tempos that differ by less are the same to a player. */
const SAME = 1.035;
/** A change by this much is meant, and is not the give and take of a performance. */
const MEANT = 1.12;
/** A gradual change is marked if it comes to this much, in at least so many steps. */
const NOTICED = 1.1;
const STEPS_IN_A_RAMP = 3;
/** A tempo that wanders is averaged over so many bars. */
const PHRASE = 4;
/** In beats a minute. */
const SLOWEST_BEAT = 40;

function ratio(a: number, b: number): number {
  return Math.max(a / b, b / a);
}

/** The marks that a player needs: a metronome mark where a new tempo holds, and words where it moves. */
export function thinTempos(speeds: readonly Speed[], frames: Frames): TempoMark[] {
  const barsIn = ({ at, end }: Speed): number => (end - at) / frameAt(frames, at).span.length;
  const steps = plateaus(speeds);
  const holds = (step: Speed, index: number): boolean => {
    const jumps = [steps[index - 1], steps[index + 1]].every(
      (other) => !other || ratio(other.tempo, step.tempo) > MEANT,
    );
    return barsIn(step) >= (jumps ? 1 : 2) || steps.length === 1;
  };
  const marks: TempoMark[] = [];
  let printed: number | undefined;
  let moved = false;
  const state = ({ at, tempo }: Speed, tolerance: number): void => {
    const quartersPerMinute = Math.round(tempo * 100) / 100;
    if (!printed || ratio(tempo, printed) > tolerance) {
      marks.push({ at, metronome: metronomeFor(tempo, frameAt(frames, at)), quartersPerMinute });
      printed = tempo;
    } else if (moved) marks.push({ at, text: "a tempo", quartersPerMinute });
    moved = false;
  };
  const move = (leg: NonEmpty<Speed>): void => {
    const [first, ...rest] = leg;
    const opening = !printed;
    if (opening) state(first, SAME);
    const from = moved || !printed ? first.tempo : printed;
    const to = lastOf(leg).tempo;
    if (ratio(from, to) < NOTICED) return;
    const { at, tempo } = average(opening && isNonEmpty(rest) ? rest : leg);
    marks.push({ at, text: to > first.tempo ? "accel." : "rit.", quartersPerMinute: Math.round(tempo) });
    moved = true;
  };
  const held = new Set(steps.filter(holds));
  for (const run of runs(steps, (a, b) => !held.has(a) && !held.has(b))) {
    const whole = average(run);
    const legs = legsOf(run);
    if (held.has(run[0])) state(whole, SAME);
    else if (run.length >= STEPS_IN_A_RAMP * legs.length) for (const leg of legs) move(leg);
    else if (barsIn(whole) >= PHRASE) for (const phrase of phrases(run, frames)) state(phrase, MEANT);
    else if (!printed) state(whole, SAME);
  }
  const placed = marks.map((mark) => ({ ...mark, at: nearestBeat(frames, mark.at) }));
  // Of the marks on one beat, the last metronome mark is the one that holds.
  const kept = runs(placed, beginTogether).map((run) => run.findLast(({ metronome }) => metronome) ?? run[0]);
  return kept.filter(({ at }) => at < lastOf(frames).end);
}

function plateaus(speeds: readonly Speed[]): Speed[] {
  let first: Speed | undefined;
  return runs(speeds, (before, speed) => {
    first ??= before;
    if (ratio(speed.tempo, first.tempo) < SAME) return true;
    first = speed;
    return false;
  }).map(average);
}

function average(speeds: NonEmpty<Speed>): Speed {
  const { at } = speeds[0];
  const { end } = lastOf(speeds);
  return { at, end, tempo: (end - at) / sum(speeds.map((speed) => (speed.end - speed.at) / speed.tempo)) };
}

/** Cuts wherever getting faster turns into getting slower, or the reverse. */
function legsOf(steps: readonly Speed[]): NonEmpty<Speed>[] {
  let way = 0;
  return runs(steps, (a, b) => {
    const turns = way * (b.tempo - a.tempo) < 0;
    way = turns ? 0 : b.tempo - a.tempo;
    return !turns;
  });
}

function phrases(steps: NonEmpty<Speed>, frames: Frames): Speed[] {
  let start = frameAt(frames, steps[0].at);
  return runs(steps, (_, { at }) => {
    if (at < start.at + PHRASE * start.span.length || lastOf(steps).end < at + 2 * start.span.length) return true;
    start = frameAt(frames, at);
    return false;
  }).map(average);
}

/** Counted in the metre's beats, but for a slow 3/8, which is counted in eighths. */
function metronomeFor(tempo: number, { metre }: Frame): Metronome {
  const [first, ...others] = beatsOf(metre);
  const beat = (first && others.every((other) => other.eq(first)) && exactValue(first, 1)) || QUARTER;
  const perMinute = (unit: typeof beat): number => tempo / 4 / valueLength(unit).toNumber();
  const unit = perMinute(beat) < SLOWEST_BEAT ? { log: beat.log + 1, dots: 0 } : beat;
  return { unit, equals: `${Math.max(1, Math.round(perMinute(unit)))}` };
}
