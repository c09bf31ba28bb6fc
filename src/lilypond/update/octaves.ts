import { mod } from "../../model/pitch.ts";
import { noteNames } from "../write/text/note-names.ts";

/**
 * Under `\relative`, a line's octave hangs on the last note before it. Lines from two versions of a file can be
 * joined only if that is known, so this follows the octaves, and nothing else, through a music file.
 * Heights are in staff steps.
 */
export interface Octaves {
  /** The first note, if it hangs on an earlier line: its height, and the columns of its octave marks. */
  readonly first?: { readonly height: number; readonly from: number; readonly to: number };
  /** The height on which the next line hangs, if this line sets it. */
  readonly last?: number;
}

/** From 0 for C to 6 for B; undefined for a word that is no note. */
export type StepOf = (word: string) => number | undefined;

export function stepsIn(language: string): StepOf {
  const nameOf = noteNames(language);
  const steps = new Map<string | undefined, number>();
  for (let step = 0; step < 7; step++) {
    for (let alter = -2; alter <= 2; alter += 0.5) steps.set(nameOf({ step, alter }), step);
  }
  // People also write "ees" for "es", and "e-flat" for "ef".
  return (word) => steps.get(word) ?? steps.get(word.replace(/^([ae])e(?=s)|-.*/, "$1"));
}

const STRING = String.raw`"(?:\\.|[^"\\])*"`;
const nested = (open: string, close: string, depth = 5): string =>
  `\\${open}(?:${STRING}|[^"\\${open}\\${close}]${depth ? `|${nested(open, close, depth - 1)}` : ""})*\\${close}`;
const SCHEME = String.raw`#(?:['\x60]?${nested("(", ")")}|${STRING}|[^\s(){}]+)`;
const MARKUP = String.raw`\\markup(?:\s*(?:\\[a-zA-Z-]+(?![a-zA-Z-])|${SCHEME}))*\s*(?:${nested("{", "}")}|${STRING}|[a-z]+)?`;
const NO_NOTES = String.raw`%\{[^]*?%\}|%.*|${STRING}|${MARKUP}|${SCHEME}|<<|>>|[-_^\\][<>]|\\(?:key|transposition)\s+\S+`;
const BLOCK = String.raw`\\(?<block>relative|fixed|absolute|transpose|drummode|chordmode|lyricmode|figuremode)\b`;
const WORD = String.raw`(?<![\p{L}.])(?<word>\p{L}+(?:-(?:flat|sharp|natural)+)?)(?<marks>[',]*)`;
const TOKEN = new RegExp(String.raw`${NO_NOTES}|${BLOCK}|\\[a-zA-Z]+|${WORD}|[<>{}\n]`, "gu");

/** With no pitch after it, `\relative` takes its first note as absolute, as if it hung on this F. */
const DEFAULT_ANCHOR = 3;

export function followOctaves(text: string, stepOf: StepOf): Octaves[] {
  const lines: { -readonly [K in keyof Octaves]: Octaves[K] }[] = [{}];
  /** For each open brace that changes the mode, the height to go back to. */
  const braces: ({ outer: number | undefined } | undefined)[] = [];
  let height: number | undefined;
  let opening: { anchor: number | undefined } | undefined;
  let chord: { first?: number } | undefined;
  let lineStart = 0;
  let anchoredHere = false;

  for (const { 0: token, index, groups } of text.matchAll(TOKEN)) {
    const [line, { block, word, marks = "" }] = [lines.at(-1)!, groups!];
    const before = height;
    const step = word === undefined ? undefined : stepOf(word);
    if (block) opening = { anchor: block === "relative" ? DEFAULT_ANCHOR : undefined };
    else if (step !== undefined && opening) {
      if (opening.anchor !== undefined) opening.anchor = step + 7 * shift(marks);
    } else if (step !== undefined && height !== undefined) {
      height = nearest(height, step) + 7 * shift(marks);
      const from = index + word!.length - lineStart;
      if (!anchoredHere) line.first ??= { height, from, to: from + marks.length };
      if (chord) chord.first ??= height;
    } else if (token === "<") chord = {};
    else if (token === ">") [height, chord] = [chord?.first ?? height, undefined];
    else if (token === "{") {
      braces.push(opening && { outer: height });
      if (opening) [height, opening, anchoredHere] = [opening.anchor, undefined, true];
    } else if (token === "}") height = (braces.pop() ?? { outer: height }).outer;
    if (height !== undefined && (height !== before || step !== undefined || anchoredHere)) line.last = height;
    for (let at = token.indexOf("\n"); at >= 0; at = token.indexOf("\n", at + 1)) {
      lines.push({});
      [lineStart, anchoredHere] = [index + at + 1, false];
    }
  }
  return lines;
}

/** A line's text with the octave marks that keep its notes where they were, when it follows the height `after`. */
export function rehang(text: string, { first }: Octaves, after: number | undefined): string {
  if (!first || after === undefined) return text;
  const octaves = (first.height - nearest(after, mod(first.height, 7))) / 7;
  return text.slice(0, first.from) + (octaves < 0 ? "," : "'").repeat(Math.abs(octaves)) + text.slice(first.to);
}

function nearest(height: number, step: number): number {
  return height + mod(step - height + 3, 7) - 3;
}

function shift(marks: string): number {
  return marks.replaceAll(",", "").length - marks.replaceAll("'", "").length;
}
