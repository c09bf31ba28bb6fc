import { groupBy } from "../../model/collections.ts";
import type { Event, Tuplet } from "../../model/event.ts";
import type { Mark } from "../../model/marks.ts";
import { accidentalName, FERMATAS, type SignGroup, signElement } from "../vocabulary.ts";
import { pictogram } from "./pictograms.ts";
import { block, group, leaf, tag, type Xml, type XmlContent, yesNo } from "./tags.ts";

type EdgeMark = Extract<Mark, { edge: unknown }>;

/** The most `number`s that MusicXML has for things of one kind that overlap. */
export const MOST_NUMBERS = 16;

/**
 * Numbers a part's slurs and other spans. Some programs pair them in the file's order and some in that of time,
 * so a number goes to another voice only after the bar in which it was last used.
 */
export class SpanNumbers {
  private readonly uses = new Map<string, { voice: number; id: number | undefined; bar: number; mark: EdgeMark }[]>();

  /** The number, and the mark that started the span. */
  take(mark: EdgeMark, voice: number, bar: number): { number: number; start: EdgeMark } {
    const uses = this.uses.get(mark.kind) ?? [];
    this.uses.set(mark.kind, uses);
    const stops = mark.edge === "stop";
    const found = uses.findIndex((use) =>
      stops
        ? use.voice === voice && use.id === mark.id
        : use.id === undefined && (use.voice === voice || use.bar < bar),
    );
    const index = found < 0 ? uses.length : found;
    const start = stops ? (uses[index]?.mark ?? mark) : mark;
    uses[index] = { voice, id: stops ? undefined : mark.id, bar, mark };
    return { number: (index % MOST_NUMBERS) + 1, start };
  }
}

export interface MarkPlace {
  readonly spans: SpanNumbers;
  readonly voice: number;
  readonly bar: number;
}

/** `extras` are the note's ties and tuplets; `tremolo` goes among its ornaments. */
export function notations(
  marks: readonly Mark[],
  place: MarkPlace,
  extras: XmlContent,
  tremolo: Xml | undefined,
): XmlContent {
  if (!marks.length && !tremolo) return group("notations", {}, extras);
  const items = marks.map((mark) => markElement(mark, place));
  const content = (hidden: boolean): XmlContent => {
    const groups = groupBy(
      items.filter((item) => Boolean(item.hidden) === hidden),
      ({ within }) => within,
    );
    const inside = (name?: SignGroup): Xml[] => groups.get(name)?.map(({ xml }) => xml) ?? [];
    const accidentals = inside("ornaments").filter((xml) => xml.startsWith("<accidental-mark"));
    const ornaments = [inside("ornaments").filter((xml) => !accidentals.includes(xml)), !hidden && tremolo]
      .flat()
      .filter(Boolean);
    return [
      inside(),
      // The schema allows an accidental among the ornaments only after one of them.
      // MuseScore 3 loses its place in the file after a mordent that no white space follows.
      ornaments.length ? block("ornaments", 4, {}, ornaments, accidentals) : accidentals,
      group("technical", {}, inside("technical")),
      group("articulations", {}, inside("articulations")),
    ];
  };
  return [group("notations", {}, extras, content(false)), group("notations", { "print-object": "no" }, content(true))];
}

interface NotationElement {
  readonly xml: Xml;
  readonly within?: SignGroup;
  readonly hidden?: boolean;
}

function markElement(mark: Mark, place: MarkPlace): NotationElement {
  if ("edge" in mark) {
    const { number, start } = place.spans.take(mark, place.voice, place.bar);
    return { ...spanElement(mark, start, number), hidden: start.hidden };
  }
  return { ...plainElement(mark), hidden: mark.hidden };
}

