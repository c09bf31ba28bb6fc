import { inverse } from "../../../model/collections.ts";
import type { Event, Note } from "../../../model/event.ts";
import { type Fraction, frac } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import { type Pitch, STEP_NAMES } from "../../../model/pitch.ts";
import { LONGEST_LOG, type NoteValue, valueLength } from "../../../model/value.ts";
import { FEATHERS, HEADS, NOTE_TYPES } from "../../vocabulary.ts";
import {
  child,
  children,
  type Element,
  integerOf,
  isPrinted,
  numberOf,
  oneOf,
  textOf,
  toNumber,
} from "../../xml/element.ts";
import { defined } from "../defined.ts";
import { remembering, unsupported, type Warn } from "../warn.ts";
import { endsExtender, readLyric, type SourceSyllable, verseLabel } from "./lyrics.ts";
import { alterOf, type Notations, readNotations } from "./notations.ts";
import { passesOf } from "./passes.ts";
import { footnotesOf, joinedText } from "./text.ts";
import { warnOfUnused } from "./unused.ts";

export interface Ratio {
  readonly actual: number;
  readonly normal: number;
}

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
  readonly silent: boolean;
  readonly fillsBar: boolean;
  readonly voice: string | undefined;
  readonly staff: number | undefined;
  /** The ids of all that play it. */
  readonly instruments: readonly string[];
  readonly stem: Event["stem"];
  readonly beam: SourceBeam | undefined;
  readonly tieStart: boolean;
  readonly tieStop: boolean;
  /** Its start and then its stop: a tie that is drawn on this note alone, unless others answer it. */
  readonly tieOneSided: boolean;
  readonly letRing: boolean;
  /** The alteration that its accidental shows, where the pitch has none or a coarser one. */
  readonly shownAlter: number | undefined;
  readonly alterStated: boolean;
  /** "forced" stands for any plain sign, needed or not. */
  readonly accidental: Note["accidental"];
  readonly look: Pick<Note, "head" | "headText" | "parentheses" | "colour" | "passes"> | undefined;
  readonly lyrics: readonly SourceSyllable[];
  /** The labels of the verses whose extender stops here. */
  readonly extenderEnds: readonly string[];
  readonly notations: Notations;
}

const HEAD_SHAPES = inverse(HEADS).set("rectangle", "square").set("fa up", "fa").set("arrow up", "triangle");
HEAD_SHAPES.set("arrow down", "inverted-triangle");
const FANS = inverse<keyof typeof FEATHERS, string>(FEATHERS);
const KNOWN = new Set(
  `pitch unpitched rest chord grace cue duration tie instrument voice type dot accidental time-modification stem notehead
  staff beam notations lyric level play listen footnote notehead-text`.split(/\s+/),
);
const MIDDLE_LINE: Pitch = { step: 6, alter: 0, octave: 4 };

/** Notes are made of the same few children, so each is looked at once. */
const vet = remembering((element: Element, warn: Warn): void => {
  if (KNOWN.has(element.name)) warnOfUnused(element, warn);
  else unsupported(element, warn);
});

export const readNote = remembering((note: Element, warn: Warn): SourceNote => {
  for (const element of note.children) vet(element, warn);
  const notations = readNotations(children(note, "notations"), warn);
  const lyrics = children(note, "lyric");
  if (lyrics.length || child(note, "footnote")) {
    for (const holder of [note, ...lyrics]) notations.texts.push(...footnotesOf(holder, warn));
  }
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
    silent: toNumber(note.attributes.dynamics) === 0,
    fillsBar: child(note, "rest")?.attributes.measure === "yes",
    voice: textOf(note, "voice"),
    staff: staffIndex(textOf(note, "staff")),
    instruments: children(note, "instrument").map(({ attributes }) => attributes.id ?? ""),
    stem: oneOf(textOf(note, "stem"), "up", "down", "none"),
    beam: readBeam(children(note, "beam")),
    tieStart: ties.includes("start") && !ties.includes("let-ring"),
    tieStop: ties.includes("stop"),
    tieOneSided: notations.ties[0] === "start" && notations.ties[1] === "stop",
    shownAlter: kind === "pitched" ? shownAlter(note, warn) : undefined,
    alterStated: Boolean(child(child(note, "pitch"), "alter")),
    letRing: ties.includes("let-ring"),
    accidental: readAccidental(child(note, "accidental"), warn),
    look: readLook(note, notations, warn),
    lyrics: lyrics.length ? lyrics.flatMap((lyric) => readLyric(lyric, note, warn)) : [],
    extenderEnds: lyrics.filter(endsExtender).map(verseLabel),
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
  const alter = numberOf(element, `${prefix}alter`) ?? 0;
  const octave = integerOf(element, `${prefix}octave`);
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
  const actual = integerOf(modification, "actual-notes") ?? 0;
  const normal = integerOf(modification, "normal-notes") ?? 0;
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

function shownAlter(note: Element, warn: Warn): number | undefined {
  const sign = textOf(note, "accidental");
  if (!sign) return undefined;
  const shown = alterOf(sign) ?? alterOf(sign.replace(/-(up|down)$/, ""));
  const stated = numberOf(child(note, "pitch"), "alter");
  if (shown === undefined || Math.abs(shown - (stated ?? 0)) < 0.5) return undefined;
  if (stated === undefined || (Number.isInteger(stated) && Math.abs(shown - stated) === 0.5)) return shown;
  warn("ambiguous", "a note's accidental contradicts its pitch; the pitch was kept");
  return undefined;
}

function readLook(note: Element, { touched }: Notations, warn: Warn): SourceNote["look"] {
  const notehead = child(note, "notehead");
  const shape = notehead?.text.trim() || (touched ? "diamond" : "normal");
  const head = HEAD_SHAPES.get(shape);
  if (!head && shape !== "normal") warn("unsupported", `the note head "${shape}" was replaced by a normal one`);
  const rgb = /^#(?:[\da-f]{2})?([\da-f]{6})$/i.exec(notehead?.attributes.color ?? note.attributes.color ?? "")?.[1];
  const colour = rgb && rgb !== "000000" ? `#${rgb.toLowerCase()}` : undefined;
  const parentheses = notehead?.attributes.parentheses === "yes" || undefined;
  const lettering = child(note, "notehead-text");
  const headText = (lettering && joinedText(lettering.children, warn)) || undefined;
  const passes = passesOf(note);
  if (!head && !colour && !parentheses && !headText && !passes) return undefined;
  return defined({ head, headText, colour, parentheses, passes });
}
