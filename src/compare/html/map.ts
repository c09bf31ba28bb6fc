import { groupBy } from "../../model/collections.ts";
import { pairName, type SharedFrame } from "../frame.ts";
import { type Markup, markup } from "../markup.ts";
import { type Card, isInserted } from "./cards.ts";

/** In pixels. A map that needs more than its room scrolls sideways. */
const ROOM = 900;
const NARROWEST = 1;
const WIDEST = 26;
const DIGIT = 8.5;

/** Parts by bars. Only the bars that differ are elements, each a link to its card. */
export function mapMarkup(frame: SharedFrame, cards: readonly Card[]): Markup {
  const count = frame.timeline.rows.length;
  const width = Math.max(NARROWEST, Math.min(WIDEST, Math.floor((8 * ROOM) / count) / 8));
  const every = [1, 2, 5, 10, 25].find((step) => step * width >= DIGIT * (`${count}`.length + 1)) ?? 50;
  const numbers = frame.timeline.rows.flatMap((_, row) => {
    // The ruler counts the first score's bars. An inserted bar's own number would stand there twice.
    if (isInserted(frame, row)) return every === 1 ? markup`<span style="left:${row * width}px">+</span>` : [];
    const { number } = frame.timeline.bar(row);
    const round = /^\d+$/.test(number) && Number(number) % every === 0;
    return round ? markup`<span style="left:${row * width}px">${number}</span>` : [];
  });
  const byPair = groupBy(cards, (card) => card.pair);
  const cell = (card: Card): Markup => {
    const place = card.row === undefined ? "left:0;width:100%" : `left:${card.row * width}px`;
    const name = `${card.title}: ${card.categories.join(", ")}`;
    return markup`<a href="#${card.id}" class="${card.categories[0]}" data-of="${card.categories.join(" ")}" style="${place}" tabindex="-1" title="${name}"></a>`;
  };
  const lanes = [undefined, ...frame.pairs.keys()].map((pair) => {
    const name = pair === undefined ? "All parts" : pairName(frame, pair);
    return markup`<div class="name" title="${name}">${name}</div><div class="lane">${byPair.get(pair)?.map(cell)}</div>\n`;
  });
  return markup`<div class="map" role="group" aria-label="Map of parts by bars" style="--bar:${width}px;--bars:${count};--grid:${width < 6 ? "100%" : `${width}px`}"><div class="name">Bar</div><div class="ruler">${numbers}</div>\n${lanes}</div>`;
}
