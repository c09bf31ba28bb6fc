import type { Fraction } from "./fraction.ts";
import type { PitchClass } from "./pitch.ts";

/** Each kind of chord by its degrees above the root: those of a major scale, unless they are marked. */
export const CHORD_KINDS = {
  major: "1 3 5",
  minor: "1 b3 5",
  augmented: "1 3 #5",
  diminished: "1 b3 b5",
  dominant: "1 3 5 b7",
  "major-seventh": "1 3 5 7",
  "minor-seventh": "1 b3 5 b7",
  "diminished-seventh": "1 b3 b5 bb7",
  "augmented-seventh": "1 3 #5 b7",
  "half-diminished": "1 b3 b5 b7",
  "major-minor": "1 b3 5 7",
  "major-sixth": "1 3 5 6",
  "minor-sixth": "1 b3 5 6",
  "dominant-ninth": "1 3 5 b7 9",
  "major-ninth": "1 3 5 7 9",
  "minor-ninth": "1 b3 5 b7 9",
  "dominant-11th": "1 3 5 b7 9 11",
  "major-11th": "1 3 5 7 9 11",
  "minor-11th": "1 b3 5 b7 9 11",
  "dominant-13th": "1 3 5 b7 9 13",
  "major-13th": "1 3 5 7 9 13",
  "minor-13th": "1 b3 5 b7 9 13",
  "suspended-second": "1 2 5",
  "suspended-fourth": "1 4 5",
  power: "1 5",
  pedal: "1",
  Neapolitan: "1 3 5",
  Italian: "1 3 #6",
  French: "1 3 #4 #6",
  German: "1 3 5 #6",
  Tristan: "1 #4 #6 #9",
  /** Made of its added degrees alone. */
  other: "",
  /** No chord: the root means nothing. */
  none: "",
} as const;

export type ChordKind = keyof typeof CHORD_KINDS;

/** As in MusicXML: an added degree is counted from a dominant chord, an altered one from the kind's own. */
export interface Degree {
  readonly action: "add" | "alter" | "subtract";
  readonly number: number;
  readonly alter: number;
}

/** String 1 is the highest; a string without a dot is muted, and fret 0 is open. */
export interface FretDiagram {
  readonly strings: number;
  readonly frets: number;
  readonly dots: readonly { readonly string: number; readonly fret: number; readonly finger?: number }[];
  readonly barres: readonly { readonly from: number; readonly to: number; readonly fret: number }[];
}

/** A chord symbol, at sounding pitch. */
export interface Harmony {
  readonly at: Fraction;
  readonly staff: number;
  readonly root: PitchClass;
  readonly kind: ChordKind;
  readonly degrees: readonly Degree[];
  readonly bass?: PitchClass;
  readonly diagram?: FretDiagram;
  /**
   * All that the source prints between the root and the bass, degrees included: "m(add9)", "7♭9♯9", or nothing at all.
   * Left out where that is the usual name. Print `chordSuffix`.
   */
  readonly text?: string;
  /** Symbols at one time stand in rows: the main one has none, and 1 is the row above it. */
  readonly row?: number;
  /** Printed below the staff in place of the root and the bass. `root` is then what it stands for in the key. */
  readonly numeral?: Numeral;
  /** Of a numeral: 1 for the first inversion. A chord symbol has a `bass` instead. */
  readonly inversion?: number;
}

/** A Roman numeral, a Nashville number or a function. */
export interface Numeral {
  /** As printed, with its accidental: "V", "♭VII", "ii", "T". */
  readonly text: string;
  /** The degree of the scale, from 1 to 7. A function has none. */
  readonly degree?: number;
  readonly alter?: number;
  /** What a secondary function refers to, printed last, after a slash: the "ii" of V7/ii. */
  readonly of?: string;
}

export interface Figure {
  readonly number?: number;
  /** In semitones; 0 is a natural sign. */
  readonly alter?: number;
  readonly stroke?: "slash" | "backslash" | "plus";
  readonly extend?: boolean;
}

/** One stack of bass figures, from the top down. */
export interface FiguredBass {
  readonly at: Fraction;
  readonly length: Fraction;
  readonly staff: number;
  readonly figures: readonly Figure[];
  readonly parentheses?: boolean;
}

/** The degrees that a chord holds, from the root up, each counted from that of a dominant chord. */
export function chordTones({ kind, degrees }: Harmony): { number: number; alter: number }[] {
  let tones = Array.from(CHORD_KINDS[kind].matchAll(/(b*)(#*)(\d+)/g), ([, flats = "", sharps = "", degree]) => {
    return { number: Number(degree), alter: sharps.length - flats.length + (degree === "7" ? 1 : 0) };
  });
  for (const { action, number, alter } of degrees) {
    const own = tones.find((tone) => tone.number === number);
    if (action !== "add") tones = tones.filter((tone) => tone !== own);
    if (action !== "subtract") tones.push({ number, alter: alter + (action === "alter" ? (own?.alter ?? 0) : 0) });
  }
  return tones.sort((a, b) => a.number - b.number || a.alter - b.alter);
}
