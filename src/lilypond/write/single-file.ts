import { LIBRARY } from "../../generated/library.ts";
import { defaultRegistry, type Registry } from "../../instruments/registry.ts";
import { sum, zip } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { invert, isUnison, MIDDLE_C, transpose } from "../../model/pitch.ts";
import { type Group, type Part, type Score, stemOf } from "../../model/score.ts";
import { identifier, quoted } from "../quote.ts";
import type { PartContext } from "./context.ts";
import { foldGroups, groupContext } from "./groups.ts";
import { headerFields, titled } from "./header.ts";
import { paperSize } from "./paper.ts";
import {
  concertEntry,
  type MovementContext,
  movementContext,
  type NoteOptions,
  notationOf,
  partContext,
} from "./part.ts";
import { type StaffText, VOICE_CONTEXTS, writeStaves } from "./staff.ts";
import { block, fileText, type Lines, prefixed, spaced } from "./text/layout.ts";
import { textMarkup } from "./text/markup.ts";
import { DEFAULT_LANGUAGE } from "./text/note-names.ts";
import { absolutePitch } from "./text/spelling.ts";
import { writeTimeline } from "./timeline/index.ts";

export interface SingleFileOptions extends NoteOptions {
  readonly registry?: Registry;
  readonly concert?: boolean;
  readonly paper?: string;
}

const STAFF_CONTEXTS = { pitched: "Staff", drums: "DrumStaff", tablature: "TabStaff" };
const DELIMITERS: Partial<Record<Group["symbol"], string>> = { square: "SystemStartSquare", line: "SystemStartBar" };
/** Points of staff size, times the staves, that fit on a page. */
const PAGE_ROOM = 240;
const AS_SCORE = { without: "part", indents: ["indent = 30\\mm", "short-indent = 12\\mm"], layout: "\\layout { }" };
const AS_PART = {
  without: "score",
  indents: ["indent = 30\\mm"],
  layout: "\\layout { \\context { \\Score skipBars = ##t \\override MultiMeasureRest.expand-limit = 1 } }",
};

/** A score in one file that needs no library. Notes are entered as the score shows them. */
export function writeLilyPond(score: Score, options: SingleFileOptions, report: Report): string {
  const movement = movementContext(score, options, report);
  const parts = score.parts.map((part, index) =>
    partText(movement, score.extracted ? { ...part, abbreviation: undefined } : part, index, {
      ...options,
      concert: options.concert || score.concert,
    }),
  );
  const staves = foldGroups(
    score.groups,
    [0, parts.length - 1],
    (index) => parts.slice(index, index + 1).map((part) => part.staves),
    groupText,
  );
  const size = Math.max(8, Math.min(20, Math.floor(PAGE_ROOM / sum(score.parts.map((part) => part.staves.length)))));
  const header = headerFields(titled(score.header)).map(([name, text]) => `${name} = ${centred(text)}`);
  const { without, indents, layout } = score.extracted ? AS_PART : AS_SCORE;
  const body = [
    block("\\paper {", [paperSize(options.paper ?? "a4"), ...indents]),
    ...(header.length ? [block("\\header {", header)] : []),
    variable("timeline", writeTimeline(score.bars, movement.graces, movement.beaming.habits)),
    ...parts.flatMap(({ variables }) => variables),
    block("\\score {", [...block(`\\removeWithTag #'${without} <<`, staves.flat(), ">>"), layout]),
  ].map((lines) => lines.join("\n"));
  const opening = [
    '\\version "2.24.0"',
    `\\language ${quoted(options.language ?? DEFAULT_LANGUAGE)}`,
    `#(set-global-staff-size ${size})`,
  ];
  return fileText([[opening.join("\n"), ...helpersFor(body.join("\n")), ...body].join("\n\n")]);
}

