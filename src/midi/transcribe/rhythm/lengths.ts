import { isNonEmpty, type NonEmpty, runs } from "../../../model/collections.ts";
import { beatAt, type Frames, frameAt, nearestBeat } from "../conductor/bars.ts";
import {
  lastBy,
  lastEnd,
  lengthOf,
  meanOf,
  type PlacedNote,
  type Played,
  quantile,
  SIXTEENTH,
  WHOLE,
} from "../notes.ts";
import type { StaffRhythm } from "./grid.ts";
import type { GridChord } from "./onsets.ts";
import { complexity, easeAt, type GridPoint, type Grids, isPlayable, sameCell } from "./points.ts";
import { isDotted, isPlain, spanEnd } from "./span.ts";

/** The shares of their written lengths for which a line's notes are mostly held. */
interface Gate {
  readonly low: number;
  readonly high: number;
}

interface Phrasing {
  readonly onsets: readonly GridChord[];
  readonly gate: Gate;
  readonly frames: Frames;
  readonly grids: Grids;
  /** A note that overlaps the next by a little ends there. */
  readonly legato: boolean;
}

/** The gate is learnt from notes that are held for such a share of the time to the next, if there are `fewest`. */
const TO_THE_NEXT = { low: 0.77, high: 1.2, fewest: 8 };
/** The share of those notes that lies outside the gate on either side. */
const OUTLIERS = 0.08;
const USUAL_GATES = { exact: { low: 0.94, high: 1 }, played: { low: 0.86, high: 1.03 } };
/** A gate is widened by this much, and by this share of its width, and reaches at least to `top`. */
const MARGIN = { least: 0.01, share: 1 / 8, top: 1.005 };
/** A length outside the gate costs steeply up to `most`, and then by its distance as a share of the written length. */
const MISFIT = { steep: 60, most: 3, short: 7, shortInPedal: 2, long: 12 };
const REST = 1;
const TIED = 1;
/** For each halving of the step on which a note ends. */
const OFF_BEAT = 0.3;
/** Legato overlaps by less than this share of both notes: for up to a sixteenth, and for longer in a row of notes that
 * are held for `least` times their value or more. */
const OVERLAP = { brief: 0.75, habitual: 0.5, least: 1.05 };

/** Gives each note the end that best explains how long it was held. */
export function placeEnds(
  onsets: readonly GridChord[],
  line: StaffRhythm,
  frames: Frames,
  { legato, band }: Pick<Phrasing, "legato"> & { readonly band: boolean },
): PlacedNote[] {
  const gate = gateOf(onsets, line.timing.exact);
  const phrasing = { onsets, gate, frames, grids: line.grids, legato };
  const placed: PlacedNote[] = [];
  onsets.forEach((onset, index) => {
    const { at, graces, notes } = onset;
    for (const played of graces) placed.push(place(played, at, at));
    if (isNonEmpty(notes) && notes.length === 1 && lengthOf(notes[0]) > 0) {
      placed.push(place(notes[0], at, endFor(notes, at, index, phrasing)));
      return;
    }
    const byLength = notes.toSorted((a, b) => lengthOf(a) - lengthOf(b));
    const lengthless = byLength.findLastIndex((note) => lengthOf(note) <= 0) + 1;
    const toNext = (onsets[index + 1]?.at ?? Infinity) - at;
    // A band's chord ends as one, unless a note is held on under the next.
    const heldAlike = (a: Played, b: Played): boolean =>
      lengthOf(a) * gate.high >= lengthOf(b) * gate.low || (band && lengthOf(b) <= Math.min(toNext, 2 * lengthOf(a)));
    let shortest: number | undefined;
    for (const chord of runs(lengthless ? byLength.slice(lengthless) : byLength, heldAlike)) {
      const end = endFor(chord, at, index, phrasing);
      shortest ??= end;
      for (const played of chord) placed.push(place(played, at, end));
    }
    if (!lengthless) return;
    shortest ??= untilNext(onset, onsets[index + 1], frames);
    for (const played of byLength.slice(0, lengthless)) placed.push(place(played, at, shortest));
  });
  return placed;
}

export function place(played: Played, at: number, end: number): PlacedNote {
  return { at, end, key: played.key, played, staccato: false, pitch: undefined };
}

function gateOf(onsets: readonly GridChord[], exact: boolean): Gate {
  const shares: number[] = [];
  onsets.forEach(({ at, notes }, index) => {
    const between = (onsets[index + 1]?.at ?? Infinity) - at;
    for (const note of notes) {
      const share = lengthOf(note) / between;
      if (share > TO_THE_NEXT.low && share < TO_THE_NEXT.high) shares.push(share);
    }
  });
  const usual = USUAL_GATES[exact && shares.every((share) => share > USUAL_GATES.exact.low) ? "exact" : "played"];
  const learnt = shares.length >= TO_THE_NEXT.fewest ? shares : [];
  const low = quantile(learnt, OUTLIERS) ?? usual.low;
  const high = quantile(learnt, 1 - OUTLIERS) ?? usual.high;
  const margin = MARGIN.least + MARGIN.share * (high - low);
  return { low: Math.min(low, 1) - margin, high: Math.max(high + margin, MARGIN.top) };
}

