import { chordSuffix, usualSuffix } from "../../../model/chord-names.ts";
import { inverse, runs } from "../../../model/collections.ts";
import {
  CHORD_KINDS,
  type ChordKind,
  type Figure,
  type FretDiagram,
  type Harmony,
  type Numeral,
} from "../../../model/harmony.ts";
import { type Key, keyAlter, tonic } from "../../../model/key.ts";
import { between, MIDDLE_C, type PitchClass, pitchAt, pitchName, transposeClass } from "../../../model/pitch.ts";
import { FIGURE_STROKES } from "../../vocabulary.ts";
import { child, children, type Element, integerOf, isPrinted, numberOf, oneOf, textOf } from "../../xml/element.ts";
import { defined } from "../defined.ts";
import type { Warn } from "../warn.ts";
import { printedSuffix, type SourceDegree, spelling } from "./chord-text.ts";
import { alterOf } from "./notations.ts";
import { readStep } from "./note.ts";
import { joinedText } from "./text.ts";

const STROKES = inverse(FIGURE_STROKES).set("vertical", "plus").set("cross", "plus").set("backslash", "backslash");
/** Names that programs write although MusicXML has others. */
const OTHER_NAMES = new Map<string, ChordKind>([
  ["", "major"],
  ["dominant-seventh", "dominant"],
  ["half-diminished-seventh", "half-diminished"],
  ["minor-major", "major-minor"],
]);

/** A chord symbol at written pitch. A numeral's root is still to be found, in its own `key` or else the staff's. */
export interface SourceHarmony extends Omit<Harmony, "at" | "staff" | "row"> {
  readonly key?: Key;
  readonly alternate?: boolean;
}

const NUMERALS = ["I", "II", "III", "IV", "V", "VI", "VII"];
const NO_ROOT: PitchClass = { step: 0, alter: 0 };

/** The chords of a `<harmony>`, from the lowest row up. */
export function readHarmony(harmony: Element, warn: Warn): SourceHarmony[] {
  const begins = ({ name }: Element): boolean => name === "root" || name === "numeral" || name === "function";
  const stacked = harmony.children.filter(begins).length > 1;
  const groups = stacked ? runs(harmony.children, (_, next) => !begins(next)) : [harmony.children];
  const chords = groups.flatMap((group) => readChord({ ...harmony, children: group }, warn) ?? []);
  const [first, ...others] = chords;
  if (!first) warn("unsupported", "a chord symbol without a root was left out");
  if (!first?.numeral || !others.length) return chords.reverse();
  const of = others.map((chord) => (chord.numeral?.text ?? pitchName(chord.root)) + chordSuffix(chord)).join("/");
  return [{ ...first, numeral: { ...first.numeral, of } }];
}

function readChord(chord: Element, warn: Warn): SourceHarmony | undefined {
  const element = child(chord, "kind");
  const name = element?.text.trim() ?? "";
  const known = Object.hasOwn(CHORD_KINDS, name) ? (name as ChordKind) : OTHER_NAMES.get(name);
  const stated = pitchClassIn(child(chord, "root"), "root-");
  const numeral = stated ? undefined : readNumeral(chord, known, warn);
  const root = stated ?? (numeral || known === "none" ? NO_ROOT : undefined);
  if (!root) return undefined;
  if (!known) warn("unsupported", `a chord symbol of the unknown kind "${name}" is printed as text`);
  const kind = !known || (numeral && known === "none") ? "other" : known;
  const sources = children(chord, "degree").flatMap(readDegree);
  const degrees = sources.map(({ element, ...degree }) => degree);
  const inversion = integerOf(chord, "inversion") || undefined;
  const named = { kind, degrees, numeral, inversion: numeral && inversion };
  const spelt = element && !known ? { ...element, attributes: { text: name, ...element.attributes } } : element;
  const text = numeral ? numeralSuffix(chord, named, warn) : printedSuffix(kind, spelt, sources, warn);
  const frame = chord.attributes["print-frame"] === "no" ? undefined : child(chord, "frame");
  return defined({
    root,
    ...named,
    bass: numeral ? undefined : (pitchClassIn(child(chord, "bass"), "bass-") ?? invertedBass(root, kind, inversion)),
    diagram: frame && readDiagram(frame),
    text: kind === "none" || text === usualSuffix(named) ? undefined : text,
    key: numeral && numeralKey(child(child(chord, "numeral"), "numeral-key")),
    alternate: chord.attributes.type === "alternate" || undefined,
  });
}

