import { inverse } from "../../model/collections.ts";
import type { Event, Note, Syllable } from "../../model/event.ts";
import { type Fraction, frac } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import { type Pitch, STEP_NAMES } from "../../model/pitch.ts";
import { LONGEST_LOG, type NoteValue, valueLength } from "../../model/value.ts";
import { FEATHERS, HEADS, NOTE_TYPES } from "../vocabulary.ts";
import { child, children, type Element, integerOf, isPrinted, numberOf, textOf } from "../xml/element.ts";
import { defined, remembering, unsupported, type Warn } from "./draft.ts";
import { alterOf, type Notations, oneOf, readNotations } from "./notations.ts";
import { joinedText } from "./text.ts";

export interface Ratio {
  readonly actual: number;
  readonly normal: number;
}

/** `verse` is the file's own label for it. */
export type SourceSyllable = Omit<Syllable, "verse"> & { readonly verse: string };

export interface SourceBeam {
  /** The note's place under the first beam. */
  readonly place: "begin" | "continue" | "end";
  /** How many beams go on to the next note; unknown if the file gives the first alone. */
  readonly onward: number | undefined;
  readonly feather: Event["feather"];
}

/** What a `<note>` says, wherever it stands. */
export interface SourceNote {
  readonly kind: "pitched" | "unpitched" | "rest";
  /** As written. For a rest, where it was moved to. */
  readonly pitch: Pitch | undefined;
  /** In divisions. */
  readonly duration: number | undefined;
  readonly value: NoteValue | undefined;
  readonly ratio: Ratio | undefined;
  /** The value that the ratio counts in, if that is not the note's own. */
  readonly ratioUnit: Fraction | undefined;
  /** The length that value and ratio stand for. */
  readonly notated: Fraction | undefined;
  readonly chord: boolean;
  readonly grace: Event["grace"];
  readonly cue: boolean;
  readonly small: boolean;
  readonly hidden: boolean;
  readonly fillsBar: boolean;
  readonly voice: string | undefined;
  readonly staff: number | undefined;
  readonly instrument: string | undefined;
  readonly stem: Event["stem"];
  readonly beam: SourceBeam | undefined;
  readonly tieStart: boolean;
  readonly tieStop: boolean;
  readonly letRing: boolean;
  /** "forced" stands for any plain sign, needed or not. */
  readonly accidental: Note["accidental"];
  readonly look: Pick<Note, "head" | "parentheses" | "colour"> | undefined;
  readonly lyrics: readonly SourceSyllable[];
  readonly notations: Notations;
}

const HEAD_SHAPES = inverse(HEADS).set("rectangle", "square").set("fa up", "fa").set("arrow up", "triangle");
HEAD_SHAPES.set("arrow down", "inverted-triangle");
const FANS = inverse<keyof typeof FEATHERS, string>(FEATHERS);
const KNOWN = new Set(
  `pitch unpitched rest chord grace cue duration tie instrument voice type dot accidental time-modification stem notehead
  staff beam notations lyric level play listen`.split(/\s+/),
);
const MIDDLE_LINE: Pitch = { step: 6, alter: 0, octave: 4 };

export const readNote = remembering((note: Element, warn: Warn): SourceNote => {
  for (const element of note.children) if (!KNOWN.has(element.name)) unsupported(element, warn);
  const notations = readNotations(children(note, "notations"), warn);
  const ties = [...children(note, "tie").map(({ attributes }) => attributes.type), ...notations.ties];
  const type = child(note, "type");
  const modification = child(note, "time-modification");
  const value = readValue(type?.text, children(note, "dot").length);
  const ratio = readRatio(modification);
  const unit = readValue(textOf(modification, "normal-type"), children(modification, "normal-dot").length);
  const { kind, pitch } = readPitch(note, warn);
  return {
    kind,
    pitch,
    duration: numberOf(note, "duration"),
    value,
    ratio,
    ratioUnit: unit && valueLength(unit),
    notated: value && valueLength(value).mul(frac(ratio?.normal ?? 1, ratio?.actual ?? 1)),
    chord: Boolean(child(note, "chord")),
    grace: readGrace(child(note, "grace")),
    cue: Boolean(child(note, "cue")),
    small: type?.attributes.size === "cue",
    hidden: !isPrinted(note),
    fillsBar: child(note, "rest")?.attributes.measure === "yes",
    voice: textOf(note, "voice"),
    staff: staffIndex(textOf(note, "staff")),
    instrument: child(note, "instrument")?.attributes.id,
    stem: oneOf(textOf(note, "stem"), "up", "down", "none"),
    beam: readBeam(children(note, "beam")),
    tieStart: ties.includes("start") && !ties.includes("let-ring"),
    tieStop: ties.includes("stop"),
    letRing: ties.includes("let-ring"),
    accidental: readAccidental(child(note, "accidental"), warn),
    look: readLook(note, warn),
    lyrics: children(note, "lyric").flatMap((lyric) => readLyric(lyric, note, warn)),
    notations,
  };
});

/** Counted from 0. */
export function staffIndex(text: string | undefined): number | undefined {
  const number = Math.round(Number(text));
  if (!(number >= 1)) return undefined;
  checkLimit("staves", number);
  return number - 1;
}

