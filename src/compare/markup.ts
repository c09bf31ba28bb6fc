const ENTITIES = new Map(Object.entries({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" }));

/** Markup that may be put into a page as it is. Plain data, so that a worker can send it. */
export interface Markup {
  readonly markup: string;
}

type MarkupContent = string | number | Markup | false | undefined | readonly MarkupContent[];

/** A template for HTML and XML in which every string is text: only what `markup` itself made passes as markup. */
export function markup(pieces: TemplateStringsArray, ...values: readonly MarkupContent[]): Markup {
  return { markup: pieces.reduce((text, piece, index) => text + written(values[index - 1]) + piece) };
}

function written(content: MarkupContent): string {
  if (content === undefined || content === false) return "";
  if (typeof content === "object") return "markup" in content ? content.markup : content.map(written).join("");
  // XML has no way to write most control characters, or half of a surrogate pair.
  const legal = `${content}`.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
  return legal.replace(/[&<>"']/g, (character) => ENTITIES.get(character) ?? character);
}
