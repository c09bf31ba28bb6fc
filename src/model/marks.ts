import type { Clef } from "./clef.ts";
import type { Fraction } from "./fraction.ts";
import type { Pictogram } from "./pictogram.ts";
import type { Pitch, PitchClass } from "./pitch.ts";
import type { NoteValue } from "./value.ts";

export type Placement = "above" | "below";
export type LineStyle = "solid" | "dashed" | "dotted" | "wavy";

export const ARTICULATIONS = [
  "accent",
  "marcato",
  "staccato",
  "staccatissimo",
  "spiccato",
  "tenuto",
  "portato",
  "soft-accent",
  "stress",
  "unstress",
  "breath",
  "caesura",
  "scoop",
  "plop",
  "doit",
  "falloff",
] as const;

export const ORNAMENTS = [
  "trill",
  "turn",
  "inverted-turn",
  "delayed-turn",
  "delayed-inverted-turn",
  "vertical-turn",
  "inverted-vertical-turn",
  "mordent",
  "inverted-mordent",
  "long-mordent",
  "long-inverted-mordent",
  "shake",
  "schleifer",
  "haydn",
] as const;

export const TECHNIQUES = [
  "up-bow",
  "down-bow",
  "harmonic",
  "open-string",
  "open",
  "half-muted",
  "stopped",
  "thumb-position",
  "snap-pizzicato",
  "double-tongue",
  "triple-tongue",
  "heel",
  "toe",
  "fingernails",
  "tap",
  "brass-bend",
  "flip",
  "smear",
  "golpe",
] as const;

export type SignName = (typeof ARTICULATIONS)[number] | (typeof ORNAMENTS)[number] | (typeof TECHNIQUES)[number];
export type FermataShape = "normal" | "short" | "long" | "very-short" | "very-long";

/** A start and the next stop with its `id` in the voice are a pair. On one event, marks count in their order. */
interface Edge {
  readonly edge: "start" | "stop";
  readonly id: number;
}

/** What is attached to an event. Fingerings, strings and frets may stand on one note of a chord instead. */
export type Mark = {
  readonly placement?: Placement;
  /** Heard, and not printed. */
  readonly hidden?: boolean;
} & (
  | { readonly kind: "sign"; readonly name: SignName }
  /** The small accidental that goes with an ornament, as the player reads it. */
  | { readonly kind: "ornament-accidental"; readonly alter: number }
  | { readonly kind: "fermata"; readonly shape: FermataShape }
  | { readonly kind: "fingering"; readonly text: string }
  | { readonly kind: "pluck"; readonly text: string }
  | { readonly kind: "string"; readonly number: number }
  | { readonly kind: "fret"; readonly number: number }
  /** A note may have several, in their order. A "pre" bend is made before the note is struck; a release is negative. */
  | {
      readonly kind: "bend";
      readonly semitones: number;
      readonly phase?: "pre" | "release";
      /** It is made with the vibrato bar: the words that say so, such as "w/ bar". */
      readonly withBar?: string;
    }
  | ({ readonly kind: "pictogram" } & Pictogram)
  /** `across` joins it with the arpeggios at that time in the part's other voices and staves. */
  | { readonly kind: "arpeggio"; readonly style: "plain" | "up" | "down" | "bracket"; readonly across?: boolean }
  | ({ readonly kind: "slur"; readonly line?: LineStyle } & Edge)
  | ({ readonly kind: "glissando"; readonly line?: LineStyle } & Edge)
  /** Both edges stand on one event where the line covers that note alone. The "tr" is a sign of its own. */
  | ({ readonly kind: "trill-line" } & Edge)
  | ({ readonly kind: "hammer-on" | "pull-off" } & Edge)
);

/** Plain text, which may hold line breaks, and how it is set. */
export interface Text {
  readonly text: string;
  readonly italic?: boolean;
  readonly bold?: boolean;
  readonly enclosure?: "box" | "circle";
}

interface Anchor {
  readonly at: Fraction;
  /** An index into the part's staves. */
  readonly staff: number;
  /** An index into the part's voices, where it is meant for one of them. */
  readonly voice?: number;
  /** It stands on the voice's grace note of this index at that time, and not on the main note. */
  readonly grace?: number;
  readonly placement?: Placement;
}

/**
 * What stands at a time in a part, whether or not a note begins there. A line has an `end` later than `at`:
 * an octave line covers the notes that begin before it, and the others reach up to it.
 */
