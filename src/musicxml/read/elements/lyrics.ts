import type { Syllable } from "../../../model/event.ts";
import { child, children, type Element, oneOf } from "../../xml/element.ts";
import { defined } from "../defined.ts";
import type { Warn } from "../warn.ts";
import { joinedText, rawText, tidy } from "./text.ts";

/** `verse` is the file's own label for it. */
export type SourceSyllable = Omit<Syllable, "verse"> & { readonly verse: string };

const WORDLESS = { humming: "Mm", laughing: "Ha" };

export function verseLabel({ attributes }: Element): string {
  return attributes.number || attributes.name || "1";
}

export function readLyric(lyric: Element, note: Element, warn: Warn): SourceSyllable[] {
  const shown = lyric.attributes["print-object"] ?? note.attributes["print-lyric"] ?? note.attributes["print-object"];
  const wordless = lyric.children.map(({ name }) => oneOf(name, "humming", "laughing")).find(Boolean);
  const text = elidedText(lyric, warn) || (wordless && WORDLESS[wordless]);
  if (!text || shown === "no") return [];
  const syllabic = children(lyric, "syllabic").at(-1)?.text.trim();
  const extend = child(lyric, "extend");
  return [
    defined({
      verse: verseLabel(lyric),
      text,
      hyphen: syllabic === "begin" || syllabic === "middle" || undefined,
      extend: (extend && extend.attributes.type !== "stop") || undefined,
      above: lyric.attributes.placement === "above" || undefined,
      wordless,
    }),
  ];
}

export function endsExtender(lyric: Element): boolean {
  return child(lyric, "extend")?.attributes.type === "stop" && !child(lyric, "text")?.text.trim();
}

function elidedText(lyric: Element, warn: Warn): string {
  let text = "";
  let elision = "";
  let pieces: Element[] = [];
  const flush = (): void => {
    const syllable = joinedText(pieces, warn).replaceAll("\n", " ");
    if (syllable) text += (text && elision) + syllable;
    pieces = [];
  };
  for (const element of lyric.children) {
    if (element.name === "text") pieces.push(element);
    if (element.name !== "elision") continue;
    flush();
    const sign = rawText(element, warn);
    elision = tidy(sign) || (/^[ \u00a0]+$/.test(sign) ? "\u00a0" : "‿");
  }
  flush();
  return text;
}
