// Lengths that were never written down: a player let each key go when it was convenient. They tell only roughly how
// long a note is, so the simplest notation near them wins.
import { best, type NonEmpty, runs } from "../../../model/collections.ts";
import { type Frames, frameAt } from "../conductor/bars.ts";
import { EIGHTH, lastBy, lengthOf, meanOf, type PlacedNote, type Played, QUARTER, SIXTEENTH } from "../notes.ts";
import { cellAt, place, untilNext } from "./lengths.ts";
import type { GridChord } from "./onsets.ts";
import { isDyadic } from "./span.ts";
import { plainPieces } from "./values.ts";

interface RaggedLine {
  readonly onsets: readonly GridChord[];
  /** The grids on which a note may end. */
  readonly steps: readonly number[];
  readonly frames: Frames;
}

/** Lengths come from notation if at least this share of the notes is held for so much of a value. */
const MEASURED = { notes: 0.8, low: 0.78, high: 1.02, dotted: 0.93 };
/** So many chords show it, leaving tuplets aside. */
const SAMPLE = 120;
const FEWEST_CHORDS = 12;
/** Notes of a chord whose lengths are within this ratio end together. */
const ALIKE = 1.7;
/** What each thing on the page costs. */
const CLUTTER = { tie: 1.3, shortRest: 1.1, rest: 0.3, voice: 1.6 };
/** What it costs for each quarter by which a note is written longer or shorter than it was held. */
const CHANGE = { longer: 1.3, shorter: 3.5, longerInPedal: 0.5, shorterInPedal: 1 };

export function isRagged(onsets: readonly GridChord[]): boolean {
  // An odd stride meets every place in the bar.
  const stride = Math.ceil(onsets.length / SAMPLE) | 1;
  const sample = onsets.filter(
    ({ point }, index) => index % stride === 0 && !point.cell && !onsets[index + 1]?.point.cell,
  );
  if (sample.length < FEWEST_CHORDS) return false;
  const fits = sample.flatMap(({ at, notes }) => {
    return notes.map((note) => {
      const held = lengthOf(note);
      const value = QUARTER * 2 ** Math.ceil(Math.log2(held / QUARTER / MEASURED.high));
      const onset = onsets[lastBy(onsets, at + held / MEASURED.high) + 1]?.at ?? Infinity;
      const dotted = held / (0.75 * value);
      return held / Math.min(value, onset - at) >= MEASURED.low || (dotted >= MEASURED.dotted && dotted <= 1);
    });
  });
  return fits.filter(Boolean).length < MEASURED.notes * fits.length;
}

/** Gives each note the end that best weighs clutter against how long it was held. */
export function raggedEnds(onsets: readonly GridChord[], shortest: number, frames: Frames): PlacedNote[] {
  const steps = [QUARTER, EIGHTH, SIXTEENTH].filter((step) => step >= shortest);
  return onsets.flatMap((onset, index) => {
    const { at, graces, notes } = onset;
    const byLength = notes.toSorted((a, b) => lengthOf(a) - lengthOf(b));
    const toNext = (onsets[index + 1]?.at ?? Infinity) - at;
    // Only a note that outlasts the next one can need a voice of its own.
    const alike = (a: Played, b: Played): boolean => lengthOf(b) <= Math.max(toNext, ALIKE * lengthOf(a));
    const placed = runs(byLength, alike).flatMap((chord) => {
      const end = endFor(chord, onset, onsets[index + 1], { onsets, steps, frames });
      return chord.map((played) => place(played, at, end));
    });
    return [...graces.map((played) => place(played, at, at)), ...placed];
  });
}

function endFor(
  chord: NonEmpty<Played>,
  onset: GridChord,
  next: GridChord | undefined,
  { onsets, steps, frames }: RaggedLine,
): number {
  const { at } = onset;
  const held = meanOf(chord, lengthOf);
  const release = at + held;
  const inPedal = chord.some(({ pedalled }) => pedalled);
  const before = lastBy(onsets, release);
  const origin = frameAt(frames, release).span.at;
  const around = (step: number): number[] =>
    [0, 1].map((up) => origin + step * (Math.floor((release - origin) / step) + up));
  const onGrid = steps.flatMap(around).filter((end) => !isInTuplet(end, onsets));
  const atOnsets = [next, onsets[before], onsets[before + 1]].flatMap((other) => other?.at ?? []);
  const cost = (end: number): number => {
    const following = onsets[lastBy(onsets, end - 1) + 1]?.at ?? Infinity;
    const slope =
      end > release
        ? inPedal
          ? CHANGE.longerInPedal
          : CHANGE.longer
        : inPedal
          ? CHANGE.shorterInPedal
          : CHANGE.shorter;
    // The end of a long note is the vaguer.
    const change = (slope * Math.abs(end - release)) / Math.sqrt(QUARTER * Math.max(QUARTER, held));
    const voice = next && end > next.at ? CLUTTER.voice : 0;
    return change + voice + CLUTTER.tie * (valuesIn(at, end, frames) - 1) + restCost(end, following, frames);
  };
  const latest = frameAt(frames, release).end;
  const ends = [...atOnsets, ...onGrid].filter((end) => end > at && end <= latest);
  return best(new Set(ends), (end) => -cost(end)) ?? untilNext(onset, next, frames);
}

function isInTuplet(time: number, onsets: readonly GridChord[]): boolean {
  const before = lastBy(onsets, time);
  return [onsets[before], onsets[before + 1]].some((onset) => cellAt(onset, time));
}

/** How many tied values a note needs. One that begins or ends in a tuplet counts as one in each bar. */
function valuesIn(at: number, end: number, frames: Frames): number {
  let count = 0;
  for (let from = at; from < end; ) {
    const frame = frameAt(frames, from);
    const until = frame.end > from ? Math.min(end, frame.end) : end;
    const plain = until <= frame.end && isDyadic(from) && isDyadic(until);
    count += plain ? plainPieces(frame, from, until, false).length : 1;
    from = until;
  }
  return count;
}

function restCost(at: number, next: number, frames: Frames): number {
  const frame = frameAt(frames, at);
  const end = Math.min(next, frame.end);
  if (end <= at || at === frame.at) return next > at ? CLUTTER.rest : 0;
  if (!isDyadic(at) || !isDyadic(end)) return end - at < EIGHTH ? CLUTTER.shortRest : CLUTTER.rest;
  const short = plainPieces(frame, at, end, true).filter(({ length }) => length < EIGHTH);
  return CLUTTER.rest + CLUTTER.shortRest * short.length;
}
