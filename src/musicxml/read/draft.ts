import type { DiagnosticCode } from "../../model/diagnostic.ts";
import type { Event, Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Element } from "../xml/element.ts";
import type { SpanMark } from "./notations.ts";
import type { SourceNote } from "./note.ts";

export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

export type Warn = (code: DiagnosticCode, message: string) => void;

/** Warns of something at a time in a part. */
export type WarnAt = (at: Fraction, code: DiagnosticCode, message: string) => void;

export function unsupported(element: Element, warn: Warn): void {
  warn("unsupported", `<${element.name}> is not supported, and was left out`);
}

/** Reads each distinct element once, and repeats its warnings whenever it is met. */
export function remembering<T>(read: (element: Element, warn: Warn) => T): (element: Element, warn: Warn) => T {
  const known = new WeakMap<Element, { value: T; warnings: Parameters<Warn>[] }>();
  return (element, warn) => {
    let entry = known.get(element);
    if (!entry) {
      const warnings: Parameters<Warn>[] = [];
      entry = { value: read(element, (...warning) => warnings.push(warning)), warnings };
      known.set(element, entry);
    }
    for (const warning of entry.warnings) warn(...warning);
    return entry.value;
  };
}

/** The object without its undefined fields. */
export function defined<const T extends object>(object: T): T {
  const result = {} as T;
  for (const key in object) if (object[key] !== undefined) result[key] = object[key];
  return result;
}

/** One note of a draft, with what its ties and its accidental turn out to be. */
export interface Head extends Mutable<Pick<Note, "pitch" | "drum" | "tie" | "tiedFromRepeat" | "accidental">> {
  readonly source: SourceNote;
}

/** An event in the making. */
export interface Draft
  extends Mutable<
    Pick<Event, "at" | "length" | "value" | "tuplets" | "grace" | "tremolo" | "beam" | "beamsAfter" | "feather">
  > {
  /** The `<note>` elements of the chord, or the one of the rest; none for a rest that we add. */
  sources: SourceNote[];
  heads: Head[];
  readonly bar: number;
  readonly staff: number;
  barRest?: boolean;
  slashed?: boolean;
  /** The starts and stops of spans, once they are paired. */
  edges?: SpanMark[];
  lane?: Lane;
}

/** A voice in the making: drafts in time order, none overlapping. */
export interface Lane {
  /** The source's `<voice>`. */
  readonly voice: string;
  readonly staff: number;
  readonly cue: boolean;
  readonly drafts: Draft[];
}

/** Drafts that follow each other without a gap, in one bar and one of the source's voices. */
export interface Run {
  readonly voice: string;
  readonly cue: boolean;
  /** It was given as a note of a chord, but differs from the chord's first. */
  readonly offshoot: boolean;
  readonly drafts: Draft[];
}

export function endOfDraft(draft: Draft): Fraction {
  return draft.at.add(draft.length);
}
