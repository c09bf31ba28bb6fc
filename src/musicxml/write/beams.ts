import { beamGroups, flagsOf, isFlagged } from "../../model/beams.ts";
import { lastOf, runs } from "../../model/collections.ts";
import { type Event, endOf } from "../../model/event.ts";
import { type Fraction, frac, ZERO } from "../../model/fraction.ts";
import { beatsOf, metreName } from "../../model/metre.ts";
import type { Bar } from "../../model/score.ts";
import { shortfall } from "../../model/time.ts";
import { FEATHERS } from "../vocabulary.ts";
import { leaf, type Xml } from "./tags.ts";

/** Metres in which plain eighths are beamed over more than a beat. */
const EIGHTH_SPANS = new Map([
  ["4/4", frac(1, 2)],
  ["3/4", frac(3, 4)],
]);

/** The `<beam>` elements of a voice's own beams. A rest has one only where a beam begins or ends on it. */
export function statedBeams(events: readonly Event[]): Map<Event, Xml[]> {
  return new Map(
    beamGroups(events).flatMap((all) => {
      const stems = all.filter((event, index) => isFlagged(event) || index === 0 || index === all.length - 1);
      return stems.map((event, index) => [event, beamsAt(stems, index)] as const);
    }),
  );
}

/** The same for those of a voice's events in a bar that state none: by beat, and apart for tuplets and graces. */
export function automaticBeams(events: readonly Event[], bar: Bar): Map<Event, Xml[]> {
  const beams = new Map<Event, Xml[]>();
  if (events.length < 2 || !events.some(isBeamable)) return beams;
  const pickup = bar.at.isZero() ? shortfall(bar) : ZERO;
  const offset = (event: Event): Fraction => event.at.sub(bar.at).add(pickup);
  const beats = beatsOf(bar.metre);
  const main = events.filter(({ grace }) => !grace);
  const byBeat = runs(main, (a, b) => {
    const inTuplet = a.tuplets && a.tuplets[0]?.id === b.tuplets?.[0]?.id;
    return (
      adjoin(a, b) &&
      Boolean(inTuplet || (!a.tuplets && !b.tuplets && beatAt(beats, offset(a)) === beatAt(beats, offset(b))))
    );
  });
  const span = EIGHTH_SPANS.get(metreName(bar.metre));
  const groups = runs(byBeat, (a, b) => {
    const together = span && beatAt([span], offset(a[0])) === beatAt([span], offset(b[0]));
    return Boolean(together) && isPlainPair(a) && isPlainPair(b) && adjoin(lastOf(a), b[0]);
  }).map((joined) => joined.flat());
  const graces = runs(events, (a, b) => Boolean(a.grace) && a.grace === b.grace && adjoin(a, b));
  for (const notes of [...groups, ...graces]) {
    if (notes.length > 1) for (const [index, event] of notes.entries()) beams.set(event, beamsAt(notes, index));
  }
  return beams;
}

function isBeamable(event: Event): boolean {
  return isFlagged(event) && !event.hidden && !event.beam;
}

function adjoin(a: Event, b: Event): boolean {
  return isBeamable(a) && isBeamable(b) && endOf(a).eq(b.at);
}

function isPlainPair(events: readonly Event[]): boolean {
  return events.length === 2 && events.every(({ value, tuplets }) => value.log === 3 && !value.dots && !tuplets);
}

/** Past the metre's end, as in a cadenza, the beats begin again. */
function beatAt(beats: readonly Fraction[], offset: Fraction): number {
  const whole = beats.reduce((total, beat) => total.add(beat), ZERO);
  const rounds = Math.floor(offset.div(whole).toNumber());
  let end = whole.mul(rounds);
  const within = beats.findIndex((beat) => {
    end = end.add(beat);
    return end.gt(offset);
  });
  return rounds * beats.length + within;
}

function beamsAt(notes: readonly Event[], index: number): Xml[] {
  const count = (event: Event | undefined): number => (event ? Math.max(1, flagsOf(event.value)) : 0);
  const joining = (a: Event | undefined, b: Event | undefined): number =>
    Math.min(count(a), count(b), a?.beamsAfter ?? Infinity);
  const [before, own, after] = [-1, 0, 1].map((step) => notes[index + step]);
  // A hook points away from a break, and else towards a dotted note before it.
  const forward = !before || (after && !own?.beamsAfter && (before.beamsAfter || !before.value.dots));
  return Array.from({ length: count(own) }, (_, level) => {
    const left = joining(before, own) > level;
    const right = joining(own, after) > level;
    const hook = forward ? "forward hook" : "backward hook";
    const fan = level === 0 && own?.feather && FEATHERS[own.feather];
    return leaf("beam", left && right ? "continue" : left ? "end" : right ? "begin" : hook, { number: level + 1, fan });
  });
}
