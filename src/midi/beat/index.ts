// Finds the beat of music that was played without a click. docs/free-playing.md tells how.
import { isNonEmpty, type NonEmpty } from "../../model/collections.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { Fraction } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import { mod } from "../../model/pitch.ts";
import { tracksNamed } from "../players/select.ts";
import { retimed } from "../read/retime.ts";
import type { Sequence } from "../read/sequence.ts";
import type { Ticked } from "../read/timed.ts";
import type { TempoMark } from "../transcribe/conductor/tempo.ts";
import { QUARTER } from "../transcribe/notes.ts";
import { STEPS } from "./answers.ts";
import { barsFrom, beatLength, countOf, type FoundBar, signatureOf, type TimeSignature } from "./bars.ts";
import type { BeatEvidence } from "./costs.ts";
import { doubtsOf } from "./doubts.ts";
import { follow } from "./follow.ts";
import { isPlayedFreely } from "./free.ts";
import { marksOf, notchFor } from "./marks.ts";
import { footingsOf, shifted } from "./phase.ts";
import { playingOf, secondsIn } from "./playing.ts";
import { evidenceOf } from "./search.ts";
import type { Gait } from "./sections.ts";
import { checkTaps, type Taps, tapsAmong } from "./taps.ts";
import { clockOf, momentsOf, warpOf } from "./warp.ts";

export interface BeatControls {
  readonly metre?: string;
  readonly pickup?: string;
  /** Roughly how many beats a minute were played. */
  readonly tempo?: number;
  /** Tapped beats: a track's name or number, or times in seconds. */
  readonly beats?: string | readonly number[];
  /** Those of the times that begin a bar. */
  readonly downbeats?: readonly number[];
}

/** What was found. Its times are in units, as are those of the sequence that goes with it. */
export interface Pulse {
  readonly from: "music" | "taps";
  /** Such as "6/8" and "dotted quarter = 60". */
  readonly metre: string;
  readonly tempo: string;
  readonly runnerUp?: { readonly metre: string; readonly tempo: string };
  readonly marks: readonly TempoMark[];
  readonly doubts: readonly { readonly at: number; readonly end: number }[];
}

/** Fine enough that no ornament is taken to be on a grid by chance. */
const TICKS_PER_QUARTER = 3840;
const VALUE_NAMES = ["whole", "half", "quarter", "eighth", "16th", "32nd"];

/** The sequence with its ticks on the beats that were played; nothing if it keeps to its own. */
export function followBeat(
  sequence: Sequence,
  controls: BeatControls,
): { sequence: Sequence; pulse: Pulse } | undefined {
  if (controls.beats === undefined && !isPlayedFreely(sequence)) return undefined;
  const seconds = secondsIn(sequence);
  const { tracks, taps } = withoutTaps(sequence, controls, seconds);
  const [beats, unit] = controls.metre?.split("/").map(Number) ?? [];
  const asked = beats && unit ? { beats, unit } : undefined;
  const known = { count: asked && countOf(asked), period: controls.tempo && 60 / controls.tempo };
  const evidence = evidenceOf(playingOf(tracks, seconds), known, taps);
  if (!isNonEmpty(evidence)) return undefined;
  const { bars, start } = barsFor(evidence, asked, controls.pickup);
  checkLimit("bars", bars.length);
  const moments = momentsOf(bars);
  const warp = warpOf(moments);
  const ticks = (at: number): number => Math.max(0, at - start) * TICKS_PER_QUARTER;
  const units = (at: number): number => Math.max(0, at - start * QUARTER);
  const marks = marksOf(bars, clockOf(moments));
  const move = (tick: number): number => ticks(warp(seconds(tick)));
  const graceEnds = new Map(
    moments.flatMap(({ graces }) => graces.map(({ time, release }) => [ticks(warp(time)), ticks(warp(release))])),
  );
  const moved = retimed({ ...sequence, tracks }, move);
  return {
    sequence: {
      ...moved,
      tracks: moved.tracks.map((track) => ({
        ...track,
        notes: track.notes.map((note) => ({ ...note, end: Math.min(note.end, graceEnds.get(note.tick) ?? Infinity) })),
      })),
      ticksPerQuarter: TICKS_PER_QUARTER,
      tempos: moments.map(({ first, rate }, index) => ({ tick: index && ticks(warp(first)), value: 60 * rate })),
      metres: signatures(bars, start > 0, ticks),
    },
    pulse: {
      from: taps ? "taps" : "music",
      ...gaitsOf(evidence, marks[0], asked),
      marks: marks.map((mark) => ({ ...mark, at: units(mark.at) })),
      doubts: doubtsOf(bars).map(({ at, end }) => ({ at: units(at), end: units(end) })),
    },
  };
}