function readNumeral(chord: Element, kind: ChordKind | undefined, warn: Warn): Numeral | undefined {
  const numeral = child(chord, "numeral");
  const degree = integerOf(numeral, "numeral-root") ?? 0;
  const roman = NUMERALS[degree - 1];
  if (!roman) {
    const text = joinedText([child(chord, "function")], warn);
    return text ? { text } : undefined;
  }
  const minor = kind !== undefined && CHORD_KINDS[kind].includes("b3");
  const letters = spelling(child(numeral, "numeral-root"), warn) || (minor ? roman.toLowerCase() : roman);
  const alter = integerOf(numeral, "numeral-alter") || undefined;
  const shown = alter && isPrinted(child(numeral, "numeral-alter")) && !/[♭♯b#]/.test(letters);
  const sign = shown ? (alter < 0 ? "♭" : "♯") : "";
  const after = child(numeral, "numeral-alter")?.attributes.location === "right";
  return defined({ text: after ? letters + sign : sign + letters, degree, alter });
}

/** A numeral's text may hold its figures already. A Nashville number is followed by a chord symbol's suffix. */
function numeralSuffix(chord: Element, named: Parameters<typeof usualSuffix>[0], warn: Warn): string {
  const text = named.numeral?.text ?? "";
  const kind = spelling(child(chord, "kind"), warn);
  const figures = spelling(child(chord, "inversion"), warn);
  if (kind || figures !== undefined) return (kind ?? "") + (figures ?? "");
  if (/^[♭♯]?\d$/.test(text)) return usualSuffix({ ...named, numeral: undefined });
  return /[\d°ø]/.test(text) ? "" : usualSuffix(named);
}

function numeralKey(key: Element | undefined): Key | undefined {
  const fifths = integerOf(key, "numeral-fifths");
  const minor = textOf(key, "numeral-mode")?.includes("minor");
  return fifths === undefined ? undefined : { kind: "fifths", fifths, mode: minor ? "minor" : "major" };
}

/** The note that a numeral stands for; the tonic for a function. */
export function numeralRoot({ degree = 1, alter = 0 }: Numeral, key: Key): PitchClass {
  const step = (degree - 1 + (key.kind === "fifths" ? tonic(key.fifths, key.mode).step : 0)) % 7;
  return { step, alter: keyAlter(key, step) + alter };
}

export function pitchClassIn(element: Element | undefined, prefix: string): PitchClass | undefined {
  const step = readStep(textOf(element, `${prefix}step`));
  const alter = numberOf(element, `${prefix}alter`) ?? 0;
  return step === undefined || Math.abs(alter) > 4 ? undefined : { step, alter };
}

function invertedBass(root: PitchClass, kind: ChordKind, inversion = 0): PitchClass | undefined {
  const [, signs = "", number] = /^(\D*)(\d+)$/.exec(CHORD_KINDS[kind].split(" ")[inversion] ?? "") ?? [];
  if (!inversion || !number) return undefined;
  const degree = pitchAt(Number(number) - 1, signs.startsWith("b") ? -signs.length : signs.length);
  return transposeClass(root, between(MIDDLE_C, degree));
}

function readDegree(degree: Element): SourceDegree[] {
  const action = oneOf(textOf(degree, "degree-type"), "add", "alter", "subtract") ?? "add";
  const number = integerOf(degree, "degree-value") ?? 0;
  const alter = integerOf(degree, "degree-alter") ?? 0;
  return number > 0 && number <= 15 && Math.abs(alter) <= 2 ? [{ action, number, alter, element: degree }] : [];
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
