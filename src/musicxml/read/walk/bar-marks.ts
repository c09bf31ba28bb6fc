import { inverse } from "../../../model/collections.ts";
import { type Fraction, frac, ZERO } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import type { BarMark, BarStyle } from "../../../model/marks.ts";
import type { Metre } from "../../../model/metre.ts";
import type { Bar } from "../../../model/score.ts";
import { BAR_STYLES } from "../../vocabulary.ts";
import { child, type Element, isPrinted, textOf, toInteger } from "../../xml/element.ts";
import { defined } from "../defined.ts";
import type { BetweenNotes } from "../draft.ts";
import type { SharedMark } from "../elements/direction.ts";
import { fermataShape } from "../elements/notations.ts";
import { passesIn } from "../elements/passes.ts";
import type { SourceTempo } from "../elements/tempo.ts";
import { joinedText } from "../elements/text.ts";
import { unsupported, type Warn } from "../warn.ts";

/** One side of a bar, as the first part to speak of it has it. */
export interface BarSide {
  style?: BarStyle;
  forward?: boolean;
  /** `times` is undefined where the file leaves it to the endings. */
  backward?: { readonly times: number | undefined; readonly afterJump: boolean };
  readonly marks: SharedMark[];
}

export interface EndingStart {
  readonly passes: number[];
  readonly text: string;
}

/** A repeat sign or an ending's edge inside a bar. */
export interface InnerBarline extends BarSide {
  readonly at: Fraction;
  endingStart?: EndingStart;
  endingStop?: boolean;
}

interface PlacedMark extends Pick<BetweenNotes<SharedMark>, "value" | "at" | "offset" | "exact"> {
  readonly part?: object;
  /** A jump whose text is the file's own. */
  readonly worded?: boolean;
}

/** What all the parts together say of a bar. */
export interface SharedBar {
  readonly at: Fraction;
  readonly metres: { readonly offset: Fraction; readonly metre: Metre }[];
  marks: PlacedMark[];
  readonly left: BarSide;
  readonly right: BarSide;
  readonly inner: InnerBarline[];
  endingStart?: EndingStart;
  endingStop?: boolean;
  /** Where a repeat begins that has no sign. */
  unprintedRepeat?: Fraction;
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
  const inner = inside && (direction || child(barline, "ending")) ? innerAt(bar, bar.at.add(offset)) : undefined;
  const side = inner ?? (opens ? bar.left : bar.right);
  const mark = (value: SharedMark): unknown =>
    inside ? bar.marks.push({ value, at: bar.at.add(offset), offset: ZERO, exact: true }) : side.marks.push(value);
  const style = direction ? undefined : STYLES.get(textOf(barline, "bar-style") ?? "");
  if (style && inside && !inner) mark({ kind: "barline", style });
  else if (style !== "regular") side.style ??= style;
  for (const kind of ["segno", "coda"] as const) {
    const name = barline.attributes[kind];
    if (name !== undefined || child(barline, kind)) mark(defined({ kind, name }));
  }
  for (const element of barline.children) {
    if (element.name === "repeat") readRepeat(element, side);
    else if (element.name === "ending") readEnding(element, inner ?? bar, warn);
    else if (element.name === "fermata") mark({ kind: "fermata", shape: fermataShape(element) });
    else if (!/^(bar-style|segno|coda|footnote|level|wavy-line)$/.test(element.name)) unsupported(element, warn);
  }
}

function innerAt({ inner }: SharedBar, at: Fraction): InnerBarline {
  const known = inner.find((other) => other.at.eq(at));
  const barline = known ?? { at, marks: [] };
  if (!known) inner.push(barline);
  return barline;
}

function readRepeat({ attributes }: Element, side: BarSide): void {
  const times = toInteger(attributes.times);
  checkLimit("repeats", times ?? 0);
  const afterJump = attributes["after-jump"] === "yes";
  if (attributes.direction === "forward") side.forward = true;
  else side.backward ??= { times: times === undefined ? undefined : Math.max(1, times), afterJump };
}

