import { sum } from "../../model/collections.ts";
import type { Header, Score } from "../../model/score.ts";
import { block, group, leaf, tag, type Xml, type XmlAttributes, type XmlContent } from "./tags.ts";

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

/** A text of the title page, and its size in points. */
type CreditLine = readonly [type: string, text: string | undefined, points: number];

/** Programs that find one credit print no metadata, so either all of the title page is written or none. */
function credits(header: Header, partName: string | undefined, { width, height, margin }: typeof PAGE): XmlContent {
  const { subtitle, dedication, opus, arranger, rights, credits: others = [], afterword = [] } = header;
  if (![partName, subtitle, dedication, opus, arranger, ...others, ...afterword].some(Boolean)) return undefined;
  const across = { left: margin, center: width / 2, right: width - margin };
  const at = (justify: keyof typeof across, down: number, lines: readonly CreditLine[]): Xml | undefined =>
    credit(lines, { "default-x": across[justify], "default-y": height - margin - down, justify, valign: "top" });
  const title: CreditLine[] = [["title", header.title ?? header.movementTitle, 22]];
  const under: CreditLine[] = [
    ["subtitle", subtitle, 14],
    ["movement", header.title && header.movementTitle, 14],
    ["dedication", dedication, 10],
    ...others.map((text): CreditLine => ["other", text, 10]),
  ];
  const verses = afterword.map((text): CreditLine => ["afterword", text, 10]);
  const notice: CreditLine[] = [["rights", rights, 8]];
  const names = heightOf([...title, ...under]);
  const foot = height - 2 * margin;
  return [
    at("center", 0, title),
    at("center", heightOf(title), under),
    at("right", names, [
      ["composer", header.composer, 11],
      ["arranger", arranger, 11],
      ["opus", opus, 11],
    ]),
    at("left", names, [["lyricist", header.lyricist, 11]]),
    at("left", 0, [["part name", partName, 12]]),
    verses.map((verse, index) => at("center", foot - heightOf([...verses.slice(index), ...notice]), [verse])),
    at("center", foot, notice),
  ];
}

/** MuseScore sets all credits of one side on one spot, so the lines of a side are one credit, with a type for each. */
function credit(all: readonly CreditLine[], place: XmlAttributes): Xml | undefined {
  const lines = all.filter(([, text]) => text);
  const words = lines.map(([, own, points], index) => {
    const text = index ? `\n${own}` : own;
    const set = { "font-size": points, "xml:space": text?.includes("\n") && "preserve" };
    return leaf("credit-words", text, index ? set : { ...place, ...set });
  });
  return group(
    "credit",
    { page: 1 },
    lines.map(([type]) => leaf("credit-type", type)),
    words,
  );
}

/** In tenths, with the space under it. */
function heightOf(lines: readonly CreditLine[]): number {
  return Math.round(
    sum(lines.map(([, text, points]) => (text ? text.split("\n").length * points * TENTHS_A_POINT + GAP : 0))),
  );
}
