// What people type for a MIDI flag, in the form that the controls take. What has no one meaning is refused.
import { InvalidArgumentError } from "commander";

const NAMES = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];
const NOTE = "([a-g])[ -]?(b|♭|flat|#|♯|sharp)?";
const METRES: readonly [RegExp, string][] = [
  [/^(c|𝄴|common( time)?)$/iu, "4/4"],
  [/^(c[|/]|¢|𝄵|cut( time)?|alla breve)$/iu, "2/2"],
];
const VALUES = new Map(
  Object.entries({ quarter: 4, crotchet: 4, eighth: 8, quaver: 8, sixteenth: 16, semiquaver: 16, demisemiquaver: 32 }),
);

function noteName(letter: string, accidental = ""): string {
  return letter.toUpperCase() + (/^(b|♭|flat)$/i.test(accidental) ? "b" : accidental && "#");
}

/** "E flat", "f♯ minor", "Bbm". */
export function keyName(text: string): string {
  const [, letter, accidental, mode = ""] =
    RegExp(`^${NOTE}[ -]?(m|min|minor|maj|major)?$`, "i").exec(text.trim()) ?? [];
  if (!letter) throw new InvalidArgumentError('Give a key such as Eb, "E flat", F#m or "C minor".');
  return noteName(letter, accidental) + (mode === "m" || /^min/i.test(mode) ? "m" : "");
}

/** "3/4", "C", "cut". */
export function metreName(text: string): string {
  return METRES.find(([name]) => name.test(text.trim()))?.[1] ?? text.replaceAll(" ", "");
}

/** "16", "1/16", "16th", "semiquaver". */
export function noteValue(text: string): number {
  const plain = text.trim().toLowerCase();
  const value = VALUES.get(plain) ?? Number(/^(?:1\/)?(\d+)(?:th|nd)?$/.exec(plain)?.[1]);
  if (![4, 8, 16, 32, 64, 128].includes(value))
    throw new InvalidArgumentError("Give 4, 8, 16, 32, 64 or 128, or 1/16.");
  return value;
}

/** "1/4", "quarter", "none". */
export function pickupLength(text: string): string {
  const plain = text.replaceAll(" ", "").toLowerCase();
  return plain === "none" ? "0" : VALUES.has(plain) ? `1/${VALUES.get(plain)}` : plain;
}

/** "C4", "f♯3", "middle C", or a MIDI key such as 60. */
export function pitchName(text: string): string {
  const plain = text.trim().replace(/^middle c$/i, "C4");
  const key = /^\d{2,3}$/.test(plain) ? Number(plain) : 0;
  if (key >= 12 && key <= 127) return `${NAMES[key % 12]}${Math.floor(key / 12) - 1}`;
  const [, letter, accidental, octave] = RegExp(`^${NOTE} ?(\\d)$`, "i").exec(plain) ?? [];
  if (!letter) throw new InvalidArgumentError("Give a pitch such as C4 or F#3, or a MIDI key such as 60.");
  return noteName(letter, accidental) + octave;
}

/** "3,5" or "none". Each tuplet stands for its double too, which `inspect` may show. */
export function tupletList(text: string): number[] {
  if (/^none$/i.test(text)) return [];
  const numbers = text.split(/[, ]+/).map((word) => Number(word) / (Number(word) % 2 === 0 ? 2 : 1));
  if (numbers.every((actual) => [3, 5, 7, 9, 11, 13].includes(actual))) return [...new Set(numbers)];
  throw new InvalidArgumentError("Give some of 3,5,7,9,11,13, or none.");
}

/** "90", "92.5", "90 bpm". */
export function beatsPerMinute(text: string): number {
  const [, number] = /^(?:.*= *)?(\d+(?:[.,]\d+)?) *(?:bpm)?$/i.exec(text.trim()) ?? [];
  if (!number) throw new InvalidArgumentError("Give the beats a minute, such as 90.");
  return Number(number.replace(",", "."));
}

export function tickCount(text: string): number {
  if (!/^[+-]?\d{1,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number of ticks, or 0.");
  return Number(text);
}
