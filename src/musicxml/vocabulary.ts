// MusicXML's words for the model's. The writer reads these tables forwards, and the reader backwards.
import type { Clef } from "../model/clef.ts";
import { inverse } from "../model/collections.ts";
import type { HeadShape } from "../model/event.ts";
import type { Figure } from "../model/harmony.ts";
import {
  ARTICULATIONS,
  type BarStyle,
  type FermataShape,
  type Jump,
  ORNAMENTS,
  type SignName,
} from "../model/marks.ts";
import { LONGEST_LOG, type NoteValue } from "../model/value.ts";

/** From the maxima down. */
export const NOTE_TYPES = "maxima long breve whole half quarter eighth 16th 32nd 64th 128th 256th 512th 1024th".split(
  " ",
);

/** Signs whose element has another name than theirs. */
const RENAMED_SIGNS: Partial<Record<SignName, string>> = {
  marcato: "strong-accent",
  portato: "detached-legato",
  breath: "breath-mark",
  trill: "trill-mark",
  "long-mordent": "mordent",
  "long-inverted-mordent": "inverted-mordent",
};

export type SignGroup = "articulations" | "ornaments" | "technical";

export function signElement(name: SignName): { group: SignGroup; element: string; long: boolean } {
  const among = (names: readonly string[]): boolean => names.includes(name);
  const group = among(ARTICULATIONS) ? "articulations" : among(ORNAMENTS) ? "ornaments" : "technical";
  return { group, element: RENAMED_SIGNS[name] ?? name, long: name.startsWith("long-") };
}

export const FERMATAS: Record<FermataShape, string> = {
  normal: "normal",
  short: "angled",
  long: "square",
  "very-short": "double-angled",
  "very-long": "double-square",
};

export const HEADS: Record<HeadShape, string> = {
  cross: "x",
  "circle-cross": "circle-x",
  plus: "cross",
  diamond: "diamond",
  triangle: "triangle",
  "inverted-triangle": "inverted triangle",
  square: "square",
  slash: "slash",
  slashed: "slashed",
  "back-slashed": "back slashed",
  circled: "circled",
  cluster: "cluster",
  none: "none",
  do: "do",
  re: "re",
  mi: "mi",
  fa: "fa",
  sol: "so",
  la: "la",
  ti: "ti",
};

export const BAR_STYLES: Record<BarStyle, string> = {
  regular: "regular",
  double: "light-light",
  final: "light-heavy",
  heavy: "heavy",
  "heavy-light": "heavy-light",
  "heavy-heavy": "heavy-heavy",
  dashed: "dashed",
  dotted: "dotted",
  tick: "tick",
  short: "short",
  none: "none",
};

export const CLEF_SIGNS: Record<Clef["sign"], string> = {
  G: "G",
  F: "F",
  C: "C",
  percussion: "percussion",
  tab: "TAB",
  none: "none",
};

export const FIGURE_STROKES: Record<NonNullable<Figure["stroke"]>, string> = {
  slash: "slash",
  backslash: "back-slash",
  plus: "plus",
};

/** Alterations in semitones. Of two names for one, the first is written. */
export const ACCIDENTALS = {
  natural: 0,
  sharp: 1,
  flat: -1,
  "double-sharp": 2,
  "sharp-sharp": 2,
  "flat-flat": -2,
  "double-flat": -2,
  "natural-sharp": 1,
  "natural-flat": -1,
  "quarter-sharp": 0.5,
  "quarter-flat": -0.5,
  "three-quarters-sharp": 1.5,
  "three-quarters-flat": -1.5,
  "triple-sharp": 3,
  "triple-flat": -3,
} as const;

/** The dynamics that have an element of their own. */
export const DYNAMIC = /^(p{1,6}|f{1,6}|m[pf]|sf(?:p|pp|z|fz|zp)?|fp|rfz?|fz|pf|n)$/;

/** The `size` of an octave line, by its octaves. */
export function octaveLineSize(octaves: number): number {
  return 7 * Math.abs(octaves) + 1;
}

/** The attribute of `<sound>` that makes each jump heard. */
export const JUMP_SOUNDS: Record<Jump, string> = {
  "da-capo": "dacapo",
  "dal-segno": "dalsegno",
  "to-coda": "tocoda",
  fine: "fine",
};

const ACCIDENTAL_NAMES = inverse<string, number>(ACCIDENTALS);

export function accidentalName(alter: number): string | undefined {
  return ACCIDENTAL_NAMES.get(alter);
}

export function noteType({ log }: NoteValue): string | undefined {
  return NOTE_TYPES[log - LONGEST_LOG];
}

/** The names of a harmon mute's and a hole's pictograms, as `harmon-closed` and `hole-closed` have them. */
export const CLOSURES = { open: "no", half: "half", closed: "yes" } as const;

export const PRINCIPAL_VOICES = { main: "Hauptstimme", secondary: "Nebenstimme", plain: "plain" } as const;

/** The `fan` of a beam. */
export const FEATHERS = { accelerando: "accel", ritardando: "rit" } as const;
