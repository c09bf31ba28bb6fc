import type { Clef } from "../../../model/clef.ts";
import { groupBy } from "../../../model/collections.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { Direction } from "../../../model/marks.ts";
import { parsePitch } from "../../../model/pitch.ts";
import { endOfBars } from "../../../model/time.ts";
import { isInvisible, type LyEvent, layout, starts } from "../account.ts";
import { entryOf } from "../notation.ts";
import { diagramOf } from "../notes/frets.ts";
import { lineStyle, pictogramOf } from "../notes/marks.ts";
import { isPrinted, isWorded, sideOf } from "../printed.ts";
import type { PartReading } from "../reading.ts";
import type { OnStaff } from "../seating.ts";
import {
  argsOf,
  DRAWING_LOST,
  hasDrawing,
  hasMusic,
  type LyMarkup,
  MUSIC_LOST,
  plainText,
  styledText,
} from "./markup.ts";

type DirectionPlace = Pick<Direction, "at" | "staff" | "voice" | "grace" | "placement">;

/** An event with its place in the part. */
export interface Anchored extends OnStaff {
  readonly anchor: DirectionPlace;
  /** Its voice, or else its context. A line may end in another context of the same voice. */
  readonly owner: object;
}

const DYNAMIC_EVENTS = ["absolute-dynamic-event", "crescendo-event", "decrescendo-event"];
const PEDAL_EVENTS = ["sustain-event", "sostenuto-event"];
const TEXT_EVENTS = ["text-script-event", "multi-measure-text-event"];
const DIRECTION_EVENTS = new Set([
  ...DYNAMIC_EVENTS,
  ...PEDAL_EVENTS,
  ...TEXT_EVENTS,
  "una-corda-event",
  "ottava-event",
  "text-span-event",
]);

export function isDirection(event: LyEvent): boolean {
  return DIRECTION_EVENTS.has(event.class) && event["articulation-type"] !== "capo";
}

export function directionsOf(reading: PartReading, heard: readonly Anchored[]): Direction[] {
  /** The events of some classes, in a list for each place where LilyPond keeps one such line at a time. */
  const rows = (classes: readonly string[], keyOf: (item: Anchored) => unknown): Anchored[][] => [
    ...groupBy(
      heard.filter(({ event }) => classes.includes(event.class)),
      keyOf,
    ).values(),
  ];
  const byVoice = ({ owner }: Anchored): unknown => owner;
  const started = ({ event }: Anchored): boolean => starts(event);
  const byPedal = ({ event }: Anchored): string => event.class;
  return [
    ...heard.flatMap((item) => pointDirections(reading, item)),
    ...rows(DYNAMIC_EVENTS, byVoice).flatMap((row) => lines(reading, row, started, hairpin)),
    ...rows(["text-span-event"], byVoice).flatMap((row) => lines(reading, row, started, textLine)),
    ...rows(PEDAL_EVENTS, byPedal).flatMap((row) => lines(reading, row, started, pedal)),
    ...rows(["ottava-event"], ({ staff }) => staff).flatMap((row) =>
      lines(reading, row, ({ event }) => Boolean(event["ottava-number"]), ottava),
    ),
    ...[...groupBy(heard.filter(isPrincipalSign), ({ staff }) => staff).values()].flatMap((row) =>
      lines(reading, row, ({ event }) => Boolean(entryOf(event, "principal")), principalVoice),
    ),
  ];
}

/** Each lasts until the row's next event, or else to the end. One that ends as it begins, on a grace, runs on. */
function lines(
  reading: PartReading,
  row: readonly Anchored[],
  opens: (item: Anchored) => boolean,
  make: (item: Anchored, end: Fraction) => Direction[],
): Direction[] {
  const moments = [...groupBy(row, ({ step }) => step).values()];
  return moments.flatMap((together, index) => {
    const item = together.find(opens);
    if (!item || !isPrinted(item)) return [];
    const { at } = item.anchor;
    const last = endOfBars(reading.bars);
    const stop = moments[index + 1]?.[0]?.anchor.at ?? last;
    const end = stop.gt(at) ? stop : reading.steps.find((step) => step.at.gt(at))?.at;
    return end ? make(item, end) : [];
  });
}

function anchorOf(item: Anchored): DirectionPlace {
  const placement = item.anchor.placement ?? sideOf(item);
  return placement ? { ...item.anchor, placement } : item.anchor;
}

function isPrincipalSign({ event }: Anchored): boolean {
  return /^(start|stop)Principal$/.test(`${event["articulation-type"]}`);
}

function principalVoice({ anchor, event }: Anchored, end: Fraction): Direction[] {
  const [symbol] = entryOf(event, "principal") as ["main" | "secondary" | "plain"];
  return [{ kind: "principal-voice", ...anchor, end, symbol }];
}

function hairpin(item: Anchored, end: Fraction): Direction[] {
  const { event, context, step } = item;
  const anchor = anchorOf(item);
  const grow = event.class === "crescendo-event";
  const name = grow ? "crescendo" : "decrescendo";
  if (!isWorded(item)) {
    return [
      { kind: "hairpin", ...anchor, end, grow, ...(layout(item, "Hairpin.circled-tip") === true && { niente: true }) },
    ];
  }
  const text = plainText((event["span-text"] ?? context.get(`${name}Text`, step)) as LyMarkup | undefined);
  const below = { placement: "below" as const, ...anchor };
  const dashes: Direction[] = isDrawn(item, "DynamicTextSpanner")
    ? [{ kind: "line", ...below, end, line: "dashed" }]
    : [];
  return [{ kind: "words", ...below, text, italic: true }, ...dashes];
}

