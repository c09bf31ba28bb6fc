import { runs } from "../../model/collections.ts";
import { ALL_CATEGORIES, type Category } from "../categories.ts";
import type { Comparison } from "../comparison.ts";
import type { Difference } from "../difference.ts";
import { pairName, type SharedFrame } from "../frame.ts";
import { type Markup, markup } from "../markup.ts";

/** The differences of one part in one bar. Without a pair they concern all parts, and without a row all bars. */
export interface Card {
  readonly id: string;
  readonly pair?: number;
  readonly row?: number;
  readonly title: string;
  /** The gravest first. */
  readonly categories: readonly Category[];
  readonly differences: readonly Difference[];
}

export type BarCard = Card & { readonly row: number };

export function isInBar(card: Card): card is BarCard {
  return card.row !== undefined;
}

export function cardsOf({ frame, differences }: Comparison, prefix: string): Card[] {
  return runs(differences, (a, b) => a.pair === b.pair && a.spot?.row === b.spot?.row).map((differences, index) => {
    const [{ pair, spot }] = differences;
    const row = spot?.row;
    const part = pair === undefined ? "All parts" : pairName(frame, pair);
    const title =
      row === undefined
        ? part
        : `${part}, ${isInserted(frame, row) ? "new bar" : "bar"} ${frame.timeline.bar(row).number}`;
    const categories = ALL_CATEGORIES.filter((category) => differences.some((it) => it.category === category));
    return { id: `${prefix}-${index + 1}`, pair, row, title, categories, differences };
  });
}

/** Only the second score has a bar in that row. */
export function isInserted({ timeline }: SharedFrame, row: number): boolean {
  return timeline.rows[row]?.[0] === undefined;
}

/** `pictures` is the element that holds them, or that will. */
export function cardMarkup(card: Card, { timeline }: SharedFrame, pictures: Markup | undefined): Markup {
  const lines = card.differences.map(({ category, spot, message }) =>
    findingLine(category, spot?.offset ? `${timeline.beatName(spot)}: ${message}` : message),
  );
  return article(card.id, card.title, card.categories, markup`<ul>${lines}</ul>${pictures}`);
}

export function findingLine(category: Category, text: string): Markup {
  return markup`<li data-of="${category}"><b class="tag ${category}">${category}</b> ${text}</li>`;
}

export function article(id: string, title: string, categories: readonly Category[], body: Markup): Markup {
  return markup`<article id="${id}" tabindex="-1" data-of="${categories.join(" ")}"><h4>${title}</h4>${body}</article>\n`;
}
