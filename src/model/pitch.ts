/** `step` runs from 0 (C) to 6 (B); `alter` is in semitones, and fractional for microtones. */
export interface PitchClass {
  readonly step: number;
  readonly alter: number;
}

/** Middle C is in octave 4. */
export interface Pitch extends PitchClass {
  readonly octave: number;
}

/** A spelled interval: a major second down is −1 step and −2 semitones. */
export interface Interval {
  readonly steps: number;
  readonly semitones: number;
}

export const UNISON: Interval = { steps: 0, semitones: 0 };
export const MIDDLE_C: Pitch = { step: 0, alter: 0, octave: 4 };
export const STEP_NAMES = "CDEFGAB";

const STEP_SEMITONES = [0, 2, 4, 5, 7, 9, 11];
const SIGNS: Record<number, string> = { [-2]: "𝄫", [-1]: "♭", 0: "", 1: "♯", 2: "𝄪" };

export function mod(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

/** Staff steps above middle C. */
export function diatonic(pitch: Pitch): number {
  return pitch.step + 7 * (pitch.octave - 4);
}

/** The pitch that many staff steps above middle C. */
export function pitchAt(steps: number, alter = 0): Pitch {
  return { step: mod(steps, 7), alter, octave: 4 + Math.floor(steps / 7) };
}

/** The MIDI key number, fractional for microtones. */
export function midiKey(pitch: Pitch): number {
  return 12 * (pitch.octave + 1) + STEP_SEMITONES[pitch.step]! + pitch.alter;
}

export function transpose(pitch: Pitch, by: Interval): Pitch {
  if (isUnison(by)) return pitch;
  const steps = diatonic(pitch) + by.steps;
  const natural = midiKey(pitchAt(steps)) - midiKey(pitchAt(diatonic(pitch)));
  return pitchAt(steps, pitch.alter + (by.semitones - natural));
}

export function transposeClass(pitch: PitchClass, by: Interval): PitchClass {
  const { step, alter } = transpose({ ...pitch, octave: 4 }, by);
  return { step, alter };
}

export function between(from: Pitch, to: Pitch): Interval {
  return { steps: diatonic(to) - diatonic(from), semitones: midiKey(to) - midiKey(from) };
}

export function invert(interval: Interval): Interval {
  return { steps: -interval.steps || 0, semitones: -interval.semitones || 0 };
}

export function addIntervals(a: Interval, b: Interval): Interval {
  return { steps: a.steps + b.steps, semitones: a.semitones + b.semitones };
}

export function octaves(count: number): Interval {
  return { steps: 7 * count || 0, semitones: 12 * count || 0 };
}

export function sameInterval(a: Interval, b: Interval): boolean {
  return a.steps === b.steps && a.semitones === b.semitones;
}

export function isUnison(interval: Interval): boolean {
  return interval.steps === 0 && interval.semitones === 0;
}

/** True for a unison too. */
export function isWholeOctaves(interval: Interval): boolean {
  return interval.steps % 7 === 0 && interval.semitones * 7 === interval.steps * 12;
}

/** How many sharps a key gains when it is transposed by the interval. */
export function intervalFifths(interval: Interval): number {
  return 7 * interval.semitones - 12 * interval.steps;
}

/** The place on the line of fifths: F is −1, C is 0, F♯ is 6. */
export function fifthsOf(pitch: PitchClass): number {
  return mod(2 * pitch.step + 1, 7) - 1 + 7 * pitch.alter;
}

export function classAtFifths(fifths: number): PitchClass {
  return { step: mod(4 * fifths, 7), alter: Math.floor((fifths + 1) / 7) };
}

export function samePitch(a: Pitch, b: Pitch): boolean {
  return a.step === b.step && a.alter === b.alter && a.octave === b.octave;
}

/** "F♯5", or "B♭" for a pitch class. */
export function pitchName(pitch: PitchClass | Pitch): string {
  const sign = SIGNS[pitch.alter] ?? `(${pitch.alter > 0 ? "+" : ""}${pitch.alter})`;
  return `${STEP_NAMES[pitch.step]}${sign}${"octave" in pitch ? pitch.octave : ""}`;
}

/** Reads "F#5" or "Bb3". */
export function parsePitch(name: string): Pitch | undefined {
  const [, letter, signs = "", octave] = /^([A-G])(#*|b*)(-?\d)$/.exec(name) ?? [];
  if (!letter) return undefined;
  const alter = signs.startsWith("b") ? -signs.length : signs.length;
  return { step: STEP_NAMES.indexOf(letter), alter, octave: Number(octave) };
}