export type Direction = Anchor &
  /** Letters ("sfz") or any other text ("p dolce"). */
  (
    | { readonly kind: "dynamic"; readonly text: string }
    | ({ readonly kind: "words" } & Text)
    | { readonly kind: "hairpin"; readonly end: Fraction; readonly grow: boolean; readonly niente?: boolean }
    /** 1 is 8va, −1 is 8vb, 2 is 15ma. The notes under it keep their true pitch. */
    | { readonly kind: "ottava"; readonly end: Fraction; readonly octaves: number }
    /** A pedal change is one pedal's end and the next one's start at one time. */
    | {
        readonly kind: "pedal";
        readonly end: Fraction;
        readonly pedal: "sustain" | "sostenuto";
        readonly line?: boolean;
      }
    /** Dashes or a bracket. Words before the line are a direction of their own. */
    | { readonly kind: "line"; readonly end: Fraction; readonly line: LineStyle; readonly hook?: boolean }
    | { readonly kind: "harp-pedals"; readonly tuning: readonly PitchClass[] }
    | { readonly kind: "accordion"; readonly high: number; readonly middle: number; readonly low: number }
    | ({ readonly kind: "pictogram" } & Pictogram)
    /** A Hauptstimme's or Nebenstimme's letter, or a plain corner, and a closing corner at the end. */
    | { readonly kind: "principal-voice"; readonly end: Fraction; readonly symbol: "main" | "secondary" | "plain" }
    /** How strings are to be tuned, as printed; string 1 is the highest. It changes no note's pitch. */
    | { readonly kind: "scordatura"; readonly strings: readonly { readonly string: number; readonly pitch: Pitch }[] }
    /** A sign here, and its text at the foot of the page. */
    | { readonly kind: "footnote"; readonly text: string }
    /** An additional clef, small, as a reminder. The notes stay under the staff's own. */
    | { readonly kind: "clef"; readonly clef: Clef }
    /**
     * Repeat signs stand for the staff's music up to `end`, one for each `period`. The voices hold that music in full,
     * and it repeats the notes of the `period` before `at`. Each sign stands for so many `bars`, or else for a beat.
     */
    | { readonly kind: "simile"; readonly end: Fraction; readonly period: Fraction; readonly bars?: number }
  );

export interface Metronome {
  readonly unit: NoteValue;
  /** Beats a minute as printed ("120", "c. 60–66"), or the value that the unit becomes. */
  readonly equals: string | NoteValue;
  readonly parentheses?: boolean;
}

/** Pairs of the `unit` (8 or 16) that begin on a beat are played in this ratio; 1 to 1 is straight. */
export interface Swing {
  readonly first: number;
  readonly second: number;
  readonly unit: number;
}

export type Jump = "da-capo" | "dal-segno" | "to-coda" | "fine";

/** What all staves share. `offset` runs from the bar's start up to and including its end. */
export type BarMark = {
  readonly offset: Fraction;
} /** With neither text nor metronome it is heard and not printed. */ & (
  | {
      readonly kind: "tempo";
      readonly text?: string;
      readonly metronome?: Metronome;
      readonly quartersPerMinute?: number;
      /** Heard from here on, in all parts. Only `text` says so on the page. */
      readonly swing?: Swing;
      /** It takes effect only in these passes through its bar, counted from 1. */
      readonly passes?: readonly number[];
    }
  | { readonly kind: "rehearsal"; readonly text: string }
  /** The `name` is not printed. It is given only where a movement has several signs of a kind for jumps to name. */
  | { readonly kind: "segno" | "coda"; readonly name?: string }
  /** Taken at the end of its bar. A bar has at most one of each `jump`. */
  | {
      readonly kind: "jump";
      readonly jump: Jump;
      readonly text: string;
      /** The name of the segno or coda that it leads to. */
      readonly target?: string;
      /** It is taken in these passes through its bar, counted from 1, and in no other. */
      readonly passes?: readonly number[];
    }
  /** Over a bar line. */
  | { readonly kind: "fermata"; readonly shape: FermataShape }
  /** Inside the bar; the one that ends it is the bar's `barline`. */
  | { readonly kind: "barline"; readonly style: BarStyle }
);

export type BarStyle =
  | "regular"
  | "double"
  | "final"
  | "heavy"
  | "heavy-light"
  | "heavy-heavy"
  | "dashed"
  | "dotted"
  | "tick"
  | "short"
  | "none";
