import { best, runs } from "../../model/collections.ts";
import type { Bar } from "../../model/score.ts";
import { followOctaves, type Octaves, rehang, type StepOf } from "./octaves.ts";

/** What must be known of a file in order to follow it. */
export interface Dialect {
  readonly stepOf: StepOf;
  /** The lengths of the movement's bars, as written: without them, `R4*5` might be one bar or five. */
  readonly barLengths: ReadonlySet<string>;
}

/** A line of a project's file, as the merge sees it. A silence of several bars is one of these for each bar. */
export interface Line extends Octaves {
  readonly text: string;
  /** Equal for lines that say the same, whatever their spacing, bar-number comment or preceding note. */
  readonly key: string;
  /** How many bars the file has before it, through all of its voices. */
  readonly barsBefore: number;
  /** For a silent bar: its rest or skip, such as `R2.`, and where that ends in the text. */
  readonly silence?: { readonly word: string; readonly end: number };
  /** A further bar of the silence on the line before. */
  readonly joined?: boolean;
}

const STRING = /"(?:\\.|[^"\\])*"/.source;
const BAR_NUMBER = /\s*%\s*(X?\d[\w.-]*)\s*$/;
const SILENCE = /(?<=^|\s)([Rs]|\\quick\w*Cue\s.*\s)(\d+\.*(?:\*[\d/]+)*|\\breve\.*(?:\*[\d/]+)*)(?=\s*\|\s*(?:%.*)?$)/;

export function readLines(source: string, { stepOf, barLengths }: Dialect): Line[] {
  const octaves = followOctaves(source, stepOf);
  const lines: Line[] = [];
  let barsBefore = 0;
  for (const [index, text] of source.split("\n").entries()) {
    for (const line of silentBars(text, barLengths) ?? [{ ...octaves[index], text }]) {
      lines.push({ ...line, key: keyOf(line), barsBefore });
      barsBefore += line.text.replace(new RegExp(`${STRING}|%.*`, "g"), "").split("|").length - 1;
    }
  }
  return lines;
}

function silentBars(text: string, barLengths: ReadonlySet<string>): Omit<Line, "key" | "barsBefore">[] | undefined {
  const match = SILENCE.exec(text);
  if (!match) return undefined;
  const [whole, kind, duration] = match as unknown as [string, string, string];
  const [, length = duration, count = "1"] =
    (!barLengths.has(duration) && /^(.*)\*([1-9]\d{0,4})$/.exec(duration)) || [];
  const lead = text.slice(0, match.index);
  const word = kind + length;
  if (!barLengths.has(length) || /(^|[\s<])[a-zR]+[',]*\d|[%|{}]/.test(lead)) return undefined;
  const indent = /^\s*/.exec(text)![0];
  const bar = (before: string, after: string) => ({
    text: before + word + after,
    silence: { word, end: before.length + word.length },
  });
  const further = Array(Number(count) - 1).fill({ ...bar(indent, " |"), joined: true });
  return [bar(lead, text.slice(match.index + whole.length)), ...further];
}

function keyOf(line: Octaves & { text: string }): string {
  const text = rehang(line.text, line, 0);
  const code = text.includes("|") ? text.replace(BAR_NUMBER, "") : text;
  return code.replace(new RegExp(`(${STRING})|\\s+`, "g"), (_, string) => string ?? " ").trim();
}

/** The bar of a generated file's line. It is counted on from the last bar number that the file states. */
export function barOf(lines: readonly Line[], barsBefore: number, bars: readonly Bar[]): Bar | undefined {
  const numberOf = ({ text }: Line): string | undefined =>
    text.includes("|") ? BAR_NUMBER.exec(text)?.[1] : undefined;
  const landmark = lines.findLast((line) => line.barsBefore <= barsBefore && numberOf(line));
  if (!landmark) return bars[barsBefore % bars.length];
  const number = numberOf(landmark);
  const guess = landmark.barsBefore % bars.length;
  const index = best(bars.keys(), (at) => (bars[at]!.number === number ? -Math.abs(at - guess) : -Infinity)) ?? guess;
  return bars[(index + barsBefore - landmark.barsBefore) % bars.length];
}

/** An edited bar, with the number that the source now gives it in place of the one that it had. */
export function renumbered(ours: Line[], base: readonly Line[], theirs: readonly Line[]): Line[] {
  if (![ours, base, theirs].every((lines) => lines.length === 1 && /\|\s*(%.*)?$/.test(lines[0]!.text))) return ours;
  const [own, old, now] = [ours, base, theirs].map((lines) => BAR_NUMBER.exec(lines[0]!.text)?.[0] ?? "");
  const text = ours[0]!.text.replace(BAR_NUMBER, "");
  return own === old && old !== now && text.endsWith("|") ? [{ ...ours[0]!, text: text + now }] : ours;
}

/** Writes lines that follow the height `after`. */
export function writeLines(lines: readonly Line[], after: number | undefined): string[] {
  let height = after;
  return runs(lines, (a, b) => Boolean(b.joined) && a.silence?.word === b.silence?.word).map((run) => {
    const { text, silence, last } = run[0]!;
    const before = height;
    height = last ?? height;
    if (run.length === 1) return rehang(text, run[0]!, before);
    return `${text.slice(0, silence!.end)}*${run.length}${text.slice(silence!.end)}`;
  });
}

/** The height at which lines end, when they follow the height `after`. */
export function endHeight(lines: readonly Line[], after: number | undefined): number | undefined {
  return lines.findLast((line) => line.last !== undefined)?.last ?? after;
}
