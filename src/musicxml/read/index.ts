import { groupBy, sum } from "../../model/collections.ts";
import { decodeText } from "../../model/decode.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Score } from "../../model/score.ts";
import { barAt } from "../../model/time.ts";
import { isZip, scoreInArchive, type ZipRoutines } from "../xml/archive.ts";
import { child, children, type Element } from "../xml/element.ts";
import { parseXml } from "../xml/parse.ts";
import { habitsOf } from "./elements/habits.ts";
import { readHeader } from "./elements/header.ts";
import { readGroups, readScorePart } from "./elements/part-list.ts";
import { toPart } from "./settle/part.ts";
import { readBars, type WalkedPart } from "./walk/bars.ts";
import { withRestingBars } from "./walk/multi-rests.ts";
import { PartWalk, statedDivisions } from "./walk/walk.ts";
import type { Warn } from "./warn.ts";

interface SourcePart extends Pick<WalkedPart, "measures"> {
  readonly id: string | undefined;
  /** Its `<score-part>`. */
  readonly entry?: Element;
}

const OTHER_ROOTS = new Map([
  ["museScore", "this is a MuseScore file (.mscx). Use File > Export > MusicXML in MuseScore."],
  ["mei", "this is MEI, which is not read. Open it in MuseScore 4, and use File > Export > MusicXML."],
  ["opus", "this is a MusicXML opus, which only lists other files. Give those files instead."],
  ["html", "this is a web page, not a score. Download the score's file itself."],
]);

/** Reads MusicXML, plain or compressed. Pitches and transpositions are taken as the file states them. */
export function readMusicXml(bytes: Uint8Array, report: Report, zip: ZipRoutines = {}): Score {
  const root = parseScore(isZip(bytes) ? scoreInArchive(bytes, zip) : decodeText(bytes));
  try {
    return readScore(root, report);
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("held exactly"))) throw error;
    throw new LyscoreError("the durations are too finely divided to be added up exactly. Export the file again.", {
      code: "too-large",
    });
  }
}

function parseScore(text: string): Element {
  if (!text.trim())
    throw new LyscoreError("the file is empty. Download or export it again.", { code: "damaged-input" });
  if (!/<([\w-]+:)?score-(part|time)wise/.test(text)) {
    const name = /<(\w+)[\s>]/.exec(text.slice(0, 10_000))?.[1] ?? "";
    const usual = "this is not MusicXML: it has no <score-partwise>. Export the score as MusicXML from its program.";
    throw new LyscoreError(OTHER_ROOTS.get(name) ?? usual, { code: "unknown-format" });
  }
  return parseXml(text);
}

function readScore(root: Element, report: Report): Score {
  const warn: Warn = (code, message) => report({ code, message });
  const list = child(root, "part-list");
  const sources = inListOrder(
    partsOf(root).map((part) => ({ ...part, measures: withRestingBars(part.measures) })),
    children(list, "score-part"),
    warn,
  );
  const count = Math.max(0, ...sources.map(({ measures }) => measures.length));
  if (!count)
    throw new LyscoreError("the score has no bars. Check that the export included the music.", { code: "no-music" });
  checkLimit("bars", count);
  checkLimit("staffBars", count * sources.length);
  const parts = sources.map(({ entry, measures }, index) => {
    const listed = readScorePart(entry, warn);
    const label = listed.name.replaceAll("\n", " ") || `part ${index + 1}`;
    return { listed, label, measures, walk: new PartWalk(firstDivisions(measures), index === 0) };
  });
  const bars = readBars(parts, report);
  checkLimit("staffBars", count * sum(parts.map(({ walk }) => walk.attributes.staves)));
  const concert = child(child(root, "defaults"), "concert-score") || parts.some(({ walk }) => walk.attributes.concert);
  const habits = habitsOf(
    root,
    parts.some(({ walk }) => walk.beamed),
  );
  return {
    header: readHeader(root, warn),
    bars,
    parts: parts.map(({ listed, walk, label }) =>
      toPart(listed, walk, bars, habits, (at, code, message) => {
        report({ code, message, part: label, bar: barAt(bars, at).number });
      }),
    ),
    groups: readGroups(list, new Set(sources.map(({ entry }) => entry)), warn),
    ...(concert && { concert: true }),
  };
}

function partsOf(root: Element): SourcePart[] {
  if (root.name !== "score-timewise") {
    return children(root, "part").map((part) => ({ id: part.attributes.id, measures: children(part, "measure") }));
  }
  const measures = children(root, "measure");
  const ids = new Set(measures.flatMap((measure) => children(measure, "part").map((part) => part.attributes.id)));
  checkLimit("parts", ids.size);
  checkLimit("staffBars", measures.length * ids.size);
  const contents = measures.map((measure) => ({
    attributes: measure.attributes,
    byPart: groupBy(children(measure, "part"), (part) => part.attributes.id),
  }));
  return [...ids].map((id) => ({
    id,
    measures: contents.map(({ attributes, byPart }) => ({
      attributes,
      children: byPart.get(id)?.flatMap((part) => part.children) ?? [],
    })),
  }));
}

/** Matches parts to the list by id, and those whose id is missing or wrong by position. */
function inListOrder(parts: readonly SourcePart[], entries: readonly Element[], warn: Warn): SourcePart[] {
  checkLimit("parts", Math.max(parts.length, entries.length));
  const free = new Set(entries);
  const take = (entry: Element | undefined): Element | undefined => (entry && free.delete(entry) ? entry : undefined);
  const byId = parts.map(({ id }) => take([...free].find(({ attributes }) => attributes.id === id)));
  const matched = parts.map((part, index) => ({ ...part, entry: byId[index] ?? take(entries[index]) }));
  if (matched.some(({ entry }) => !entry)) warn("repaired", "a part that the part list lacks was added at the end");
  if (free.size) warn("repaired", "a part that is listed but has no bars was left out");
  const place = ({ entry }: SourcePart): number => (entry ? entries.indexOf(entry) : entries.length);
  return matched.sort((a, b) => place(a) - place(b));
}

/** Divisions that come after the first note count for it too. */
function firstDivisions(measures: SourcePart["measures"]): number | undefined {
  for (const measure of measures) {
    for (const element of measure.children) {
      const divisions = element.name === "attributes" && statedDivisions(element);
      if (divisions) return divisions;
    }
  }
  return undefined;
}
