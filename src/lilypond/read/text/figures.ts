import { groupBy } from "../../../model/collections.ts";
import type { Figure, FiguredBass } from "../../../model/harmony.ts";
import { type LyEvent, lengthOf } from "../account.ts";
import type { PartReading } from "../reading.ts";
import { plainText } from "./markup.ts";

export function figuresOf(reading: PartReading): FiguredBass[] {
  const heard = reading.seat.heard.filter(({ event }) => event.class === "bass-figure-event");
  let standing: readonly Figure[] = [];
  return [...groupBy(heard, ({ step, context }) => `${step.index} ${context.number}`).values()].map((stack) => {
    const { step, context, staff, event } = stack[0];
    if (stack.some((item) => plainText(item.event.text)))
      reading.warn("unsupported", step.at, "text among bass figures is left out");
    // With extenders on, LilyPond draws a line in place of a figure that is repeated.
    const before = new Set(
      context.get("useBassFigureExtenders", step) ? standing.map((figure) => JSON.stringify(figure)) : [],
    );
    standing = stack.map((item) => figureOf(item.event));
    const continued = (figure: Figure, index: number): boolean =>
      before.has(JSON.stringify(figure)) && !stack[index]?.event["no-continuation"];
    return {
      at: step.at,
      length: lengthOf(event),
      staff,
      figures: standing.map((figure, index) => (continued(figure, index) ? { extend: true } : figure)),
      ...(stack.some((item) => item.event["bracket-start"]) && { parentheses: true }),
    };
  });
}

function figureOf(event: LyEvent): Figure {
  const stroke = event.diminished
    ? "slash"
    : event["augmented-slash"]
      ? "backslash"
      : event.augmented
        ? "plus"
        : undefined;
  return {
    ...(typeof event.figure === "number" && { number: event.figure }),
    ...(typeof event.alteration === "number" && { alter: 2 * event.alteration }),
    ...(stroke && { stroke }),
  };
}
