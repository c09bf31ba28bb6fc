import type { Fraction } from "../../../model/fraction.ts";
import { frac, ONE } from "../../../model/fraction.ts";
import type { MetreTerm } from "../../../model/metre.ts";
import { diatonic, type Pitch, type PitchClass, pitchAt } from "../../../model/pitch.ts";
import { exactValue, type NoteValue, valueLength } from "../../../model/value.ts";
import type { NoteNames } from "./note-names.ts";

const LONG_VALUES = new Map([
  [-1, "\\breve"],
  [-2, "\\longa"],
  [-3, "\\maxima"],
]);

export function valueText({ log, dots }: NoteValue): string {
  const plain = LONG_VALUES.get(log) ?? `${2 ** log}`;
  return dots ? plain + ".".repeat(dots) : plain;
}

export function scaledText(value: NoteValue, factor: Fraction): string {
  return factor.eq(ONE) ? valueText(value) : `${valueText(value)}*${factor}`;
}

/** Any length as a duration, `count` times over: "2.", "8*5", "2.*12". */
export function lengthText(length: Fraction, count = 1): string {
  const value = exactValue(length, 2);
  if (value && value.log >= -1) return scaledText(value, frac(count));
  const unit = { log: Math.min(7, Math.log2(length.d & -length.d)), dots: 0 };
  return scaledText(unit, length.div(valueLength(unit))) + (count > 1 ? `*${count}` : "");
}

/** A metre as `\compoundMeter` takes it. */
export function termsText(terms: readonly MetreTerm[]): string {
  return `#'(${terms.map(({ beats, unit }) => `(${beats.join(" ")} ${unit})`).join(" ")})`;
}

/** Semitones as LilyPond's alteration, which counts whole tones. */
export function alterationText(semitones: number): string {
  return `${frac(Math.round(2 * semitones), 4)}`;
}

/** A pitch with `octaves` marks. One that has no name, such as a triple flat before transposition, is built in Scheme. */
export function markedPitch(names: NoteNames, pitch: PitchClass, octaves = 0): string {
  const name = names(pitch);
  if (!name) return `$(ly:make-pitch ${octaves - 1} ${pitch.step} ${alterationText(pitch.alter)}) `;
  return octaves ? name + (octaves < 0 ? "," : "'").repeat(Math.abs(octaves)) : name;
}

export function absolutePitch(names: NoteNames, pitch: Pitch): string {
  return markedPitch(names, pitch, pitch.octave - 3);
}

export function relativePitch(names: NoteNames, pitch: Pitch, previous: Pitch): string {
  return markedPitch(names, pitch, Math.round((diatonic(pitch) - diatonic(previous)) / 7));
}

/** The C from which a pitch needs no octave mark. */
export function anchorFor(pitch: Pitch): Pitch {
  return pitchAt(7 * Math.round(diatonic(pitch) / 7));
}
