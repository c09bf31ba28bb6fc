// The categories that are compared only on request: what is no change to the music, and programs often choose anew.
import type { Event, Note } from "../../model/event.ts";
import { ZERO } from "../../model/fraction.ts";
import type { Mark } from "../../model/marks.ts";
import { pitchName } from "../../model/pitch.ts";
import type { Header, Part, Score, Voice } from "../../model/score.ts";
import { stemOf } from "../../model/score.ts";
import { type Both, both, type Difference, type Side } from "../difference.ts";
import type { Timeline } from "../timeline.ts";
import { lengthName, quoted, valueName } from "../words.ts";
import type { Fact, PlacedFact } from "./facts.ts";

type Traits = Readonly<Record<string, string | number | boolean | undefined>>;

/** A fact for each trait that is present: "stem up", "small". */
function layout(subject: string, traits: Traits): Fact[] {
  return Object.entries(traits).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    const text = [subject, name, value !== true && `${value}`].filter(Boolean).join(" ");
    return [{ category: "layout", kind: `${subject} ${name}`, text }];
  });
}

export function noteLook(event: Event, voice: Voice, note: Note): Fact[] {
  return [
    ...eventLook(event, voice),
    ...layout("", {
      accidental: note.accidental,
      colour: note.colour,
      drum: note.drum?.name && quoted(note.drum.name),
    }),
    ...layout("tie", { set: note.tiePlacement }),
    ...(note.marks ?? []).flatMap(markLook),
  ];
}

function eventLook(event: Event, voice: Voice): Fact[] {
  const { value, tuplets = [], marks, stem, staff = voice.staff, small, grace, lyrics = [] } = event;
  return [
    ...layout("", { "written as": valueName(value), stem, "on staff": staff + 1, "small size": small }),
    ...layout("", { "after its note": grace === "after" }),
    ...tuplets.flatMap(({ actual, normal, bracket, show, placement }) =>
      layout("tuplet", { ratio: `${actual}:${normal}`, bracket: bracket?.toString(), showing: show, set: placement }),
    ),
    ...marks.flatMap(markLook),
    ...lyrics.flatMap(({ verse, above, text }) =>
      layout(`verse ${verse + 1}`, { above, undertie: text.includes("‿") }),
    ),
  ];
}

function markLook(mark: Mark): Fact[] {
  const across = mark.kind === "arpeggio" && mark.across;
  return layout(mark.kind === "sign" ? mark.name : mark.kind, { set: mark.placement, "across voices": across });
}

/** How a part's rests, directions and symbols are set, and the cues that it has. */
export function partLook(part: Part, side: Side, timeline: Timeline): PlacedFact[] {
  const at = (time: Event["at"], facts: readonly Fact[]): PlacedFact[] => {
    const spot = timeline.spot(side, time);
    return spot ? facts.map((fact) => ({ ...fact, spot })) : [];
  };
  const cue = (text: string): Fact[] => [{ category: "cues", kind: "cue", text }];
  return [
    ...part.voices.flatMap((voice) =>
      voice.events.flatMap((event) => {
        const { notes, length, hidden, barRest, restPosition, small } = event;
        if (voice.cue)
          return notes.length
            ? at(event.at, cue(`cue ${notes.map(({ pitch }) => pitchName(pitch)).join("+")} (${lengthName(length)})`))
            : [];
        const height = restPosition && pitchName(restPosition);
        const rest = { of: barRest ? "a bar" : lengthName(length), at: height, "of small size": small };
        return notes.length || hidden ? [] : at(event.at, layout("rest", rest));
      }),
    ),
    ...(part.cues ?? []).flatMap(({ at: time, length, source, clef }) =>
      at(time, cue(`cue of ${stemOf(source)} for ${length}${clef ? ` in a ${clef.sign} clef` : ""}`)),
    ),
    ...part.directions.flatMap((direction) => {
      const { kind, placement, staff, grace } = direction;
      const style = kind === "words" ? { italic: direction.italic, bold: direction.bold, in: direction.enclosure } : {};
      const line = { "as a line": kind === "pedal" && direction.line, hook: kind === "line" && direction.hook };
      const place = {
        set: placement,
        "on staff": staff > 0 && staff + 1,
        "on grace note": grace !== undefined && grace + 1,
      };
      return at(direction.at, layout(kind, { ...place, ...style, ...line }));
    }),
    ...part.harmonies.flatMap(({ at: time, staff, row, diagram }) =>
      at(
        time,
        layout("chord", {
          "on staff": staff > 0 && staff + 1,
          "in row": row,
          frets: diagram?.frets,
          strings: diagram?.strings,
        }),
      ),
    ),
    ...part.figures.flatMap(({ at: time, staff, length }) =>
      at(time, layout("figures", { "on staff": staff > 0 && staff + 1, for: lengthName(length) })),
    ),
  ];
}

