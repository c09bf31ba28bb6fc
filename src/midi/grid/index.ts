// Finds the grid that a sequence was made on, where that is not the file's own.
import { DEFAULT_TEMPO } from "../../arrange/play/tempo.ts";
import type { MidiControls } from "../../instruments/midi-controls.ts";
import { beatsOf, simpleMetre } from "../../model/metre.ts";
import { tracksNamed } from "../players/select.ts";
import { retimed, retimedTrack } from "../read/retime.ts";
import type { Sequence, Track } from "../read/sequence.ts";
import { byTick } from "../read/timed.ts";
import { concatenated } from "../transcribe/notes.ts";
import { findLag, fitTo, type Impulse, impulsesOf, offGrid, strongestPlace, weightOn } from "./phase.ts";
import { accentOf, beatOn, findLattice, type Lattice } from "./steady.ts";

export interface FoundGrid {
  /** With its first bar line at tick 0, at its true tempo, and with no track late. */
  readonly sequence: Sequence;
  /** The file's tick at which that bar line stands. */
  readonly offset: number;
  /** In beats a minute, where it is not the file's. */
  readonly tempo?: number;
}

/** The opening metre, in ticks. */
interface BarShape {
  readonly beat: number;
  readonly beats: number;
  readonly dotted: boolean;
}

const FEWEST_ONSETS = 8;
/** So many onsets, spread over a track or a piece, show its lag as well as all would. */
const SAMPLE = 400;
/** Playing may lag by so many milliseconds and still be on the grid. A quantised track is moved by any amount. */
const LEAST_LAG = 15;
/** A track is quantised if this share of its onsets has one lag to the tick. */
const QUANTISED = 0.6;
/** As a share of a quarter. A track that is later is syncopated, and for a piece that is further off the file's bars say little. */
const MOST_DELAY = 1 / 8;
const NEAR_THE_BAR_LINE = 1 / 8;
/** With this pull, the file's beat is the music's. Every other beat of 80 a minute falls on one of an untouched 120. */
const HEARD_BEAT = { chosen: 0.25, untouched: 0.55 };
/** How many times its weight counts: the nearest beat, the nearest downbeat, and the file's own tempo. */
const FAVOUR = { beat: 1.5, downbeat: 1.5, tempo: 1.15 };
/** Music that is a whole number of steps off has less than this share of a true beat's weight on the file's beats. */
const DESERTED = 0.2;
const SAME_TEMPO = 0.01;

export function findGrid(source: Sequence, controls: MidiControls): FoundGrid {
  // Taps are times in the file as it stands.
  if (controls.beats !== undefined) return { sequence: source, offset: 0 };
  const { ticksPerQuarter: quarter } = source;
  const impulses = concatenated(source.tracks.map((track) => impulsesOf(track, quarter))).sort(byTick);
  const shape = shapeOf(source, controls);
  const steady = steadyBeat(source, impulses, shape, controls);
  const found = steady ? firstBarLine(impulses, steady, shape) : offsetOf(source, impulses, shape);
  const { offset = found } = controls;
  const tempo = steady && (fileTempo(source) * quarter) / steady.period;
  const moved = steady ? stretched(source, offset, shape.beat / steady.period) : shifted(source, offset);
  return { sequence: withoutDelays(moved, controls, offset === found), offset, tempo };
}

function shapeOf({ metres, ticksPerQuarter }: Sequence, { metre }: MidiControls): BarShape {
  const stated = metres[0]?.value ?? { beats: 4, unit: 4 };
  const [count = stated.beats, unit = stated.unit] = metre?.split("/").map(Number) ?? [];
  const lengths = beatsOf(simpleMetre(count, unit));
  const even = lengths.every((length, index) => length.eq(lengths[index - 1] ?? length)) ? lengths[0] : undefined;
  const beat = even?.toNumber() ?? 1 / unit;
  return { beat: 4 * ticksPerQuarter * beat, beats: Math.round(count / unit / beat), dotted: even?.n === 3 };
}

/** In quarters a minute. */
function fileTempo({ tempos }: Sequence): number {
  return tempos[0]?.value ?? DEFAULT_TEMPO;
}

