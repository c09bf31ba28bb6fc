import type { Report } from "../../model/diagnostic.ts";
import { LyscoreError, restated } from "../../model/diagnostic.ts";
import { type Fraction, ONE, ZERO } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import { type Metre, metreLength, metreName, simpleMetre } from "../../model/metre.ts";
import type { Bar } from "../../model/score.ts";
import type { Element } from "../xml/element.ts";
import { passesIn, type SharedBar, sharedMarks } from "./bar-marks.ts";
import { type Draft, defined, type Mutable, type Warn } from "./draft.ts";
import { tidy } from "./text.ts";
import type { PartWalk } from "./walk.ts";

export interface WalkedPart {
  /** What warnings call it. */
  readonly label: string;
  readonly measures: readonly Pick<Element, "attributes" | "children">[];
  readonly walk: PartWalk;
}

interface Reading {
  readonly shared: SharedBar;
  readonly length: Fraction;
  readonly metre: Metre;
  readonly number: string;
  /** Its length is meant, whatever the metre says. */
  readonly deliberate: boolean;
}

const UNSTATED: Metre = { ...simpleMetre(4, 4), symbol: "hidden" };

/** Walks all parts abreast. Bars are matched by position, and each is as long as its longest part. */
export function readBars(parts: readonly WalkedPart[], report: Report): Bar[] {
  const count = Math.max(...parts.map(({ measures }) => measures.length));
  const readings: Reading[] = [];
  let at = ZERO;
  let metre = UNSTATED;
  for (let index = 0; index < count; index++) {
    const { attributes } = parts.find(({ measures }) => measures[index])!.measures[index]!;
    const number = tidy(attributes.text || attributes.number || "") || `${index + 1}`;
    const shared: SharedBar = { at, metres: [], marks: [], left: { marks: [] }, right: { marks: [] } };
    const rests = parts.map((part) => walkBar(part, index, number, shared, report));
    const lengths = parts.map(({ walk }) => walk.reaches[index]!.sub(at));
    const longest = lengths.reduce((a, b) => a.max(b));
    const own = metreAt(shared, (offset) => offset.isZero() || offset.lt(longest)) ?? metre;
    const implicit = attributes.implicit === "yes";
    const length = barLength(lengths, rests, own, implicit || index === 0);
    checkLimit("barLength", length.toNumber(), `bar ${number}`);
    const unanimous = parts.length > 1 && lengths.every((other) => other.eq(length));
    readings.push({ shared, length, metre: own, number, deliberate: implicit || unanimous });
    metre = metreAt(shared, (offset) => !offset.isZero() && offset.ge(longest)) ?? own;
    at = at.add(length);
  }
  const bars = readings.map((reading, index) => toBar(reading, readings[index - 1], readings[index + 1]));
  addEndings(bars, readings, report);
  warnOfLengths(readings, report);
  return bars;
}

function walkBar(part: WalkedPart, index: number, bar: string, shared: SharedBar, report: Report): Draft | undefined {
  const warn: Warn = (code, message) => report({ code, message, part: part.label, bar });
  try {
    return part.walk.readBar(part.measures[index]?.children ?? [], shared, warn);
  } catch (error) {
    if (!(error instanceof LyscoreError)) throw error;
    throw restated(error, `${part.label}, bar ${bar}: ${error.message}`, { part: part.label, bar: `${bar}` });
  }
}

function metreAt({ metres }: SharedBar, counts: (offset: Fraction) => boolean): Metre | undefined {
  const stated = metres.filter(({ offset }) => counts(offset));
  const chosen = (stated.find(({ metre }) => metre.symbol !== "hidden") ?? stated[0])?.metre;
  for (const { metre, warn } of stated) {
    if (metreName(metre) === metreName(chosen!)) continue;
    warn(
      "unsupported",
      "staves have different time signatures; all were given the first, and their notes keep their times",
    );
  }
  return chosen;
}

