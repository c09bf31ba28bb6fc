import { inverse } from "../../../model/collections.ts";
import type { Tuplet } from "../../../model/event.ts";
import { checkLimit } from "../../../model/limits.ts";
import {
  ARTICULATIONS,
  type FermataShape,
  type LineStyle,
  type Mark,
  ORNAMENTS,
  type Placement,
  TECHNIQUES,
} from "../../../model/marks.ts";
import { ACCIDENTALS, FERMATAS, signElement } from "../../vocabulary.ts";
import { child, type Element, integerOf, isPrinted, numberOf, oneOf, toInteger } from "../../xml/element.ts";
import { defined } from "../defined.ts";
import { unsupported, type Warn } from "../warn.ts";
import { notePictogram } from "./pictograms.ts";
import { dynamicText, joinedText, otherText } from "./text.ts";

export type SpanMark = Extract<Mark, { edge: unknown }>;

export interface TupletEdge extends Partial<Pick<Tuplet, "actual" | "normal" | "bracket" | "show">> {
  readonly edge: "start" | "stop";
  readonly number: number;
}

/** What the `<notations>` of one note hold. */
export interface Notations {
  readonly marks: Mark[];
  /** Not yet paired: `id` is the `number` in the file. */
  readonly spans: SpanMark[];
  readonly tuplets: TupletEdge[];
  readonly texts: {
    readonly kind: "dynamic" | "words" | "footnote";
    readonly text: string;
    readonly placement?: Placement;
  }[];
  /** The types of its `<tied>` elements. */
  readonly ties: string[];
  tremolo?: { readonly strokes: number; readonly type: string };
  arpeggioNumber?: string;
  /** The note shows where a string is touched for a harmonic. */
  touched?: boolean;
}

const SIGNS = new Map(
  [...ARTICULATIONS, ...ORNAMENTS, ...TECHNIQUES].map((name) => {
    const { element, long } = signElement(name);
    return [long ? `long ${element}` : element, name];
  }),
);
const FERMATA_SHAPES = inverse(FERMATAS).set("double-dot", "long").set("half-curve", "short");
const ALTERS = new Map<string, number>(Object.entries(ACCIDENTALS));
const SPANS = new Map<string, SpanMark["kind"]>([
  ["slur", "slur"],
  ["glissando", "glissando"],
  ["slide", "glissando"],
  ["wavy-line", "trill-line"],
  ["hammer-on", "hammer-on"],
  ["pull-off", "pull-off"],
]);
const GROUPS = new Set(["articulations", "ornaments", "technical"]);

export function readNotations(elements: readonly Element[], warn: Warn): Notations {
  const notations: Notations = { marks: [], spans: [], tuplets: [], texts: [], ties: [] };
  for (const element of elements) {
    for (const item of element.children.flatMap((inner) => (GROUPS.has(inner.name) ? inner.children : [inner]))) {
      const hidden = !isPrinted(element) || !isPrinted(item) || undefined;
      if (item.name === "harmonic" && child(item, "touching-pitch")) notations.touched = true;
      if (item.name === "harmonic" && isFingeredOut(item)) continue;
      const mark = readMark(item, warn);
      const common = defined({ placement: placementOf(item), hidden });
      if (mark && "edge" in mark) notations.spans.push({ ...mark, ...common });
      else if (mark) notations.marks.push({ ...mark, ...common });
      else readOther(item, Boolean(hidden), notations, warn);
      if (item.name === "arpeggiate") notations.arpeggioNumber = item.attributes.number;
    }
  }
  return notations;
}

/** An artificial harmonic that is written with its stopped and its touched note has no circle. */
function isFingeredOut(harmonic: Element): boolean {
  return Boolean(child(harmonic, "artificial") && (child(harmonic, "base-pitch") || child(harmonic, "touching-pitch")));
}

function readMark(item: Element, warn: Warn): Mark | undefined {
  const { name, attributes } = item;
  const sign = SIGNS.get(attributes.long === "yes" ? `long ${name}` : name) ?? SIGNS.get(name);
  if (sign) return { kind: "sign", name: sign };
  const span = SPANS.get(name);
  if (span) return readSpanEdge(item, span);
  switch (name) {
    case "fermata":
      return { kind: "fermata", shape: fermataShape(item) };
    case "arpeggiate":
      return { kind: "arpeggio", style: oneOf(attributes.direction, "up", "down") ?? "plain" };
    case "non-arpeggiate":
      return { kind: "arpeggio", style: "bracket" };
    case "accidental-mark": {
      const alter = alterOf(item.text);
      return alter === undefined ? undefined : { kind: "ornament-accidental", alter };
    }
    case "fingering":
    case "pluck": {
      const text = joinedText([item], warn);
      return text ? { kind: name, text } : undefined;
    }
    case "string":
    case "fret": {
      const number = toInteger(item.text) ?? -1;
      return number >= (name === "fret" ? 0 : 1) && number < 100 ? { kind: name, number } : undefined;
    }
    case "bend":
      return readBend(item, warn);
  }
  const pictogram = notePictogram(item);
  return pictogram && { kind: "pictogram", ...pictogram };
}

