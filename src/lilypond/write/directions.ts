import { groupBy } from "../../model/collections.ts";
import { type Event, endOf, isRest } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { FretDiagram } from "../../model/harmony.ts";
import type { Direction } from "../../model/marks.ts";
import { pitchName } from "../../model/pitch.ts";
import type { Voice } from "../../model/score.ts";
import { endOfBars, indexAt } from "../../model/time.ts";
import { quoted } from "../quote.ts";
import { DYNAMICS, LAST_MOMENT } from "../vocabulary.ts";
import type { Addition, PartContext } from "./context.ts";
import { leadsIn } from "./notes/graces.ts";
import { lineTweak, pictogramText } from "./notes/marks.ts";
import { markup, schemeList, textMarkup } from "./text/markup.ts";

type Of<K extends Direction["kind"]> = Extract<Direction, { kind: K }>;
type Spanning = Extract<Direction, { end: Fraction }>;

/**
 * Shares a staff's directions among its voices, the main one first, and spells them. A voice holds one hairpin and one
 * line at a time, and a dynamic would end its hairpin. Where all are busy, further lists follow, for voices of skips.
 */
export function directionsByVoice(context: PartContext, staff: number, voices: readonly Voice[]): Addition[][] {
  const { part } = context;
  const shares: [voice: number, Direction][] = [];
  const busy = { hairpin: new Map<number, Fraction>(), line: new Map<number, Fraction>() };
  const holders = [...voices];
  const homes = part.directions.flatMap((direction) => {
    const named = direction.voice === undefined ? undefined : part.voices[direction.voice];
    const staffWide = direction.kind === "ottava" || direction.kind === "pedal";
    if ((named && !staffWide ? named.staff : direction.staff) !== staff) return [];
    const home = staffWide ? 0 : named ? voices.indexOf(named) : likeliestVoice(voices, direction.at);
    return [{ at: direction.at, direction, home }];
  });
  const levels = groupBy(
    homes.filter(({ direction }) => direction.kind === "dynamic"),
    ({ home }) => home,
  );
  const isCut = (voice: number, { kind, at, end }: Spanning): boolean => {
    const own = levels.get(voice) ?? [];
    return kind === "hairpin" && Boolean(own[indexAt(own, at) + 1]?.at.lt(end));
  };
  for (const { direction, home } of homes) {
    let index = home;
    if (direction.kind === "hairpin" || direction.kind === "line") {
      const free = (other: number): boolean =>
        !busy[direction.kind].get(other)?.gt(direction.at) && !isCut(other, direction);
      if (!free(index)) index = holders.findIndex((voice, other) => !voice.cue && free(other));
      if (index < 0) index = holders.push({ staff, events: [] }) - 1;
      busy[direction.kind].set(index, direction.end);
    }
    shares.push([index, direction]);
  }
  const diagrams = part.harmonies.flatMap(({ at, staff: on, diagram }) =>
    diagram && on === staff ? [{ at, post: diagramText(diagram) }] : [],
  );
  return holders.map((voice, index) => {
    const own = shares.flatMap(([owner, direction]) => (owner === index ? [direction] : []));
    return [...trillLines(voice), ...spell(context, own, voice), ...(index ? [] : diagrams)];
  });
}

/** The first voice that sounds at the time. */
function likeliestVoice(voices: readonly Voice[], at: Fraction): number {
  if (voices.length === 1) return 0;
  const sounding = voices.findIndex(({ events, cue }) => {
    const event = events[indexAt(events, at)];
    return !cue && event && !isRest(event) && !event.hidden && endOf(event).gt(at);
  });
  return Math.max(0, sounding);
}

