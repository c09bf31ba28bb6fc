import { countLeading, inverse, lastOf, runs } from "../../../model/collections.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import type { BarStyle } from "../../../model/marks.ts";
import type { Bar } from "../../../model/score.ts";
import { barEnd } from "../../../model/time.ts";
import { BAR_LINES } from "../../vocabulary.ts";
import { type Account, type Heard, isInvisible, type LyEvent, starts } from "../account.ts";
import type { LyContext } from "../context.ts";
import { entryOf } from "../notation.ts";
import { type LyMarkup, plainText } from "../text/markup.ts";

/** All that the music says of the bar line at one time. Every staff may say the same. */
export interface BarLine {
  readonly at: Fraction;
  readonly inCadenza: boolean;
  style?: BarStyle;
  repeatStart?: boolean;
  repeatEnd?: number;
  /** The count that is printed over a repeat sign. */
  times?: number;
  ending?: { readonly passes: readonly number[]; readonly text?: string };
  endingStops?: boolean;
  /** These two are of the bar that begins here. */
  repeatStartHidden?: boolean;
  repeatAfterJump?: boolean;
}

export type BarLines = ReadonlyMap<string, BarLine>;

const STYLES = inverse(BAR_LINES).set(":", "dotted").set("|.|", "heavy-heavy");

/** The count in a text such as "3×". */
export function repeatCount(event: LyEvent): number | undefined {
  return Number(/^(\d+)[×x]$/.exec(plainText(event.text))?.[1]) || undefined;
}

export function barLinesOf(heard: readonly Heard[]): BarLines {
  const lines = new Map<string, BarLine>();
  for (const { event, step } of heard) {
    const said = sayings(event, step.at);
    if (said) lines.set(`${step.at}`, { at: step.at, inCadenza: !step.timing, ...lines.get(`${step.at}`), ...said });
  }
  return lines;
}

function sayings(event: LyEvent, at: Fraction): Partial<BarLine> | undefined {
  switch (event.class) {
    case "bar-event":
      return glyph(event["bar-type"]);
    case "whichBar":
      return glyph(event.value);
    case "section-event":
    case "dal-segno-event":
      return { style: "double" };
    case "fine-event":
      return { style: event["fine-folded"] ? "double" : "final" };
    case "volta-repeat-start-event":
      // LilyPond prints no sign at the start of a piece.
      return at.isZero() ? undefined : { repeatStart: true };
    case "volta-repeat-end-event":
      return { repeatEnd: Math.max(2, Number(event["return-count"]) + 1) };
    case "volta-span-event":
      return starts(event) ? { ending: { passes: event["volta-numbers"] as number[] } } : { endingStops: true };
    case "repeatCommands":
      return Object.assign({}, ...[event.value ?? []].flat().map(repeatCommand));
    case "notation":
      if (entryOf(event, "unseen-repeat")) return { repeatStart: true, repeatStartHidden: true };
      return entryOf(event, "repeat-after-jump") && { repeatAfterJump: true };
    case "text-mark-event": {
      const times = repeatCount(event);
      return times ? { times } : undefined;
    }
    default:
      return undefined;
  }
}

/** After a hyphen comes the line that is drawn at the end of a system. */
function glyph(type: unknown): Partial<BarLine> | undefined {
  if (typeof type !== "string") return undefined;
  const [main = "", annotation] = type.split("-");
  const repeats = { ...(/^:./.test(main) && { repeatEnd: 2 }), ...(/.:$/.test(main) && { repeatStart: true }) };
  const style = STYLES.get(main) ?? (annotation ? STYLES.get(annotation) : undefined);
  return style ? { ...repeats, style } : repeats;
}

