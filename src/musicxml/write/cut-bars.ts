import { countLeading } from "../../model/collections.ts";
import { type Event, endOf } from "../../model/event.ts";
import { type Fraction, ZERO } from "../../model/fraction.ts";
import type { BarMark, BarStyle } from "../../model/marks.ts";
import type { Bar, Score } from "../../model/score.ts";
import { indexAt } from "../../model/time.ts";

/** Lines that end a section. A dashed or dotted one only shows how a bar divides. */
const CLOSING: readonly BarStyle[] = ["double", "final", "heavy", "heavy-light", "heavy-heavy"];

type InnerLine = Extract<BarMark, { kind: "barline" }>;

/** Other programs drop a double bar inside a bar, so it cuts the bar, as a repeat sign does. The halves share a number. */
export function cutAtDoubleBars(score: Score): Score {
  const isCut = (bar: Bar, mark: BarMark): mark is InnerLine =>
    mark.kind === "barline" &&
    CLOSING.includes(mark.style) &&
    mark.offset.gt(ZERO) &&
    mark.offset.lt(bar.length) &&
    !isCrossed(score, bar.at.add(mark.offset));
  const pieces = score.bars.map((bar) =>
    cut(
      bar,
      bar.marks.filter((mark) => isCut(bar, mark)),
    ),
  );
  if (pieces.every((halves) => halves.length === 1)) return score;
  const bars = pieces.flatMap((halves, index) =>
    halves.map(({ ending, ...bar }): Bar => {
      if (!ending) return bar;
      return { ...bar, ending: { ...ending, bars: pieces.slice(index, index + ending.bars).flat().length } };
    }),
  );
  const parts = score.parts.map((part) => ({
    ...part,
    voices: part.voices.map((voice) => ({ ...voice, events: voice.events.flatMap((event) => restsIn(event, bars)) })),
  }));
  return { ...score, bars, parts };
}

/** Whether a note, a rest or a tuplet runs across the time. A bar's rest can be cut. */
function isCrossed({ parts }: Score, time: Fraction): boolean {
  return parts.some(({ voices }) =>
    voices.some(({ events }) => {
      const before = events.findLast(({ at, grace }) => !grace && at.lt(time));
      const after = events.find(({ at, grace }) => !grace && at.ge(time));
      if (!before || before.barRest) return false;
      return (
        endOf(before).gt(time) || (before.tuplets !== undefined && before.tuplets[0]?.id === after?.tuplets?.[0]?.id)
      );
    }),
  );
}

function cut(bar: Bar, lines: readonly InnerLine[]): Bar[] {
  const line = lines.at(-1);
  if (!line) return [bar];
  const { at, length, metre, number, marks, barline, repeatEnd, repeatAfterJump, ...opening } = bar;
  const { offset, style } = line;
  // A jump and a fermata belong to the line, and whatever else stands there to what follows it.
  const isEarly = (mark: BarMark): boolean =>
    mark.offset.lt(offset) || (mark.offset.eq(offset) && (mark.kind === "jump" || mark.kind === "fermata"));
  const first = { ...opening, at, length: offset, metre, number, marks: marks.filter(isEarly), barline: style };
  const late = marks
    .filter((mark) => mark !== line && !isEarly(mark))
    .map((mark) => ({ ...mark, offset: mark.offset.sub(offset) }));
  const second = { at: at.add(offset), length: length.sub(offset), metre, number, marks: late };
  return [...cut(first, lines.slice(0, -1)), { ...second, barline, repeatEnd, repeatAfterJump }];
}

function restsIn(event: Event, bars: readonly Bar[]): Event[] {
  if (!event.barRest) return [event];
  const own = bars.slice(
    indexAt(bars, event.at),
    countLeading(bars, ({ at }) => at.lt(endOf(event))),
  );
  return own.map(({ at, length }, index) => ({ ...event, at, length, marks: index === 0 ? event.marks : [] }));
}