function spell(context: PartContext, directions: readonly Direction[], voice: Voice): Addition[] {
  const of = <K extends Direction["kind"]>(kind: K): Of<K>[] =>
    directions.filter((direction): direction is Of<K> => direction.kind === kind);
  const roams = voice.events.some((event) => event.staff !== undefined);
  const pedals = [...groupBy(of("pedal"), ({ pedal }) => pedal).values()];
  const end = endOfBars(context.bars);
  const printable = (addition: Addition): Addition =>
    addition.at.eq(end) && addition.post !== "\\!" ? { ...addition, at: end.sub(LAST_MOMENT) } : addition;
  const lines = of("line");
  const words = groupBy(of("words"), ({ at, grace }) => `${at} ${grace}`);
  const labels = lines.map((line) => words.get(`${line.at} ${line.grace}`)?.findLast((text) => canLabel(text, line)));
  const labelling = new Set<Direction | undefined>(labels);
  const marks = [
    ...dynamics(of("dynamic"), of("hairpin")),
    ...pedals
      .flatMap((spans) => pedalling(oneAtATime(context, spans)))
      .map((pedal) => (roams ? asCommand(pedal) : pedal)),
    ...lines.flatMap((line, index) => textLine(line, labels[index])),
    ...of("principal-voice").map(({ end }) => ({ at: end, post: "\\stopPrincipal" })),
    ...directions.flatMap((direction) => {
      const post = !labelling.has(direction) && scriptText(direction);
      return post ? [{ at: direction.at, grace: direction.grace, post }] : [];
    }),
  ];
  return [...ottavas(oneAtATime(context, of("ottava"))), ...marks.map(printable)];
}

/** A staff holds one octave line or pedal at a time, so each ends where the next begins. */
function oneAtATime<T extends Spanning>(context: PartContext, spans: readonly T[]): T[] {
  return spans.flatMap((span, index) => {
    const next = spans[index + 1];
    if (!next || next.at.ge(span.end)) return [span];
    const whole = next.at.eq(span.at);
    const fate = whole ? "is left out" : "ends where the second begins";
    context.warn("unsupported", next.at, `of two ${span.kind}s at once on one staff, the first ${fate}`);
    return whole ? [] : [{ ...span, end: next.at }];
  });
}

function dynamics(marks: readonly Of<"dynamic">[], hairpins: readonly Of<"hairpin">[]): Addition[] {
  const side = ({ placement }: Direction): string => (placement === "above" ? "^" : "");
  const letters = [...groupBy(marks, ({ at, grace }) => `${at} ${grace}`).values()].map((together) => {
    const [first] = together;
    const texts = [...new Set(together.map(({ text }) => text))];
    const plain = texts.length === 1 && DYNAMICS.has(first.text);
    const several = texts.length > 1 && `\\dynamicTexts #'(${texts.map(quoted).join(" ")})`;
    const post = plain ? `\\${first.text}` : several || `\\dynamicText ${quoted(first.text)}`;
    return { at: first.at, grace: first.grace, post: side(first) + post };
  });
  const wedges = hairpins.flatMap((hairpin, index) => {
    const tip = hairpin.niente ? `${side(hairpin) || "-"}\\tweak circled-tip ##t ` : side(hairpin);
    const start = { at: hairpin.at, grace: hairpin.grace, post: tip + (hairpin.grow ? "\\<" : "\\>") };
    const closed = marks[indexAt(marks, hairpin.end)]?.at.eq(hairpin.end) || hairpins[index + 1]?.at.eq(hairpin.end);
    return closed ? [start] : [start, { at: hairpin.end, post: "\\!" }];
  });
  return [...letters, ...wedges];
}

function ottavas(spans: readonly Of<"ottava">[]): Addition[] {
  return spans.flatMap(({ at, end, octaves }, index) => [
    { at, command: `\\ottava #${octaves}` },
    ...(spans[index + 1]?.at.eq(end) ? [] : [{ at: end, command: "\\ottava #0" }]),
  ]);
}

function pedalling(spans: readonly Of<"pedal">[]): Addition[] {
  return spans.flatMap(({ at, end, grace, pedal, line }, index) => {
    const property = pedal === "sustain" ? "pedalSustainStyle" : "pedalSostenutoStyle";
    const restyled = Boolean(line) !== Boolean(spans[index - 1]?.line);
    const next = spans[index + 1];
    return [
      ...(restyled ? [{ at, command: `\\set Staff.${property} = #'${line ? "bracket" : "text"}` }] : []),
      { at, grace, post: `\\${pedal}On` },
      { at: end, grace: next?.at.eq(end) ? next.grace : undefined, post: `\\${pedal}Off` },
    ];
  });
}

/** A pedal belongs to the staff. As a command, it stays there when the voice crosses to another. */
function asCommand(addition: Addition): Addition {
  return addition.post ? { at: addition.at, command: `<>${addition.post}` } : addition;
}

