import type { Registry } from "../../instruments/registry.ts";
import { type Group, type Header, type Score, stemOf } from "../../model/score.ts";
import { quoted, symbol } from "../quote.ts";
import { type HeaderField, headerFields, titled } from "../write/header.ts";
import { paperSize } from "../write/paper.ts";
import { indent, type Lines } from "../write/text/layout.ts";
import { quoteMark, schemeText } from "../write/text/markup.ts";
import { DEFAULT_LANGUAGE } from "../write/text/note-names.ts";
import { definitions } from "./definitions.ts";
import type { Desk } from "./desk.ts";
import { leaderOfStrings, specification, staffCount } from "./specification.ts";

const PROJECT_FORMAT = 1;
/** More staves than this are too small to read on a part's paper. */
const MOST_STAVES_ON_A4 = 12;
const PART_SIZE = 20;
/** In characters, of which each may take three of the 255 bytes of a file's name. */
const LONGEST_PREFIX = 60;

export interface Work {
  readonly name: string;
  readonly movements: readonly Score[];
  readonly desks: readonly Desk[];
  readonly groups: readonly Group[];
  readonly registry: Registry;
  readonly concert?: boolean;
  readonly language?: string;
  readonly paper?: string;
  readonly scorePaper?: string;
  readonly partPaper?: string;
}

export function movementFolder(index: number): string {
  return `movement-${index + 1}`;
}

export function scoreFile(work: Work): Lines {
  const { lines, names, groupNames } = specification(work.desks, work.groups);
  const [shared, own] = headers(work.movements);
  const movements = own.map(
    (fields, index) => `(${quoted(movementFolder(index))} (${fields.map(fieldText).join(" ")}))`,
  );
  const header = quotedList(shared.map(fieldText));
  const leader = leaderOfStrings(work.desks);
  const usualPaper = staffCount(work.desks) > MOST_STAVES_ON_A4 ? "a3" : "a4";
  const paper = (size: string): string => `#{ \\paper { ${paperSize(size)} } #}`;
  const transposed = !work.concert && !work.movements.every((movement) => movement.concert);
  const call = [
    quoted(prefix(work.name)),
    ";; The headers of the score and of the parts",
    ...header,
    ...header,
    ";; The movements",
    ...quotedList(movements),
    ";; The players",
    ...lines.map((line, index) => (index ? " " : "'") + line),
    "#:names",
    ...quotedList(names),
    ...(groupNames.length ? ["#:group-names", ...quotedList(groupNames)] : []),
    ...(leader ? [`#:marks-above '(${symbol(stemOf(leader.player))})`] : []),
    `#:transpose? ${transposed ? "#t" : "#f"}`,
    "#:include-score? #t",
    "#:include-parts? #t",
    "#:include-midi? #t",
    "#:score-size 'fit",
    `#:score-paper ${paper(work.scorePaper ?? work.paper ?? usualPaper)}`,
    `#:part-size ${PART_SIZE}`,
    `#:part-paper ${paper(work.partPaper ?? work.paper ?? "a4")}`,
    `#:format ${PROJECT_FORMAT})`,
  ];
  return [
    '\\version "2.24.0"',
    '\\include "ly-score/ly-score.ly"',
    `\\language ${quoted(work.language ?? DEFAULT_LANGUAGE)}`,
    "",
    ...definitions(work.desks, work.registry).flatMap((definition) => [...definition, ""]),
    "#(ly-score:process",
    ...indent(call),
  ];
}

/** The start of the names of the engraved files. */
function prefix(name: string): string {
  const plain = name.replaceAll("♭", " flat").replaceAll("♯", " sharp").replaceAll("№", " ").normalize("NFKD");
  // Latin letters are read as well without their accents. In other scripts a mark may be half of the letter.
  const letters = plain.replace(/(?<=[A-Za-z])\p{M}+/gu, "").normalize();
  const words = letters.replace(/[^\p{L}\p{M}\p{N}_]+/gu, "-").slice(0, LONGEST_PREFIX);
  return words.replace(/^-|[-\p{Cs}]$/gu, "") || "score";
}

/** What holds for the whole work, and what each movement adds. */
function headers(movements: readonly Score[]): [HeaderField[], HeaderField[][]] {
  const all = movements.map(({ header }) =>
    headerFields(movements.length > 1 ? numbered(header, movements) : titled(header)),
  );
  const everywhere = ([name, text]: HeaderField): boolean =>
    name !== "piece" &&
    name !== "afterword" &&
    name !== "movementNumber" &&
    all.every((fields) => fields.every(([other, said]) => other !== name || said === text));
  const shared = [
    ...new Map(
      all
        .flat()
        .filter((field) => everywhere(field) || isTitlePage(field))
        .toReversed(),
    ),
  ].reverse();
  const own = all.map((fields) =>
    fields.filter(([name, text]) => !shared.some(([other, said]) => other === name && said === text)),
  );
  return [shared, own];
}

function isTitlePage([name]: HeaderField): boolean {
  return name === "composer" || name === "copyright";
}

/** Each movement of a work needs a heading, under which a silent player's part says "Tacet". */
function numbered(header: Header, movements: readonly Score[]): Header {
  const index = movements.findIndex((movement) => movement.header === header);
  const ownTitle = movements.some((other) => other.header.title !== header.title) ? header.title : undefined;
  return { ...header, movementTitle: header.movementTitle ?? ownTitle ?? `${header.movementNumber ?? index + 1}.` };
}

function fieldText([name, text]: HeaderField): string {
  return `(${name} ${schemeText(text)})`;
}

function quotedList(rows: Lines): Lines {
  const opening = `${quoteMark(rows.join(" "))}(`;
  return `${opening}${rows.join("\n  ")})`.split("\n");
}
