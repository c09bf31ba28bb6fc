import { best, runs } from "../../../model/collections.ts";
import { beatAt, type Frame, frameAt, nearestBeat } from "../conductor/bars.ts";
import { lastBy, lastEnd, mean, type PlacedNote, type Played, quantile, WHOLE } from "../notes.ts";
import type { StaffRhythm } from "./grid.ts";
import { canFollow, complexity, type GridPoint, pointsAround, sameCell, type Vocabulary } from "./points.ts";
import { isDotted, isPlain, spanEnd } from "./span.ts";

/** The notes that begin at one point. */
export interface GridChord {
  readonly at: number;
  readonly point: GridPoint;
  readonly graces: readonly Played[];
  readonly notes: readonly Played[];
}

/** The shares of their written lengths for which a line's notes are mostly held. */
interface Gate {
  readonly low: number;
  readonly high: number;
}

/** In milliseconds. */
const LONGEST_GRACE = 100;
const REST = 1;
const TIED = 1;

export function gather(notes: readonly Played[], points: readonly GridPoint[]): GridChord[] {
  const pairs = notes.map((note, index) => ({ note, point: points[index]! }));
  let current = points[0]!;
  const together = (_: unknown, { point }: { point: GridPoint }): boolean => {
    if (point.at === current.at || !canFollow(current, point)) return true;
    current = point;
    return false;
  };
  return runs(pairs, together).map((run) => {
    const { point } = run[0]!;
    const last = run.at(-1)!.note;
    const isGrace = ({ at, end, pace }: Played): boolean =>
      end > at && end - at < LONGEST_GRACE * pace && end - last.at < (end - at) / 2 && last.end - last.at > end - at;
    const all = run.map(({ note }) => note);
    return { at: point.at, point, graces: all.filter(isGrace), notes: all.filter((note) => !isGrace(note)) };
  });
}

/** Gives each note the end that best explains how long it was held. */
export function placeEnds(onsets: readonly GridChord[], line: StaffRhythm, frames: readonly Frame[]): PlacedNote[] {
  const gate = gateOf(onsets, line.timing.exact);
  return onsets.flatMap(({ at, graces, notes }, index) => {
    const held = notes.filter((note) => heldFor(note) > 0).sort((a, b) => heldFor(a) - heldFor(b));
    const placed = runs(held, (a, b) => heldFor(a) * gate.high >= heldFor(b) * gate.low).flatMap((chord) => {
      const end = endFor(chord, index, { onsets, gate, frames, vocabulary: line.vocabulary });
      return chord.map((played) => place(played, at, end));
    });
    const lengthless = notes.filter((note) => heldFor(note) <= 0);
    return [
      ...graces.map((played) => place(played, at, at)),
      ...placed,
      ...lengthless.map((played) => place(played, at, placed[0]?.end ?? untilNext(onsets, index, frames))),
    ];
  });
}

function place(played: Played, at: number, end: number): PlacedNote {
  return { at, end, key: played.key, played, staccato: false };
}

export function heldFor({ at, end }: Played): number {
  return end - at;
}

/** Learnt from the notes that last about until the next one. */
function gateOf(onsets: readonly GridChord[], exact: boolean): Gate {
  const shares = onsets
    .slice(0, -1)
    .flatMap(({ at, notes }, index) => notes.map((note) => heldFor(note) / (onsets[index + 1]!.at - at)))
    .filter((share) => share > 0.77 && share < 1.2);
  if (shares.length < 8) return exact && shares.every((share) => share > 0.94) ? gate(0.94, 1) : gate(0.86, 1.03);
  return gate(quantile(shares, 0.08)!, quantile(shares, 0.92)!);
}

function gate(low: number, high: number): Gate {
  const margin = 0.01 + (high - low) / 8;
  return { low: Math.min(low, 1) - margin, high: Math.max(high + margin, 1.005) };
}