/** A whole-bar rest means the bar, so it does not lengthen a pickup, and a whole rest does not make 3/4 into 4/4. */
function barLength(lengths: Fraction[], rests: (Draft | undefined)[], metre: Metre, mayBePickup: boolean): Fraction {
  const full = metreLength(metre);
  const longest = (some: Fraction[]): Fraction => some.reduce((a, b) => a.max(b), ZERO);
  const metred = metre !== UNSTATED && metre.symbol !== "free";
  const telling = lengths.filter((length, index) => {
    const source = rests[index]?.sources[0];
    const whole = source && (source.fillsBar || !source.value || source.notated!.eq(ONE));
    return !(whole && metred && (length.eq(ONE) || (mayBePickup && length.eq(full))));
  });
  const length = longest(telling);
  return length.isZero() ? full : mayBePickup ? length : length.max(longest(lengths).min(full));
}

function toBar({ shared, length, metre, number }: Reading, before?: Reading, after?: Reading): Mutable<Bar> {
  const next = after?.shared;
  const backward = shared.right.backward ?? next?.left.backward;
  return defined({
    at: shared.at,
    length,
    metre,
    number,
    marks: sharedMarks({ at: shared.at, length }, shared, next),
    barline: backward ? undefined : (shared.right.style ?? next?.left.style),
    repeatStart: shared.left.forward ?? before?.shared.right.forward,
    repeatEnd: backward && (backward.times ?? 2),
  });
}

function addEndings(bars: Mutable<Bar>[], readings: readonly Reading[], report: Report): void {
  /** The last bars of the endings that follow each other. */
  let [chain, highest]: [number[], number] = [[], 0];
  readings.forEach(({ shared: { endingStart }, number }, first) => {
    if (!endingStart) return;
    const stop = endingStop(readings, first);
    if (stop === undefined) report({ code: "repaired", message: "an ending that never stops was closed", bar: number });
    const last = stop ?? openEndingStop(readings, first);
    if (chain.at(-1) !== first - 1 || endingStart.passes[0] === 1) [chain, highest] = [[], 0];
    const passes = endingStart.passes.length ? endingStart.passes : [highest + 1];
    const plain = /^[\d\s.,–+-]*$/.test(endingStart.text) && `${passesIn(endingStart.text)}` === `${passes}`;
    bars[first]!.ending = defined({ passes, bars: last - first + 1, text: (!plain && endingStart.text) || undefined });
    chain.push(last);
    highest = Math.max(highest, ...passes);
    checkLimit("repeats", highest, `bar ${number}`);
    for (const index of chain.slice(-100)) {
      const unstated = bars[index]!.repeatEnd && readings[index]!.shared.right.backward?.times === undefined;
      if (unstated) bars[index]!.repeatEnd = Math.max(2, index === last ? highest + 1 : highest);
    }
  });
}

function endingStop(readings: readonly Reading[], first: number): number | undefined {
  for (let index = first; index < readings.length; index++) {
    const { endingStart, endingStop: stops } = readings[index]!.shared;
    if (endingStart && index > first) return undefined;
    if (stops) return index;
  }
  return undefined;
}

/** At the repeat sign before the next ending, if there is one. */
function openEndingStop(readings: readonly Reading[], first: number): number {
  for (let index = first; index < readings.length; index++) {
    const { endingStart, left, right } = readings[index]!.shared;
    if (index > first && (endingStart || left.forward)) break;
    if (right.backward) return index;
  }
  return first;
}

/** Pickups, the bars that complete them, and the halves of a split bar are as they should be. */
function warnOfLengths(readings: readonly Reading[], report: Report): void {
  readings.forEach(({ length, metre, number, deliberate, shared }, index) => {
    const full = metreLength(metre);
    if (length.eq(full) || deliberate || metre.symbol === "free" || metre.symbol === "hidden") return;
    const neighbours = [readings[index - 1], readings[index + 1]];
    const split = neighbours.some((other) => !other || other.length.add(length).eq(full));
    const atRepeat = shared.right.backward || shared.right.style || shared.left.forward;
    if (length.lt(full) && (split || atRepeat)) return;
    const message = `a bar is ${length.lt(full) ? "shorter" : "longer"} than its time signature says, and was kept so`;
    report({ code: "ambiguous", message, bar: number });
  });
}