/** The labels of endings, parentheses around metronome marks, and where the bars' numbers stop running on. */
export function barLook(timeline: Timeline, side: Side): PlacedFact[] {
  const bars = timeline.bars[side];
  return bars.flatMap(({ number, ending, marks }, index) => {
    const row = timeline.rowOf(side, index);
    const expected = Number(bars[index - 1]?.number ?? 0) + 1;
    const facts = [
      ...layout("", {
        "bar number": `${expected}` !== number && quoted(number),
        "ending's label": ending?.text && quoted(ending.text),
      }),
      ...layout("metronome mark", {
        "in parentheses": marks.some((mark) => mark.kind === "tempo" && mark.metronome?.parentheses),
      }),
    ];
    return row === undefined ? [] : facts.map((fact) => ({ ...fact, spot: { row, offset: ZERO }, wholeBar: true }));
  });
}

const HEADER_WORDS: Readonly<Record<keyof Header, string>> = {
  title: "title",
  subtitle: "subtitle",
  movementTitle: "movement's title",
  movementNumber: "movement's number",
  opus: "opus",
  composer: "composer",
  arranger: "arranger",
  lyricist: "lyricist",
  dedication: "dedication",
  rights: "copyright",
  credits: "title page's text",
  afterword: "text under the music",
};

/** Titles and credits, staff groups, and whether the score is in C. */
export function scoreLook(scores: Both<Score>): Difference[] {
  const groupsOf = ({ groups }: Score): string[] =>
    groups.map(({ first, last, symbol, barlines, name, abbreviation }) =>
      [`${symbol} over parts ${first + 1}–${last + 1}`, barlines && "with bar lines", name, abbreviation]
        .filter(Boolean)
        .join(" "),
    );
  return [
    ...(Object.entries(HEADER_WORDS) as [keyof Header, string][]).flatMap(([field, what]) =>
      textChange(
        "titles",
        what,
        both((side) => scores[side].header[field]),
      ),
    ),
    ...textChange(
      "layout",
      "grouping of the staves",
      both((side) => groupsOf(scores[side])),
    ),
    ...textChange(
      "layout",
      "score's pitch",
      both((side) => (scores[side].concert ? "in C" : "transposed")),
    ),
  ];
}

export function nameLook(parts: Both<Part>): Difference[] {
  const sharing = ({ sharesStaff, sharedNames }: Part) =>
    sharesStaff ? `with the next part ${sharedNames?.name ?? ""}` : undefined;
  return [
    ...textChange(
      "titles",
      "name",
      both((side) => parts[side].name),
    ),
    ...textChange(
      "titles",
      "short name",
      both((side) => parts[side].abbreviation),
    ),
    ...textChange(
      "titles",
      "names at changes of instrument",
      both((side) => parts[side].instruments.slice(1).flatMap(({ value }) => value.name ?? [])),
    ),
    ...textChange(
      "layout",
      "sharing of a staff",
      both((side) => sharing(parts[side])),
    ),
  ];
}

function textChange(
  category: "titles" | "layout",
  what: string,
  values: Both<string | readonly string[] | undefined>,
): Difference[] {
  const [was, is] = both((side) => [values[side] ?? []].flat().filter(Boolean).map(quoted).join(", "));
  if (was === is) return [];
  const change = was && is ? "changed" : is ? "added" : "removed";
  return [{ category, change, message: `the ${what} changed from ${was || "none"} to ${is || "none"}` }];
}
