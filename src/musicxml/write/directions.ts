import type { Fraction } from "../../model/fraction.ts";
import type { BarMark, Direction, Metronome, Swing, Text } from "../../model/marks.ts";
import { STEP_NAMES } from "../../model/pitch.ts";
import type { Bar } from "../../model/score.ts";
import { barAt } from "../../model/time.ts";
import type { NoteValue } from "../../model/value.ts";
import { DYNAMIC, JUMP_SOUNDS, noteType, octaveLineSize, PRINCIPAL_VOICES } from "../vocabulary.ts";
import { pitchContent } from "./attributes.ts";
import { MOST_NUMBERS } from "./notations.ts";
import { pictogram } from "./pictograms.ts";
import { decimal, leaf, tag, type Xml, type XmlContent } from "./tags.ts";
import { type AttributeDirection, isAttribute, staffNumber, type View } from "./view.ts";

/** Something to be written between the notes. */
export interface Insert {
  readonly at: Fraction;
  readonly staff: number;
  readonly voice?: number;
  readonly grace?: number;
  /** It ends a line, and so belongs to what comes before its time. */
  readonly closes?: boolean;
  /** `offset` is an `<offset>`, for where it falls inside a note. */
  readonly write: (offset: Xml | undefined) => XmlContent;
}

const CLOSING = /(?<=^[^[]+)\]$/;

type DrawnLine = Exclude<Extract<Direction, { end: unknown }>, AttributeDirection>;

/** `voiceNumbers` are those of the part's voices in the file. */
export function directionInserts(view: View, voiceNumbers: readonly number[]): Insert[] {
  const uses = new Map<string, DrawnLine[]>();
  const changes = pedalChanges(view.part.directions);
  const changed = new Set(changes.values());
  return view.part.directions.flatMap((direction): Insert[] => {
    if (isAttribute(direction)) return [];
    const { at, staff, voice, grace, placement } = direction;
    const write = (content: XmlContent, sound?: Xml) => (offset: Xml | undefined) =>
      tag(
        "direction",
        // Our own reader would else take words such as "rit." for the whole score's.
        {
          placement: placement ?? (direction.kind === "pedal" && "below"),
          system: direction.kind === "words" && "none",
        },
        tag("direction-type", {}, content),
        offset,
        direction.kind === "footnote" && leaf("footnote", direction.text),
        leaf("voice", voiceNumbers[voice ?? -1]),
        leaf("staff", staffNumber(view, staff)),
        sound,
      );
    if (!("end" in direction)) return [{ at, staff, voice, grace, write: write(point(direction)) }];
    const number = lineNumber(direction, uses, view.bars, changes.get(direction));
    const [start, stop] = lineEnds(direction, number, changes.has(direction));
    if (changed.has(direction)) return [{ at, staff, voice, grace, write: write(start) }];
    return [
      { at, staff, voice, grace, write: write(start) },
      { at: direction.end, staff, voice, closes: true, write: write(stop) },
    ];
  });
}

/** For each pedal line that begins where another ends, that other. */
function pedalChanges(directions: readonly Direction[]): Map<Direction, DrawnLine> {
  const lines = directions
    .filter((direction) => direction.kind === "pedal")
    .filter(({ pedal, line }) => line && pedal === "sustain");
  return new Map(
    lines.flatMap((line, index): [DrawnLine, DrawnLine][] => {
      const before = lines[index - 1];
      return before?.end.eq(line.at) && before.staff === line.staff ? [[line, before]] : [];
    }),
  );
}

/** A number is free once its line has ended: at once among the same notes, and after the bar among others. */
function lineNumber(
  line: DrawnLine,
  uses: Map<string, DrawnLine[]>,
  bars: readonly Bar[],
  continued?: DrawnLine,
): number {
  const latest = uses.get(line.kind) ?? [];
  const free = latest.findIndex(({ end, staff, voice }) =>
    end.le(staff === line.staff && voice === line.voice ? line.at : barAt(bars, line.at).at),
  );
  const index = continued ? latest.indexOf(continued) : free < 0 ? latest.length : free;
  latest[index] = line;
  uses.set(line.kind, latest);
  return (index % MOST_NUMBERS) + 1;
}

function point(direction: Exclude<Direction, DrawnLine | AttributeDirection>): XmlContent {
  switch (direction.kind) {
    case "dynamic":
      return tag("dynamics", {}, dynamics(direction.text));
    case "words":
      return words(direction);
    case "footnote":
      return tag("words");
    case "pictogram":
      return pictogram(direction);
    case "scordatura":
      return tag(
        "scordatura",
        {},
        direction.strings.map(({ string, pitch }) => tag("accord", { string }, pitchContent(pitch, "tuning-"))),
      );
    case "harp-pedals": {
      const pedals = direction.tuning.map(({ step, alter }) =>
        tag("pedal-tuning", {}, leaf("pedal-step", STEP_NAMES[step]), leaf("pedal-alter", alter)),
      );
      return tag("harp-pedals", {}, pedals);
    }
    case "accordion": {
      const { high, middle, low } = direction;
      const dots = [
        high > 0 && tag("accordion-high"),
        leaf("accordion-middle", middle || undefined),
        low > 0 && tag("accordion-low"),
      ];
      return tag("accordion-registration", {}, dots);
    }
  }
}