function plainElement(mark: Exclude<Mark, EdgeMark>): NotationElement {
  const { placement } = mark;
  switch (mark.kind) {
    case "sign": {
      const { group: within, element, long } = signElement(mark.name);
      return { within, xml: tag(element, { long: long && "yes", placement }) };
    }
    case "ornament-accidental":
      return {
        within: "ornaments",
        xml: leaf("accidental-mark", accidentalName(mark.alter) ?? "other", { placement }),
      };
    case "fermata":
      return { xml: leaf("fermata", FERMATAS[mark.shape], { type: placement === "below" ? "inverted" : "upright" }) };
    case "fingering":
    case "pluck":
      return { within: "technical", xml: leaf(mark.kind, mark.text, { placement }) };
    case "string":
      return { within: "technical", xml: leaf("string", mark.number, { placement }) };
    case "fret":
      return { within: "technical", xml: leaf("fret", mark.number) };
    case "bend": {
      const phase = mark.phase && tag(mark.phase === "pre" ? "pre-bend" : "release");
      return {
        within: "technical",
        xml: tag("bend", {}, leaf("bend-alter", mark.semitones), phase, leaf("with-bar", mark.withBar)),
      };
    }
    case "pictogram":
      return { within: "technical", xml: pictogram(mark, placement) };
    case "arpeggio": {
      const number = mark.across && 1;
      if (mark.style === "bracket") return { xml: tag("non-arpeggiate", { type: "bottom", number, placement }) };
      return { xml: tag("arpeggiate", { direction: mark.style !== "plain" && mark.style, number, placement }) };
    }
  }
}

/** An arpeggio stands on every note of its chord, and a bracket on the outer two. */
export function arpeggioOn(event: Event, index: number): Xml | undefined {
  const mark = event.marks.find((other) => other.kind === "arpeggio");
  if (!mark || mark.hidden) return undefined;
  if (mark.style !== "bracket") return plainElement(mark).xml;
  return index === event.notes.length - 1
    ? tag("non-arpeggiate", { type: "top", number: mark.across && 1 })
    : undefined;
}

function spanElement(mark: EdgeMark, start: EdgeMark, number: number): NotationElement {
  const { edge: type, placement } = mark;
  const line = "line" in start ? start.line : undefined;
  switch (mark.kind) {
    case "slur":
      return { xml: tag("slur", { type, number, placement, "line-type": type === "start" && line }) };
    case "glissando":
      return { xml: tag(line === "wavy" ? "glissando" : "slide", { type, number, "line-type": line ?? "solid" }) };
    case "trill-line":
      return { within: "ornaments", xml: tag("wavy-line", { type, number, placement }) };
    case "hammer-on":
    case "pull-off": {
      const letter = type === "stop" ? "" : mark.kind === "hammer-on" ? "H" : "P";
      return { within: "technical", xml: leaf(mark.kind, letter, { type, number, placement }) };
    }
  }
}

/** The groups that start and stop at an event, given the main events beside it. */
export function tupletEdges(event: Event, before: Event | undefined, after: Event | undefined): XmlContent {
  const tuplets = event.grace ? [] : (event.tuplets ?? []);
  const lacks = (other: Event | undefined, { id }: Tuplet): boolean =>
    !other?.tuplets?.some((tuplet) => tuplet.id === id);
  const look = ({ bracket, show, placement }: Tuplet) => ({
    placement,
    bracket: yesNo(bracket),
    "show-number": show && (show === "ratio" ? "both" : "none"),
  });
  const starts = tuplets.map((tuplet, depth) => {
    const { actual, normal } = tuplet;
    const sides = [
      tag("tuplet-actual", {}, leaf("tuplet-number", actual)),
      tag("tuplet-normal", {}, leaf("tuplet-number", normal)),
    ];
    const attributes = { type: "start", number: depth + 1, ...look(tuplet) };
    return lacks(before, tuplet) && tag("tuplet", attributes, tuplets.length > 1 && sides);
  });
  // MuseScore takes how a group is shown from its stop.
  const stops = tuplets.map(
    (tuplet, depth) => lacks(after, tuplet) && tag("tuplet", { type: "stop", number: depth + 1, ...look(tuplet) }),
  );
  return [starts, stops.reverse()];
}
