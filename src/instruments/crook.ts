import {
  addIntervals,
  between,
  type Interval,
  MIDDLE_C,
  mod,
  octaves,
  type PitchClass,
  pitchName,
  STEP_NAMES,
  transposeClass,
} from "../model/pitch.ts";
import { type Instrument, inEachLanguage, type Language } from "./instrument.ts";

/** `horn-in-b-flat-basso` has the base `horn`, the pitch B♭ and −1 octave. */
interface KeyParts {
  readonly base: string;
  readonly pitch?: PitchClass;
  readonly octaves: number;
}

const SOLFEGE = ["Do", "Re", "Mi", "Fa", "Sol", "La", "Si"];

export function parseKey(key: string): KeyParts {
  const [, base = key, letter, signs = "", suffixes = ""] =
    /^(.+?)(?:-in-([a-g])((?:-flat)*|(?:-sharp)*))?((?:-alto|-basso)*)$/.exec(key) ?? [];
  const count = (text: string, word: string): number => text.split(word).length - 1;
  const alter = count(signs, "sharp") - count(signs, "flat");
  const pitch = letter ? { step: STEP_NAMES.indexOf(letter.toUpperCase()), alter } : undefined;
  return { base, pitch, octaves: count(suffixes, "alto") - count(suffixes, "basso") };
}

/** The pitch that an instrument is "in": what its written C sounds. */
export function pitchOf(transposition: Interval): PitchClass {
  return transposeClass(MIDDLE_C, transposition);
}

/** The transposition that `BASE-in-PITCH` stands for. */
export function crookInterval(row: Instrument, pitch: PitchClass): Interval {
  const interval = between(MIDDLE_C, { ...pitch, octave: 4 });
  return addIntervals(interval, octaves(Math.ceil((row.lowestCrook - interval.semitones) / 12)));
}

/** The key of a row's instrument with exactly this transposition. */
export function exactKey(row: Instrument, transposition: Interval): string {
  const pitch = pitchOf(transposition);
  const plain = !row.crooks && isOwnPitch(row, transposition);
  const distance = Math.round(
    (transposition.steps - (plain ? row.transposition : crookInterval(row, pitch)).steps) / 7,
  );
  const suffixes = (distance > 0 ? "-alto" : "-basso").repeat(Math.abs(distance));
  return `${row.key}${plain ? "" : `-in-${pitchKey(pitch)}`}${suffixes}`;
}

/** The row's instrument as a key with a crook or an octave suffix describes it. */
export function withCrook(row: Instrument, key: string): Instrument {
  const { pitch, octaves: count } = parseKey(key);
  const transposition = addIntervals(pitch ? crookInterval(row, pitch) : row.transposition, octaves(count));
  // A horn's crook, or an odd octave in a source, changes what is read and not what can be played.
  const shift = pitch && !row.keyless ? crookInterval(row, pitch).semitones - row.transposition.semitones : 0;
  const named = (names: Instrument["names"]): Instrument["names"] =>
    pitch ? inEachLanguage((language) => `${names[language]} ${inPitch(pitch, language)}`) : names;
  return {
    ...row,
    key,
    names: named(row.names),
    sound: (pitch && row.crooks?.[pitchKey(pitch)]) || row.sound,
    transposition,
    range: [row.range[0] + shift, row.range[1] + shift],
  };
}

/** "in E♭", "in Mi♭", "in Es", "en Mi♭". */
export function inPitch(pitch: PitchClass, language: Language): string {
  if (language === "en") return `in ${pitchName(pitch)}`;
  if (language === "de") return `in ${germanName(pitch)}`;
  return `${language === "it" ? "in" : "en"} ${SOLFEGE[pitch.step]}${pitchName(pitch).slice(1)}`;
}

function germanName({ step, alter }: PitchClass): string {
  const name = STEP_NAMES.charAt(step).replace("B", "H") + (alter > 0 ? "is" : "es").repeat(Math.abs(alter));
  return name === "Hes" ? "B" : name.replace(/^([AE])e/, "$1");
}

function isOwnPitch(row: Instrument, transposition: Interval): boolean {
  const steps = transposition.steps - row.transposition.steps;
  const semitones = transposition.semitones - row.transposition.semitones;
  return mod(steps, 7) === 0 && semitones * 7 === steps * 12;
}

function pitchKey({ step, alter }: PitchClass): string {
  return STEP_NAMES.charAt(step).toLowerCase() + (alter > 0 ? "-sharp" : "-flat").repeat(Math.round(Math.abs(alter)));
}
