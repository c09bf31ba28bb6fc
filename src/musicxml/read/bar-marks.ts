import { inverse } from "../../model/collections.ts";
import { type Fraction, frac, ZERO } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import type { BarMark, BarStyle } from "../../model/marks.ts";
import type { Metre } from "../../model/metre.ts";
import type { Bar } from "../../model/score.ts";
import { BAR_STYLES } from "../vocabulary.ts";
import { child, type Element, isPrinted, textOf, toInteger } from "../xml/element.ts";
import type { SharedMark } from "./direction.ts";
import { defined, unsupported, type Warn } from "./draft.ts";
import { fermataShape } from "./notations.ts";
import { joinedText } from "./text.ts";
import type { Placed } from "./walk.ts";

/** One side of a bar, as the first part to speak of it has it. */
export interface Side {
  style?: BarStyle;
  forward?: boolean;
  /** `times` is undefined where the file leaves it to the endings. */
  backward?: { readonly times: number | undefined };
  readonly marks: SharedMark[];
}

/** What all the parts together say of a bar. */
export interface SharedBar {
  readonly at: Fraction;
  readonly metres: { readonly offset: Fraction; readonly metre: Metre; readonly warn: Warn }[];
  readonly marks: (Pick<Placed<SharedMark>, "value" | "at" | "offset" | "exact"> & { readonly part?: object })[];
  readonly left: Side;
  readonly right: Side;
  endingStart?: { readonly passes: number[]; readonly text: string };
  endingStop?: boolean;
}

const STYLES = inverse(BAR_STYLES);
const EIGHTH = frac(1, 8);

export function readBarline(barline: Element, offset: Fraction, bar: SharedBar, warn: Warn): void {
  const { location } = barline.attributes;
  const direction = child(barline, "repeat")?.attributes.direction;
  const inside = location === "middle" && !offset.isZero();
  const opens = location
    ? location === "left" || (location === "middle" && !inside)
    : direction === "forward" && offset.isZero();
  const side = opens || (inside && direction === "forward") ? bar.left : bar.right;
  const mark = (value: SharedMark): unknown =>
    inside ? bar.marks.push({ value, at: bar.at.add(offset), offset: ZERO, exact: true }) : side.marks.push(value);
  const style = direction ? undefined : STYLES.get(textOf(barline, "bar-style") ?? "");
  if (style && inside) mark({ kind: "barline", style });
  else if (style !== "regular") side.style ??= style;
  if (direction && inside) warn("unsupported", "a repeat sign inside a bar was moved to the bar line");
  for (const element of barline.children) {
    if (element.name === "repeat") readRepeat(element, side);
    else if (element.name === "ending") readEnding(element, bar, warn);
    else if (element.name === "fermata") mark({ kind: "fermata", shape: fermataShape(element) });
    else if (element.name === "segno" || element.name === "coda") mark({ kind: element.name });
    else if (!/^(bar-style|level|wavy-line)$/.test(element.name)) unsupported(element, warn);
  }
}

function readRepeat({ attributes }: Element, side: Side): void {
  const times = toInteger(attributes.times);
  checkLimit("repeats", times ?? 0);
  if (attributes.direction === "forward") side.forward = true;
  else side.backward ??= { times: times === undefined ? undefined : Math.max(1, times) };
}

function readEnding(ending: Element, bar: SharedBar, warn: Warn): void {
  if (ending.attributes.type !== "start") bar.endingStop = true;
  else {
    const text = isPrinted(ending) ? joinedText([ending], warn) : "";
    const stated = passesIn(ending.attributes.number ?? "");
    bar.endingStart ??= { passes: stated.length ? stated : passesIn(text), text };
  }
}

/** Reads "1, 2" and "1.–3." */
export function passesIn(text: string): number[] {
  const passes = new Set<number>();
  for (const [, first, last = first] of text.slice(0, 5000).matchAll(/(\d+)(?:\.? ?[-–] ?(\d+))?/g)) {
    checkLimit("repeats", Number(last));
    for (let pass = Math.max(1, Number(first)); pass <= Number(last); pass++) passes.add(pass);
  }
  return [...passes].sort((a, b) => a - b);
}

/** The marks of a bar, each once, however many parts repeat it. `next` is the bar after it. */
export function sharedMarks(
  bar: Pick<Bar, "at" | "length">,
  shared: SharedBar,
  next: SharedBar | undefined,
): BarMark[] {
  const atEnd = [...shared.right.marks, ...(next?.left.marks.filter(({ kind }) => kind === "fermata") ?? [])];
  const atStart = shared.left.marks.filter(({ kind }) => kind !== "fermata" || bar.at.isZero());
  const all = [
    ...atStart.map((value) => ({ mark: { ...value, offset: ZERO }, part: undefined })),
    ...shared.marks.map((placed) => ({ mark: { ...placed.value, offset: offsetOf(placed, bar) }, part: placed.part })),
    ...atEnd.map((value) => ({ mark: { ...value, offset: bar.length }, part: undefined })),
  ];
  const kept: { mark: BarMark; part: object | undefined }[] = [];
  for (const { mark, part } of all) {
    const twin = kept.slice(-64).find((other) => repeats(other.mark, mark, other.part === part));
    if (!twin) kept.push({ mark, part });
    else if (twin.mark.kind === "tempo" && mark.kind === "tempo") twin.mark = mergedTempo(twin.mark, mark);
  }
  const marks = kept.map(({ mark }) => mark).filter((mark) => mark.kind !== "barline" || mark.offset.lt(bar.length));
  return marks.sort((a, b) => a.offset.cmp(b.offset));
}

/** An offset on the page moves a tempo only if it is large, and then to an eighth. */
function offsetOf({ value, at, offset, exact }: SharedBar["marks"][number], bar: Pick<Bar, "at" | "length">): Fraction {
  const counts = value.kind === "tempo" && Math.abs(offset.toNumber()) >= 1 / 4;
  const shift = exact ? offset : counts ? EIGHTH.mul(Math.round(offset.toNumber() * 8)) : ZERO;
  return at.add(shift).sub(bar.at).max(ZERO).min(bar.length);
}

type Tempo = Extract<BarMark, { kind: "tempo" }>;

function repeats(a: BarMark, b: BarMark, samePart: boolean): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === "jump" && b.kind === "jump") return a.jump === b.jump;
  if (a.kind === "tempo" && b.kind === "tempo" && a.metronome && b.metronome) {
    const [one, other] = [a, b].map(({ metronome }) => JSON.stringify([metronome!.unit, metronome!.equals]));
    if (one !== other) return false;
  }
  const [first, second] = [a, b].map((mark) => ("text" in mark ? gist(mark.text) : ""));
  if (a.offset.eq(b.offset)) return a.kind === "tempo" || first === second;
  return !samePart && first !== "" && first === second;
}

function gist(text = ""): string {
  return text.toLowerCase().replace(/[\s.]/g, "");
}

function mergedTempo(a: Tempo, b: Tempo): Tempo {
  const first = gist(a.text);
  const second = gist(b.text);
  const text = first.includes(second) ? a.text : second.includes(first) ? b.text : `${a.text} ${b.text}`;
  return defined({ ...b, ...a, text });
}