function sampleOf(impulses: readonly Impulse[]): readonly Impulse[] {
  // Runs of neighbours, since every n-th onset could be the same place in each bar.
  const run = 20;
  const stride = run * Math.ceil(impulses.length / SAMPLE);
  return stride === run ? impulses : impulses.filter((_, index) => index % stride < run);
}

/** The beat of music that keeps one tempo, which is not the file's one tempo. */
function steadyBeat(
  sequence: Sequence,
  impulses: readonly Impulse[],
  { beat, dotted }: BarShape,
  { tempo: asked }: MidiControls,
): Lattice | undefined {
  const { tempos, metres, ticksPerQuarter: quarter } = sequence;
  const tempo = fileTempo(sequence);
  const differs = (a: number, b: number): boolean => Math.abs(a / b - 1) > SAME_TEMPO;
  const mapped = tempos.some(({ value }) => differs(value, tempo)) || metres.some(({ tick }) => tick > 0);
  const minute = tempo * quarter;
  if (mapped || (asked && !differs(asked, minute / beat))) return undefined;
  if (!asked && keepsToFile(sequence, sampleOf(impulses), beat)) return undefined;
  const lattice = findLattice(impulses, minute / 60);
  const found = lattice && beatOn(impulses, lattice, { minute, dotted, asked });
  if (!found) return undefined;
  // Two grids agree if they part by less than a quarter of a step in the whole piece.
  const agree = (period: number, step: number): boolean =>
    Math.abs(offGrid(period, step)) * (sequence.end / period) < lattice.period / 4;
  if (!differs(found.period, beat) && agree(beat, found.period)) return undefined;
  if (asked || !(agree(beat, lattice.period) || agree(lattice.period, beat))) return found;
  // The file's beat lies on the same lattice. It stands if it divides in halves, or has accents as clear.
  const halvings = Math.log2(beat / lattice.period);
  const own = accentOf(impulses, { origin: offGrid(lattice.origin, lattice.period), period: beat }, lattice.period);
  const clearer = accentOf(impulses, found, lattice.period) > FAVOUR.tempo * Math.max(1, own);
  return clearer && Math.abs(offGrid(halvings, 1)) > SAME_TEMPO ? found : undefined;
}

/** The sequencer's untouched tempo must be heard in the notes. One that someone has set need only fit them. */
function keepsToFile(sequence: Sequence, impulses: readonly Impulse[], beat: number): boolean {
  const { ticksPerQuarter: quarter } = sequence;
  const untouched = fileTempo(sequence) === DEFAULT_TEMPO;
  const divisions = untouched ? [1] : [1, 2, 3, 4];
  const periods = [beat, ...divisions.map((parts) => quarter / parts)];
  const least = Math.max(untouched ? HEARD_BEAT.untouched : HEARD_BEAT.chosen, 2 / Math.sqrt(impulses.length));
  return periods.some((period) => fitTo(impulses, period).pull >= least);
}

/** The last downbeat that is not after the first note. The first note's beat is the likeliest, or else `likely`. */
function firstBarLine(
  impulses: readonly Impulse[],
  { origin, period }: Lattice,
  { beats }: BarShape,
  likely?: number,
): number {
  const first = impulses[0]?.tick ?? 0;
  const bar = beats * period;
  const usual = likely ?? first - offGrid(first - origin, period);
  const downbeat = strongestPlace(impulses, { usual, favour: FAVOUR.downbeat, step: period, period: bar });
  return Math.round(downbeat - bar * Math.ceil((downbeat - first - period / 8) / bar));
}