function isBelow({ placement, italic }: Of<"words">): boolean {
  return Boolean(placement ? placement === "below" : italic);
}

/** Words and a line that begin together, on one side of the staff, are one sign: "cresc. - - -". */
function canLabel(words: Of<"words">, { placement }: Of<"line">): boolean {
  return !placement || isBelow(words) === (placement === "below");
}

function textLine({ at, end, line, hook, placement }: Of<"line">, label?: Of<"words">): Addition[] {
  const hooked = hook ? "-\\hooked " : "";
  // A line's words are in italics unless they say otherwise.
  const text =
    label && (label.italic ? markup({ ...label, italic: false }) : `\\markup \\upright ${textMarkup(label)}`);
  const side = (label ? isBelow(label) : placement === "below") ? "_" : "";
  const start = `${lineTweak(line, "dashed")}${hooked}${text ? `-\\labelled ${text} ` : ""}${side}\\startTextSpan`;
  return [
    { at, post: start },
    { at: end, post: "\\stopTextSpan" },
  ];
}

/** A trill line runs to the end of the last note under it. */
function trillLines({ events }: Voice): Addition[] {
  const additions: Addition[] = [];
  const place = (event: Event): Pick<Addition, "at" | "grace"> => {
    const graces = leadsIn(event) ? events.filter((other) => leadsIn(other) && other.at.eq(event.at)) : undefined;
    return { at: event.at, grace: graces?.indexOf(event) };
  };
  let open = 0;
  for (const event of events.filter(({ marks }) => marks.length > 0)) {
    for (const mark of event.marks) {
      if (mark.kind !== "trill-line") continue;
      open += mark.edge === "start" ? 1 : -1;
      const signed = event.marks.some((other) => other.kind === "sign" && other.name === "trill");
      if (mark.edge === "start")
        additions.push({ ...place(event), post: signed ? "\\startTrillSpan" : "\\startWavyLine" });
      else if (open === 0)
        additions.push({ at: endOf(event), grace: event.grace ? undefined : 0, post: "\\stopTrillSpan" });
    }
  }
  return additions;
}

function scriptText(direction: Direction): string | undefined {
  switch (direction.kind) {
    case "words":
      return `${isBelow(direction) ? "_" : "^"}${markup(direction)}`;
    case "harp-pedals": {
      const pedal = (step: number): string =>
        "^-v".charAt(Math.sign(direction.tuning.find((one) => one.step === step)?.alter ?? 0) + 1);
      return `^\\markup \\harp-pedal "${[1, 0, 6].map(pedal).join("")}|${[2, 3, 4, 5].map(pedal).join("")}"`;
    }
    case "accordion":
      return `^\\markup \\accordion #${direction.high} #${direction.middle} #${direction.low} `;
    case "pictogram":
      return pictogramText(direction);
    case "principal-voice":
      return `\\startPrincipal #'${direction.symbol} `;
    case "scordatura":
      return `\\scordatura ${schemeList(direction.strings.map(({ string, pitch }) => `(${string} ${quoted(pitchName(pitch))})`))} `;
    case "footnote":
      return `\\editorNote ${quoted(direction.text)}`;
    case "clef":
      return `\\reminderClef "${direction.clef.sign}" #${direction.clef.line} #${direction.clef.octave} `;
    case "simile":
    case "dynamic":
    case "hairpin":
    case "ottava":
    case "pedal":
    case "line":
      return undefined;
  }
}

function diagramText({ strings, frets, dots, barres }: FretDiagram): string {
  const rows = Array.from({ length: strings }, (_, index) => strings - index).flatMap((string) => {
    const stopped = dots.filter((dot) => dot.string === string);
    if (!stopped.length) return [`(mute ${string})`];
    return stopped.map(({ fret, finger }) =>
      fret ? `(place-fret ${string} ${fret}${finger ? ` ${finger}` : ""})` : `(open ${string})`,
    );
  });
  const bars = barres.map(({ from, to, fret }) => `(barre ${from} ${to} ${fret})`);
  const size = `\\override #'(fret-diagram-details (string-count . ${strings}) (fret-count . ${frets}) (finger-code . below-string))`;
  return `^\\markup ${size} \\fret-diagram-verbose #'(${[...rows, ...bars].join(" ")})`;
}