function readBend(bend: Element, warn: Warn): Mark {
  const semitones = Math.max(-24, Math.min(24, numberOf(bend, "bend-alter") ?? 0));
  const phase = child(bend, "pre-bend") ? "pre" : child(bend, "release") ? "release" : undefined;
  const bar = child(bend, "with-bar");
  return defined({
    kind: "bend",
    semitones: phase === "release" ? -Math.abs(semitones) || 0 : semitones,
    phase,
    withBar: bar && (joinedText([bar], warn) || "w/ bar"),
  });
}

function readSpanEdge({ name, attributes }: Element, kind: SpanMark["kind"]): SpanMark | undefined {
  const edge = oneOf(attributes.type, "start", "stop");
  if (!edge) return undefined;
  const stated = lineStyle(attributes["line-type"]);
  const usual = name === "glissando" ? "wavy" : "solid";
  const line = edge === "start" && (kind === "slur" || kind === "glissando") ? (stated ?? usual) : "solid";
  return { kind, edge, id: toInteger(attributes.number) ?? 1, ...(line !== "solid" && { line }) };
}

function readOther(item: Element, hidden: boolean, notations: Notations, warn: Warn): void {
  const { name, attributes } = item;
  if (name === "tied") notations.ties.push(attributes.type ?? "");
  else if (name === "tuplet") notations.tuplets.push(readTupletEdge(item, hidden));
  else if (name === "tremolo") {
    const strokes = attributes.type === "unmeasured" ? 3 : Math.min(8, toInteger(item.text) ?? 3);
    if (attributes.type === "unmeasured") warn("unsupported", "an unmeasured tremolo was given three strokes");
    notations.tremolo = { strokes: Math.max(0, strokes), type: attributes.type ?? "single" };
  } else if (name === "dynamics" || name === "footnote" || name.startsWith("other-")) {
    const kind = name === "dynamics" ? "dynamic" : name === "footnote" ? name : "words";
    const text = kind === "dynamic" ? dynamicText(item, warn) : otherText(item, warn);
    if (text && !hidden) notations.texts.push(defined({ kind, text, placement: placementOf(item) }));
  } else if (!hidden && !saysNothing(item)) unsupported(item, warn);
}

function saysNothing({ name, text }: Element): boolean {
  return SPANS.has(name) || name === "level" || (/^(fingering|pluck|string|fret)$/.test(name) && !text.trim());
}

function readTupletEdge(item: Element, hidden: boolean): TupletEdge {
  const { type, number, bracket, "show-number": shown } = item.attributes;
  const [actual, normal] = ["tuplet-actual", "tuplet-normal"].map((side) => {
    const count = integerOf(child(item, side), "tuplet-number") ?? 0;
    checkLimit("tuplet", count);
    return count > 0 ? count : undefined;
  });
  return defined({
    edge: type === "stop" ? "stop" : "start",
    number: toInteger(number) ?? 1,
    actual,
    normal,
    bracket: hidden ? false : bracket ? bracket === "yes" : undefined,
    show: hidden || shown === "none" ? "none" : shown === "both" ? "ratio" : undefined,
  });
}

export function placementOf({ name, attributes }: Element): Placement | undefined {
  if (name === "fermata") return attributes.type === "inverted" ? "below" : undefined;
  const turned = attributes.orientation === "over" ? "above" : attributes.orientation === "under" ? "below" : undefined;
  return oneOf(attributes.placement, "above", "below") ?? turned;
}

export function lineStyle(name: string | undefined): LineStyle | undefined {
  return oneOf(name, "solid", "dashed", "dotted", "wavy");
}

export function fermataShape(fermata: Element): FermataShape {
  return FERMATA_SHAPES.get(fermata.text.trim()) ?? "normal";
}

/** The semitones that an accidental's name stands for. */
export function alterOf(name: string | undefined): number | undefined {
  return ALTERS.get(name?.trim() ?? "");
}
