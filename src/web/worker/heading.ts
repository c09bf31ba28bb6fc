// Verovio sets all of a title page in one size, so its heading only keeps the room for ours.
import type { Header, Score } from "../../api/index.ts";

/** Two lines of credits. */
export const HEADING_ROOM: Header = { title: "–", subtitle: "–" };

// In the SVG's units, a hundredth of a millimetre.
const TITLE_SIZE = 760;
const TEXT_SIZE = 380;
/** Of its size, about. */
const LETTER_WIDTH = 0.48;

/** The page with the work's title and composer, or after the first with its number. A part's pages name the player. */
export function withHeading(svg: string, { header, parts, extracted }: Score, page: number): string {
  const margins =
    /<svg class="definition-scale"[^>]* viewBox="0 0 (\d+).*?<g class="page-margin" transform="translate\((\d+)[^>]*>/s;
  const [opening = "", pageWidth, margin] = margins.exec(svg) ?? [];
  const width = Number(pageWidth) - 2 * Number(margin);
  const line = (
    text: string | undefined,
    anchor: "start" | "middle" | "end",
    y: number,
    largest = TEXT_SIZE,
  ): string => {
    if (!text) return "";
    const x = { start: 0, middle: width / 2, end: width }[anchor];
    const room = anchor === "middle" ? width : width / 2;
    const size = Math.min(largest, Math.round(room / (LETTER_WIDTH * text.length)));
    return `<text x="${x}" y="${y}" font-size="${size}" text-anchor="${anchor}">${escaped(text)}</text>`;
  };
  const player = extracted ? parts[0]?.name : undefined;
  const { title, subtitle, movementTitle, composer } = header;
  const lines = page
    ? [line(player, "start", -250), line(`${page + 1}`, "end", -250)]
    : [
        line(player, "start", -250),
        line(title ?? movementTitle, "middle", 550, TITLE_SIZE),
        line(title ? (movementTitle ?? subtitle) : subtitle, "middle", 1100),
        line(composer, "end", 1500),
      ];
  return svg
    .replace(opening, () => `${opening}<g class="heading">${lines.join("")}</g>`)
    .replace(/<g [^>]*class="pgHead[^>]*[^/]>.*?<\/g>/s, "");
}

function escaped(text: string): string {
  const legal = text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
  return legal.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
