import type { Text } from "../../../model/marks.ts";
import type { NoteValue } from "../../../model/value.ts";

export interface Command {
  /** With LilyPond's suffix: "bold-markup". */
  readonly command: string;
  readonly args: readonly unknown[];
}

export type LyMarkup = string | Command | readonly LyMarkup[];

/** Note values as text, from the breve to the 128th. */
export const NOTE_SIGNS = ["𝅜", "\u{1d15d}", "\u{1d15e}", "♩", "♪", "\u{1d161}", "\u{1d162}", "\u{1d163}", "\u{1d164}"];

const SIGNS = new Map(
  Object.entries({
    flat: "♭",
    sharp: "♯",
    natural: "♮",
    doubleflat: "𝄫",
    doublesharp: "𝄪",
    flatflat: "𝄫",
    segno: "𝄋",
    coda: "𝄌",
    varcoda: "𝄌",
    fermata: "𝄐",
    ufermata: "𝄐",
    trill: "tr",
    Ped: "Ped.",
    "*": "*",
  }),
);

/** Commands whose last argument describes a drawing, and is no text. */
const DRAWINGS =
  /^(fret-diagram|harp-pedal|woodwind|discant|freeBass|stdBass|postscript|epsfile|path|lookup|rest|draw)/;
const BLANKS = /^(null|strut|[hv]space|transparent|fromproperty)$/;

function isCommand(markup: unknown): markup is Command {
  return typeof markup === "object" && markup !== null && "command" in markup;
}

function nameOf({ command }: Command): string {
  return command.replace(/-markup(-list)?$/, "");
}

/** A markup's words, with a line break between the lines of a column. */
export function plainText(markup: LyMarkup | undefined): string {
  return flatten(markup).trim();
}

function flatten(markup: unknown, separator = " "): string {
  if (typeof markup === "string") return markup;
  if (Array.isArray(markup)) {
    const texts = markup.map((item) => flatten(item)).filter(Boolean);
    // Columns that stand side by side, as verses do, are read one after the other.
    return texts
      .reduce((all, text, index) => all + (texts[index - 1]?.includes("\n") ? "\n" : separator) + text, "")
      .slice(separator.length);
  }
  return isCommand(markup) ? commandText(nameOf(markup), markup.args) : "";
}

function commandText(name: string, args: readonly unknown[]): string {
  const [first, second] = args;
  switch (name) {
    case "concat":
      return flatten(first, "");
    case "combine":
      return flatten(args);
    case "fraction":
      return flatten(args, "/");
    case "char":
      return String.fromCodePoint(first as number);
    case "musicglyph":
      return SIGNS.get(`${first}`.replace(/^\w+\./, "")) ?? "";
    case "parenthesize":
      return `(${flatten(first)})`;
    case "bracket":
      return `[${flatten(first)}]`;
    case "note":
      return noteText(first as NoteValue);
    case "note-by-number":
      return noteText({ log: first as number, dots: second as number });
    case "metronome":
      return `${noteText(first as NoteValue)} = ${flatten(second)}`;
    case "metricModulation":
      return `${noteText(first as NoteValue)} = ${noteText(second as NoteValue)}`;
    default:
      if (args.length === 0) return SIGNS.get(name) ?? "";
      return DRAWINGS.test(name) || BLANKS.test(name) ? "" : flatten(args.at(-1), name.includes("column") ? "\n" : " ");
  }
}

function noteText({ log, dots }: NoteValue): string {
  return (NOTE_SIGNS[log + 1] ?? "") + ".".repeat(dots);
}

export const DRAWING_LOST = "a drawing in a markup has no form in other formats, and is left out";

export const MUSIC_LOST = "music inside a markup is left out";

export function hasMusic(markup: unknown): boolean {
  return Boolean(argsOf(markup, "score", "score-lines", "rhythm"));
}

/** The names of the glyphs of the music font in a markup, such as "scripts.turn". */
export function glyphsIn(markup: unknown): string[] {
  if (Array.isArray(markup)) return markup.flatMap(glyphsIn);
  if (!isCommand(markup) || BLANKS.test(nameOf(markup))) return [];
  return nameOf(markup) === "musicglyph" ? [`${markup.args[0]}`] : glyphsIn(markup.args);
}

/** Whether a markup prints anything that its text does not tell. */
export function hasDrawing(markup: unknown): boolean {
  if (Array.isArray(markup)) return markup.some(hasDrawing);
  if (!isCommand(markup) || BLANKS.test(nameOf(markup))) return false;
  const name = nameOf(markup);
  const last = markup.args.at(-1);
  const wraps = !DRAWINGS.test(name) && name !== "musicglyph" && (typeof last === "string" || typeof last === "object");
  return wraps ? hasDrawing(markup.args) : !flatten(markup);
}

/** The arguments of the first of these commands in a markup. */
export function argsOf(markup: unknown, ...names: string[]): readonly unknown[] | undefined {
  if (isCommand(markup)) return names.includes(nameOf(markup)) ? markup.args : argsOf(markup.args, ...names);
  if (!Array.isArray(markup)) return undefined;
  for (const item of markup) {
    const args = argsOf(item, ...names);
    if (args) return args;
  }
  return undefined;
}

/** The model gives a text one style, which is any that a part of it has. */
export function styledText(markup: LyMarkup | undefined): Text {
  const has = (...names: string[]): true | undefined => (argsOf(markup, ...names) ? true : undefined);
  return {
    text: plainText(markup),
    italic: has("italic", "it", "sit"),
    bold: has("bold"),
    enclosure: has("box", "rounded-box", "wobox") ? "box" : has("circle", "ellipse", "oval") && "circle",
  };
}
