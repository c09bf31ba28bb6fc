import { inverse } from "../../../model/collections.ts";
import type { BarMark, Direction, Jump, Placement, Text } from "../../../model/marks.ts";
import { DYNAMIC, JUMP_SOUNDS, PRINCIPAL_VOICES } from "../../vocabulary.ts";
import { child, children, type Element, integerOf, isPrinted, oneOf, toInteger, toNumber } from "../../xml/element.ts";
import { defined } from "../defined.ts";
import { remembering, unsupported, type Warn } from "../warn.ts";
import { pitchClassIn } from "./harmony.ts";
import { lineStyle, placementOf } from "./notations.ts";
import { pitchIn } from "./note.ts";
import { passesOf } from "./passes.ts";
import { directionPictogram } from "./pictograms.ts";
import { readMetronome, readSwing, type SourceTempo, typedSpeed, withWords } from "./tempo.ts";
import { isTempoText, jumpInText } from "./tempo-words.ts";
import { dynamicText, footnotesOf, isMusicFont, joinedText, otherText, rawText, tidy } from "./text.ts";
import { warnOfUnused } from "./unused.ts";

type Without<T, Keys extends PropertyKey> = T extends unknown ? Omit<T, Keys> : never;

export type SourceLine = Without<Extract<Direction, { end: unknown }>, "at" | "end" | "staff">;
export type SourcePoint = Without<Exclude<Direction, { end: unknown }>, "at" | "staff">;
export type SharedMark = Without<BarMark, "offset">;

/** One end of a line. `name` tells the lines that are open at one time apart. */
export interface LineEdge {
  readonly edge: "start" | "stop";
  readonly name: string;
  readonly line: SourceLine;
}

/** What a `<direction>` or a `<sound>` says, wherever it stands. */
export interface SourceDirection {
  readonly points: SourcePoint[];
  readonly edges: LineEdge[];
  readonly shared: SharedMark[];
  /** A jump's words as plain ones, for a bar that has that jump already. */
  jumpWords?: SourcePoint;
  /** The tempo that is heard at the offset of the `<sound>`. */
  heardApart?: SourceTempo;
  /** A forward repeat that is not printed. */
  repeatsFromHere?: boolean;
}

const JUMP_TEXTS: Record<Jump, string> = { "da-capo": "D.C.", "dal-segno": "D.S.", "to-coda": "To Coda", fine: "Fine" };

const JUMPS = [...inverse(JUMP_SOUNDS).values()].reverse();
const VOICE_SYMBOLS = inverse<keyof typeof PRINCIPAL_VOICES, string>(PRINCIPAL_VOICES);

export const readDirection = remembering((element, warn) => read(element, false, warn));
/** For the top part, above which the score's headings stand. */
export const readTopDirection = remembering((element, warn) => read(element, true, warn));

function read(direction: Element, top: boolean, warn: Warn): SourceDirection {
  const result: SourceDirection = { points: [], edges: [], shared: [] };
  warnOfUnused(direction, warn);
  const types = direction.name === "directive" ? [[{ ...direction, name: "words" }]] : typesOf(direction);
  const items = types.flat();
  for (const item of items.filter((other) => !isText(other) && other.name !== "metronome")) {
    readItem(item, placementOf(direction) ?? placementOf(item), result, warn);
  }
  const words = readWords(types, warn);
  const placement = placementOf(direction) ?? sideOf(items.find(isText));
  const sound = direction.name === "sound" ? direction : child(direction, "sound");
  if (sound?.attributes["forward-repeat"] === "yes") result.repeatsFromHere = true;
  const local = direction.attributes.system === "none" && !sound;
  const jumped = readJump(local ? undefined : words, sound, result);
  if (jumped && words) result.jumpWords = defined({ kind: "words", ...words, placement });
  const text = jumped ? undefined : words?.text;
  const dynamic = text && items.filter(isText).every(isMusicFont) && DYNAMIC.test(text);
  const systemWide = direction.attributes.system?.endsWith("top") && !result.points.length;
  const heading = top && placement !== "below";
  const tempos = items.flatMap((item) => (item.name === "metronome" && readMetronome(item, warn)) || []);
  const heard = heardTempo(sound);
  if (tempos.length || heard || (text && !dynamic && !local && (systemWide || isTempoText(text, heading)))) {
    const [first = { kind: "tempo" }, ...further] = tempos;
    const typed = text && !first.metronome ? typedSpeed(text) : undefined;
    const printed = withWords(text, typed ? { ...first, quartersPerMinute: typed } : first);
    // A sound with an offset of its own is heard elsewhere than its words stand.
    const apart = heard && sound !== direction && child(sound, "offset");
    if (apart) result.heardApart = printed.metronome ? { ...printed, ...heard } : heard;
    if (!apart || (printed.text && !printed.metronome)) result.shared.push(apart ? printed : { ...printed, ...heard });
    result.shared.push(...further);
  } else if (dynamic) result.points.push(defined({ kind: "dynamic", text, placement }));
  else if (text && words) {
    const leads = items.findIndex(isText) < items.findIndex(({ name }) => name === "dynamics");
    result.points.splice(leads ? 0 : result.points.length, 0, defined({ kind: "words", ...words, placement }));
  }
  result.points.push(...footnotesOf(direction, warn));
  return result;
}