function repeatCommand(command: unknown): Partial<BarLine> {
  const [name, value] = [command].flat();
  if (name === "start-repeat") return { repeatStart: true };
  if (name === "end-repeat") return { repeatEnd: Number(value ?? 1) + 1 };
  if (name !== "volta") return {};
  if (value === false) return { endingStops: true };
  const text = plainText(value as LyMarkup);
  const passes = [...text.matchAll(/(\d{1,3})(?:\.?\s*[-–]\s*(\d{1,3}))?/g)].flatMap(([, from, to = from]) =>
    Array.from({ length: Number(to) - Number(from) + 1 }, (_, index) => Number(from) + index),
  );
  return { ending: text === passes.map((pass) => `${pass}.`).join(" ") ? { passes } : { passes, text } };
}

/** The times at which a bar must end, whatever the metre says. */
export function cutsOf(lines: BarLines, { project }: Account): Set<string> {
  const cuts = (line: BarLine): unknown =>
    line.repeatStart ||
    line.repeatEnd ||
    line.ending ||
    line.endingStops ||
    // A jump may be taken there. A project says so by ending the bar.
    (!project && (line.style === "double" || line.style === "final")) ||
    (line.inCadenza && line.style && line.style !== "none");
  return new Set([...lines].flatMap(([time, line]) => (cuts(line) ? [time] : [])));
}

export function withBarLines(
  bars: readonly Bar[],
  lines: BarLines,
  { steps }: Account,
  staves: readonly LyContext[],
): Bar[] {
  /** Lines that stand only between the staves, as in early music, are lines all the same. */
  const isUnbarred = (bar: Bar): boolean => {
    const step = steps[countLeading(steps, ({ at }) => at.lt(barEnd(bar)))] ?? lastOf(steps);
    const hides = (context: LyContext, grob: string): boolean =>
      isInvisible({ context, step, event: { class: "" } }, grob);
    const spanned = (staff: LyContext): boolean =>
      staves.length > 1 && staff.engraves("Span_bar_engraver") && !hides(staff, "SpanBar");
    return staves.every(
      (staff) => staff.is("Staff") && (!staff.engraves("Bar_engraver") || (hides(staff, "BarLine") && !spanned(staff))),
    );
  };
  const closes = (bar: Bar): BarLine | undefined => lines.get(`${barEnd(bar)}`);
  const covered = (first: number): number => {
    const rest = bars.slice(first);
    return rest.findIndex((bar) => closes(bar)?.endingStops || closes(bar)?.ending) + 1 || rest.length;
  };
  const signed = bars.map((bar, index): Bar => {
    const opening = lines.get(`${bar.at}`);
    const closing = closes(bar);
    const repeatEnd = closing?.repeatEnd && (closing.times ?? closing.repeatEnd);
    checkLimit("repeats", repeatEnd ?? 0, `bar ${bar.number}`);
    return {
      ...bar,
      ...(closing?.style && closing.style !== "regular" && !repeatEnd && { barline: closing.style }),
      ...(!repeatEnd && isUnbarred(bar) && { barline: "none" }),
      ...(opening?.repeatStart && { repeatStart: true }),
      ...(opening?.repeatStartHidden && { repeatStartHidden: true }),
      ...(opening?.repeatAfterJump && { repeatAfterJump: true }),
      ...(repeatEnd && { repeatEnd }),
      ...(opening?.ending && { ending: { ...opening.ending, bars: covered(index) } }),
    };
  });
  return withAllPasses(signed);
}

/** LilyPond counts the returns from each ending; the model gives each the passes through them all. */
function withAllPasses(bars: readonly Bar[]): Bar[] {
  const endings = bars.flatMap(({ ending }, first) =>
    ending ? [{ ...ending, first, last: first + ending.bars - 1 }] : [],
  );
  const chains = runs(endings, (a, b) => a.last + 1 === b.first && Boolean(bars[a.last]?.repeatEnd));
  const totals = new Map(
    chains.flatMap((chain) => chain.map(({ last }) => [last, Math.max(...chain.flatMap(({ passes }) => passes))])),
  );
  return bars.map((bar, index) =>
    bar.repeatEnd ? { ...bar, repeatEnd: Math.max(bar.repeatEnd, totals.get(index) ?? 0) } : bar,
  );
}
