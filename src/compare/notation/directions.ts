import { chordSuffix } from "../../model/chord-names.ts";
import type { Fraction } from "../../model/fraction.ts";
import { chordTones, type Figure, type FiguredBass, type Harmony } from "../../model/harmony.ts";
import type { Direction } from "../../model/marks.ts";
import { type Interval, pitchName, transposeClass } from "../../model/pitch.ts";
import type { Part } from "../../model/score.ts";
import { counted } from "../../model/text.ts";

import type { Side } from "../difference.ts";
import type { Timeline } from "../timeline.ts";
import { clefWords, lengthName, pictogramName, plain, quoted } from "../words.ts";
import { type Fact, identity, type PlacedFact } from "./facts.ts";
import { distinct } from "./heads.ts";
import { Onsets } from "./onsets.ts";

type StaffFact = Fact & { readonly at: Fraction; readonly staff: number };

const OTTAVAS = new Map(Object.entries({ 1: "8va", "-1": "8vb", 2: "15ma", "-2": "15mb" }));

/** A part's directions, chord symbols and figures. `retune` is for chord symbols, by shared time. */
export function partFacts(
  part: Part,
  side: Side,
  timeline: Timeline,
  retune: (at: Fraction) => Interval,
): PlacedFact[] {
  const onCues = (direction: Direction): boolean => Boolean(part.voices[direction.voice ?? -1]?.cue);
  const onsets = new Onsets(part, timeline.bars[side]);
  const facts: StaffFact[] = [
    ...part.directions.flatMap((direction) => {
      if (onCues(direction)) return [];
      const { staff, kind } = direction;
      const end = "end" in direction ? timeline.share(side, onsets.endOf(direction)) : undefined;
      const at = kind === "ottava" ? onsets.noteFrom(direction.at, staff) : direction.at;
      return [{ ...directionFact(direction), at, staff, end }];
    }),
    ...part.harmonies.map((harmony) => harmonyFact(harmony, retune(timeline.share(side, harmony.at)))),
    ...part.figures.filter(({ figures }) => figures.length).map(figuresFact),
  ];
  return distinct(facts, (fact) => `${fact.staff} ${fact.at} ${identity(fact)}`).flatMap((fact) => {
    const spot = timeline.spot(side, fact.at);
    return spot && fact.words !== "" ? [{ ...fact, spot }] : [];
  });
}

function directionFact(direction: Direction): Fact {
  const { kind } = direction;
  switch (kind) {
    case "dynamic":
      return { category: "dynamics", kind, text: `dynamic ${plain(direction.text)}`, words: plain(direction.text) };
    case "words":
      return { category: "words", kind, text: `text ${quoted(direction.text)}`, words: plain(direction.text) };
    case "hairpin": {
      const niente = direction.niente ? (direction.grow ? " dal niente" : " al niente") : "";
      return { category: "hairpins", kind, text: `${direction.grow ? "crescendo" : "diminuendo"} hairpin${niente}` };
    }
    case "ottava":
      return {
        category: "lines",
        kind,
        text: `${OTTAVAS.get(`${direction.octaves}`) ?? `${direction.octaves}-octave`} line`,
      };
    case "pedal":
      return { category: "lines", kind, text: `${direction.pedal} pedal` };
    case "line":
      return { category: "lines", kind, text: `${direction.line} line` };
    case "harp-pedals":
      return { category: "words", kind, text: `harp pedals ${direction.tuning.map(pitchName).sort().join(" ")}` };
    case "accordion":
      return {
        category: "words",
        kind,
        text: `accordion register ${direction.high}-${direction.middle}-${direction.low}`,
      };
    case "pictogram":
      return { category: "words", kind, text: pictogramName(direction) };
    case "scordatura": {
      const strings = direction.strings.map(({ string, pitch }) => `${string}=${pitchName(pitch)}`);
      return { category: "words", kind, text: `scordatura ${strings.sort().join(" ")}` };
    }
    case "footnote":
      return { category: "words", kind, text: `footnote ${quoted(direction.text)}` };
    case "clef":
      return { category: "clefs", kind, text: `additional clef (${clefWords(direction.clef)})` };
    case "principal-voice":
      return { category: "lines", kind, text: `bracket of a ${direction.symbol} voice` };
    case "simile": {
      const period = direction.bars ? counted(direction.bars, "bar") : `a ${lengthName(direction.period)}`;
      return { category: "lines", kind, text: `repeat sign for ${period}` };
    }
  }
}

/** A chord is its root, bass and tones, whichever kind and degrees spell them, and the name that it prints. */
function harmonyFact(harmony: Harmony, retune: Interval): StaffFact {
  const { at, staff, root, kind, degrees, bass, diagram, numeral } = harmony;
  const name = (pitch: Harmony["root"]): string => pitchName(transposeClass(pitch, retune));
  const changes = degrees
    .map(({ action, number, alter }) => `${action} ${accidental(alter || undefined)}${number}`)
    .sort();
  const frets = diagram && [
    ...diagram.dots
      .toSorted((a, b) => b.string - a.string)
      .map(({ string, fret, finger }) => `${string}:${fret}${finger ? `/${finger}` : ""}`),
    ...diagram.barres.map(({ from, to, fret }) => `barre ${Math.max(from, to)}-${Math.min(from, to)}:${fret}`),
  ];
  const suffix = kind === "none" ? "" : plain(chordSuffix(harmony));
  const printed = numeral ? `${numeral.text}${suffix}${numeral.of ? `/${numeral.of}` : ""}` : name(root) + suffix;
  const shown = kind !== "none" && harmony.text !== undefined ? `, printed ${quoted(printed)}` : "";
  if (numeral) return { category: "harmony", kind: "numeral", text: `numeral ${quoted(printed)}`, at, staff };
  const words = kind === "none" ? ["N.C."] : [name(root), kind, ...changes, ...(bass ? ["over", name(bass)] : [])];
  const text = `chord ${words.join(" ")}${frets ? ` (frets ${frets.join(" ")})` : ""}${shown}`;
  const tones = new Set(chordTones(harmony).map(({ number, alter }) => `${accidental(alter)}${number}`));
  const meaning = kind === "none" ? text : `chord ${[name(root), bass && name(bass), ...tones, frets, printed]}`;
  return { category: "harmony", kind: "chord", text, meaning, at, staff };
}

function figuresFact({ at, staff, figures, parentheses }: FiguredBass): StaffFact {
  const name = ({ number, alter, stroke, extend }: Figure): string =>
    `${accidental(alter)}${number ?? ""}${stroke ? ` (${stroke})` : ""}${extend && number === undefined && alter === undefined ? "_" : ""}`;
  return {
    category: "harmony",
    kind: "figures",
    text: `figures ${figures.map((it) => name(it) || "–").join("/")}${parentheses ? " in parentheses" : ""}`,
    at,
    staff,
  };
}

function accidental(alter: number | undefined): string {
  return alter === undefined ? "" : pitchName({ step: 0, alter }).slice(1) || "♮";
}
