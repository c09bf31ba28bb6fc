import { chordSuffix } from "../../../model/chord-names.ts";
import { groupBy } from "../../../model/collections.ts";
import { type ChordKind, chordTones, type Harmony } from "../../../model/harmony.ts";
import { between, MIDDLE_C, type Pitch, pitchAt, transpose, transposeClass } from "../../../model/pitch.ts";
import { quoted } from "../../quote.ts";
import type { PartContext } from "../context.ts";
import { block, type Lines, prefixed, spaced } from "../text/layout.ts";
import { markedPitch } from "../text/spelling.ts";
import { writeRow } from "./row.ts";

type ChordTone = ReturnType<typeof chordTones>[number];

/** The customary modifiers, whose suffixes `\plainChordNames` knows. Any other chord lists its steps. */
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

/** The symbols above a staff, for the context `STEM-chords`. */
export function writeChords(context: PartContext, staff: number, stem: string): Lines | undefined {
  const harmonies = context.part.harmonies.filter((harmony) => harmony.staff === staff && !harmony.numeral);
  return writeRows(context, harmonies, `${stem}-chords`, "alignAboveContext", ["\\plainChordNames"]);
}

/** The numerals below it, for `STEM-numerals`. */
export function writeNumerals(context: PartContext, staff: number, stem: string): Lines | undefined {
  const harmonies = context.part.harmonies.filter((harmony) => harmony.staff === staff && harmony.numeral);
  return writeRows(context, harmonies, `${stem}-numerals`, "alignBelowContext", []);
}

/** Each further row is a context of its own, beyond the one before. */
function writeRows(
  context: PartContext,
  harmonies: readonly Harmony[],
  name: string,
  side: string,
  opening: Lines,
): Lines | undefined {
  const byRow = [...groupBy(harmonies, ({ row = 0 }) => row)].sort(([a], [b]) => a - b);
  const nameOf = (rank: number): string => quoted(rank ? `${name}-${rank + 1}` : name);
  const rows = byRow.flatMap(([, own], rank) => {
    const lines = writeRow(context, own, (harmony, duration) => symbolText(context, harmony, duration));
    const opened = rank > 0 && `\\new ChordNames = ${nameOf(rank)} \\with { ${side} = ${nameOf(rank - 1)} }`;
    return prefixed(opened || "", block("\\chordmode {", [...opening, ...lines]));
  });
  return byRow.length > 1 ? block("<<", rows, ">>") : byRow.length ? rows : undefined;
}

function symbolText(context: PartContext, harmony: Harmony, duration: string): string {
  const { numeral, kind, degrees, text } = harmony;
  const suffix = quoted(chordSuffix(harmony));
  const chord = chordText(context, harmony, duration);
  if (numeral?.of) return `\\numeralOf ${quoted(numeral.text)} ${suffix} ${quoted(numeral.of)} ${chord}`;
  if (numeral) return `\\numeral ${quoted(numeral.text)} ${suffix} ${chord}`;
  const usual = kind === "none" ? !text : text === undefined && !degrees.length && kind in MODIFIERS;
  return usual ? chord : `\\suffix ${suffix} ${chord}`;
}

function chordText({ names, entry }: PartContext, harmony: Harmony, duration: string): string {
  if (harmony.kind === "none") return `r${duration}`;
  const root = { ...transposeClass(harmony.root, entry(harmony.at)), octave: 0 };
  const tones = [{ number: 1, alter: 0 }, ...chordTones(harmony).filter(({ number }) => number > 1)];
  const inverted = harmony.inversion ? tones[harmony.inversion] : undefined;
  const lowest = harmony.bass ? transposeClass(harmony.bass, entry(harmony.at)) : inverted && pitchOf(root, inverted);
  const bass = lowest && markedPitch(names, lowest);
  const modifier = (harmony.degrees.length ? undefined : MODIFIERS[harmony.kind]) ?? stepList(tones);
  if (modifier !== undefined) return markedPitch(names, root) + duration + modifier + (bass ? `/+${bass}` : "");
  const notes = tones.map((tone) => pitchOf(root, tone)).map((pitch) => markedPitch(names, pitch, pitch.octave));
  return spaced(bass && `\\overBass ${bass}`, `<${notes.join(" ")}>${duration}`);
}

/**
 * Alterations are counted from a dominant chord, by LilyPond as by the model's added degrees.
 * A list holds each step once, and no double alteration.
 */
function stepList(tones: readonly ChordTone[]): string | undefined {
  const fits = tones.every(
    ({ number, alter }, index) => [-1, 0, 1].includes(alter) && number !== tones[index - 1]?.number,
  );
  const steps = tones.map(({ number, alter }) => `${number}${alter > 0 ? "+" : alter < 0 ? "-" : ""}`);
  return fits ? `:${steps.join(".")}` : undefined;
}

function pitchOf(root: Pitch, { number, alter }: ChordTone): Pitch {
  return transpose(root, between(MIDDLE_C, pitchAt(number - 1, number % 7 === 0 ? alter - 1 : alter)));
}
