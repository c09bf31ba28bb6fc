import type { Instrument } from "../../instruments/registry.ts";
import type { Report } from "../../model/diagnostic.ts";
import type { Fraction } from "../../model/fraction.ts";
import { type Interval, invert, isWholeOctaves, UNISON } from "../../model/pitch.ts";
import type { Part, Score } from "../../model/score.ts";
import { barAt, inForce } from "../../model/time.ts";
import { AUTOMATIC, beamingOf } from "./beams/index.ts";
import type { Notation, PartContext } from "./context.ts";
import { gracesOf } from "./notes/graces.ts";
import { tablaturesOf } from "./tablature.ts";
import { DEFAULT_LANGUAGE, noteNames } from "./text/note-names.ts";
import { hasPickup } from "./timeline/index.ts";

export interface NoteOptions {
  /** Octaves are absolute, and not relative. */
  readonly absolute?: boolean;
  /** The language of the note names, by LilyPond's name for it. */
  readonly language?: string;
  /** With "auto", beams are left to LilyPond. */
  readonly beams?: "source" | "auto";
}

export type MovementContext = Pick<PartContext, "bars" | "pickup" | "graces" | "beaming" | "names" | "absolute"> & {
  readonly report: Report;
  /** The source hides every staff, which would leave nothing to print. */
  readonly allHidden: boolean;
};

export function movementContext(score: Score, options: NoteOptions, report: Report): MovementContext {
  const { bars } = score;
  const names = noteNames(options.language ?? DEFAULT_LANGUAGE);
  const allHidden = score.parts.every(({ staves }) => staves.every(({ role }) => role === "hidden"));
  if (allHidden && !score.extracted)
    report({ code: "ambiguous", message: "every staff is hidden, so all are printed" });
  const pickup = hasPickup(bars);
  const beaming = options.beams === "auto" ? AUTOMATIC : beamingOf(score, pickup);
  return {
    bars,
    pickup,
    graces: gracesOf(score),
    beaming,
    names,
    absolute: Boolean(options.absolute),
    report,
    allHidden,
  };
}

export function partContext(
  { report, allHidden, ...movement }: MovementContext,
  part: Part,
  staves: Pick<PartContext, "stems" | "notation" | "tablatures" | "drum">,
  entry: (transposition: Interval) => Interval,
): PartContext {
  const entries = part.instruments.map(({ at, value }) => ({ at, value: entry(value.transposition) }));
  return {
    ...movement,
    ...staves,
    part: allHidden ? { ...part, staves: part.staves.map(({ role, ...staff }) => staff) } : part,
    entry: (at: Fraction) => inForce(entries, at),
    warn: (code, at, message) => report({ code, message, part: part.name, bar: barAt(movement.bars, at).number }),
  };
}

/** As in a score in C: at concert pitch, but at the written octave where that is all the transposition. */
export function concertEntry(transposition: Interval): Interval {
  return isWholeOctaves(transposition) ? invert(transposition) : UNISON;
}

/** A player's notes decide what kind of staff they need; the instrument decides where there are none. */
export function notationOf(parts: readonly Part[], instrument: Instrument): Notation {
  const some = (unpitched: boolean): boolean =>
    parts.some(({ voices }) =>
      voices.some(({ events }) => events.some(({ notes }) => notes.some((note) => Boolean(note.drum) === unpitched))),
    );
  if (parts.every((part) => tablaturesOf(part, instrument).size === part.staves.length)) return "tablature";
  if (some(false)) return "pitched";
  return some(true) || instrument.staff === "drum" || instrument.staff === "one-line" ? "drums" : "pitched";
}