function partText(
  movement: MovementContext,
  part: Part,
  index: number,
  options: SingleFileOptions,
): { variables: Lines[]; staves: Lines } {
  const stem = part.player ? stemOf(part.player) : `part${index + 1}`;
  const instrument = (options.registry ?? defaultRegistry).get(part.player?.key ?? "part");
  const stems = part.staves.map((_, staff) => (part.staves.length > 1 ? `${stem}-staff${staff + 1}` : stem));
  const notation = stems.length > 1 ? "pitched" : notationOf([part], instrument);
  const context = partContext(
    movement,
    { ...part, cues: [] },
    { stems, notation, drum: instrument.drum },
    options.concert ? concertEntry : invert,
  );
  const instruments = part.instruments
    .map(({ at }) => ({ at, sounds: invert(context.entry(at)) }))
    .filter(({ at, sounds }) => notation === "pitched" && !(at.isZero() && isUnison(sounds)))
    .map(({ at, sounds }) => ({
      at,
      value: `\\transposition ${absolutePitch(context.names, transpose(MIDDLE_C, sounds))}`,
    }));
  const texts = writeStaves(context, () => ({ instruments, lines: 5, hasClef: () => false }));
  const staves = zip(stems, texts).map(([stem, text]) =>
    staffText(context, stem, text, stems.length > 1 ? [] : nameSettings(part)),
  );
  const lines = staves.flatMap((staff) => staff.lines);
  return {
    variables: staves.flatMap((staff) => staff.variables),
    staves:
      stems.length > 1 ? block(spaced("\\new PianoStaff", settings(nameSettings(part)), "<<"), lines, ">>") : lines,
  };
}

function staffText(
  context: PartContext,
  stem: string,
  text: StaffText,
  names: Lines,
): { variables: Lines[]; lines: Lines } {
  const variables: Lines[] = [];
  const use = (suffix: string, lines: Lines): string => {
    const name = `${stem}-${suffix}`;
    variables.push(variable(name, lines));
    return `\\${identifier(name)}`;
  };
  const { notation, part } = context;
  const tuning =
    notation === "tablature" && part.staves[0]?.tuning?.map((pitch) => absolutePitch(context.names, pitch));
  const own = [...names, ...(tuning ? [`stringTunings = \\stringTuning <${tuning.join(" ")}>`] : [])];
  const voice = `\\new ${VOICE_CONTEXTS[notation]} = ${quoted(stem)} ${use("notes", text.music)}`;
  const lines = [
    text.chords && `\\new ChordNames ${use("chords", text.chords)}`,
    spaced(`\\new ${STAFF_CONTEXTS[notation]} = ${quoted(stem)}`, settings(own), `<< \\timeline ${voice} >>`),
    ...text.verses.map(
      (verse, index) =>
        `\\new Lyrics \\lyricsto ${quoted(verse.voice)} ${use(`lyrics${index ? index + 1 : ""}`, block("\\lyricmode {", verse.lines))}`,
    ),
    text.figures && `\\new FiguredBass ${use("figures", text.figures)}`,
  ];
  return { variables, lines: lines.filter((line) => line !== undefined) };
}

function groupText(group: Group, members: Lines[]): Lines {
  const delimiter = DELIMITERS[group.symbol];
  const own = [...nameSettings(group), ...(delimiter ? [`systemStartDelimiter = #'${delimiter}`] : [])];
  const context =
    group.symbol !== "none" && spaced(`\\new ${delimiter ? "StaffGroup" : groupContext(group)}`, settings(own));
  return block(spaced(context, "<<"), members.flat(), ">>");
}

function nameSettings({ name, abbreviation }: { name?: string; abbreviation?: string }): Lines {
  return [
    ...(name ? [`instrumentName = ${centred(name)}`] : []),
    ...(abbreviation ? [`shortInstrumentName = ${centred(abbreviation)}`] : []),
  ];
}

function settings(lines: Lines): string | false {
  return lines.length > 0 && `\\with { ${lines.join(" ")} }`;
}

function centred(text: string): string {
  return text.includes("\n") ? `\\markup ${textMarkup({ text }, "\\center-column")}` : quoted(text);
}

function variable(name: string, lines: Lines): Lines {
  return prefixed(`${identifier(name)} =`, lines);
}

/** The paragraphs of notation.ly that the text uses, and those that they use in turn, which always stand earlier. */
function helpersFor(text: string): string[] {
  const commands = new Set(text.match(/(?<=\\)[a-zA-Z]+/g));
  const needed: string[] = [];
  for (const paragraph of LIBRARY["notation.ly"]!.trim()
    .split(/\r?\n\r?\n/)
    .reverse()) {
    const code = paragraph.replace(/^%.*\n/gm, "");
    const name = /^(?:#\(define[\w-]* \()?([\w-]+)/.exec(code)?.[1];
    if (!name || !commands.has(name)) continue;
    needed.unshift(paragraph);
    for (const [used] of code.matchAll(/[a-zA-Z-]+/g)) commands.add(used);
  }
  return needed;
}
