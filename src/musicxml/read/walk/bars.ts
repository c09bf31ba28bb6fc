import type { Report } from "../../../model/diagnostic.ts";
import { LyscoreError, restated } from "../../../model/diagnostic.ts";
import { type Fraction, ONE, ZERO } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import { type Metre, metreLength, simpleMetre } from "../../../model/metre.ts";
import type { Bar } from "../../../model/score.ts";
import { byTime } from "../../../model/time.ts";
import { defined, type Mutable } from "../defined.ts";
import type { EventDraft } from "../draft.ts";
import { tidy } from "../elements/text.ts";
import { warnOfUnused } from "../elements/unused.ts";
import type { Warn } from "../warn.ts";
import { type SharedBar, sharedMarks } from "./bar-marks.ts";
import { addEndings } from "./endings.ts";
import { settleJumps } from "./jumps.ts";
import type { Measure } from "./multi-rests.ts";
import type { PartWalk } from "./walk.ts";

export interface WalkedPart {
  /** What warnings call it. */
  readonly label: string;
  readonly measures: readonly Measure[];
  readonly walk: PartWalk;
}

interface WalkedBar {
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
  const readings: WalkedBar[] = [];
  let at = ZERO;
  let metre = UNSTATED;
  let carried: SharedBar["marks"] = [];
  for (let index = 0; index < count; index++) {
    const attributes = parts.find(({ measures }) => measures[index])?.measures[index]?.attributes ?? {};
    const number = tidy(attributes.text || attributes.number || "") || `${index + 1}`;
    const shared: SharedBar = { at, metres: [], marks: carried, left: { marks: [] }, right: { marks: [] }, inner: [] };
    const rests = parts.map((part) => walkBar(part, index, number, shared, report));
    const lengths = parts.map(({ walk }) => (walk.reaches.at(-1) ?? at).sub(at));
    const longest = lengths.reduce((a, b) => a.max(b));
    const own = metreAt(shared, (offset) => offset.isZero() || offset.lt(longest)) ?? metre;
    const implicit = attributes.implicit === "yes";
    const length = barLength(lengths, rests, own, implicit || index === 0);
    checkLimit("barLength", length.toNumber(), `bar ${number}`);
    const unanimous = parts.length > 1 && lengths.every((other) => other.eq(length));
    metre = metreAt(shared, (offset) => !offset.isZero() && offset.ge(longest)) ?? own;
    at = at.add(length);
    carried = index + 1 < count ? takeLateSounds(shared, at) : [];
    readings.push(
      ...cutAtRepeats({ shared, length, metre: own, number, deliberate: implicit || unanimous }, parts, report),
    );
  }
  const stated = readings.map((reading, index) => ({
    bar: toBar(reading, readings[index - 1], readings[index + 1]),
    shared: reading.shared,
  }));
  const bars = stated.map(({ bar }) => bar);
  addEndings(stated, report);
  settleJumps(bars, report);
  warnOfLengths(readings, report);
  return bars;
}

/** Takes the tempos out of a bar whose offset puts them after its end. */
function takeLateSounds(shared: SharedBar, end: Fraction): SharedBar["marks"] {
  const late = shared.marks.filter(
    ({ value, exact, at, offset }) => value.kind === "tempo" && exact && at.add(offset).gt(end),
  );
  if (late.length) shared.marks = shared.marks.filter((mark) => !late.includes(mark));
  return late;
}

