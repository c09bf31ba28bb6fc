import type { BarMark, Metronome, Swing } from "../../../model/marks.ts";
import { type NoteValue, valueLength } from "../../../model/value.ts";
import { child, children, type Element, integerOf, textOf } from "../../xml/element.ts";
import { defined } from "../defined.ts";
import type { Warn } from "../warn.ts";
import { readValue } from "./note.ts";
import { joinedText } from "./text.ts";

export type SourceTempo = Omit<Extract<BarMark, { kind: "tempo" }>, "offset">;

/** From the whole note down. */
const NOTE_SIGNS = ["𝅝", "𝅗𝅥", "♩", "♪", "𝅘𝅥𝅯", "𝅘𝅥𝅰"];
const TYPED_UNITS = new Map(
  [
    ["𝅝", "whole"],
    ["𝅗𝅥", "h", "half", "minim"],
    ["♩", "𝅘𝅥", "q", "quarter", "crotchet"],
    ["♪", "𝅘𝅥𝅮", "e", "eighth", "quaver"],
    ["𝅘𝅥𝅯"],
  ].flatMap((names, log) => names.map((name): [string, number] => [name.normalize(), log])),
);
const TYPED_METRONOME = new RegExp(
  `(?<![\\p{L}\\p{So}‿])(dotted )?(${[...TYPED_UNITS.keys()].join("|")})(?: note)? ?(\\.*) ?[=≈] ?(?:ca?\\.? ?|circa |~)?(\\d{2,3}(?:\\.\\d+)?)(?!\\d)`,
  "iu",
);
const TYPED_NUMBER = /\b(?:(?:m\.? ?m\.?|tempo) ?[=:]|bpm ?[=:]?) ?(\d{2,3})\b|\b(\d{2,3}) ?bpm\b/i;

/** The quarters a minute of a metronome mark that was typed as text. */
export function typedSpeed(text: string): number | undefined {
  if (!/\d\d/.test(text)) return undefined;
  const [, dotted, unit = "", dots = "", count] = TYPED_METRONOME.exec(text.normalize().replace(/\s+/g, " ")) ?? [];
  const log = TYPED_UNITS.get(unit.toLowerCase());
  if (log !== undefined)
    return quarters({ log, dots: dotted ? 1 : Math.min(dots.length, 2) }) * Number(count) || undefined;
  const [, after, before] = TYPED_NUMBER.exec(text) ?? [];
  return Number(after ?? before) || undefined;
}

function quarters(value: NoteValue): number {
  return 4 * valueLength(value).toNumber();
}

/** A mark of tied notes or of groups of notes is given as text. */
export function readMetronome(metronome: Element, warn: Warn): SourceTempo | undefined {
  const parentheses = metronome.attributes.parentheses === "yes" || undefined;
  const sides = sidesOf(metronome);
  const number = joinedText([child(metronome, "per-minute")], warn);
  const [left = [], right = []] = sides;
  const [unit] = left;
  const equals = right[0]?.value ?? number;
  if (!unit || !equals) {
    warn("unsupported", "a metronome mark without a note or a number was left out");
    return undefined;
  }
  if (left.length === 1 && right.length <= 1 && !sides.flat().some(({ tuplet }) => tuplet)) {
    return { kind: "tempo", metronome: defined({ unit: unit.value, equals, parentheses }) };
  }
  const text = `${spelt(left)} = ${spelt(right) || number}`;
  const speed = left.reduce((total, { value }) => total + quarters(value), 0) * Number(/\d+(\.\d+)?/.exec(number)?.[0]);
  return defined({ kind: "tempo", text: parentheses ? `(${text})` : text, quartersPerMinute: speed || undefined });
}

interface MetronomeNote {
  readonly value: NoteValue;
  /** To the note before it. */
  readonly tied: boolean;
  readonly tuplet?: number;
}

/** The notes to the left and the right of the equals sign. */
function sidesOf({ children: items }: Element): MetronomeNote[][] {
  const sides: MetronomeNote[][] = [];
  for (const [index, item] of items.entries()) {
    const { name } = item;
    if (name === "beat-unit" || name === "metronome-relation" || !sides.length) sides.push([]);
    const dots = items.slice(index + 1).findIndex((next) => next.name !== "beat-unit-dot");
    const value =
      name === "beat-unit"
        ? readValue(item.text, dots < 0 ? items.length - index - 1 : dots)
        : readValue(
            textOf(item, "beat-unit") ?? textOf(item, "metronome-type"),
            item.children.filter((inner) => inner.name.endsWith("-dot")).length,
          );
    const tied =
      name === "beat-unit-tied" ||
      children(item, "metronome-tied").some(({ attributes }) => attributes.type === "stop");
    if (value) sides.at(-1)?.push({ value, tied, tuplet: integerOf(child(item, "metronome-tuplet"), "actual-notes") });
  }
  return sides;
}

function spelt(notes: readonly MetronomeNote[]): string {
  const signs = notes.map(({ value: { log, dots }, tied }) => {
    return `${tied ? "‿" : ""}${NOTE_SIGNS[log] ?? `1/${2 ** log}`}${".".repeat(dots)}`;
  });
  const tuplet = notes.find((note) => note.tuplet)?.tuplet;
  return signs.join("") + (tuplet ? ` (${tuplet})` : "");
}

export function readSwing(swing: Element | undefined): Swing | undefined {
  if (!swing) return undefined;
  const first = integerOf(swing, "first") ?? 0;
  const second = integerOf(swing, "second") ?? 0;
  const swung = first > 0 && second > 0 && first !== second && Math.max(first, second) <= 1000;
  return swung
    ? { first, second, unit: textOf(swing, "swing-type") === "16th" ? 16 : 8 }
    : { first: 1, second: 1, unit: 8 };
}

/** Round brackets that the words put about a metronome mark become its own. Square ones stay on either side of it. */
export function withWords(words: string | undefined, tempo: SourceTempo): SourceTempo {
  const round = / ?\( ?(\)|$)/;
  const square = /(?<=\[) ?\]$/;
  const worded = (text: string, metronome: Metronome | undefined): SourceTempo =>
    defined({ ...tempo, text: text || undefined, metronome });
  const { metronome } = tempo;
  if (!words) return tempo;
  if (!metronome) return worded(tempo.text ? `${words} ${tempo.text}` : words, undefined);
  if (round.test(words)) return worded(words.replace(round, "").trim(), { ...metronome, parentheses: true });
  if (typeof metronome.equals !== "string" || !square.test(words)) return worded(words, metronome);
  return worded(words.replace(square, ""), { ...metronome, equals: `${metronome.equals}]` });
}