function withoutTaps(
  sequence: Sequence,
  { beats, downbeats }: BeatControls,
  seconds: (tick: number) => number,
): Pick<Sequence, "tracks"> & { taps?: Taps } {
  if (beats === undefined) return { tracks: sequence.tracks };
  const tapped = typeof beats === "string" ? tracksNamed(sequence, beats) : [];
  const tracks = sequence.tracks.filter((track) => !tapped.includes(track));
  if (tracks.length === 0 && tapped.length > 0) {
    throw new LyscoreError(`track "${beats}" cannot be the tapped beats: no other track has notes.`, {
      code: "bad-option",
    });
  }
  const taps =
    typeof beats === "string"
      ? tapsAmong(playingOf(tapped, seconds).attacks)
      : { beats, downbeats: new Set(downbeats) };
  checkTaps(taps.beats);
  return { tracks, taps };
}

/** The bars, and the time in the first at which the score starts. */
function barsFor(
  evidence: NonEmpty<BeatEvidence>,
  asked: TimeSignature | undefined,
  pickup: string | undefined,
): { bars: FoundBar[]; start: number } {
  const footings = footingsOf(evidence, { strict: asked !== undefined });
  const found = barsFrom(footings, asked);
  if (pickup === undefined) return { bars: found, start: startOf(found) };
  const { count } = evidence[0].section;
  const beat = beatLength(count, asked);
  const start = mod(-4 * Fraction.parse(pickup).toNumber(), count.beats * beat);
  // Where there is to be no pickup, a piece may still begin with a rest, but not with what was found to be a pickup.
  if (start === startOf(found)) return { bars: found, start };
  const opening = Math.min(count.beats * STEPS - 1, Math.round((start / beat) * STEPS));
  const inWholeBars = asked ? footings : follow(evidence, { strict: true });
  return { bars: barsFrom(shifted(inWholeBars, opening), asked), start };
}

/** A first bar that is silent for half its length is a pickup. */
function startOf([first, second]: readonly FoundBar[]): number {
  const at = first?.footings[0]?.at ?? 0;
  if (!first || !second || 2 * at < first.end) return 0;
  return Number.isInteger(4 * at) ? at : Math.floor(at / first.beat) * first.beat;
}

/** After a pickup the metre is stated again, as notation programs do. */
function signatures(
  bars: readonly FoundBar[],
  hasPickup: boolean,
  ticks: (at: number) => number,
): Ticked<TimeSignature>[] {
  return bars.flatMap(({ at, signature }, index) => {
    const before = bars[index - 1]?.signature;
    const isNew = before?.beats !== signature.beats || before.unit !== signature.unit;
    return isNew || (hasPickup && index === 1) ? [{ tick: ticks(at), value: signature }] : [];
  });
}

/** The metre and tempo of the opening, in words, and those that came second. */
function gaitsOf(
  [{ section }]: NonEmpty<BeatEvidence>,
  mark: TempoMark | undefined,
  asked: TimeSignature | undefined,
): Pick<Pulse, "metre" | "tempo" | "runnerUp"> {
  const named = ({ count, period }: Gait, quartersPerMinute?: number): { metre: string; tempo: string } => {
    const { beats, unit } = signatureOf(count, asked);
    const beat = beatLength(count, asked);
    const value = `${count.compound ? "dotted " : ""}${VALUE_NAMES[2 - Math.floor(Math.log2(beat))] ?? "breve"}`;
    const speed = notchFor(quartersPerMinute ? quartersPerMinute / beat : 60 / period);
    return { metre: `${beats}/${unit}`, tempo: `${value} = ${speed}` };
  };
  return { ...named(section, mark?.quartersPerMinute), ...(section.runnerUp && { runnerUp: named(section.runnerUp) }) };
}