interface Phrasing {
  readonly onsets: readonly GridChord[];
  readonly gate: Gate;
  readonly frames: readonly Frame[];
  readonly vocabulary: Vocabulary;
}

function endFor(chord: readonly Played[], index: number, context: Phrasing): number {
  const { onsets, gate } = context;
  const { at } = onsets[index]!;
  const next = onsets[index + 1];
  const misfit = (end: number): number => mean(chord.map((note) => gateCost(note, end - at, gate)));
  if (next && misfit(next.at) === 0) return next.at;
  const held = mean(chord.map(heldFor));
  const { pace } = chord[0]!;
  const targets = [at + held / gate.high, at + held / gate.low + 1];
  const cost = (point: GridPoint): number => {
    const before = lastBy(onsets, point.at);
    const last = onsets[before]!.at;
    const following = onsets[before + 1]?.at;
    const silence = last === point.at ? 0 : REST + complexity(point, last, following) + offBeat(point);
    return misfit(point.at) + silence + (isOneValue(point.at - at) || point.cell ? 0 : TIED);
  };
  // Notes that did not overlap when played do not when written, however far the grid has moved them.
  const latest = next && lastEnd(chord) <= next.notes[0]!.at ? next.at : Infinity;
  const ends = targets
    .flatMap((target) => endsAround(Math.min(target, latest), pace, context))
    .filter((point) => point.at > at && point.at <= latest);
  return best(ends, (point) => -cost(point))?.at ?? frameAt(context.frames, at).end;
}

/** A note tends to end on a strong beat. */
function offBeat({ step }: GridPoint): number {
  return 0.3 * Math.max(0, Math.log2(WHOLE / step));
}

function isOneValue(length: number): boolean {
  return length <= 1.5 * WHOLE && (isPlain(length) || isDotted(length));
}

function gateCost(note: Played, length: number, { low, high }: Gate): number {
  const share = heldFor(note) / length;
  if (share < low) return Math.min(3, 60 * (low - share)) + (note.pedalled ? 2 : 7) * (low - share);
  return share > high ? Math.min(3, 60 * (share - high)) + 12 * (share - high) : 0;
}

/** A note ends where another begins, or on the grid that the onsets have chosen there. */
function endsAround(time: number, pace: number, { onsets, frames, vocabulary }: Phrasing): GridPoint[] {
  const near = (at: number): GridPoint[] => {
    const before = lastBy(onsets, at);
    return onsets.slice(Math.max(0, before), before + 2).map(({ point }) => point);
  };
  const cellAt = (at: number) => near(at).find(({ cell }) => cell && cell.at < at && at < cell.end)?.cell;
  const cell = cellAt(time);
  const points = pointsAround(frameAt(frames, time), time, pace, { ...vocabulary, tuplets: cell ? [cell.actual] : [] });
  return [...near(time), ...points.filter((point) => sameCell(point.cell, cellAt(point.at)))];
}

/** A note without a length of its own is written up to the next, within its beat. */
function untilNext(onsets: readonly GridChord[], index: number, frames: readonly Frame[]): number {
  const { at, point } = onsets[index]!;
  const beatEnd = Math.min(frameAt(frames, at).end, point.cell?.end ?? spanEnd(beatAt(frames, at)));
  return Math.min(onsets[index + 1]?.at ?? Infinity, beatEnd);
}

/** How long a drum's key is held means nothing, but for a roll. */
export function drumEnds(onsets: readonly GridChord[], frames: readonly Frame[]): PlacedNote[] {
  return onsets.flatMap(({ at, graces, notes }, index) => {
    const rolled = Math.min(
      nearestBeat(frames, lastEnd(notes.filter(({ tremolo }) => tremolo))),
      onsets[index + 1]?.at ?? Infinity,
    );
    const end = Math.max(rolled, untilNext(onsets, index, frames));
    return [...graces.map((played) => place(played, at, at)), ...notes.map((played) => place(played, at, end))];
  });
}
