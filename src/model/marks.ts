import type { Fraction } from "./fraction.ts";
import type { PitchClass } from "./pitch.ts";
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
  | { readonly kind: "bend"; readonly semitones: number }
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
  );

export interface Metronome {
  readonly unit: NoteValue;
  /** Beats a minute as printed ("120", "c. 60–66"), or the value that the unit becomes. */
  readonly equals: string | NoteValue;
  readonly parentheses?: boolean;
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
    }
  | { readonly kind: "rehearsal"; readonly text: string }
  | { readonly kind: "segno" | "coda" }
  /** Taken at the end of its bar. */
  | { readonly kind: "jump"; readonly jump: Jump; readonly text: string }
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
