import type { Event, Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Mutable } from "./defined.ts";
import type { SpanMark } from "./elements/notations.ts";
import type { SourceNote } from "./elements/note.ts";

/** One note of a draft, with what its ties and its accidental turn out to be. */
export interface NoteDraft extends Mutable<Pick<Note, "pitch" | "drum" | "tie" | "tiedFromRepeat" | "accidental">> {
  readonly source: SourceNote;
  /** The pitch as the player reads it. */
  written: Note["pitch"];
  /** The head that its drum usually has. */
  shape?: Note["head"];
  /** Further drums that the one note stands for. */
  doublings?: NonNullable<Note["drum"]>[];
}

/** An event in the making. */
export interface EventDraft
  extends Mutable<
    Pick<Event, "at" | "length" | "value" | "tuplets" | "grace" | "tremolo" | "beam" | "beamsAfter" | "feather">
  > {
  /** The `<note>` elements of the chord, or the one of the rest; none for a rest that we add. */
  sources: SourceNote[];
  heads: NoteDraft[];
  bar: number;
  readonly staff: number;
  barRest?: boolean;
  /** It is shown as slashes. A rest has one for each `beat`, or else for each of the metre's. */
  slashed?: { readonly beat: Fraction | undefined; readonly stem: boolean };
  /** The starts and stops of spans, once they are paired. */
  edges?: SpanMark[];
  /** `UNDEALT` until the runs are dealt out. */
  lane: VoiceDraft;
}

/** A voice in the making: drafts in time order, none overlapping. */
export interface VoiceDraft {
  /** The source's `<voice>`. */
  readonly voice: string;
  readonly staff: number;
  readonly cue: boolean;
  readonly drafts: EventDraft[];
}

/** Drafts that follow each other without a gap, in one bar and one of the source's voices. */
export interface VoiceRun {
  readonly voice: string;
  readonly cue: boolean;
  /** It was given as a note of a chord, but differs from the chord's first. */
  readonly offshoot: boolean;
  readonly drafts: [EventDraft, ...EventDraft[]];
}

export const UNDEALT: VoiceDraft = { voice: "", staff: 0, cue: false, drafts: [] };

/** Something that stands between the notes. */
export interface BetweenNotes<T> {
  readonly value: T;
  /** Where the cursor stood. */
  readonly at: Fraction;
  readonly offset: Fraction;
  /** The offset is one of time, and not of the page. */
  readonly exact: boolean;
  readonly staff: number;
  readonly voice: string | undefined;
  /** The note or rest that the file gives next in the bar, at the same time. */
  before?: EventDraft;
}

export function endOfDraft(draft: EventDraft): Fraction {
  return draft.at.add(draft.length);
}
