import { LyscoreError } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import { expandEntities } from "./entities.ts";

/**
 * Reduces XML to elements and text: no comments, instructions, DOCTYPE, CDATA or prefix of the root's namespace.
 * It keeps its lines, so that a fault can be named by its line.
 */
export function simplify(xml: string): { text: string; firstLine: number } {
  const pieces: string[] = [];
  const opening = /<[!?]/g;
  let from = 0;
  let doctype = "";
  for (let found = opening.exec(xml); found; found = opening.exec(xml)) {
    const end = endOfMarkup(xml, found.index);
    const markup = xml.slice(found.index, end);
    if (/^<!DOCTYPE/i.test(markup)) doctype = markup;
    const cdata = markup.startsWith("<![CDATA[");
    pieces.push(xml.slice(from, found.index), cdata ? escapeText(markup.slice(9, -3)) : lineEndsOf(markup));
    checkLimit("elements", pieces.length / 2);
    from = opening.lastIndex = end;
  }
  const head = pieces.join("");
  // Most files have such markup only before the root, and then the bulk of the text need not be copied.
  const blank = head.trim() === "";
  const text = expandEntities(blank ? xml.slice(from) : head + xml.slice(from), doctype);
  const prefix = /^\s*<([\w-]+):/.exec(text)?.[1];
  return {
    text: prefix ? text.replace(new RegExp(`(</?)${prefix}:`, "g"), "$1") : text,
    firstLine: blank ? lineAt(head, head.length) : 1,
  };
}

function endOfMarkup(xml: string, start: number): number {
  if (xml.startsWith("<?", start)) return after("?>", xml, start + 2);
  if (xml.startsWith("<!--", start)) return after("-->", xml, start + 4);
  if (xml.startsWith("<![CDATA[", start)) return after("]]>", xml, start);
  const token = /["'[\]>]|<!--/g;
  token.lastIndex = start;
  let inSubset = false;
  for (let found = token.exec(xml); found; found = token.exec(xml)) {
    const [sign] = found;
    if (sign === ">" && !inSubset) return token.lastIndex;
    if (sign === "[" || sign === "]") inSubset = sign === "[";
    else if (sign !== ">") token.lastIndex = after(sign === "<!--" ? "-->" : sign, xml, token.lastIndex);
  }
  throw cutShort(xml);
}

function after(closer: string, xml: string, from: number): number {
  const index = xml.indexOf(closer, from);
  if (index < 0) throw cutShort(xml);
  return index + closer.length;
}

function escapeText(text: string): string {
  return text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** Line ends inside a comment are no part of the text around it, so they are kept as form feeds, which no text keeps. */
function lineEndsOf(markup: string): string {
  return "\f".repeat(lineAt(markup, markup.length) - 1);
}

export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let index = 0; index < position; index++) if (text[index] === "\n" || text[index] === "\f") line++;
  return line;
}

export function cutShort(xml: string): LyscoreError {
  const line = lineAt(xml, xml.trimEnd().length);
  return new LyscoreError(`the XML is cut short at line ${line}. Download or export the file again.`, {
    code: "damaged-input",
  });
}
