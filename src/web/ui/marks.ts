// Marks on the engraved pages, whose bars carry their index and whose notes carry their times.
import type { Pagination } from "../job.ts";
import type { PlayedPlace } from "../sound/playback.ts";

/** In the SVG's units, a hundredth of a millimetre. */
const SPOT_MARGIN = 260;

/** A bar's page, and the bar itself if the page has been drawn. A multi-bar rest stands for all its bars. */
export function findBar(pages: Element, { firstBars }: Pagination, bar: number) {
  const sheet =
    pages.querySelectorAll(".sheet")[
      Math.max(
        0,
        firstBars.findLastIndex((first) => first <= bar),
      )
    ];
  const drawn = [...(sheet?.querySelectorAll<SVGGElement>(":not([aria-busy]) > svg [data-bar]") ?? [])];
  return { sheet, measure: drawn.findLast(({ dataset }) => Number(dataset.bar) <= bar) };
}

function stavesOf(measure: Element, { staves }: Pagination, plays: (player: string) => boolean): SVGGElement[] {
  const all = [...measure.querySelectorAll<SVGGElement>(":scope > .staff")];
  return all.filter(({ dataset }) => staves[Number(dataset.n) - 1]?.some(plays));
}

/** Lays a highlight under those players' staves in the bar, or under all if none is theirs. */
export function spotlight(measure: SVGGElement, pagination: Pagination, players: readonly string[]): Element {
  const own = stavesOf(measure, pagination, (player) => players.includes(player));
  const staves = own.length ? own : stavesOf(measure, pagination, () => true);
  const lines = staves.flatMap((staff) => [...staff.querySelectorAll<SVGPathElement>(":scope > path")]);
  const boxes = (lines.length ? lines : [measure]).map((line) => line.getBBox());
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y)) - SPOT_MARGIN;
  const width = Math.max(...boxes.map((box) => box.x + box.width)) - x;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) + SPOT_MARGIN - y;
  const spot = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  for (const [name, value] of Object.entries({ class: "spot", x, y, width, height }))
    spot.setAttribute(name, `${value}`);
  measure.prepend(spot);
  return spot;
}

/** The notes of the heard players that sound at that place in the bar. */
export function soundingNotes(
  measure: Element,
  pagination: Pagination,
  { offset }: PlayedPlace,
  heard: (player: string) => boolean,
): Element[] {
  return stavesOf(measure, pagination, heard)
    .flatMap((staff) => [...staff.querySelectorAll<SVGGElement>(".note[data-on]:not([data-cue])")])
    .filter(({ dataset }) => Number(dataset.on) <= offset && offset < Number(dataset.off));
}

/** Scrolls the pages, and not the window, if the element is out of view. Of a tall one, the top counts. */
export function reveal(pages: Element, element: Element): void {
  const view = pages.getBoundingClientRect();
  const box = element.getBoundingClientRect();
  const margin = view.height / 8;
  const fits = box.height < view.height - margin;
  const seen = fits
    ? box.top >= view.top && box.bottom <= view.bottom
    : box.top < view.bottom - 2 * margin && box.bottom > view.top + 2 * margin;
  if (!seen) pages.scrollTop += box.top - view.top - (fits ? Math.min(margin, (view.height - box.height) / 2) : 0);
  if (box.left < view.left || box.right > view.right) pages.scrollLeft += box.left - view.left - margin;
}
