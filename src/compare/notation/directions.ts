import type { Fraction } from "../../model/fraction.ts";
import { chordTones, type Figure, type FiguredBass, type Harmony } from "../../model/harmony.ts";
import type { Direction } from "../../model/marks.ts";
import { type Interval, pitchName, transposeClass } from "../../model/pitch.ts";
import type { Part } from "../../model/score.ts";

import type { Side } from "../difference.ts";
import type { Timeline } from "../timeline.ts";
import { plain, quoted } from "../words.ts";
import { type Fact, identity, type Placed } from "./facts.ts";
import { distinct } from "./heads.ts";
import { Onsets } from "./onsets.ts";

type Timed = Fact & { readonly at: Fraction; readonly staff: number };

const OTTAVAS = new Map(Object.entries({ 1: "8va", "-1": "8vb", 2: "15ma", "-2": "15mb" }));

/** A part's directions, chord symbols and figures. `retune` is for chord symbols, by shared time. */
export function partFacts(part: Part, side: Side, timeline: Timeline, retune: (at: Fraction) => Interval): Placed[] {
  const onCues = (direction: Direction): boolean => Boolean(part.voices[direction.voice ?? -1]?.cue);
  const onsets = new Onsets(part, timeline.bars[side]);
  const facts: Timed[] = [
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
  }
}

/** A chord is its root, bass and tones, whichever kind and degrees spell them. */
function harmonyFact(harmony: Harmony, retune: Interval): Timed {
  const { at, staff, root, kind, degrees, bass, diagram } = harmony;
  const name = (pitch: Harmony["root"]): string => pitchName(transposeClass(pitch, retune));
  const changes = degrees
    .map(({ action, number, alter }) => `${action} ${accidental(alter || undefined)}${number}`)
    .sort();
  const frets = diagram?.dots.toSorted((a, b) => b.string - a.string).map(({ string, fret }) => `${string}:${fret}`);
  const words = kind === "none" ? ["N.C."] : [name(root), kind, ...changes, ...(bass ? ["over", name(bass)] : [])];
  const text = `chord ${words.join(" ")}${frets ? ` (frets ${frets.join(" ")})` : ""}`;
  const tones = new Set(chordTones(harmony).map(({ number, alter }) => `${accidental(alter)}${number}`));
  const meaning = kind === "none" ? text : `chord ${[name(root), bass && name(bass), ...tones, frets]}`;
  return { category: "harmony", kind: "chord", text, meaning, at, staff };
}

function figuresFact({ at, staff, figures }: FiguredBass): Timed {
  const name = ({ number, alter, stroke }: Figure): string =>
    `${accidental(alter)}${number ?? ""}${stroke ? ` (${stroke})` : ""}`;
  return {
    category: "harmony",
    kind: "figures",
    text: `figures ${figures.map((it) => name(it) || "–").join("/")}`,
    at,
    staff,
  };
}

function accidental(alter: number | undefined): string {
  return alter === undefined ? "" : pitchName({ step: 0, alter }).slice(1) || "♮";
}
