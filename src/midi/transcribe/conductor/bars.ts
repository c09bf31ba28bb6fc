import type { MidiControls } from "../../../instruments/midi-controls.ts";
import { best } from "../../../model/collections.ts";
import { Fraction } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import { beatsOf, type Metre, metreLength, sameMetre, simpleMetre } from "../../../model/metre.ts";
import { mod } from "../../../model/pitch.ts";
import { lastBy, lastEnd, type Played, QUARTER, toUnits, WHOLE } from "../notes.ts";
import { beatSpan, type Division, partAt, spanEnd } from "../rhythm/span.ts";

/** A bar, in units from the start of the file. */
export interface Frame {
  readonly at: number;
  readonly end: number;
  readonly metre: Metre;
  /** The metre's whole bar, which begins before `at` in a pickup, and runs past `end` in a bar that is cut short. */
  readonly span: Division;
}

export interface MetreChange {
  readonly at: number;
  readonly metre: Metre;
}

const FINEST = WHOLE / 64;

export function frameAt(frames: readonly Frame[], time: number): Frame {
  return frames[Math.max(0, lastBy(frames, time))]!;
}

export function isPickup(frame: Frame): boolean {
  return frame.span.at < frame.at;
}

/** The beat in which a time falls. */
export function beatAt(frames: readonly Frame[], time: number): Division {
  let { span } = frameAt(frames, time);
  while (span.beats) span = partAt(span, time);
  return span;
}

/** The start of the beat, or of the part of a bar, that is nearest. */
export function nearestBeat(frames: readonly Frame[], time: number): number {
  const frame = frameAt(frames, time);
  const beat = beatAt(frames, time);
  const before = Math.max(frame.at, beat.at);
  const after = Math.min(frame.end, spanEnd(beat));
  return time - before <= after - time ? before : after;
}

function barLength(metre: Metre): number {
  return toUnits(metreLength(metre));
}

/** Bars for all the notes, and one to spare. */
export function layBars(stated: readonly MetreChange[], notes: readonly Played[], controls: MidiControls): Frame[] {
  const [beats, unit] = controls.metre?.split("/").map(Number) ?? [];
  const own = withoutOpeningBar(tidy(stated));
  const changes = beats && unit ? [{ at: 0, metre: simpleMetre(beats, unit) }] : own.changes;
  const asked = controls.pickup === undefined ? undefined : toUnits(Fraction.parse(controls.pickup));
  const pickup = asked ?? own.pickup ?? pickupFromAccents(changes, notes);
  const frames: Frame[] = [];
  const end = lastEnd(notes) + QUARTER;
  changes.forEach(({ at, metre }, index) => {
    const length = barLength(metre);
    const lengths = beatsOf(metre).map(toUnits);
    const until = changes[index + 1]?.at ?? Infinity;
    const first = index ? at : -mod(-pickup, length);
    for (let start = first; start < Math.min(until, end); start += length) {
      const frame = { at: Math.max(0, start), end: Math.min(until, start + length), metre };
      checkLimit("bars", frames.push({ ...frame, span: beatSpan(start, lengths) }));
    }
  });
  return frames;
}

/** Starts with a metre, which is 4/4 unless the file says otherwise, and has one to a time. */
function tidy(stated: readonly MetreChange[]): MetreChange[] {
  const changes: MetreChange[] = [{ at: 0, metre: simpleMetre(4, 4) }];
  for (const { at: time, metre } of stated) {
    const at = Math.round(time / FINEST) * FINEST;
    if (changes.at(-1)!.at === at) changes.pop();
    const last = changes.at(-1);
    if (!last || !sameMetre(last.metre, metre) || (at - last.at) % barLength(metre)) changes.push({ at, metre });
  }
  return changes;
}

/** Notation programs write a pickup as a short bar with a metre of its own, or restate the metre after it. */
function withoutOpeningBar(changes: readonly MetreChange[]): { changes: readonly MetreChange[]; pickup?: number } {
  const [first, second, third] = changes;
  if (!first || !second || second.at > barLength(first.metre) || second.at >= barLength(second.metre)) {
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
function pickupFromAccents([first, next]: readonly MetreChange[], notes: readonly Played[]): number {
  const length = barLength(first!.metre);
  const step = WHOLE / 16;
  const opening = notes.filter((note) => note.at < (next?.at ?? Infinity));
  const placeOf = (time: number): number => (Math.round(time / step) * step) % length;
  const witness = placeOf(next?.at ?? best(opening, (note) => note.at)?.at ?? 0);
  if (!witness || !opening.some((note) => note.at < step / 2) || lastEnd(opening) < 4 * length) return 0;
  const weight = (place: number): number =>
    opening.reduce((total, { at, end }) => total + (placeOf(at) === place ? Math.min(length, end - at) : 0), 0);
  return weight(witness) > (next ? 1 : 2) * weight(0) ? witness : 0;
}

/**
 * Keeps the bars up to `end`. A first bar that is silent for half its length becomes a pickup, if `first`, the
 * first onset, is given. A last bar whose own metre only makes up for the pickup keeps the metre before it.
 */
export function trimBars(frames: readonly Frame[], end: number, first?: number): Frame[] {
  const kept = frames.filter((frame, index) => index === 0 || frame.at < end);
  const opening = kept[0]!;
  if (first !== undefined && kept.length > 1 && first < opening.end && !isPickup(opening)) {
    const at = first % (WHOLE / 16) ? beatAt(kept, first).at : first;
    if (2 * at >= opening.end && opening.end === spanEnd(opening.span)) kept[0] = { ...opening, at };
  }
  const before = kept.at(-2);
  const last = kept.at(-1)!;
  if (before && isPickup(opening) && last.span.length + opening.end - opening.at === before.span.length) {
    const span = { ...before.span, at: last.at };
    if (last.metre.terms[0]!.unit >= before.metre.terms[0]!.unit) {
      kept[kept.length - 1] = { ...last, metre: before.metre, span };
    }
  }
  return kept;
}
