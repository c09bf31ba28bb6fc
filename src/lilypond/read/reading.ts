import type { NonEmpty } from "../../model/collections.ts";
import type { DiagnosticCode } from "../../model/diagnostic.ts";
import type { Fraction } from "../../model/fraction.ts";
import { between, type Interval, MIDDLE_C, type Pitch } from "../../model/pitch.ts";
import type { Bar, Holding } from "../../model/score.ts";
import type { LyContext, TimeStep } from "./context.ts";
import type { PartContexts } from "./seating.ts";

/** What is needed to read one part of one movement. */
export interface PartReading {
  readonly seat: PartContexts;
  readonly bars: readonly Bar[];
  readonly steps: NonEmpty<TimeStep>;
  /** See `Account.project`. */
  readonly project: boolean;
  warn(code: DiagnosticCode, at: Fraction, message: string): void;
}

/** An instrument of a project, as ly/export/project.scm reports it. */
interface ProjectInstrument {
  readonly key: string;
  /** What the player reads for a middle C in the music, and what is heard. */
  readonly written: Pitch;
  readonly sounding: Pitch;
}

/** The settings that `holdingAt` and `toSounding` depend on. */
export const INSTRUMENT_SETTINGS = ["heldInstrument", "instrumentTransposition"];

/** From the pitch in the file to the one that is heard. A project is entered in C, any other file as it is read. */
export function toSounding(context: LyContext, step: TimeStep): Interval {
  const held = context.get("heldInstrument", step) as ProjectInstrument | undefined;
  return between(
    MIDDLE_C,
    held?.sounding ?? (context.get("instrumentTransposition", step) as Pitch | undefined) ?? MIDDLE_C,
  );
}

export function holdingAt(context: LyContext, step: TimeStep): Holding {
  const held = context.get("heldInstrument", step) as ProjectInstrument | undefined;
  return held
    ? { transposition: between(held.written, held.sounding), key: held.key }
    : { transposition: toSounding(context, step) };
}