function heardTempo(sound: Element | undefined): SourceTempo | undefined {
  const speed = toNumber(sound?.attributes.tempo) ?? 0;
  const swing = readSwing(child(sound, "swing"));
  if (speed <= 0 && !swing) return undefined;
  return defined({ kind: "tempo", quartersPerMinute: speed > 0 ? speed : undefined, swing, passes: passesOf(sound) });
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
  const { attributes = {} } = types.flat().find((item) => isText(item) && item.text.trim()) ?? {};
  const { enclosure = "none" } = attributes;
  return defined({
    text,
    italic: attributes["font-style"] === "italic" || undefined,
    bold: attributes["font-weight"] === "bold" || undefined,
    enclosure: enclosure === "none" ? undefined : oneOf(enclosure, "circle", "oval") ? "circle" : "box",
  });
}

function readItem(item: Element, placement: Placement | undefined, into: SourceDirection, warn: Warn): void {
  const point = (value: SourcePoint): unknown => into.points.push(defined({ ...value, placement }));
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
  } else if (item.name === "scordatura") {
    const strings = item.children.flatMap((accord, index) => {
      const pitch = pitchIn(accord, "tuning-");
      return pitch ? [{ string: toInteger(accord.attributes.string) ?? index + 1, pitch }] : [];
    });
    if (strings.length) point({ kind: "scordatura", strings });
  } else if (item.name === "percussion") for (const inner of item.children) readItem(inner, placement, into, warn);
  else if (item.name.startsWith("other-")) {
    const text = otherText(item, warn);
    if (text) point({ kind: "words", text });
  } else if (item.name !== "principal-voice" || item.attributes.symbol !== "none" || item.attributes.type === "stop") {
    const line = readLine(item, warn);
    const pictogram = directionPictogram(item);
    if (pictogram) point({ kind: "pictogram", ...pictogram });
    else if (line) into.edges.push(...edgesOf(item, defined({ ...line, placement })));
    else unsupported(item, warn);
  }
}

function readLine({ name, attributes }: Element, warn: Warn): SourceLine | undefined {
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
    case "principal-voice":
      return { kind: name, symbol: VOICE_SYMBOLS.get(attributes.symbol ?? "") ?? "plain" };
    case "dashes":
      return { kind: "line", line: "dashed" };
    case "bracket": {
      const hook = (attributes["line-end"] ?? "none") !== "none" || undefined;
      return { kind: "line", line: lineStyle(attributes["line-type"]) ?? "solid", hook };
    }
  }
  return undefined;
}

function edgesOf({ name: element, attributes: { type, number } }: Element, line: SourceLine): LineEdge[] {
  const name = `${element} ${toInteger(number) ?? 1}`;
  const stop: LineEdge = { edge: "stop", name, line };
  const start: LineEdge = { edge: "start", name, line };
  if (type === "continue") return [];
  if (type === "change") return [stop, start];
  return type === "stop" || type === "discontinue" ? [stop] : [start];
}

/** Adds the jump that the sound or the words call for, and the signs that the sound names. */
function readJump(words: Text | undefined, sound: Element | undefined, into: SourceDirection): boolean {
  const { shared } = into;
  const stated = (name: string): string | undefined => {
    const value = sound?.attributes[name];
    return value === "no" ? undefined : value;
  };
  const sounded = JUMPS.find((jump) => stated(JUMP_SOUNDS[jump]) !== undefined);
  const jump = sounded ?? (words && jumpInText(words.text));
  for (const kind of ["segno", "coda"] as const) {
    const name = stated(kind);
    const drawn = shared.findIndex((mark) => mark.kind === kind);
    if (name !== undefined) shared[drawn < 0 ? shared.length : drawn] = { kind, name };
  }
  if (!jump) return false;
  // A sign beside a jump is a word of its text, and not a place to jump to.
  const sign = shared.findIndex(({ kind }) => (kind === "coda" || kind === "segno") && stated(kind) === undefined);
  const glyph = sign < 0 ? "" : shared.splice(sign, 1)[0]?.kind === "coda" ? " 𝄌" : " 𝄋";
  const target = jump === "dal-segno" || jump === "to-coda" ? stated(JUMP_SOUNDS[jump]) : undefined;
  const text = (words?.text ?? JUMP_TEXTS[jump]) + glyph;
  shared.push(defined({ kind: "jump", jump, text, target, passes: passesOf(sound) }));
  return true;
}
