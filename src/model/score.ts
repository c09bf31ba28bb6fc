import type { Clef } from "./clef.ts";
import type { Event } from "./event.ts";
import type { Fraction } from "./fraction.ts";
import type { FiguredBass, Harmony } from "./harmony.ts";
import type { Key } from "./key.ts";
import type { BarMark, BarStyle, Direction } from "./marks.ts";
import type { Metre } from "./metre.ts";
import type { Interval, Pitch } from "./pitch.ts";

/** One movement. Every time in it is counted in whole notes from its start, with repeats not played out. */
export interface Score {
  readonly header: Header;
  /** At least one. */
  readonly bars: readonly Bar[];
  readonly parts: readonly Part[];
  /** Nested or apart, never overlapping; an outer group comes before those inside it. */
  readonly groups: readonly Group[];
  /** The source shows the score in C. */
  readonly concert?: boolean;
  /** The parts are a sequencer's tracks, in no order that a score need keep. */
  readonly unordered?: boolean;
  /** It is one player's part, taken from a score. */
  readonly extracted?: boolean;
}

export interface Header {
  readonly title?: string;
  readonly subtitle?: string;
  readonly movementTitle?: string;
  readonly movementNumber?: string;
  readonly opus?: string;
  readonly composer?: string;
  readonly arranger?: string;
  readonly lyricist?: string;
  readonly dedication?: string;
  readonly rights?: string;
  /** Text on the title page that is none of the above. */
  readonly credits?: readonly string[];
  /** Blocks of text under the music, such as further verses. They may hold line breaks. */
  readonly afterword?: readonly string[];
}

export interface Bar {
  readonly at: Fraction;
  /** Above zero. It differs from the metre's in a pickup, a cadenza, or a bar that a repeat sign splits. */
  readonly length: Fraction;
  /** The metre in force. */
  readonly metre: Metre;
  /** What players call it: "0" for a pickup, "17", "X1". The halves of a split bar may share one. */
  readonly number: string;
  /** In order of offset. */
  readonly marks: readonly BarMark[];
  /** The line that ends it, if that is not a plain one or a repeat sign. */
  readonly barline?: BarStyle;
  readonly repeatStart?: boolean;
  /** With `repeatStart`: the repeat goes back to here, but no sign is printed. */
  readonly repeatStartHidden?: boolean;
  /** A repeat sign ends it, and the passage is played this many times in all. */
  readonly repeatEnd?: number;
  /** With `repeatEnd`: the repeat is taken again after a da capo or dal segno. */
  readonly repeatAfterJump?: boolean;
  /** An ending's bracket begins here and covers `bars` bars. */
  readonly ending?: { readonly passes: readonly number[]; readonly bars: number; readonly text?: string };
}

/** A value that holds from `at` until the next change. A list of changes is in time order, one to a time. */
export interface Change<T> {
  readonly at: Fraction;
  readonly value: T;
}

export interface Part {
  /** As the source prints it; empty if it gives none. */
  readonly name: string;
  readonly abbreviation?: string;
  /** Who plays it, once the part has been cast. */
  readonly player?: Player;
  readonly evidence?: Evidence;
  /** The first is at time zero. */
  readonly instruments: readonly Change<Holding>[];
  /** From the top down; at least one. */
  readonly staves: readonly Staff[];
  /** By staff, then from the upper voice down. */
  readonly voices: readonly Voice[];
  /** In time order, as are the harmonies, figures and cues. */
  readonly directions: readonly Direction[];
  readonly harmonies: readonly Harmony[];
  readonly figures: readonly FiguredBass[];
  readonly cues?: readonly Cue[];
  /** In the score, this player and the next part's share one staff. */
  readonly sharesStaff?: boolean;
  /** What the source calls that staff: "Flutes". */
  readonly sharedNames?: Names;
}

export interface Names {
  readonly name: string;
  readonly abbreviation?: string;
}

/** The key and the number together name the player's files: `horn` and `1`, `violin` and `"II"`. */
export interface Player {
  readonly key: string;
  readonly number?: number | string;
}

/** The instrument in a player's hands. */
export interface Holding {
  /** From written to sounding pitch. */
  readonly transposition: Interval;
  /** The registry's key for it, with exactly this transposition, once the part has been cast. */
  readonly key?: string;
  /** What the source calls it, where it says so at a change. */
  readonly name?: string;
  /** What else the source says of the instrument that is taken up at a change. */
  readonly evidence?: Evidence;
  /** Each note is printed once, and heard also an octave below or above, as for cellos and basses. */
  readonly doubled?: "below" | "above";
}

/** What a source says about a part's instrument, beside the part's name. */
export interface Evidence {
  readonly instrumentName?: string;
  /** A MusicXML sound id, such as "wind.flutes.flute". */
  readonly sound?: string;
  /** The General MIDI program, counted from 0. */
  readonly program?: number;
  /** The source states a transposition for the part, be it a unison. */
  readonly transpositionStated?: boolean;
  /** The source's name for the part is not printed. */
  readonly nameHidden?: boolean;
}

export interface Staff {
  /** As the player reads them. The first is at time zero. */
  readonly clefs: readonly Change<Clef>[];
  /** At sounding pitch. The first is at time zero. */
  readonly keys: readonly Change<Key>[];
  /** Five lines, until a change says otherwise. */
  readonly lines?: readonly Change<number>[];
  /** For tablature: the open strings as they sound without a capo, from the lowest line up. */
  readonly tuning?: readonly Pitch[];
  /** The capo's fret, from which the notes' frets count. It is printed as "Capo 4". */
  readonly capo?: number;
  /**
   * Its own time signatures, where some differ from the bars'. The first is at time zero, and each is at a bar's start.
   * They are printed and guide the beaming; bar lines and times are still those of the bars.
   */
  readonly metres?: readonly Change<Metre>[];
  /**
   * An "alternate" staff shows the music of another again, as tablature does, and an "ossia" is a small staff with
   * another way to play it: both are printed and not heard. A "hidden" one is heard and not printed in the score.
   */
  readonly role?: "alternate" | "ossia" | "hidden";
}

/**
 * Events in time order, none overlapping; a gap between them is an invisible rest. In every bar, each staff
 * has a voice with something in it, if only a bar's rest, unless the source leaves that staff blank.
 */
export interface Voice {
  readonly staff: number;
  readonly events: readonly Event[];
  /** Another player's notes, small, silent, and printed in the part alone. */
  readonly cue?: boolean;
}

/** Whole bars of rest in which the part quotes another player. */
export interface Cue {
  readonly at: Fraction;
  readonly length: Fraction;
  readonly source: Player;
  readonly clef?: Clef;
}

/** The parts from `first` to `last`, both included. */
export interface Group {
  readonly first: number;
  readonly last: number;
  readonly symbol: "bracket" | "brace" | "square" | "line" | "none";
  /** Bar lines run through the group, as they do not in a choir. */
  readonly barlines: boolean;
  readonly name?: string;
  readonly abbreviation?: string;
}

/** A player's file name without `.ly`, which is also their `KEY` on the command line. */
export function stemOf(player: Player): string {
  return `${player.key}${player.number ?? ""}`;
}
