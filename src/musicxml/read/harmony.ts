import { inverse } from "../../model/collections.ts";
import {
  CHORD_KINDS,
  type ChordKind,
  type Degree,
  type Figure,
  type FretDiagram,
  type Harmony,
} from "../../model/harmony.ts";
import { between, MIDDLE_C, type PitchClass, pitchAt, transposeClass } from "../../model/pitch.ts";
import { FIGURE_STROKES } from "../vocabulary.ts";
import { child, children, type Element, integerOf, numberOf, textOf } from "../xml/element.ts";
import { defined, unsupported, type Warn } from "./draft.ts";
import { alterOf, oneOf } from "./notations.ts";
import { readStep } from "./note.ts";

const STROKES = inverse(FIGURE_STROKES).set("vertical", "plus").set("cross", "plus").set("backslash", "backslash");
/** Names that programs write although MusicXML has others. */
const OTHER_NAMES = new Map<string, ChordKind>([
  ["", "major"],
  ["dominant-seventh", "dominant"],
  ["half-diminished-seventh", "half-diminished"],
  ["minor-major", "major-minor"],
]);

/** A chord symbol, at written pitch. */
export function readHarmony(harmony: Element, warn: Warn): Omit<Harmony, "at" | "staff"> | undefined {
  const name = textOf(harmony, "kind") ?? "";
  const known = Object.hasOwn(CHORD_KINDS, name) ? (name as ChordKind) : OTHER_NAMES.get(name);
  const root = pitchClassIn(child(harmony, "root"), "root-") ?? (known === "none" ? { step: 0, alter: 0 } : undefined);
  if (!root) {
    unsupported(child(harmony, "numeral") ?? child(harmony, "function") ?? harmony, warn);
    return undefined;
  }
  if (!known) warn("unsupported", `a chord symbol of the kind "${name}" was reduced to its root and added degrees`);
  if (children(harmony, "root").length > 1) warn("unsupported", "of stacked chord symbols, only the first was kept");
  const kind = known ?? "major";
  const frame = child(harmony, "frame");
  return defined({
    root,
    kind,
    degrees: children(harmony, "degree").flatMap(readDegree),
    bass: pitchClassIn(child(harmony, "bass"), "bass-") ?? invertedBass(root, kind, integerOf(harmony, "inversion")),
    diagram: frame && readDiagram(frame),
  });
}

export function pitchClassIn(element: Element | undefined, prefix: string): PitchClass | undefined {
  const [step, alter = 0] = [readStep(textOf(element, `${prefix}step`)), numberOf(element, `${prefix}alter`)];
  return step === undefined || Math.abs(alter) > 4 ? undefined : { step, alter };
}

function invertedBass(root: PitchClass, kind: ChordKind, inversion = 0): PitchClass | undefined {
  const [, signs, number] = /^(\D*)(\d+)$/.exec(CHORD_KINDS[kind].split(" ")[inversion] ?? "") ?? [];
  if (!inversion || !number) return undefined;
  const degree = pitchAt(Number(number) - 1, signs!.startsWith("b") ? -signs!.length : signs!.length);
  return transposeClass(root, between(MIDDLE_C, degree));
}

function readDegree(degree: Element): Degree[] {
  const action = oneOf(textOf(degree, "degree-type"), "add", "alter", "subtract") ?? "add";
  const [number = 0, alter = 0] = [integerOf(degree, "degree-value"), integerOf(degree, "degree-alter")];
  return number > 0 && number <= 15 && Math.abs(alter) <= 2 ? [{ action, number, alter }] : [];
}

function readDiagram(frame: Element): FretDiagram {
  const small = (element: Element, name: string, usual: number): number =>
    Math.max(0, Math.min(48, integerOf(element, name) ?? usual));
  const notes = children(frame, "frame-note").map((note) => ({
    dot: defined({
      string: small(note, "string", 1),
      fret: small(note, "fret", 0),
      finger: integerOf(note, "fingering"),
    }),
    barre: child(note, "barre")?.attributes.type,
  }));
  const barres = notes.flatMap(({ dot: { string, fret }, barre }) => {
    const stop = barre === "start" && notes.find((other) => other.barre === "stop" && other.dot.fret === fret);
    return stop ? [{ from: string, to: stop.dot.string, fret }] : [];
  });
  return {
    strings: small(frame, "frame-strings", 6) || 6,
    frets: small(frame, "frame-frets", 4) || 4,
    dots: notes.map(({ dot }) => dot),
    barres,
  };
}

export function readFigure(figure: Element, warn: Warn): Figure {
  const signs = [textOf(figure, "prefix"), textOf(figure, "suffix")].filter((sign) => sign !== undefined);
  const number = integerOf(figure, "figure-number");
  const unread = signs.some((sign) => alterOf(sign) === undefined && !STROKES.has(sign));
  if (unread || (number === undefined && textOf(figure, "figure-number"))) {
    warn("unsupported", "a sign in a bass figure is not supported, and was left out");
  }
  const extend = child(figure, "extend");
  return defined({
    number: number !== undefined && number >= 0 && number < 100 ? number : undefined,
    alter: signs.map(alterOf).find((alter) => alter !== undefined),
    stroke: signs.map((sign) => STROKES.get(sign)).find(Boolean),
    extend: (extend && extend.attributes.type !== "stop") || undefined,
  });
}
