import { groupBy } from "../../model/collections.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Direction } from "../../model/marks.ts";
import { byTime, endOfBars } from "../../model/time.ts";
import { isInvisible, layout, placementOf, starts } from "./account.ts";
import { diagramOf } from "./frets.ts";
import { lineStyle } from "./marks.ts";
import { argsOf, DRAWING_LOST, hasDrawing, type LyMarkup, plainText, styledText } from "./markup.ts";
import type { PartReading } from "./reading.ts";
import type { OnStaff } from "./seating.ts";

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
export const DIRECTION_EVENTS = new Set([
  ...DYNAMIC_EVENTS,
  ...PEDAL_EVENTS,
  ...TEXT_EVENTS,
  "una-corda-event",
  "ottava-event",
  "text-span-event",
]);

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
  ].sort(byTime);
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
    if (!item) return [];
    const { at } = item.anchor;
    const last = endOfBars(reading.bars);
    const stop = moments[index + 1]?.[0]?.anchor.at ?? last;
    const end = stop.gt(at) ? stop : reading.steps.find((step) => step.at.gt(at))?.at;
    return end ? make(item, end) : [];
  });
}

function anchorOf({ anchor, event }: Anchored): DirectionPlace {
  const placement = placementOf(event);
  return placement ? { ...anchor, placement } : anchor;
}

function hairpin(item: Anchored, end: Fraction): Direction[] {
  const { event, context, step } = item;
  const anchor = anchorOf(item);
  const grow = event.class === "crescendo-event";
  const name = grow ? "crescendo" : "decrescendo";
  if ((event["span-type"] ?? context.get(`${name}Spanner`, step)) !== "text") {
    return [
      { kind: "hairpin", ...anchor, end, grow, ...(layout(item, "Hairpin.circled-tip") === true && { niente: true }) },
    ];
  }
  const text = plainText((event["span-text"] ?? context.get(`${name}Text`, step)) as LyMarkup | undefined);
  const below = { placement: "below" as const, ...anchor };
  const dashes: Direction[] =
    layout(item, "DynamicTextSpanner.style") === "none" ? [] : [{ kind: "line", ...below, end, line: "dashed" }];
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
  return [
    ...words(left, anchor.at),
    { kind: "line", ...anchor, end, line: lineStyle(item, "TextSpanner") ?? "dashed", ...hook },
    ...words(right, end),
  ];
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
    return isInvisible(item, "DynamicText")
      ? []
      : texts.filter(Boolean).map((text) => ({ kind: "dynamic", ...anchorOf(item), text }));
  }
  return TEXT_EVENTS.includes(event.class) ? script(reading, event.text, anchorOf(item)) : [];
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
  const text = styledText(markup);
  if (!text.text) return [];
  return [
    argsOf(markup, "dynamic") ? { kind: "dynamic", ...anchor, text: text.text } : { kind: "words", ...anchor, ...text },
  ];
}
