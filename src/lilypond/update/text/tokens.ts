// Just enough of LilyPond's syntax to find bars, notes and octaves in a file that a person has edited.
import { type Fraction, frac, ONE } from "../../../model/fraction.ts";

export type TokenKind = "comment" | "silence" | "mode" | "word" | "duration" | "command" | "other";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  /** Its place in the text that it was read from. */
  readonly at: number;
  /** A word without its octave marks; a silence without its duration. */
  readonly name: string;
  /** A word's octave marks; a silence's duration. */
  readonly tail: string;
}

export const STRING = String.raw`"(?:\\.|[^"\\])*"`;
const nested = (open: string, close: string, depth = 5): string =>
  `\\${open}(?:${STRING}|[^"\\${open}\\${close}]${depth ? `|${nested(open, close, depth - 1)}` : ""})*\\${close}`;
const SCHEME = String.raw`[#$](?:['\x60]?${nested("(", ")")}|${STRING}|[^\s(){}]+)`;
const MARKUP = String.raw`\\markup(?:\s*(?:\\[a-zA-Z-]+(?![a-zA-Z-])|${SCHEME}))*\s*(?:${nested("{", "}")}|${STRING}|[a-z]+)?`;
const DURATION = String.raw`(?:\d+|\\(?:breve|longa|maxima))\.*(?:\*\d+(?:/\d+)?)*`;
const CUE = String.raw`\\quick\w*Cue +${SCHEME}(?: +${STRING})? +`;
const NOT_IN_A_WORD = String.raw`(?<![\p{L}.])`;
const SIGN = String.raw`<<|>>|\\\\|\\=\d+[()]|\\[<>()!\d]|[-_^][<>.!+^_\d-]|:[\w.+^-]*`;

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>%\{[^]*?%\}|%.*)`,
    `(?<silence>${NOT_IN_A_WORD}[Rs]|${CUE})(?<span>${DURATION})`,
    String.raw`(?<mode>\\(?:relative|fixed|absolute|transpose|drummode|chordmode|lyricmode|figuremode)\b)`,
    String.raw`(?<duration>(?<=[\p{L}',!?>]|\) )${DURATION})`,
    String.raw`[-_^]?(?:${STRING}|${MARKUP}|${SCHEME})|\\(?:key|transposition|overBass)\s+\S+|${SIGN}`,
    String.raw`(?<command>[-_^]?\\[a-zA-Z]+)`,
    String.raw`${NOT_IN_A_WORD}(?<word>\p{L}+(?:-(?:flat|sharp|natural)+)?)(?<marks>[',]*)[!?]*`,
    String.raw`\p{L}+|\d+|\S`,
  ].join("|"),
  "gu",
);

const KINDS = ["word", "duration", "command", "silence", "comment", "mode"] as const;

/** All of a text but its white space. */
export function tokensOf(source: string): Token[] {
  return Array.from(source.matchAll(TOKEN), ({ 0: text, index: at, groups = {} }) => ({
    kind: KINDS.find((kind) => groups[kind] !== undefined) ?? "other",
    text,
    at,
    name: groups.word ?? groups.silence ?? text,
    tail: groups.marks ?? groups.span ?? "",
  }));
}

export function withoutBeams(text: string): string {
  return text.replace(/[[\]]|\\noBeam/g, "");
}

export function endOfToken({ at, text }: Token): number {
  return at + text.length;
}

const LONG_VALUES: Readonly<Record<string, number>> = { "\\breve": 2, "\\longa": 4, "\\maxima": 8 };

/** The length of "2.", "4*5" or "1*3/4*12"; undefined for what is none. */
export function lengthOf(duration: string): Fraction | undefined {
  const [value = "", ...factors] = duration.split("*");
  const plain = value.replace(/\.+$/, "");
  const dots = value.length - plain.length;
  try {
    const ratios = factors.map((factor) => factor.split("/").map(Number));
    const unit = plain in LONG_VALUES ? frac(LONG_VALUES[plain] ?? 1) : ONE.div(Number(plain));
    return ratios.reduce(
      (length, [n = 1, d = 1]) => length.mul(frac(n, d)),
      unit.mul(frac(2 ** (dots + 1) - 1, 2 ** dots)),
    );
  } catch {
    return undefined;
  }
}
