import { type Clef, clefName } from "../model/clef.ts";
import type { Fraction } from "../model/fraction.ts";
import type { Key } from "../model/key.ts";
import { type Metre, metreName } from "../model/metre.ts";
import type { Pictogram } from "../model/pictogram.ts";
import { type Interval, isUnison, MIDDLE_C, pitchName, transpose } from "../model/pitch.ts";
import { counted } from "../model/text.ts";
import { exactValue, type NoteValue } from "../model/value.ts";

const VALUES = ["maxima", "longa", "breve", "whole note", "half", "quarter", "eighth", "16th", "32nd"];
const DOTS = ["", "dotted ", "double-dotted ", "triple-dotted "];

/** On one line, however the source spaces it. */
export function plain(text: string): string {
  return text.normalize().replace(/\s+/g, " ").trim();
}

export function quoted(text: string): string {
  return `“${plain(text)}”`;
}

export function valueName({ log, dots }: NoteValue): string {
  return `${DOTS[dots] ?? `${dots}-dotted `}${VALUES[log + 3] ?? `${2 ** log}th`}`;
}

/** "dotted quarter", "triplet eighth", or else the share of a whole note. */
export function lengthName(length: Fraction): string {
  const value = exactValue(length);
  const triplet = exactValue(length.mul(3).div(2), 0);
  if (value) return valueName(value);
  if (triplet) return `triplet ${valueName(triplet)}`;
  return length.d > 64 ? `${(4 * length.toNumber()).toFixed(2)} quarters` : `${length} of a whole note`;
}

export function passesName(passes: readonly number[]): string {
  return `only on time ${passes.join(", ")}`;
}

export function pictogramName({ family, name, detail }: Pictogram): string {
  return [family.replace("-", " "), "sign", name, detail].filter(Boolean).join(" ");
}

export function fifthsName(fifths: number): string {
  return fifths ? counted(Math.abs(fifths), fifths > 0 ? "sharp" : "flat") : "no sharps or flats";
}

export function signatureName(key: Key): string {
  const altered = key.kind === "custom" ? key.alterations.filter(({ alter }) => alter) : [];
  if (altered.length) return altered.map(pitchName).sort().join(" ");
  return fifthsName(key.kind === "fifths" ? key.fifths : 0);
}

export function clefWords(clef: Clef): string {
  return clefName(clef) ?? (clef.sign === "none" ? "none" : `${clef.sign} on line ${clef.line}, octave ${clef.octave}`);
}

export function metreWords(metre: Metre): string {
  if (metre.symbol === "free") return "free time";
  const alternative = metre.alternative ? ` or ${metreName({ terms: metre.alternative })}` : "";
  return `${metreName(metre)}${alternative}${metre.symbol ? ` (${metre.symbol})` : ""}`;
}

export function transpositionName(interval: Interval): string {
  return isUnison(interval) ? "none" : `“C4 sounds ${pitchName(transpose(MIDDLE_C, interval))}”`;
}
