import type { Text } from "../../../model/marks.ts";
import { quoted } from "../../quote.ts";
import { spaced } from "./layout.ts";

/** Text as it stands inside a markup. */
export function textMarkup({ text, italic, bold, enclosure }: Text, column = "\\column"): string {
  const lines = text.split("\n").map(quoted);
  const body = lines.length > 1 ? `${column} { ${lines.join(" ")} }` : lines[0];
  return spaced(enclosure && `\\${enclosure}`, bold && "\\bold", italic && "\\italic", body);
}

/** A plain string where that will do, else a markup. */
export function markup(text: Text): string {
  const inner = textMarkup(text);
  return inner.startsWith('"') ? inner : `\\markup ${inner}`;
}

/** Text as a Scheme datum, for quoted lists. A markup is a list that begins with its procedure, hence the comma. */
export function schemeText(text: string): string {
  const lines = text.split("\n");
  return lines.length > 1 ? `,(make-center-column-markup '(${lines.map(quoted).join(" ")}))` : quoted(text);
}

/** A quoted Scheme list of items that are spelt already. */
export function schemeList(items: readonly (string | number)[]): string {
  return `#'(${items.join(" ")})`;
}

/** A quoted list that may hold `schemeText`. */
export function quoteMark(body: string): string {
  return body.replace(/"(?:[^"\\]|\\.)*"/g, "").includes(",") ? "`" : "'";
}
