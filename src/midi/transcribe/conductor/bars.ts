import type { MidiControls } from "../../../instruments/midi-controls.ts";
import { best, isNonEmpty, lastOf, type NonEmpty } from "../../../model/collections.ts";
import { LyscoreError } from "../../../model/diagnostic.ts";
import { Fraction } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import { beatsOf, type Metre, metreLength, metreName, sameMetre, simpleMetre } from "../../../model/metre.ts";
import { mod } from "../../../model/pitch.ts";
import { type Extent, lastBy, lastEnd, lengthOf, type Played, QUARTER, SIXTEENTH, toUnits, WHOLE } from "../notes.ts";
import { beatSpan, type Division, partAt, spanEnd } from "../rhythm/span.ts";

/** A bar, in units from the start of the file. */
export interface Frame {
  readonly at: number;
  readonly end: number;
  readonly metre: Metre;
  /** The metre's whole bar, which begins before `at` in a pickup, and runs past `end` in a bar that is cut short. */
  readonly span: Division;
  /** That span at time zero: one object for all bars of a metre, by which what they share is kept. */
  readonly shape: Division;
}

export type Frames = NonEmpty<Frame>;

export interface MetreChange {
  readonly at: number;
  readonly metre: Metre;
}

const FINEST = WHOLE / 64;
/** A pickup is sought by the accents only in so many bars or more. */
const FEWEST_BARS = 4;
/** Without a change of metre as a witness, another place must have this many times the bar line's weight. */
const CLEARLY = 2;

export function frameAt(frames: Frames, time: number): Frame {
  return frames[Math.max(0, lastBy(frames, time))] ?? frames[0];
}

/** What begins in each bar. */
export function byBar<T extends { readonly at: number }>(items: readonly T[], frames: Frames): T[][] {
  const bars = frames.map((): T[] => []);
  for (const item of items) bars[Math.max(0, lastBy(frames, item.at))]?.push(item);
  return bars;
}

export function isPickup(frame: Frame): boolean {
  return frame.span.at < frame.at;
}

/** The beat in which a time falls. */
export function beatAt(frames: Frames, time: number): Division {
  let { span } = frameAt(frames, time);
  while (span.beats) span = partAt(span, time);
  return span;
}

/** The start of the beat, or of the part of a bar, that is nearest. */
export function nearestBeat(frames: Frames, time: number): number {
  const frame = frameAt(frames, time);
  const beat = beatAt(frames, time);
  const before = Math.max(frame.at, beat.at);
  const after = Math.min(frame.end, spanEnd(beat));
  return time - before <= after - time ? before : after;
}

function barLength(metre: Metre): number {
  return toUnits(metreLength(metre));
}

/** Bars for all the notes, and one to spare. `pickup` is where the first bar line stands, if not where it would be found. */
export function layBars(
  stated: readonly MetreChange[],
  notes: readonly Played[],
  { metre: asked, pickup }: Pick<MidiControls, "metre"> & { readonly pickup?: number },
): Frames {
  const [beats, unit] = asked?.split("/").map(Number) ?? [];
  const own = withoutOpeningBar(tidy(stated));
  const changes: NonEmpty<MetreChange> = beats && unit ? [{ at: 0, metre: simpleMetre(beats, unit) }] : own.changes;
  const barLine = pickup ?? own.pickup ?? pickupFromAccents(changes, notes);
  const end = lastEnd(notes) + QUARTER;
  const shapes = new Map<string, Division>();
  const frames: Frame[] = [];
  changes.forEach(({ at, metre }, index) => {
    const shape = shapes.get(metreName(metre)) ?? beatSpan(0, beatsOf(metre).map(toUnits));
    shapes.set(metreName(metre), shape);
    const { length } = shape;
    const until = changes[index + 1]?.at ?? Infinity;
    const first = index ? at : -mod(-barLine, length);
    for (let start = first; start < Math.min(until, end); start += length) {
      const span = { at: start, length, beats: shape.beats };
      checkLimit(
        "bars",
        frames.push({ at: Math.max(0, start), end: Math.min(until, start + length), metre, span, shape }),
      );
    }
  });
  if (!isNonEmpty(frames)) throw new LyscoreError("no bar was laid");
  return frames;
}

/**
 * Where a bar line must stand for a pickup of the asked length, given the bars that were `laid` without asking and the
 * first onset. Nothing if those bars have it already, but for silence.
 */
