import { sum } from "../../model/collections.ts";
import type { Header, Score } from "../../model/score.ts";
import { block, group, leaf, tag, type Xml, type XmlContent } from "./tags.ts";

/** A4 with a staff of 7 mm, in tenths of a staff space. Credits need a page to stand on. */
const PAGE = { width: 1200, height: 1697, margin: 70 };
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
  if (!partName && !header.subtitle && !header.dedication && !header.credits?.length) return undefined;
  const across = { left: margin, center: width / 2, right: width - margin };
  const credit = (
    type: string | undefined,
    text: string | undefined,
    justify: keyof typeof across,
    down: number,
    size: number,
  ): Xml | undefined => {
    const place = { "default-x": across[justify], "default-y": height - margin - down, justify, valign: "top" };
    const words = leaf("credit-words", text, { ...place, "font-size": size });
    return words && tag("credit", { page: 1 }, leaf("credit-type", type), words);
  };
  return [
    credit("dedication", header.dedication, "center", 0, 10),
    credit("title", header.title ?? header.movementTitle, "center", 25, 22),
    credit("subtitle", header.subtitle, "center", 80, 14),
    credit("movement", header.title && header.movementTitle, "center", 115, 14),
    credit("composer", header.composer, "right", 140, 11),
    credit("arranger", header.arranger, "right", 165, 11),
    credit("lyricist", header.lyricist, "left", 140, 11),
    credit("part name", partName, "left", 0, 12),
    header.credits?.map((text, index) => credit("other", text, "left", 25 * (partName ? index + 1 : index), 10)),
    credit("rights", header.rights, "center", height - 2 * margin, 8),
  ];
}
