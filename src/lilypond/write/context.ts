import type { DiagnosticCode } from "../../model/diagnostic.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Interval, Pitch } from "../../model/pitch.ts";
import type { Bar, Part, Staff } from "../../model/score.ts";
import { quoted } from "../quote.ts";
import type { MovementBeaming } from "./beams/index.ts";
import type { Graces } from "./notes/graces.ts";
import type { NoteNames } from "./text/note-names.ts";

export type Notation = "pitched" | "drums" | "tablature";

/** What is needed to write one part of one movement. */
export interface PartContext {
  readonly part: Part;
  readonly bars: readonly Bar[];
  /** The first bar is shorter than its metre. */
  readonly pickup: boolean;
  readonly graces: Graces;
  readonly beaming: MovementBeaming;
  readonly names: NoteNames;
  readonly absolute: boolean;
  /** The name of each staff's context, which is its file's too. */
  readonly stems: readonly string[];
  readonly notation: Notation;
  /** For each staff that is tablature, by its index: the open strings as they sound, from the lowest line up. */
  readonly tablatures?: ReadonlyMap<number, readonly Pitch[]>;
  /** The General MIDI key for unpitched notes that have none of their own. */
  readonly drum?: number;
  /** From sounding pitch to the pitch at which notes are entered. */
  entry(at: Fraction): Interval;
  warn(code: DiagnosticCode, at: Fraction, message: string): void;
}

/** What is added to a voice at a time: a command before the note there, or an event after it. */
export interface Addition {
  readonly at: Fraction;
  readonly command?: string;
  readonly post?: string;
  /** The event goes on the grace note of this index. */
  readonly grace?: number;
}

/** A staff that a voice, an event or a direction names by its index. */
export function staffOf({ part }: PartContext, index: number): Staff {
  return part.staves[index]!;
}

/** The name of that staff's context, as a string literal. */
export function staffName({ stems }: PartContext, index: number): string {
  return quoted(stems[index]!);
}

export function notationOn({ notation, tablatures }: PartContext, staff: number): Notation {
  return tablatures?.has(staff) ? "tablature" : notation;
}
