import type { BarMark, Direction, Jump, Metronome, Placement, Text } from "../../model/marks.ts";
import { DYNAMIC, JUMP_SOUNDS } from "../vocabulary.ts";
import { child, children, type Element, integerOf, isPrinted, toInteger, toNumber } from "../xml/element.ts";
import { defined, remembering, unsupported, type Warn } from "./draft.ts";
import { pitchClassIn } from "./harmony.ts";
import { lineStyle, oneOf, placementOf } from "./notations.ts";
import { readValue } from "./note.ts";
import { isTempoText, jumpInText } from "./tempo-words.ts";
import { dynamicText, isMusicFont, joinedText, rawText, tidy } from "./text.ts";

type Without<T, Keys extends PropertyKey> = T extends unknown ? Omit<T, Keys> : never;

export type Line = Without<Extract<Direction, { end: unknown }>, "at" | "end" | "staff">;
export type Point = Without<Exclude<Direction, { end: unknown }>, "at" | "staff">;
export type SharedMark = Without<BarMark, "offset">;

/** One end of a line. `name` tells the lines that are open at one time apart. */
export interface LineEdge {
  readonly edge: "start" | "stop";
  readonly name: string;
  readonly line: Line;
}

/** What a `<direction>` or a `<sound>` says, wherever it stands. */
export interface SourceDirection {
  readonly points: Point[];
  readonly edges: LineEdge[];
  readonly shared: SharedMark[];
}

const JUMP_TEXTS: Record<Jump, string> = { "da-capo": "D.C.", "dal-segno": "D.S.", "to-coda": "To Coda", fine: "Fine" };

export const readDirection = remembering((element, warn) => read(element, false, warn));
/** For the top part, above which the score's headings stand. */
export const readTopDirection = remembering((element, warn) => read(element, true, warn));

function read(direction: Element, top: boolean, warn: Warn): SourceDirection {
  const result: SourceDirection = { points: [], edges: [], shared: [] };
  const types = direction.name === "directive" ? [[{ ...direction, name: "words" }]] : typesOf(direction);
  const items = types.flat();
  for (const item of items.filter((other) => !isText(other) && other.name !== "metronome")) {
    readItem(item, placementOf(direction) ?? placementOf(item), result, warn);
  }
  const words = readWords(types, warn);
  const placement = placementOf(direction) ?? sideOf(items.find(isText));
  const sound = direction.name === "sound" ? direction : child(direction, "sound");
  const [metronome, ...further] = items.flatMap(
    (item) => (item.name === "metronome" && readMetronome(item, warn)) || [],
  );
  if (child(sound, "swing")) unsupported(child(sound, "swing")!, warn);
  const speed = toNumber(sound?.attributes.tempo) ?? 0;
  const local = direction.attributes.system === "none" && !sound;
  const jumped = readJump(local ? undefined : words?.text, sound, result.shared);
  const text = jumped ? undefined : words?.text;
  const dynamic = text && items.filter(isText).every(isMusicFont) && DYNAMIC.test(text);
  const systemWide = direction.attributes.system?.endsWith("top") && !result.points.length;
  const heading = top && placement !== "below";
  if (metronome || speed > 0 || (text && !dynamic && !local && (systemWide || isTempoText(text, heading)))) {
    result.shared.push(tempoMark(text, metronome, speed), ...further.map((other) => tempoMark(undefined, other, 0)));
  } else if (dynamic) result.points.push(defined({ kind: "dynamic", text, placement }));
  else if (text) {
    const leads = items.findIndex(isText) < items.findIndex(({ name }) => name === "dynamics");
    result.points.splice(leads ? 0 : result.points.length, 0, defined({ kind: "words", ...words!, placement }));
  }
  return result;
}

function typesOf(direction: Element): Element[][] {
  return children(direction, "direction-type").map((type) => type.children.filter(isPrinted));
}

function isText({ name }: Element): boolean {
  return name === "words" || name === "symbol";
}

function sideOf(words: Element | undefined): Placement | undefined {
  const height = toNumber(words?.attributes["default-y"]);
  return height === undefined ? undefined : height > -20 ? "above" : "below";
}

/** An "o" set apart after a digit is a raised one, as in "1°". */
function joinPieces(pieces: readonly string[]): string {
  return pieces
    .map((piece, index) => (/\d$/.test(pieces[index - 1] ?? "") ? piece.replace(/^o\b/i, "°") : piece))
    .join("");
}

function readWords(types: readonly Element[][], warn: Warn): Text | undefined {
  const phrases = types.map((items) => items.filter(isText).map((item) => rawText(item, warn)));
  const text = tidy(phrases.map(joinPieces).join(" "));
  // Sibelius does not print MIDI messages such as "~C7,100".
  if (!text || /^~[A-Za-z] ?\d/.test(text)) return undefined;
  const { attributes } = types.flat().find((item) => isText(item) && item.text.trim())!;
  const { enclosure = "none" } = attributes;
  return defined({
    text,
    italic: attributes["font-style"] === "italic" || undefined,
    bold: attributes["font-weight"] === "bold" || undefined,
    enclosure: enclosure === "none" ? undefined : oneOf(enclosure, "circle", "oval") ? "circle" : "box",
  });
}

