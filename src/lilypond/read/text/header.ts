import type { Header } from "../../../model/score.ts";
import { HEADER_FIELDS } from "../../vocabulary.ts";
import type { Account } from "../account.ts";
import { type LyMarkup, plainText } from "./markup.ts";

/** Between two scores, a text of fewer lines is the heading of the second. */
const SHORTEST_VERSE_LINES = 3;

/** The texts that stand on the page before and after a score. */
export interface Surroundings {
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** Divides the texts that follow a score between it and the next, if there is one. */
export function divideTexts(markups: readonly LyMarkup[], isLast: boolean): Surroundings {
  const texts = markups.map(plainText).filter(Boolean);
  const own = isLast
    ? texts.length
    : texts.findLastIndex((text) => text.split("\n").length >= SHORTEST_VERSE_LINES) + 1;
  return { after: texts.slice(0, own), before: texts.slice(own) };
}

export function headerOf({ bookHeader, header }: Account, { before, after }: Surroundings): Header {
  const fields = { ...bookHeader, ...header };
  const known = Object.entries(HEADER_FIELDS).map(([field, name]) => [field, withoutRules(plainText(fields[name]))]);
  const credits = [fields.subsubtitle, fields.instrument, fields.meter, ...before]
    .flatMap((field) => plainText(field).split("\n"))
    .filter(Boolean);
  const afterword = [...after, ...[fields.afterword ?? []].flat().map(plainText)].filter(Boolean);
  // A score's own title, under a book's, is its movement's.
  const titles = [bookHeader, header].map(({ title }) => plainText(title));
  const nested = titles.every(Boolean) && titles[0] !== titles[1] && !fields.piece;
  return {
    ...Object.fromEntries(known.filter(([, text]) => text)),
    ...(nested && { title: titles[0], movementTitle: titles[1] }),
    ...(credits.length > 0 && { credits }),
    ...(afterword.length > 0 && { afterword }),
  };
}

/** Lines of upright strokes alone only draw a rule. */
function withoutRules(text: string): string {
  return text.replace(/^[ǀ \n]*ǀ\n?|ǀ$/gm, "");
}
