import { defaultRegistry, type Registry } from "../../instruments/registry.ts";
import { sum, zip } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { ZERO } from "../../model/fraction.ts";
import { invert, isUnison, MIDDLE_C, transpose } from "../../model/pitch.ts";
import { type Group, type Part, type Score, stemOf } from "../../model/score.ts";
import { identifier, quoted } from "../quote.ts";
import { notationOn, type PartContext } from "./context.ts";
import { foldGroups, groupContext } from "./groups.ts";
import { headerFields, titled } from "./header.ts";
import { helpersFor } from "./helpers.ts";
import { paperSize } from "./paper.ts";
import {
  concertEntry,
  type MovementContext,
  movementContext,
  type NoteOptions,
  notationOf,
  partContext,
} from "./part.ts";
import { newLyrics } from "./rows/lyrics.ts";
import { type StaffText, VOICE_CONTEXTS, writeStaves } from "./staff.ts";
import { tablaturesOf } from "./tablature.ts";
import { block, fileText, type Lines, prefixed, spaced, withBlock } from "./text/layout.ts";
import { textMarkup } from "./text/markup.ts";
import { DEFAULT_LANGUAGE } from "./text/note-names.ts";
import { absolutePitch } from "./text/spelling.ts";
import { writeTimeline } from "./timeline/index.ts";

export interface SingleFileOptions extends NoteOptions {
  readonly registry?: Registry;
  readonly concert?: boolean;
  readonly paper?: string;
  readonly scorePaper?: string;
  readonly partPaper?: string;
}

const STAFF_CONTEXTS = { pitched: "Staff", drums: "DrumStaff", tablature: "TabStaff" };
const DELIMITERS: Partial<Record<Group["symbol"], string>> = { square: "SystemStartSquare", line: "SystemStartBar" };
const BELOW_ITS_STAFF = "\\with { \\override VerticalAxisGroup.staff-affinity = #UP }";
/** Points of staff size, times the staves, that fit on a page. */
const PAGE_ROOM = 240;
/** LilyPond leaves no room of its own for beams between the staves. */
const ROOM_TO_CROSS = "\\override StaffGrouper.staff-staff-spacing.minimum-distance = #12";
/** As in a project's house style. */
const WORDS_APART = ["\\override LyricSpace.minimum-distance = #1.2", "\\override LyricHyphen.minimum-distance = #0.8"];
const AS_SCORE = { without: "part", indents: ["indent = 30\\mm", "short-indent = 12\\mm"], style: [] };
const AS_PART = {
  without: "score",
  indents: ["indent = 30\\mm"],
  style: ["skipBars = ##t", "\\override MultiMeasureRest.expand-limit = 1"],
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
  const header = headerFields(titled({ ...score.header, afterword: undefined })).map(
    ([name, text]) => `${name} = ${centred(text)}`,
  );
  const { without, indents, style } = score.extracted ? AS_PART : AS_SCORE;
  const sung = score.parts.some(({ voices }) => voices.some(({ events }) => events.some(({ lyrics }) => lyrics)));
  const rules = [...style, ...(sung ? WORDS_APART : [])];
  const layout = spaced("\\layout {", rules.length > 0 && `\\context { \\Score ${rules.join(" ")} }`, "}");
  const body = [
    block("\\paper {", [
      paperSize((score.extracted ? options.partPaper : options.scorePaper) ?? options.paper ?? "a4"),
      ...indents,
    ]),
    ...(header.length ? [block("\\header {", header)] : []),
    variable("timeline", writeTimeline(score.bars, movement.graces, movement.beaming.habits)),
    ...parts.flatMap(({ variables }) => variables),
    block("\\score {", [...block(`\\removeWithTag #'${without} <<`, staves.flat(), ">>"), layout]),
    ...(score.header.afterword ?? []).map((text) => [`\\markup ${textMarkup({ text })}`]),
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
    { stems, notation, tablatures: tablaturesOf(part, instrument), drum: instrument.drum },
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
  const staves = zip(stems, texts).map(([stem, text], staff) =>
    staffText(context, staff, stem, text, stems.length > 1 ? [] : nameSettings(part)),
  );
  const lines = staves.flatMap((staff) => staff.lines);
  const own = [
    ...nameSettings(part),
    ...(context.tablatures?.size ? ["systemStartDelimiter = #'SystemStartBracket"] : []),
    ...(part.voices.some(({ events }) => events.some(({ staff }) => staff !== undefined)) ? [ROOM_TO_CROSS] : []),
  ];
  return {
    variables: staves.flatMap((staff) => staff.variables),
    staves: stems.length > 1 ? block(spaced("\\new PianoStaff", withBlock(own), "<<"), lines, ">>") : lines,
  };
}

function staffText(
  context: PartContext,
  staff: number,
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
  const notation = notationOn(context, staff);
  const tuning = context.tablatures
    ?.get(staff)
    ?.map((pitch) => absolutePitch(context.names, transpose(pitch, context.entry(ZERO))));
  const own = [...names, ...(tuning ? [`stringTunings = \\stringTuning <${tuning.join(" ")}>`] : [])];
  const voice = `\\new ${VOICE_CONTEXTS[notation]} = ${quoted(stem)} ${use("notes", text.music)}`;
  const lines = [
    text.chords && `\\new ChordNames = ${quoted(`${stem}-chords`)} ${use("chords", text.chords)}`,
    spaced(`\\new ${STAFF_CONTEXTS[notation]} = ${quoted(stem)}`, withBlock(own), `<< \\timeline ${voice} >>`),
    ...text.verses.map(
      (verse, index) =>
        `${newLyrics(verse)} ${use(`lyrics${index ? index + 1 : ""}`, block("\\lyricmode {", verse.lines))}`,
    ),
    text.numerals &&
      `\\new ChordNames = ${quoted(`${stem}-numerals`)} ${BELOW_ITS_STAFF} ${use("numerals", text.numerals)}`,
    text.figures && `\\new FiguredBass ${use("figures", text.figures)}`,
  ];
  return { variables, lines: lines.filter((line) => line !== undefined) };
}

function groupText(group: Group, members: Lines[]): Lines {
  const delimiter = DELIMITERS[group.symbol];
  const own = [...nameSettings(group), ...(delimiter ? [`systemStartDelimiter = #'${delimiter}`] : [])];
  const context =
    group.symbol !== "none" && spaced(`\\new ${delimiter ? "StaffGroup" : groupContext(group)}`, withBlock(own));
  return block(spaced(context, "<<"), members.flat(), ">>");
}

function nameSettings({ name, abbreviation }: { name?: string; abbreviation?: string }): Lines {
  return [
    ...(name ? [`instrumentName = ${centred(name)}`] : []),
    ...(abbreviation ? [`shortInstrumentName = ${centred(abbreviation)}`] : []),
  ];
}

function centred(text: string): string {
  return text.includes("\n") ? `\\markup ${textMarkup({ text }, "\\center-column")}` : quoted(text);
}

function variable(name: string, lines: Lines): Lines {
  return prefixed(`${identifier(name)} =`, lines);
}