export function barLineFor(asked: string, laid: Frames, first: number): number | undefined {
  const length = toUnits(Fraction.parse(asked));
  const { end } = frameAt(laid, first);
  if (length === 0) return isPickup(laid[0]) ? 0 : undefined;
  const fits = first >= end - length && end >= length && end - first < frameAt(laid, first).span.length;
  if (fits) return undefined;
  return first < length ? length : length + SIXTEENTH * Math.floor(first / SIXTEENTH);
}

/** Starts with a metre, which is 4/4 unless the file says otherwise, and has one to a time. */
function tidy(stated: readonly MetreChange[]): NonEmpty<MetreChange> {
  const rounded = stated.map(({ at, metre }) => ({ at: Math.round(at / FINEST) * FINEST, metre }));
  const opening = rounded.findLast(({ at }) => at === 0) ?? { at: 0, metre: simpleMetre(4, 4) };
  const changes: [MetreChange, ...MetreChange[]] = [opening];
  rounded.forEach(({ at, metre }, index) => {
    const last = lastOf(changes);
    const isNew = !sameMetre(last.metre, metre) || (at - last.at) % barLength(metre) !== 0;
    if (at > 0 && at !== rounded[index + 1]?.at && isNew) changes.push({ at, metre });
  });
  return changes;
}

/** Notation programs write a pickup as a short bar with a metre of its own, or restate the metre after it. */
function withoutOpeningBar(changes: NonEmpty<MetreChange>): { changes: NonEmpty<MetreChange>; pickup?: number } {
  const [first, second, third] = changes;
  if (!second || second.at > barLength(first.metre) || second.at >= barLength(second.metre)) {
    return { changes };
  }
  const mixedMetres = third && sameMetre(third.metre, first.metre) && 2 * second.at > barLength(second.metre);
  if (mixedMetres && third.at - second.at <= 2 * barLength(second.metre)) return { changes };
  return { changes: [{ at: 0, metre: second.metre }, ...changes.slice(2)], pickup: second.at };
}

/**
 * Some programs put an upbeat at the very start of the file, so that all bar lines fall in the wrong place.
 * That shows where long notes favour one other place in the bar, and the next metre or the last chord agrees.
 */
function pickupFromAccents([first, next]: NonEmpty<MetreChange>, notes: readonly Played[]): number {
  const length = barLength(first.metre);
  const opening = next ? notes.filter((note) => note.at < next.at) : notes;
  const placeOf = (time: number): number => (Math.round(time / SIXTEENTH) * SIXTEENTH) % length;
  const witness = placeOf(next?.at ?? best(opening, (note) => note.at)?.at ?? 0);
  if (!witness || !opening.some((note) => note.at < SIXTEENTH / 2) || lastEnd(opening) < FEWEST_BARS * length) return 0;
  const weight = (place: number): number =>
    opening.reduce((total, { at, end }) => total + (placeOf(at) === place ? Math.min(length, end - at) : 0), 0);
  return weight(witness) > (next ? 1 : CLEARLY) * weight(0) ? witness : 0;
}

/**
 * Keeps the bars of the `music`. A first bar that is silent for half its length becomes a pickup, unless one is `asked`
 * for. A last bar whose own metre only makes up for the pickup keeps the metre before it.
 */
export function trimBars(frames: Frames, music: Extent, asked?: string): Frames {
  const opening = openingBar(frames, music, asked === undefined ? undefined : toUnits(Fraction.parse(asked)));
  const kept: [Frame, ...Frame[]] = [opening, ...frames.filter(({ at }) => at >= opening.end && at < music.end)];
  const before = kept.at(-2);
  const last = lastOf(kept);
  const makesUp = before && isPickup(frames[0]) && last.span.length + lengthOf(opening) === before.span.length;
  if (makesUp && unitOf(last) >= unitOf(before)) {
    kept[kept.length - 1] = { ...before, at: last.at, end: last.end, span: { ...before.span, at: last.at } };
  }
  return kept;
}

function unitOf({ metre }: Frame): number {
  return Math.max(...metre.terms.map(({ unit }) => unit));
}

function openingBar(frames: Frames, { at: first, end }: Extent, asked?: number): Frame {
  const [opening] = frames;
  if (asked) {
    const frame = frameAt(frames, first);
    const at = frame.end - (asked % frame.span.length);
    return at >= frame.at && at <= first ? { ...frame, at } : opening;
  }
  if (asked === 0 || end <= opening.end || first >= opening.end || isPickup(opening)) return opening;
  const at = first % SIXTEENTH ? beatAt(frames, first).at : first;
  return 2 * at >= opening.end && opening.end === spanEnd(opening.span) ? { ...opening, at } : opening;
}
