import { gzipSync, strFromU8, strToU8 } from "fflate";
import { counted } from "../../model/text.ts";
import type { Comparison } from "../comparison.ts";
import type { Both } from "../difference.ts";
import { type Markup, markup } from "../markup.ts";
import { type Examination, scope, tally, verdict } from "../result.ts";
import { article, type Card, cardMarkup, cardsOf, findingLine, isInBar } from "./cards.ts";
import { Engraver } from "./engrave.ts";
import { mapMarkup } from "./map.ts";
import { Illustrator } from "./pictures.ts";

/** Pictures beyond the first batch are packed, and the page unpacks a batch when one of its cards comes into view. */
const BATCH = 24;
const MOST_PICTURED = 5000;

/** One comparison of two files, as a piece of the page. `id` tells it from the page's other sections. */
export async function reportSection(examination: Examination, names: Both<string>, id: string): Promise<Markup> {
  const { diff, movements, others } = examination;
  const engraver = movements.some(({ differences }) => differences.length) ? await Engraver.load() : undefined;
  const filters = tally(diff).map(([category, count]) => {
    return markup`<button type="button" aria-pressed="true" value="${category}"><i class="${category}"></i>${category} <b>${count}</b></button>`;
  });
  const lines = others.map(({ category, text }) => findingLine(category, text));
  const categories = [...new Set(others.map(({ category }) => category))];
  const bodies = movements.map((movement, index) => {
    const heading = movements.length > 1 ? `Movement ${index + 1}` : "Where";
    return markup`<h3>${heading}</h3>${movementMarkup(movement, `${id}-${index + 1}`, engraver)}`;
  });
  const sizes = [diff.a, diff.b].map(({ parts, bars, notes }, side) => {
    const size = [counted(parts, "part"), counted(bars, "bar"), counted(notes, "note")].join(", ");
    return markup`<dt class="side${side}">${side ? "After" : "Before"}</dt><dd>${names[side]} <small>${size}</small></dd>`;
  });
  return markup`<section id="${id}">
<h2 class="${diff.identical ? "same" : "different"}">${diff.identical ? verdict(diff) : counted(diff.findings.length, "difference")}</h2>
<dl>${sizes}</dl>${scope(diff) && markup`<p class="scope">${scope(diff)}</p>`}
<div class="filters" role="group" aria-label="Categories to show">${filters}</div>
${lines.length > 0 && article(`${id}-lost`, "Not carried over", categories, markup`<ul>${lines}</ul>`)}
${bodies}${engraver?.shared}</section>\n`;
}

function movementMarkup(comparison: Comparison, id: string, engraver: Engraver | undefined): Markup {
  const cards = cardsOf(comparison, id);
  const inBars = cards.filter(isInBar);
  const illustrator = engraver && new Illustrator(comparison, engraver);
  const pictures = new Map<Card, Markup>();
  const packs: Markup[] = [];
  for (let first = 0; illustrator && first < Math.min(inBars.length, MOST_PICTURED); first += BATCH) {
    const batch = inBars.slice(first, Math.min(first + BATCH, MOST_PICTURED));
    const drawn = batch.map((card) => illustrator.pictures(card));
    const pack = `${id}-pack${first}`;
    for (const [index, card] of batch.entries()) {
      const source = first > 0 && markup` data-pack="${pack}" data-index="${index}"`;
      pictures.set(card, markup`<div class="pictures"${source}>${first === 0 && drawn[index]}</div>`);
    }
    if (first > 0) packs.push(markup`<script type="application/gzip" id="${pack}">${packed(drawn)}</script>\n`);
  }
  const unpictured =
    inBars.length > MOST_PICTURED &&
    markup`<p class="scope">Only the first ${counted(MOST_PICTURED, "differing bar")} are engraved.</p>`;
  const list = cards.map((card) => cardMarkup(card, comparison.frame, pictures.get(card)));
  return markup`${mapMarkup(comparison.frame, cards)}${unpictured}\n${list}${packs}`;
}

function packed(pictures: readonly Markup[]): string {
  const json = JSON.stringify(pictures.map((picture) => picture.markup));
  return btoa(strFromU8(gzipSync(strToU8(json), { mtime: 0 }), true));
}
