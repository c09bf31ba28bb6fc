import { isFlagged, mendBeams } from "../../../model/beams.ts";
import { type Event, endOf, type Tuplet, tupletFactor } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { Mark } from "../../../model/marks.ts";
import { type Piece, restPieces } from "../../../model/metre.ts";
import type { Bar, Voice } from "../../../model/score.ts";
import { barAt, barEnd, endOfBars, indexAt } from "../../../model/time.ts";
import { exactValue, WHOLE } from "../../../model/value.ts";
import type { PartReading } from "../reading.ts";
import type { VoiceThread } from "./lanes.ts";

/** LilyPond plays `\afterGrace` inside its main note. So too is a grace note after which nothing follows. */
export function settleGraces({ bars }: PartReading, { onsets }: VoiceThread): void {
  let end: Fraction | undefined;
  for (const { event } of onsets) {
    if (!event.grace) end = endOf(event);
    else if (end && (end.gt(event.at) || event.at.ge(endOfBars(bars))))
      Object.assign(event, { at: end.max(event.at), grace: "after" });
  }
}

/** A well-formed voice: its events inside their bars. */
export function voiceOf(reading: PartReading, { staff, cue, onsets }: VoiceThread): Voice {
  const placed = onsets.map(
    (onset): Event => (onset.staff === staff ? onset.event : { ...onset.event, staff: onset.staff }),
  );
  const events = mendBeams(inBars(reading.bars, placed));
  return { staff, events, ...(cue && { cue }) };
}

function inBars(bars: readonly Bar[], events: readonly Event[]): Event[] {
  const firstBars = new Map<number, number>();
  /** A tuplet that crosses a bar line becomes a group in each bar. */
  const regroup = (tuplet: Tuplet, bar: number): Tuplet => {
    if (!firstBars.has(tuplet.id)) firstBars.set(tuplet.id, bar);
    return firstBars.get(tuplet.id) === bar ? tuplet : { ...tuplet, id: -(tuplet.id * bars.length + bar) };
  };
  return events.flatMap((event) => {
    const bar = barAt(bars, event.at);
    const fits = event.barRest ? event.at.eq(bar.at) && event.length.eq(bar.length) : endOf(event).le(barEnd(bar));
    return (fits ? [event] : split(bars, event)).map((piece) => {
      if (!piece.tuplets) return piece;
      const index = indexAt(bars, piece.at) - (piece.grace === "after" && bar.at.eq(piece.at) ? 1 : 0);
      return { ...piece, tuplets: piece.tuplets.map((tuplet) => regroup(tuplet, index)) };
    });
  });
}

/** A note over a bar line becomes tied notes, and a rest of several bars a rest in each. */
function split(bars: readonly Bar[], event: Event): Event[] {
  const { barRest, tuplets, lyrics, tremolo, beam, beamsAfter, feather, ...plain } = event;
  const shapes: Event[] = [];
  let { at } = event;
  for (const bar of bars.slice(indexAt(bars, at), indexAt(bars, endOf(event)) + 1)) {
    if (at.ge(endOf(event))) break;
    const length = endOf(event).min(barEnd(bar)).sub(at);
    const fills = !event.notes.length && length.eq(bar.length);
    const value = fills ? WHOLE : barRest ? undefined : exactValue(length.div(tupletFactor(tuplets)));
    const pieces: Piece[] = value ? [{ value, length }] : restPieces(bar.metre, at.sub(bar.at), length);
    for (const piece of pieces) {
      const manner = fills ? { barRest: true } : value && tuplets && { tuplets };
      shapes.push({ ...plain, ...piece, ...manner, ...(tremolo && { tremolo: { strokes: tremolo.strokes } }), at });
      at = at.add(piece.length);
    }
  }
  return shapes.map((shape, index) => {
    const first = index === 0;
    const last = index === shapes.length - 1;
    const notes = event.notes.map(({ pitch, drum, head, colour, passes, tie, ...opening }) => ({
      ...{ pitch, drum, head, colour, passes, tie: last ? tie : ("next" as const) },
      ...(first && opening),
    }));
    const marks = event.marks.filter((mark) => (isClosing(mark, event) ? last : first));
    const opens = beam === "begin" && first;
    const within =
      beam &&
      beam !== "flag" &&
      isFlagged(shape) &&
      ({ beam: opens ? "begin" : beam === "end" && last ? "end" : "continue" } as const);
    return { ...shape, ...within, notes, marks, ...(first && lyrics && { lyrics }) };
  });
}

function isClosing(mark: Mark, { marks }: Event): boolean {
  if (mark.kind === "sign") return mark.name === "breath" || mark.name === "caesura";
  if (mark.kind === "glissando") return mark.edge === "start";
  const restarted = marks.slice(marks.indexOf(mark) + 1).some((other) => other.kind === mark.kind);
  return "edge" in mark && mark.edge === "stop" && !restarted;
}
