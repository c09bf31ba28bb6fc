import { classAtFifths, type Interval, intervalFifths, mod, type PitchClass, transposeClass } from "./pitch.ts";

/** How far each mode's tonic lies from the major tonic of the same signature, in fifths. */
export const MODES = {
  major: 0,
  minor: 3,
  ionian: 0,
  dorian: 2,
  phrygian: 4,
  lydian: -1,
  mixolydian: 1,
  aeolian: 3,
  locrian: 5,
} as const;

export type Mode = keyof typeof MODES;

type Signature =
  /** At concert pitch `fifths` may pass ±7, so that the player's own signature comes back unchanged. */
  | { readonly kind: "fifths"; readonly fifths: number; readonly mode?: Mode }
  | { readonly kind: "custom"; readonly alterations: readonly PitchClass[] }
  /** No signature at any transposition, as for classical horns, trumpets and timpani. */
  | { readonly kind: "open" };

/** A `hidden` one is in force, so that its notes need no accidentals, but is not printed. */
export type Key = Signature & { readonly hidden?: boolean };

export const OPEN_KEY: Key = { kind: "open" };

export function transposeKey(key: Key, by: Interval): Key {
  if (key.kind === "fifths") return { ...key, fifths: key.fifths + intervalFifths(by) };
  if (key.kind === "custom") return { ...key, alterations: key.alterations.map((pitch) => transposeClass(pitch, by)) };
  return key;
}

export function tonic(fifths: number, mode: Mode = "major"): PitchClass {
  return classAtFifths(fifths + MODES[mode]);
}

/** What the signature does to a step, in semitones. */
export function keyAlter(key: Key, step: number): number {
  if (key.kind === "custom") return key.alterations.find((pitch) => pitch.step === step)?.alter ?? 0;
  if (key.kind === "open") return 0;
  return Math.floor((key.fifths + 6 - mod(2 * step + 1, 7)) / 7);
}

/** The enharmonic shift that brings a signature within seven sharps or flats; a unison if it is there already. */
export function respelling(key: Key): Interval {
  const fifths = key.kind === "fifths" ? key.fifths : 0;
  const turns = Math.max(0, Math.ceil((Math.abs(fifths) - 7) / 12));
  return { steps: Math.sign(fifths) * turns || 0, semitones: 0 };
}