function textLine(item: Anchored, end: Fraction): Direction[] {
  const anchor = { placement: "above" as const, ...anchorOf(item) };
  const [left, right] = ["left", "right"].map(
    (side) => layout(item, `TextSpanner.bound-details.${side}.text`) as LyMarkup | undefined,
  );
  const words = (markup: LyMarkup | undefined, at: Fraction): Direction[] => {
    const slant = !argsOf(markup, "upright") && { italic: true };
    return plainText(markup) ? [{ kind: "words", ...anchor, at, ...styledText(markup), ...slant }] : [];
  };
  const hook = (argsOf(right, "draw-line") || layout(item, "TextSpanner.details.hook") === true) && { hook: true };
  const line: Direction = { kind: "line", ...anchor, end, line: lineStyle(item, "TextSpanner") ?? "dashed", ...hook };
  return [...words(left, anchor.at), ...(isDrawn(item, "TextSpanner") ? [line] : []), ...words(right, end)];
}

/** Whether a line follows the words. Older files take it away by a period below zero. */
function isDrawn(item: Anchored, grob: string): boolean {
  return layout(item, `${grob}.style`) !== "none" && !(Number(layout(item, `${grob}.dash-period`)) < 0);
}

function pedal({ anchor, event, context, step }: Anchored, end: Fraction): Direction[] {
  const sustain = event.class === "sustain-event";
  const style = context.get(sustain ? "pedalSustainStyle" : "pedalSostenutoStyle", step);
  const line = style === "bracket" || (sustain && style === "mixed");
  return [{ kind: "pedal", ...anchor, end, pedal: sustain ? "sustain" : "sostenuto", ...(line && { line }) }];
}

function ottava({ anchor: { at, staff }, event }: Anchored, end: Fraction): Direction[] {
  return [{ kind: "ottava", at, staff, end, octaves: Number(event["ottava-number"]) }];
}

function pointDirections(reading: PartReading, item: Anchored): Direction[] {
  const { event } = item;
  if (event.class === "una-corda-event") {
    return [
      {
        kind: "words",
        ...item.anchor,
        placement: "below",
        text: starts(event) ? "una corda" : "tre corde",
        italic: true,
      },
    ];
  }
  // `\midway` is a dynamic that lets a hairpin run on.
  if (event.class === "absolute-dynamic-event" || event["articulation-type"] === "midway") {
    const texts = [layout(item, "DynamicText.details.texts") ?? plainText(event.text)].flat() as string[];
    return isInvisible(item, "DynamicText") || !isPrinted(item)
      ? []
      : texts.filter(Boolean).map((text) => ({ kind: "dynamic", ...anchorOf(item), text }));
  }
  if (!TEXT_EVENTS.includes(event.class) || isPrincipalSign(item)) return [];
  const sign = drawnSign(item);
  if (sign || !isPrinted(item)) return sign ? [sign] : [];
  // With no side stated, LilyPond sets a text on its voice's side, or else below; over a bar's rest, above.
  const above = event.class === "multi-measure-text-event" || layout(item, "TextScript.direction") === 1;
  const font = {
    ...(layout(item, "TextScript.font-shape") === "italic" &&
      !argsOf(event.text, "upright", "normal-text") && { italic: true }),
    ...(layout(item, "TextScript.font-series") === "bold" && { bold: true }),
  };
  return script(reading, event.text, { placement: above ? "above" : "below", ...anchorOf(item) }).map((direction) =>
    direction.kind === "words" ? { ...direction, ...font } : direction,
  );
}

/** One that ly/notation draws as a text, and describes. */
function drawnSign(item: Anchored): Direction | undefined {
  const { event, anchor } = item;
  if (entryOf(event, "pictogram")) return { kind: "pictogram", ...anchorOf(item), ...pictogramOf(event) };
  const [text] = entryOf(event, "footnote") ?? [];
  if (typeof text === "string") return { kind: "footnote", ...anchor, text };
  const clef = entryOf(event, "clef") as [Clef["sign"], number, number] | undefined;
  if (clef) return { kind: "clef", ...anchor, clef: { sign: clef[0], line: clef[1], octave: clef[2] } };
  const strings = (entryOf(event, "scordatura") as [number, string][] | undefined)?.flatMap(([string, name]) => {
    const pitch = parsePitch(name.replaceAll("♭", "b").replaceAll("♯", "#"));
    return pitch ? [{ string, pitch }] : [];
  });
  return strings && { kind: "scordatura", ...anchor, strings };
}

/** A harp's pedals from left to right. */
const PEDAL_STEPS = [1, 0, 6, 2, 3, 4, 5];

function script(reading: PartReading, markup: LyMarkup | undefined, anchor: DirectionPlace): Direction[] {
  const [pedals] = argsOf(markup, "harp-pedal") ?? [];
  if (typeof pedals === "string") {
    const notches = pedals.match(/[v^-]/g) ?? [];
    const tuning = PEDAL_STEPS.map((step, index) => ({ step, alter: "^-v".indexOf(notches[index] ?? "-") - 1 }));
    return [{ kind: "harp-pedals", ...anchor, tuning }];
  }
  const [high, middle = 0, low = 0] = (argsOf(markup, "accordion") ?? []) as number[];
  if (high !== undefined) return [{ kind: "accordion", ...anchor, high, middle, low }];
  if (hasDrawing(markup) && !diagramOf(markup)) reading.warn("unsupported", anchor.at, DRAWING_LOST);
  if (hasMusic(markup)) reading.warn("lost-notes", anchor.at, MUSIC_LOST);
  const text = styledText(markup);
  if (!text.text) return [];
  return [
    argsOf(markup, "dynamic") ? { kind: "dynamic", ...anchor, text: text.text } : { kind: "words", ...anchor, ...text },
  ];
}