function endFor(chord: NonEmpty<Played>, at: number, index: number, phrasing: Phrasing): number {
  const { onsets, gate, frames, grids } = phrasing;
  const next = onsets[index + 1];
  if (next && misfit(chord, next.at - at, gate) === 0) return next.at;
  const held = meanOf(chord, lengthOf);
  const joined = phrasing.legato && next && at + held > next.at ? legatoEnd(at + held, index, phrasing) : undefined;
  if (joined !== undefined) return joined;
  const { pace } = chord[0];
  const ease = easeAt(pace);
  const quickest = grids.vocabulary.quickest * pace;
  // Notes that did not overlap when played do not when written, however far the grid has moved them.
  const latest = next && lastEnd(chord) <= (next.notes[0]?.at ?? 0) ? next.at : Infinity;
  let best = frameAt(frames, at).end;
  let least = Infinity;

  const tryEnd = (end: number, cost: number, inTuplet: boolean): void => {
    if (end <= at || end > latest) return;
    const total = misfit(chord, end - at, gate) + cost + (inTuplet || isOneValue(end - at) ? 0 : TIED);
    if (total >= least) return;
    best = end;
    least = total;
  };

  /** A note ends where another begins, or on the grid that the onsets have chosen there. */
  const tryAround = (time: number): void => {
    const frame = frameAt(frames, time);
    const origin = frame.span.at;
    const before = lastBy(onsets, time);
    for (const onset of onsets.slice(before, before + 2)) tryEnd(onset.at, 0, onset.point.cell !== undefined);
    const tryPoint = (point: GridPoint): void => {
      const end = origin + point.at;
      if (end <= at || !isPlayable(point, quickest) || misfit(chord, end - at, gate) + REST >= least) return;
      const place = lastBy(onsets, end);
      const last = onsets[place];
      const following = onsets[place + 1];
      if (!last || !sameCell(point.cell, cellAt(last, end) ?? cellAt(following, end))) return;
      const cuts = complexity(point, ease, last.at - origin, (following?.at ?? Infinity) - origin);
      tryEnd(end, last.at === end ? 0 : REST + cuts + offBeat(point), point.cell !== undefined);
    };
    const { plain, inTuplets } = grids.around(frame, time);
    plain.forEach(tryPoint);
    const cell = cellAt(onsets[before], time) ?? cellAt(onsets[before + 1], time);
    if (cell) inTuplets.filter((point) => sameCell(point.cell, cell)).forEach(tryPoint);
  };

  tryAround(Math.min(at + held / gate.high, latest));
  tryAround(Math.min(at + held / gate.low + 1, latest));
  return best;
}

/** The onset's tuplet, if a time lies inside it. */
export function cellAt(onset: GridChord | undefined, time: number): GridPoint["cell"] {
  const cell = onset?.point.cell;
  return onset && cell && onset.origin + cell.at < time && time < onset.origin + cell.end ? cell : undefined;
}

/** The onset at which a note ends that was released a little after it, as in legato. */
function legatoEnd(release: number, index: number, { onsets, gate }: Phrasing): number | undefined {
  const start = onsets[index]?.at ?? 0;
  const last = lastBy(onsets, release);
  const at = onsets[last]?.at ?? 0;
  const following = onsets[last + 1]?.at ?? Infinity;
  const overlap = release - at;
  const share = overlap / Math.min(at - start, following - at);
  // A length that reaches the next onset, or is a plain value, is meant.
  const plain = SIXTEENTH * 2 ** Math.ceil(Math.log2((release - start) / SIXTEENTH));
  const meant = (release - start) / Math.min(plain, following - start) >= gate.low;
  if (overlap < SIXTEENTH && share < OVERLAP.brief && !meant) return at;
  const habit = last === index + 1 && (spills(onsets, index - 1, gate) || spills(onsets, last, gate));
  return habit && share < OVERLAP.habitual ? at : undefined;
}

function spills(onsets: readonly GridChord[], index: number, gate: Gate): boolean {
  const between = (onsets[index + 1]?.at ?? Infinity) - (onsets[index]?.at ?? 0);
  const share = (note: Played): number => lengthOf(note) / between;
  return Boolean(
    onsets[index]?.notes.every(
      (note) => share(note) > Math.min(gate.high, OVERLAP.least) && share(note) < 1 + OVERLAP.habitual,
    ),
  );
}

/** A note tends to end on a strong beat. */
function offBeat({ step }: GridPoint): number {
  return OFF_BEAT * Math.max(0, Math.log2(WHOLE / step));
}

function isOneValue(length: number): boolean {
  return length <= 1.5 * WHOLE && (isPlain(length) || isDotted(length));
}

/** How badly a written length explains how long the notes were held. */
function misfit(chord: NonEmpty<Played>, length: number, { low, high }: Gate): number {
  let total = 0;
  for (const { at, end, pedalled } of chord) {
    const share = (end - at) / length;
    const distance = share < low ? low - share : Math.max(0, share - high);
    const slope = share >= low ? MISFIT.long : pedalled ? MISFIT.shortInPedal : MISFIT.short;
    total += Math.min(MISFIT.most, MISFIT.steep * distance) + slope * distance;
  }
  return total / chord.length;
}

/** A note without a length of its own is written up to the next, within its beat. */
export function untilNext({ at, origin, point }: GridChord, next: GridChord | undefined, frames: Frames): number {
  const beatEnd = Math.min(frameAt(frames, at).end, point.cell ? origin + point.cell.end : spanEnd(beatAt(frames, at)));
  return Math.min(next?.at ?? Infinity, beatEnd);
}

/** How long a drum's key is held means nothing, but for a roll. */
export function drumEnds(onsets: readonly GridChord[], frames: Frames): PlacedNote[] {
  return onsets.flatMap((onset, index) => {
    const { at, graces, notes } = onset;
    const next = onsets[index + 1];
    const rolls = notes.filter(({ tremolo }) => tremolo);
    const rolled = rolls.length ? Math.min(nearestBeat(frames, lastEnd(rolls)), next?.at ?? Infinity) : 0;
    const end = Math.max(rolled, untilNext(onset, next, frames));
    return [...graces.map((played) => place(played, at, at)), ...notes.map((played) => place(played, at, end))];
  });
}