/** A repeat sign or an ending inside a bar splits it, unless a note is held across. */
function cutAtRepeats(whole: WalkedBar, parts: readonly WalkedPart[], report: Report): WalkedBar[] {
  const pieces: WalkedBar[] = [];
  let rest = whole;
  for (const inner of whole.shared.inner.sort(byTime)) {
    const { shared, length } = rest;
    const { at, style, forward, backward, endingStart, endingStop } = inner;
    const atEnd = at.ge(shared.at.add(length));
    if (atEnd || !parts.every(({ walk }) => walk.canCut(at))) {
      const message = "a repeat sign or an ending inside a note was moved to the bar line";
      if (!atEnd) report({ code: "unsupported", message, bar: whole.number });
      (atEnd ? shared.right : shared.left).forward ??= forward;
      shared.right.backward ??= backward;
      shared.endingStart ??= endingStart;
      shared.endingStop ??= endingStop;
      continue;
    }
    for (const { walk } of parts) walk.cut(at);
    // A jump is taken at the end of its bar, so one at the cut goes with the first half.
    const early = shared.marks.filter((mark) => mark.at.lt(at) || (mark.at.eq(at) && mark.value.kind === "jump"));
    const late = shared.marks.filter((mark) => !early.includes(mark));
    const first = { ...shared, marks: early, right: { style, backward, marks: [] }, endingStop };
    const second = {
      ...shared,
      at,
      marks: late,
      left: { forward, marks: [] },
      endingStart,
      unprintedRepeat: undefined,
    };
    pieces.push({ ...rest, shared: first, length: at.sub(shared.at), deliberate: true });
    rest = { ...rest, shared: second, length: shared.at.add(length).sub(at), deliberate: true };
  }
  return [...pieces, rest];
}

function walkBar(
  part: WalkedPart,
  index: number,
  bar: string,
  shared: SharedBar,
  report: Report,
): EventDraft | undefined {
  const warn: Warn = (code, message) => report({ code, message, part: part.label, bar });
  const { attributes = {}, children = [] } = part.measures[index] ?? {};
  if (attributes["non-controlling"]) warnOfUnused({ name: "measure", attributes, children: [], text: "" }, warn);
  try {
    return part.walk.readBar(children, shared, warn);
  } catch (error) {
    if (!(error instanceof LyscoreError)) throw error;
    throw restated(error, `${part.label}, bar ${bar}: ${error.message}`, { part: part.label, bar: `${bar}` });
  }
}

function metreAt({ metres }: SharedBar, counts: (offset: Fraction) => boolean): Metre | undefined {
  const stated = metres.filter(({ offset }) => counts(offset));
  return (stated.find(({ metre }) => metre.symbol !== "hidden") ?? stated[0])?.metre;
}

/** A whole-bar rest means the bar, so it does not lengthen a pickup, and a whole rest does not make 3/4 into 4/4. */
function barLength(
  lengths: Fraction[],
  rests: (EventDraft | undefined)[],
  metre: Metre,
  mayBePickup: boolean,
): Fraction {
  const full = metreLength(metre);
  const longest = (some: Fraction[]): Fraction => some.reduce((a, b) => a.max(b), ZERO);
  const metred = metre !== UNSTATED && metre.symbol !== "free";
  const telling = lengths.filter((length, index) => {
    const source = rests[index]?.sources[0];
    const whole = source && (source.fillsBar || (source.notated?.eq(ONE) ?? true));
    return !(whole && metred && (length.eq(ONE) || (mayBePickup && length.eq(full))));
  });
  const length = longest(telling);
  return length.isZero() ? full : mayBePickup ? length : length.max(longest(lengths).min(full));
}

function toBar({ shared, length, metre, number }: WalkedBar, before?: WalkedBar, after?: WalkedBar): Mutable<Bar> {
  const next = after?.shared;
  const backward = shared.right.backward ?? next?.left.backward;
  const printed = shared.left.forward ?? before?.shared.right.forward;
  const unprinted = shared.unprintedRepeat?.lt(shared.at.add(length)) || before?.shared.unprintedRepeat?.eq(shared.at);
  return defined({
    at: shared.at,
    length,
    metre,
    number,
    marks: sharedMarks({ at: shared.at, length }, shared, next),
    barline: backward ? undefined : (shared.right.style ?? next?.left.style),
    repeatStart: printed || unprinted || undefined,
    repeatStartHidden: (unprinted && !printed) || undefined,
    repeatEnd: backward && (backward.times ?? 2),
    repeatAfterJump: backward?.afterJump || undefined,
  });
}

/** Pickups, the bars that complete them, and the halves of a split bar are as they should be. */
function warnOfLengths(readings: readonly WalkedBar[], report: Report): void {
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
