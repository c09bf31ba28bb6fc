import { best, zip } from "../../../model/collections.ts";
import type { Header } from "../../../model/score.ts";
import { child, children, type Element, textOf, toNumber } from "../../xml/element.ts";
import { defined, type Mutable } from "../defined.ts";
import { unsupported, type Warn } from "../warn.ts";
import { joinedText } from "./text.ts";

type Field = Exclude<keyof Header, "credits" | "afterword">;

interface Credit {
  readonly text: string;
  readonly type: string | undefined;
  readonly size: number;
  readonly side: string | undefined;
}

const FIELDS = new Map<string, Field>([
  ...(["title", "subtitle", "composer", "arranger", "lyricist", "dedication", "rights"] as const).map(
    (field): [string, Field] => [field, field],
  ),
  ["poet", "lyricist"],
]);
/** What notation programs put into a new score. */
const PLACEHOLDER = /^(untitled score|composer \/ arranger)$/i;

/** The metadata, completed by what the title page prints. */
export function readHeader(root: Element, warn: Warn): Header {
  const work = child(root, "work");
  const identification = child(root, "identification");
  const lines = (elements: readonly Element[]): string | undefined => {
    const texts = elements.map((element) => joinedText([element], warn));
    return texts.filter((text) => text && !PLACEHOLDER.test(text)).join("\n") || undefined;
  };
  const creators = (field: Field | undefined): Element[] =>
    children(identification, "creator").filter(({ attributes }) => FIELDS.get(attributes.type ?? "composer") === field);
  const header: Mutable<Header> = defined({
    title: lines(children(work, "work-title")),
    opus: lines(children(work, "work-number")),
    movementTitle: lines(children(root, "movement-title")),
    movementNumber: lines(children(root, "movement-number")),
    composer: lines(creators("composer")),
    arranger: lines(creators("arranger")),
    lyricist: lines(creators("lyricist")),
    rights: lines(children(identification, "rights")),
  });
  const blocks = children(root, "credit").flatMap(byType);
  const credits = blocks.flatMap((credit) => readCredit(credit, warn));
  const others = creators(undefined).flatMap((creator) => lines([creator]) ?? []);
  const rest = [...placeCredits(credits.slice(0, 200), header), ...others.filter((text) => !says(credits, text))];
  const afterword = blocks
    .filter(isAfterword)
    .map((credit) => creditText(credit, warn))
    .filter(Boolean);
  return { ...header, ...(rest.length && { credits: [...new Set(rest)] }), ...(afterword.length && { afterword }) };
}

/** A credit with a type for each of its texts is one credit for each. */
function byType(credit: Element): Element[] {
  const types = children(credit, "credit-type");
  const words = children(credit, "credit-words");
  if (types.length < 2 || types.length !== words.length) return [credit];
  return zip(types, words).map((pair) => ({ ...credit, children: pair }));
}

function isAfterword(credit: Element): boolean {
  return textOf(credit, "credit-type") === "afterword";
}

function creditText(credit: Element, warn: Warn): string {
  const words = credit.children.filter(({ name }) => name === "credit-words" || name === "credit-symbol");
  const pieces = words.map((element, index) => {
    const ownLine = element.attributes["default-y"] && words[index - 1]?.text.endsWith("\n") === false;
    return ownLine ? { ...element, text: `\n${element.text}` } : element;
  });
  return joinedText(pieces, warn);
}

/** Running heads and page numbers are layout. */
function readCredit(credit: Element, warn: Warn): Credit[] {
  for (const image of children(credit, "credit-image")) unsupported(image, warn);
  if (isAfterword(credit)) return [];
  const type = textOf(credit, "credit-type");
  const { page = "1" } = credit.attributes;
  const text = creditText(credit, warn);
  const pageNumber = type === "page number" || (!type && /^[-– ]*\d+[-– ]*$/.test(text));
  if (!text || page !== "1" || pageNumber || type === "part name" || PLACEHOLDER.test(text)) return [];
  const { justify, halign, "font-size": size } = child(credit, "credit-words")?.attributes ?? {};
  return [{ text, type, size: toNumber(size) ?? 0, side: halign ?? justify }];
}

/** Fills the header's fields, and returns the texts that belong to none and say something new. */
function placeCredits(credits: readonly Credit[], header: Mutable<Header>): string[] {
  const untyped = credits.filter(({ type }) => !type);
  const centred = untyped.filter(({ side, text }) => side === "center" && !isRights(text));
  const title = best(centred, ({ size }) => size);
  const titled = header.title || header.movementTitle || credits.some(({ type }) => type === "title");
  const guess = (credit: Credit): Field | undefined => {
    if (isRights(credit.text)) return "rights";
    return credit === title && !titled ? "title" : credit.side === "right" ? "composer" : undefined;
  };
  const metadata = Object.values(header).map((text) => ({ text: `${text}` }));
  return credits.flatMap((credit) => {
    const field = credit.type ? FIELDS.get(credit.type) : guess(credit);
    const vacant = credit.type && field && !header[field];
    if (vacant ? metadata.some(({ text }) => sameText(text, credit.text)) : says(metadata, credit.text)) return [];
    // What is printed counts for more than metadata that it only completes.
    if (!field || (header[field] && !says([credit], header[field]))) return [credit.text];
    header[field] = credit.text;
    return [];
  });
}

function isRights(text: string): boolean {
  return /©|\(c\) ?\d|copyright|all rights reserved|public domain/i.test(text);
}

function sameText(a: string, b: string): boolean {
  return a.replace(/\s/g, "").toLowerCase() === b.replace(/\s/g, "").toLowerCase();
}

/** Whether every word of the text is among those of the sources. */
function says(sources: readonly { readonly text: string }[], text: string): boolean {
  const wordsOf = (some: string): string[] => some.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [some];
  const known = new Set(sources.flatMap((source) => wordsOf(source.text)));
  return wordsOf(text).every((word) => known.has(word));
}