/** "più f" is the words "più " and the sign f. */
function dynamics(text: string): XmlContent {
  if (DYNAMIC.test(text)) return tag(text);
  const pieces = text.split(new RegExp(`(?<![\\p{L}'’])${DYNAMIC.source.slice(1, -1)}(?![\\p{L}'’])`, "u"));
  return pieces.map((piece, index) => {
    if (index % 2) return tag(piece);
    const betweenSigns = piece === " " && index > 0 && index < pieces.length - 1;
    return piece && !betweenSigns ? leaf("other-dynamics", piece) : undefined;
  });
}

function words({ text, italic, bold, enclosure }: Text): Xml | undefined {
  return leaf("words", text, {
    "font-style": italic && "italic",
    "font-weight": bold && "bold",
    enclosure: enclosure === "box" ? "rectangle" : enclosure,
    "xml:space": text.includes("\n") && "preserve",
  });
}

function lineEnds(line: DrawnLine, number: number, change: boolean): [start: Xml, stop: Xml] {
  switch (line.kind) {
    case "hairpin": {
      const { grow, niente } = line;
      return [
        tag("wedge", { type: grow ? "crescendo" : "diminuendo", number, niente: grow && niente && "yes" }),
        tag("wedge", { type: "stop", number, niente: !grow && niente && "yes" }),
      ];
    }
    case "principal-voice": {
      const symbol = PRINCIPAL_VOICES[line.symbol];
      return [tag("principal-voice", { type: "start", symbol }), tag("principal-voice", { type: "stop", symbol })];
    }
    case "ottava": {
      const common = { size: octaveLineSize(line.octaves), number };
      return [
        tag("octave-shift", { type: line.octaves > 0 ? "down" : "up", ...common }),
        tag("octave-shift", { type: "stop", ...common }),
      ];
    }
    case "pedal": {
      const common = { number, line: line.line ? "yes" : "no" };
      return [
        tag("pedal", { type: change ? "change" : line.pedal === "sustain" ? "start" : "sostenuto", ...common }),
        tag("pedal", { type: "stop", ...common }),
      ];
    }
    case "line": {
      if (line.line === "dashed" && !line.hook)
        return [tag("dashes", { type: "start", number }), tag("dashes", { type: "stop", number })];
      const hook = line.placement === "below" ? "up" : "down";
      return [
        tag("bracket", { type: "start", number, "line-end": "none", "line-type": line.line }),
        tag("bracket", { type: "stop", number, "line-end": line.hook ? hook : "none" }),
      ];
    }
  }
}

/** The marks that all staves share, for the top one. Those on bar lines are written with the bar lines. */
export function barMarkInserts(bar: Bar): Insert[] {
  return bar.marks.flatMap((mark): Insert[] => {
    const [items, heard] = barMarkContent(mark);
    const swing = mark.kind === "tempo" && mark.swing && swingElement(mark.swing);
    const passes = "passes" in mark && mark.passes?.join(", ");
    const sound = (heard || swing) && { ...heard, "time-only": passes };
    const printed = items.filter((item) => item !== undefined);
    // MuseScore prints a metronome mark for a speed that has no words, but not where they are a space.
    const blank = !printed.length && heard?.tempo ? [leaf("words", " ", { "xml:space": "preserve" })] : [];
    const types = [...printed, ...blank].map((item) => tag("direction-type", {}, item));
    const write = (offset: Xml | undefined): XmlContent =>
      types.length
        ? tag(
            "direction",
            { placement: "above", system: "only-top" },
            types,
            offset,
            sound && tag("sound", sound, swing),
          )
        : sound && tag("sound", sound, swing, offset);
    return types.length || sound ? [{ at: bar.at.add(mark.offset), staff: 0, write }] : [];
  });
}

function barMarkContent(mark: BarMark): [items: (Xml | undefined)[], sound?: Record<string, string>] {
  switch (mark.kind) {
    case "tempo": {
      const { text, metronome: clock, quartersPerMinute } = mark;
      const items = [text ? words({ text, bold: true }) : undefined, ...(clock ? metronome(clock) : [])];
      return [items, quartersPerMinute ? { tempo: decimal(quartersPerMinute) } : undefined];
    }
    case "rehearsal":
      return [[leaf("rehearsal", mark.text)]];
    case "segno":
    case "coda":
      return [[tag(mark.kind)], { [mark.kind]: mark.name ?? mark.kind }];
    case "jump": {
      const [, text = mark.text, sign] = /^(.+) (𝄌|𝄋)$/u.exec(mark.text) ?? [];
      const target = mark.target ?? (mark.jump === "dal-segno" ? "segno" : mark.jump === "to-coda" ? "coda" : "yes");
      return [
        [words({ text }), sign ? tag(sign === "𝄌" ? "coda" : "segno") : undefined],
        { [JUMP_SOUNDS[mark.jump]]: target },
      ];
    }
    case "fermata":
    case "barline":
      return [[]];
  }
}

function swingElement({ first, second, unit }: Swing): Xml {
  const ratio = [leaf("first", first), leaf("second", second), leaf("swing-type", unit === 16 ? "16th" : "eighth")];
  return tag("swing", {}, first === second ? tag("straight") : ratio);
}

/** A square bracket after the count is no part of the number. */
function metronome({ unit, equals, parentheses }: Metronome): (Xml | undefined)[] {
  const beat = (value: NoteValue): XmlContent => [
    leaf("beat-unit", noteType(value)),
    Array(value.dots).fill(tag("beat-unit-dot")),
  ];
  const other = typeof equals === "string" ? leaf("per-minute", equals.replace(CLOSING, "")) : beat(equals);
  const closing = typeof equals === "string" && CLOSING.test(equals) ? words({ text: "]", bold: true }) : undefined;
  return [tag("metronome", { parentheses: parentheses && "yes" }, beat(unit), other), closing];
}