function readEnding(ending: Element, into: SharedBar | InnerBarline, warn: Warn): void {
  if (ending.attributes.type !== "start") into.endingStop = true;
  else {
    const text = isPrinted(ending) ? joinedText([ending], warn) : "";
    const stated = passesIn(ending.attributes.number ?? "");
    into.endingStart ??= { passes: stated.length ? stated : passesIn(text), text };
  }
}

/** Whether the bar has this jump already, in other words. */
export function isSecondText(mark: SharedMark, { marks }: SharedBar): boolean {
  if (mark.kind !== "jump") return false;
  return marks.some(({ value, worded }) => {
    return worded && value.kind === "jump" && value.jump === mark.jump && gist(value.text) !== gist(mark.text);
  });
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
    ...wordedFirst(shared.marks).map((placed) => ({
      mark: { ...placed.value, offset: offsetOf(placed, bar) },
      part: placed.part,
    })),
    ...atEnd.map((value) => ({ mark: { ...value, offset: bar.length }, part: undefined })),
  ];
  const kept: { mark: BarMark; part: object | undefined }[] = [];
  for (const { mark, part } of all) {
    const twin = kept.slice(-64).find((other) => repeats(other.mark, mark, other.part === part));
    if (!twin) kept.push({ mark, part });
    else if (twin.mark.kind === "tempo" && mark.kind === "tempo") twin.mark = mergedTempo(twin.mark, mark);
    else if (twin.mark.kind !== "rehearsal") twin.mark = { ...mark, ...twin.mark };
  }
  const marks = kept.map(({ mark }) => mark).filter((mark) => mark.kind !== "barline" || mark.offset.lt(bar.length));
  return marks.sort((a, b) => a.offset.cmp(b.offset));
}

/** Of a jump that is given twice, once as a sound alone, the file's own words are printed. */
function wordedFirst(marks: readonly PlacedMark[]): readonly PlacedMark[] {
  const stopgap = ({ value, worded }: PlacedMark): number => Number(value.kind === "jump" && !worded);
  return marks.some(({ worded }) => worded) ? marks.toSorted((a, b) => stopgap(a) - stopgap(b)) : marks;
}

/** An offset on the page moves a tempo only if it is large, and then to an eighth. */
function offsetOf({ value, at, offset, exact }: PlacedMark, bar: Pick<Bar, "at" | "length">): Fraction {
  const counts = value.kind === "tempo" && Math.abs(offset.toNumber()) >= 1 / 4;
  const shift = exact ? offset : counts ? EIGHTH.mul(Math.round(offset.toNumber() * 8)) : ZERO;
  return at.add(shift).sub(bar.at).max(ZERO).min(bar.length);
}

function repeats(a: BarMark, b: BarMark, samePart: boolean): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === "jump" && b.kind === "jump") return a.jump === b.jump;
  if (a.kind === "tempo" && b.kind === "tempo" && `${a.passes}` !== `${b.passes}`) return false;
  if ("name" in a && "name" in b && a.name !== b.name) return false;
  if (a.kind === "tempo" && b.kind === "tempo" && a.metronome && b.metronome) {
    const [one, other] = [a.metronome, b.metronome].map(({ unit, equals }) => JSON.stringify([unit, equals]));
    if (one !== other) return false;
  }
  const [first, second] = [a, b].map((mark) => ("text" in mark ? gist(mark.text) : ""));
  if (a.offset.eq(b.offset)) return a.kind === "tempo" || first === second;
  return !samePart && first !== "" && first === second;
}

function gist(text = ""): string {
  return text.toLowerCase().replace(/[\s.]/g, "");
}

function mergedTempo<T extends SourceTempo>(a: T, b: T): T {
  const first = gist(a.text);
  const second = gist(b.text);
  const text = first.includes(second) ? a.text : second.includes(first) ? b.text : `${a.text} ${b.text}`;
  return defined({ ...b, ...a, text });
}