export function readValue(type: string | undefined, dots: number): NoteValue | undefined {
  const index = NOTE_TYPES.indexOf(type?.trim().toLowerCase() ?? "");
  return index < 0 ? undefined : { log: index + LONGEST_LOG, dots: Math.min(dots, 8) };
}

export function readStep(text: string | undefined): number | undefined {
  const step = text?.length === 1 ? STEP_NAMES.indexOf(text.toUpperCase()) : -1;
  return step < 0 ? undefined : step;
}

/** Reads the children `step`, `alter` and `octave`, whose names may have a prefix. */
export function pitchIn(element: Element | undefined, prefix = ""): Pitch | undefined {
  const step = readStep(textOf(element, `${prefix}step`));
  const [alter = 0, octave] = [numberOf(element, `${prefix}alter`), integerOf(element, `${prefix}octave`)];
  const sound = step !== undefined && octave !== undefined && octave >= -1 && octave <= 10 && Math.abs(alter) <= 4;
  return sound ? { step, alter, octave } : undefined;
}

function readPitch(note: Element, warn: Warn): Pick<SourceNote, "kind" | "pitch"> {
  const rest = child(note, "rest");
  const unpitched = child(note, "unpitched");
  if (rest) return { kind: "rest", pitch: pitchIn(rest, "display-") };
  if (unpitched) return { kind: "unpitched", pitch: pitchIn(unpitched, "display-") ?? MIDDLE_LINE };
  const pitch = pitchIn(child(note, "pitch"));
  if (!pitch) warn("lost-notes", "a note without a valid pitch became a rest");
  return { kind: pitch ? "pitched" : "rest", pitch };
}

function readRatio(modification: Element | undefined): Ratio | undefined {
  const [actual = 0, normal = 0] = [integerOf(modification, "actual-notes"), integerOf(modification, "normal-notes")];
  checkLimit("tuplet", Math.max(actual, normal));
  return actual > 0 && normal > 0 && actual !== normal ? { actual, normal } : undefined;
}

function readBeam(beams: readonly Element[]): SourceBeam | undefined {
  if (!beams.length) return undefined;
  const numbered = beams.some(({ attributes }) => attributes.number);
  const level = (number: number): Element | undefined =>
    numbered ? beams.find(({ attributes }) => Number(attributes.number ?? 1) === number) : beams[number - 1];
  const place = oneOf(level(1)?.text.trim(), "begin", "continue", "end");
  let onward = 1;
  while (oneOf(level(onward + 1)?.text.trim(), "begin", "continue")) onward++;
  const feather = FANS.get(level(1)?.attributes.fan ?? "");
  return place && { place, onward: beams.length > 1 ? onward : undefined, feather };
}

function readGrace(grace: Element | undefined): Event["grace"] {
  if (!grace) return undefined;
  if (grace.attributes["steal-time-previous"]) return "after";
  return grace.attributes.slash === "yes" ? "slashed" : "plain";
}

function readAccidental(accidental: Element | undefined, warn: Warn): Note["accidental"] {
  if (!accidental) return undefined;
  if (alterOf(accidental.text) === undefined) {
    warn("unsupported", `the accidental "${accidental.text.trim()}" was replaced by the usual sign for its pitch`);
  }
  const { cautionary, editorial, parentheses, bracket } = accidental.attributes;
  if (bracket === "yes" || (editorial === "yes" && parentheses !== "yes")) return "editorial";
  return (parentheses ?? cautionary) === "yes" ? "cautionary" : "forced";
}

function readLook(note: Element, warn: Warn): SourceNote["look"] {
  const notehead = child(note, "notehead");
  const shape = notehead?.text.trim() || "normal";
  const head = HEAD_SHAPES.get(shape);
  if (!head && shape !== "normal") warn("unsupported", `the note head "${shape}" was replaced by a normal one`);
  const rgb = /^#(?:[\da-f]{2})?([\da-f]{6})$/i.exec(notehead?.attributes.color ?? note.attributes.color ?? "")?.[1];
  const colour = rgb && rgb !== "000000" ? `#${rgb.toLowerCase()}` : undefined;
  const parentheses = notehead?.attributes.parentheses === "yes" || undefined;
  return head || colour || parentheses ? defined({ head, colour, parentheses }) : undefined;
}

function readLyric(lyric: Element, note: Element, warn: Warn): SourceSyllable[] {
  const shown = lyric.attributes["print-object"] ?? note.attributes["print-lyric"] ?? note.attributes["print-object"];
  const syllables: Element[][] = [[]];
  for (const element of lyric.children) {
    if (element.name === "elision") syllables.push([]);
    else if (element.name === "text") syllables.at(-1)!.push(element);
    else if (element.name === "humming" || element.name === "laughing") unsupported(element, warn);
  }
  const texts = syllables.map((pieces) => joinedText(pieces, warn).replaceAll("\n", " ")).filter(Boolean);
  if (!texts.length || shown === "no") return [];
  const syllabic = children(lyric, "syllabic").at(-1)?.text.trim();
  const extend = child(lyric, "extend");
  return [
    defined({
      verse: lyric.attributes.number || lyric.attributes.name || "1",
      text: texts.join("‿"),
      hyphen: syllabic === "begin" || syllabic === "middle" || undefined,
      extend: (extend && extend.attributes.type !== "stop") || undefined,
    }),
  ];
}
