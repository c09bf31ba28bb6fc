import type { Registry } from "../../instruments/registry.ts";
import { sum } from "../../model/collections.ts";
import type { Group, Header, Score } from "../../model/score.ts";
import { quoted } from "../quote.ts";
import { type HeaderField, headerFields, titled } from "../write/header.ts";
import { paperSize } from "../write/paper.ts";
import { indent, type Lines } from "../write/text/layout.ts";
import { quoteMark, schemeText } from "../write/text/markup.ts";
import { DEFAULT_LANGUAGE } from "../write/text/note-names.ts";
import { definitions } from "./definitions.ts";
import type { Desk } from "./desk.ts";
import { specification } from "./specification.ts";

const PROJECT_FORMAT = 1;
/** More staves than this are too small to read on a part's paper. */
const MOST_STAVES_ON_A4 = 12;
const PART_SIZE = 20;

export interface Work {
  readonly name: string;
  readonly movements: readonly Score[];
  readonly desks: readonly Desk[];
  readonly groups: readonly Group[];
  readonly registry: Registry;
  readonly concert?: boolean;
  readonly language?: string;
  readonly paper?: string;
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
  const staves = sum(work.desks.map((desk) => (desk.seat.sharesStaff ? 0 : desk.staves.length)));
  const paper = (size: string): string => `#{ \\paper { ${paperSize(work.paper ?? size)} } #}`;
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
    `#:transpose? ${transposed ? "#t" : "#f"}`,
    "#:include-score? #t",
    "#:include-parts? #t",
    "#:include-midi? #t",
    "#:score-size 'fit",
    `#:score-paper ${paper(staves > MOST_STAVES_ON_A4 ? "a3" : "a4")}`,
    `#:part-size ${PART_SIZE}`,
    `#:part-paper ${paper("a4")}`,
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
  const plain = name.replaceAll("♭", " flat").replaceAll("♯", " sharp").normalize("NFKD").replace(/\p{M}/gu, "");
  return (
    plain
      .replace(/[^A-Za-z0-9_]+/g, "-")
      .slice(0, 60)
      .replace(/^-|-$/g, "") || "score"
  );
}

/** What holds for the whole work, and what each movement adds. */
function headers(movements: readonly Score[]): [HeaderField[], HeaderField[][]] {
  const all = movements.map(({ header }) =>
    headerFields(movements.length > 1 ? numbered(header, movements) : titled(header)),
  );
  const everywhere = ([name, text]: HeaderField): boolean =>
    name !== "piece" &&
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