function readItem(item: Element, placement: Placement | undefined, into: SourceDirection, warn: Warn): void {
  const point = (value: Point): unknown => into.points.push(defined({ ...value, placement }));
  const count = (name: string): number => children(item, name).length;
  if (item.name === "dynamics") {
    const text = dynamicText(item, warn);
    if (text) point({ kind: "dynamic", text });
  } else if (item.name === "rehearsal") {
    const text = joinedText([item], warn);
    if (text) into.shared.push({ kind: "rehearsal", text });
  } else if (item.name === "segno" || item.name === "coda") into.shared.push({ kind: item.name });
  else if (item.name === "harp-pedals") {
    point({ kind: "harp-pedals", tuning: item.children.flatMap((pedal) => pitchClassIn(pedal, "pedal-") ?? []) });
  } else if (item.name === "accordion-registration") {
    const middle = Math.max(0, Math.min(3, integerOf(item, "accordion-middle") ?? count("accordion-middle")));
    point({
      kind: "accordion",
      high: Math.min(1, count("accordion-high")),
      middle,
      low: Math.min(1, count("accordion-low")),
    });
  } else {
    const line = readLine(item, warn);
    if (line) into.edges.push(...edgesOf(item, defined({ ...line, placement })));
    else unsupported(item, warn);
  }
}

function readLine({ name, attributes }: Element, warn: Warn): Line | undefined {
  const { type } = attributes;
  switch (name) {
    case "wedge":
      return { kind: "hairpin", grow: type === "crescendo", niente: attributes.niente === "yes" || undefined };
    case "octave-shift": {
      const size = toInteger(attributes.size) ?? 8;
      const octaves = Math.max(1, Math.min(3, Math.round((size - 1) / 7)));
      if (size !== 7 * octaves + 1 && type !== "stop")
        warn("repaired", "an octave line was given the nearest valid size");
      return { kind: "ottava", octaves: type === "up" ? -octaves : octaves };
    }
    case "pedal": {
      const pedal = type === "sostenuto" ? "sostenuto" : "sustain";
      return { kind: "pedal", pedal, line: attributes.line === "yes" || undefined };
    }
    case "dashes":
      return { kind: "line", line: "dashed" };
    case "bracket": {
      const hook = (attributes["line-end"] ?? "none") !== "none" || undefined;
      return { kind: "line", line: lineStyle(attributes["line-type"]) ?? "solid", hook };
    }
  }
  return undefined;
}

function edgesOf({ name: element, attributes: { type, number } }: Element, line: Line): LineEdge[] {
  const name = `${element} ${toInteger(number) ?? 1}`;
  const stop: LineEdge = { edge: "stop", name, line };
  const start: LineEdge = { edge: "start", name, line };
  if (type === "continue") return [];
  if (type === "change") return [stop, start];
  return type === "stop" || type === "discontinue" ? [stop] : [start];
}

function readMetronome(metronome: Element, warn: Warn): Metronome | undefined {
  const units: [type: string, dots: number][] = [];
  for (const { name, text } of metronome.children) {
    if (name === "beat-unit") units.push([text, 0]);
    else if (name === "beat-unit-dot" && units.length) units.at(-1)![1]++;
  }
  const [unit, other] = units.map((named) => readValue(...named));
  const equals = other ?? joinedText([child(metronome, "per-minute")], warn);
  if (!unit || !equals || child(metronome, "beat-unit-tied")) {
    warn("unsupported", "a metronome mark with tied notes, groups of notes or no number was left out");
    return undefined;
  }
  return defined({ unit, equals, parentheses: metronome.attributes.parentheses === "yes" || undefined });
}

/** Round brackets that the words put about a metronome mark become its own. Square ones stay on either side of it. */
function tempoMark(words: string | undefined, given: Metronome | undefined, speed: number): SharedMark {
  const round = / ?\( ?(\)|$)/;
  const square = /(?<=\[) ?\]$/;
  let text = words;
  let metronome = given;
  if (given && words && round.test(words)) {
    [text, metronome] = [words.replace(round, "").trim(), { ...given, parentheses: true }];
  } else if (typeof given?.equals === "string" && words && square.test(words)) {
    [text, metronome] = [words.replace(square, ""), { ...given, equals: `${given.equals}]` }];
  }
  return defined({
    kind: "tempo",
    text: text || undefined,
    metronome,
    quartersPerMinute: speed > 0 ? speed : undefined,
  });
}

/** Adds the jump that the sound or the words call for, and the signs that only the sound names. */
function readJump(words: string | undefined, sound: Element | undefined, shared: SharedMark[]): boolean {
  const stated = (name: string): boolean => (sound?.attributes[name] ?? "no") !== "no";
  const sounded = (Object.keys(JUMP_SOUNDS) as Jump[]).find((jump) => stated(JUMP_SOUNDS[jump]));
  const jump = sounded ?? (words ? jumpInText(words) : undefined);
  for (const kind of ["segno", "coda"] as const) {
    if (stated(kind) && !shared.some((mark) => mark.kind === kind)) shared.push({ kind });
  }
  if (!jump) return false;
  // A sign beside a jump is a word of its text, and not a place to jump to.
  const sign = shared.findIndex(({ kind }) => (kind === "coda" || kind === "segno") && !stated(kind));
  const glyph = sign < 0 ? "" : shared.splice(sign, 1)[0]!.kind === "coda" ? " 𝄌" : " 𝄋";
  shared.push({ kind: "jump", jump, text: (words ?? JUMP_TEXTS[jump]) + glyph });
  return true;
}
