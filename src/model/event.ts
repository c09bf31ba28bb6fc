import { type Fraction, frac, ONE } from "./fraction.ts";
import type { Mark, Placement } from "./marks.ts";
import type { Pitch } from "./pitch.ts";
import { type NoteValue, valueLength } from "./value.ts";

export type HeadShape =
  | "cross"
  | "circle-cross"
  | "plus"
  | "diamond"
  | "triangle"
  | "inverted-triangle"
  | "square"
  | "slash"
  | "slashed"
  | "back-slashed"
  | "circled"
  | "cluster"
  | "none"
  | "do"
  | "re"
  | "mi"
  | "fa"
  | "sol"
  | "la"
  | "ti";

export interface Note {
  /** The pitch that is heard. For an unpitched note, its place: B4 is the middle of a staff of any size. */
  readonly pitch: Pitch;
  /** Present on unpitched notes, which are never transposed. `key` is the General MIDI percussion key. */
  readonly drum?: { readonly key?: number; readonly name?: string };
  /**
   * "next" promises the same pitch in the voice's next event, which begins where this one ends. "later" passes other
   * events, as in a written-out arpeggio, to the voice's next note of this pitch, which has `tiedFromRepeat`.
   */
  readonly tie?: "next" | "later" | "let-ring";
  /** The side to which its tie curves. Left out, the engraver decides. */
  readonly tiePlacement?: Placement;
  /** Tied over from a note that is not the one before, as at the start of a second ending. */
  readonly tiedFromRepeat?: boolean;
  /** Only where the signature and the bar so far would not call for one. */
  readonly accidental?: "forced" | "cautionary" | "editorial";
  /** A diamond above another note of its chord is an artificial harmonic: see `heardNotes`. */
  readonly head?: HeadShape;
  /** Printed inside the head: the note's name, a syllable of sol-fa. */
  readonly headText?: string;
  /** It is heard only in these passes through its bar, counted from 1. */
  readonly passes?: readonly number[];
  readonly parentheses?: boolean;
  /** As "#rrggbb". */
  readonly colour?: string;
  readonly marks?: readonly Mark[];
}

/** `actual` notes in the time of `normal`. Neighbouring events with one `id` are one group, inside one bar. */
export interface Tuplet {
  readonly id: number;
  readonly actual: number;
  readonly normal: number;
  /** Left out, the engraver decides. */
  readonly bracket?: boolean;
  readonly show?: "ratio" | "none";
  readonly placement?: Placement;
}

export interface Syllable {
  /** Counted from 0. */
  readonly verse: number;
  /** Elided syllables are joined by "‿", or by a no-break space where the source draws no undertie. */
  readonly text: string;
  /** The word goes on in the verse's next syllable. */
  readonly hyphen?: boolean;
  /** A line runs on to the last note before a rest or the verse's next syllable, or to an event's `extenderEnds`. */
  readonly extend?: boolean;
  /** It stands above the staff. */
  readonly above?: boolean;
  /** It is no word: `text` is the usual sound for it, "Mm" or "Ha". */
  readonly wordless?: "humming" | "laughing";
}

/** A note, a chord, or (with no notes) a rest. It never crosses a bar line. */
export interface Event {
  /** From the start of the movement. */
  readonly at: Fraction;
  /** Zero for a grace note; else `writtenLength`, but for a bar's rest and for music that its source scales. */
  readonly length: Fraction;
  readonly value: NoteValue;
  /** From the lowest up. */
  readonly notes: readonly Note[];
  readonly marks: readonly Mark[];
  /** The outermost first. */
  readonly tuplets?: readonly Tuplet[];
  /**
   * A grace note has the time of the event that it leads to. An "after" grace follows a note of its voice,
   * has the time at which that ends, and belongs to that note's bar.
   */
  readonly grace?: "plain" | "slashed" | "after";
  /** With `pair`, two events alternate: each has the value of the whole tremolo and half of its length. */
  readonly tremolo?: { readonly strokes: number; readonly pair?: "first" | "second" };
  /**
   * Left out, the engraver decides. "flag" is a note that is not beamed although it could be. A beam runs through its
   * voice from "begin" to "end", over rests, gaps, bar lines and staves. Every event between has "continue", but grace
   * notes, which are beamed among themselves. A rest may be either end. See `beamGroups`.
   */
  readonly beam?: "begin" | "continue" | "end" | "flag";
  /** A break in the secondary beams: only this many beams, at least 1, go on to the next note, though both have more. */
  readonly beamsAfter?: number;
  /** On the "begin" of a feathered beam. */
  readonly feather?: "accelerando" | "ritardando";
  readonly lyrics?: readonly Syllable[];
  /** The verses whose extender ends on this note, although more notes without a syllable follow. */
  readonly extenderEnds?: readonly number[];
  /** Where it stands on another staff than its voice's own. */
  readonly staff?: number;
  /** The source's own direction, which tells players on a shared staff apart. */
  readonly stem?: "up" | "down" | "none";
  /** Heard, and not printed. */
  readonly hidden?: boolean;
  /** Printed, and not heard, as the slashes that ask a player to improvise. Its pitch is only a place on the staff. */
  readonly silent?: boolean;
  /** Small, but played. */
  readonly small?: boolean;
  /** A rest that fills its bar and is centred in it; its `value` is a whole note. */
  readonly barRest?: boolean;
  /** For a rest that was moved: the written pitch on whose line it stands. */
  readonly restPosition?: Pitch;
}

export function endOf(event: Event): Fraction {
  return event.at.add(event.length);
}

export function isRest(event: Event): boolean {
  return event.notes.length === 0;
}

/** What the tuplets do to a written value. */
export function tupletFactor(tuplets: readonly Tuplet[] = []): Fraction {
  return tuplets.reduce((factor, { actual, normal }) => factor.mul(frac(normal, actual)), ONE);
}

/** The length that the event's value, tuplets and tremolo stand for. */
export function writtenLength(event: Pick<Event, "value" | "tuplets" | "tremolo">): Fraction {
  const length = event.tuplets ? valueLength(event.value).mul(tupletFactor(event.tuplets)) : valueLength(event.value);
  return event.tremolo?.pair ? length.div(2) : length;
}
