import { sum } from "../../model/collections.ts";
import type { Header, Score } from "../../model/score.ts";
import { block, group, leaf, tag, type Xml, type XmlContent } from "./tags.ts";

/** A4 with a staff of 7 mm, in tenths of a staff space. Credits need a page to stand on. */
const PAGE = { width: 1200, height: 1697, margin: 70 };
/** For a line of text, with its leading. */
const TENTHS_A_POINT = 2.4;
const GAP = 6;
/** Above this many staves a system needs A3 and a smaller staff. */
const MOST_ON_A4 = 12;

/** All that comes before the part list. */
export function headerElements({ header, parts, extracted }: Score, concert: boolean): XmlContent {
  const staves = sum(parts.map((part) => part.staves.length));
  const creators = (["composer", "arranger", "lyricist"] as const).map((type) =>
    leaf("creator", header[type], { type }),
  );
  const supports = ["accidental", "beam"].map((element) => tag("supports", { element, type: "yes" }));
  const scale = staves > MOST_ON_A4 ? Math.max(Math.SQRT2, staves / MOST_ON_A4) : 1;
  const page = { width: Math.round(PAGE.width * scale), height: Math.round(PAGE.height * scale), margin: PAGE.margin };
  const margins = ["left", "right", "top", "bottom"].map((side) => leaf(`${side}-margin`, page.margin));
  const millimetres = Math.round(100 * (scale > 1 ? (7 * Math.SQRT2) / scale : 7)) / 100;
  return [
    group("work", {}, leaf("work-number", header.opus), leaf("work-title", header.title)),
    leaf("movement-number", header.movementNumber),
    leaf("movement-title", header.movementTitle),
    block(
      "identification",
      1,
      {},
      creators,
      leaf("rights", header.rights),
      tag("encoding", {}, leaf("software", "lyscore"), supports),
    ),
    block(
      "defaults",
      1,
      {},
      tag("scaling", {}, leaf("millimeters", millimetres), leaf("tenths", 40)),
      concert && tag("concert-score"),
      tag(
        "page-layout",
        {},
        leaf("page-height", page.height),
        leaf("page-width", page.width),
        tag("page-margins", { type: "both" }, margins),
      ),
    ),
    credits(header, extracted ? parts[0]?.name : undefined, page),
  ];
}

/** Programs that find one credit print no metadata, so either all of the title page is written or none. */
function credits(header: Header, partName: string | undefined, { width, height, margin }: typeof PAGE): XmlContent {
  const { subtitle, dedication, credits: others = [], afterword = [] } = header;
  if (!partName && !subtitle && !dedication && !others.length && !afterword.length) return undefined;
  const across = { left: margin, center: width / 2, right: width - margin };
  const credit = (
    type: string | undefined,
    text: string | undefined,
    justify: keyof typeof across,
    down: number,
    size: number,
  ): Xml | undefined => {
    const place = { "default-x": across[justify], "default-y": height - margin - down, justify, valign: "top" };
    const words = leaf("credit-words", text, {
      ...place,
      "font-size": size,
      "xml:space": text?.includes("\n") && "preserve",
    });
    return words && tag("credit", { page: 1 }, leaf("credit-type", type), words);
  };
  // Each text stands under the one before it, as programs tell a title from a subtitle by their order and size.
  let down = 0;
  const stacked = (type: string, text: string | undefined, size: number): Xml | undefined => {
    const xml = credit(type, text, "center", down, size);
    down += heightOf(text, size);
    return xml;
  };
  const heading = [
    stacked("dedication", dedication, 10),
    stacked("title", header.title ?? header.movementTitle, 22),
    stacked("subtitle", subtitle, 14),
    stacked("movement", header.title && header.movementTitle, 14),
    others.map((text) => stacked("other", text, 10)),
  ];
  const foot = height - 2 * margin;
  const names = [
    credit("composer", header.composer, "right", down, 11),
    credit("arranger", header.arranger, "right", down + heightOf(header.composer, 11), 11),
    credit("lyricist", header.lyricist, "left", down, 11),
    credit("part name", partName, "left", 0, 12),
  ];
  down = foot - sum(afterword.map((text) => heightOf(text, 10))) - heightOf(header.rights, 8);
  return [
    heading,
    names,
    afterword.map((text) => stacked("afterword", text, 10)),
    credit("rights", header.rights, "center", foot, 8),
  ];
}

/** In tenths, with the space under it. */
function heightOf(text: string | undefined, points: number): number {
  return text ? Math.round(text.split("\n").length * points * TENTHS_A_POINT + GAP) : 0;
}
