import { type ChordKind, chordTones, type Harmony } from "../../../model/harmony.ts";
import { type PitchClass, transposeClass } from "../../../model/pitch.ts";
import type { PartContext } from "../context.ts";
import type { Lines } from "../text/layout.ts";
import { markedPitch } from "../text/spelling.ts";
import { writeRow } from "./row.ts";

/** The customary modifiers. Any other chord lists its steps. */
const MODIFIERS: Partial<Record<ChordKind, string>> = {
  major: "",
  minor: ":m",
  augmented: ":aug",
  diminished: ":dim",
  dominant: ":7",
  "major-seventh": ":maj7",
  "minor-seventh": ":m7",
  "diminished-seventh": ":dim7",
  "augmented-seventh": ":aug7",
  "half-diminished": ":m7.5-",
  "major-minor": ":m7+",
  "major-sixth": ":6",
  "minor-sixth": ":m6",
  "dominant-ninth": ":9",
  "major-ninth": ":maj9",
  "minor-ninth": ":m9",
  "dominant-11th": ":11",
  "major-11th": ":maj11",
  "minor-11th": ":m11",
  "dominant-13th": ":13",
  "major-13th": ":maj13",
  "minor-13th": ":m9.13",
  "suspended-second": ":sus2",
  "suspended-fourth": ":sus4",
};

export function writeChords(context: PartContext, staff: number): Lines | undefined {
  const harmonies = context.part.harmonies.filter((harmony) => harmony.staff === staff);
  return writeRow(context, "\\chordmode", harmonies, (harmony, duration) => {
    if (harmony.kind === "none") return `r${duration}`;
    const name = (pitch: PitchClass): string =>
      markedPitch(context.names, transposeClass(pitch, context.entry(harmony.at)));
    const modifier = (harmony.degrees.length ? undefined : MODIFIERS[harmony.kind]) ?? stepList(harmony);
    return name(harmony.root) + duration + modifier + (harmony.bass ? `/+${name(harmony.bass)}` : "");
  });
}

/** Alterations are counted from a dominant chord, by LilyPond as by the model's added degrees. */
function stepList(harmony: Harmony): string {
  const above = chordTones(harmony).filter(({ number }) => number > 1);
  return `:1${above.map(({ number, alter }) => `.${number}${alter > 0 ? "+" : alter < 0 ? "-" : ""}`).join("")}`;
}