/** By how many ticks the music as a whole stands behind the file's grid. */
function offsetOf(sequence: Sequence, impulses: readonly Impulse[], shape: BarShape): number {
  const { ticksPerQuarter: quarter, metres } = sequence;
  const sample = sampleOf(impulses);
  const fit = impulses.length >= FEWEST_ONSETS ? findLag(sample, quarter) : undefined;
  const first = impulses[0]?.tick ?? 0;
  if (!fit) return 0;
  const lag = isLate(sample, fit, sequence) ? fit.lag : 0;
  const place = strongestPlace(sample, { usual: lag, favour: FAVOUR.beat, step: fit.step, period: quarter });
  const weightAt = (origin: number): number => weightOn(sample, origin, quarter, quarter);
  const plainQuarters = !shape.dotted && metres.every(({ value }) => value.unit <= 4);
  const deserted = first > 0 && impulses.length >= 4 * FEWEST_ONSETS && weightAt(lag) < DESERTED * weightAt(place);
  const offset = plainQuarters && (deserted || lag !== 0) ? Math.round(offGrid(place, quarter)) : lag;
  if (offset === 0) return 0;
  const bar = shape.beats * shape.beat;
  const near = Math.abs(offset) <= NEAR_THE_BAR_LINE * quarter;
  const sought = plainQuarters && metres.length <= 1;
  const barLine = sought
    ? firstBarLine(impulses, { origin: offset, period: shape.beat }, shape, near ? offset : undefined)
    : offset;
  // Silent bars at the start stay, so that the bars keep the sequencer's numbers.
  const earliest = barLine - bar * Math.round(barLine / bar);
  return earliest > first + quarter / 8 ? earliest - bar : earliest;
}

function isLate(
  impulses: readonly Impulse[],
  { lag, step }: { lag: number; step: number },
  sequence: Sequence,
): boolean {
  const milliseconds = (60_000 * Math.abs(lag)) / sequence.ticksPerQuarter / fileTempo(sequence);
  const exact = impulses.filter(({ tick }) => Math.abs(offGrid(tick - lag, step)) < 1);
  return milliseconds >= LEAST_LAG || (lag !== 0 && exact.length >= QUANTISED * impulses.length);
}

function shifted(sequence: Sequence, offset: number): Sequence {
  if (offset === 0) return sequence;
  const { ticksPerQuarter: quarter } = sequence;
  const move = (tick: number): number => Math.max(0, tick - offset);
  // A change of metre that stands on the file's grid was set there by hand, and moves by whole beats alone.
  const metres = sequence.metres.map(({ tick, value }) => {
    const byHand = tick % (quarter / 2) === 0 && offset % (quarter / 2) !== 0;
    return { tick: tick && move(byHand ? tick + offGrid(offset, quarter) : tick), value };
  });
  const tempos = sequence.tempos.map(({ tick, value }) => ({ tick: tick && move(tick), value }));
  return { ...retimed(sequence, move), metres, tempos };
}

function stretched(sequence: Sequence, offset: number, factor: number): Sequence {
  return {
    ...retimed(sequence, (tick) => Math.max(0, Math.round((tick - offset) * factor))),
    tempos: [{ tick: 0, value: fileTempo(sequence) * factor }],
    metres: sequence.metres,
  };
}

/** Sequencers' users move a track by some ticks, for an echo or for a sound that speaks late. */
function withoutDelays(sequence: Sequence, { tracks: entries = {} }: MidiControls, seek: boolean): Sequence {
  const asked = new Map(
    Object.entries(entries).flatMap(([entry, { delay }]) =>
      delay === undefined ? [] : tracksNamed(sequence, entry).map((track) => [track, delay] as const),
    ),
  );
  const tracks = sequence.tracks.map((track) => {
    const delay = asked.get(track) ?? (seek ? delayOf(track, sequence) : 0);
    return delay ? { ...retimedTrack(track, (tick) => Math.max(0, tick - delay)), delay } : track;
  });
  return { ...sequence, tracks };
}

function delayOf(track: Track, sequence: Sequence): number {
  const { ticksPerQuarter: quarter } = sequence;
  const onSixteenths = track.notes.filter(({ tick }) => (4 * tick) % quarter === 0);
  if (2 * onSixteenths.length >= track.notes.length) return 0;
  const sample = sampleOf(impulsesOf(track, quarter));
  const fit = sample.length >= FEWEST_ONSETS ? findLag(sample, quarter) : undefined;
  return fit && Math.abs(fit.lag) < MOST_DELAY * quarter && isLate(sample, fit, sequence) ? fit.lag : 0;
}
