import { mendBeams } from "../../../model/beams.ts";
import { groupBy, zip } from "../../../model/collections.ts";
import { type Event, endOf, isRest } from "../../../model/event.ts";
import { type Fraction, ZERO } from "../../../model/fraction.ts";
import type { Mark } from "../../../model/marks.ts";
import { restPieces } from "../../../model/metre.ts";
import { midiKey } from "../../../model/pitch.ts";
import type { Bar, Voice } from "../../../model/score.ts";
import { barEnd, eventsByBar, indexAt, shortfall } from "../../../model/time.ts";
import { WHOLE } from "../../../model/value.ts";

/** Gives every slur and line of the voices an id of its own, so that its edges find each other wherever they go. */
export function withUniqueSpans(voices: readonly Voice[]): Voice[] {
  let count = 0;
  return voices.map((voice) => {
    const open = new Map<string, number>();
    const events = mapMarks(voice.events, (mark) => {
      if (!("edge" in mark)) return [mark];
      const span = `${mark.kind} ${mark.id}`;
      if (mark.edge === "start") open.set(span, count++);
      return [{ ...mark, id: open.get(span)! }];
    });
    return { ...voice, events };
  });
}

/** The ids of the spans that have both of their edges in these events. */
export function wholeSpans(events: readonly Event[]): Set<number> {
  const edges = events.flatMap((event) => event.marks.filter((mark) => "edge" in mark));
  return new Set([...groupBy(edges, (mark) => mark.id)].flatMap(([id, both]) => (both.length === 2 ? [id] : [])));
}

/** A player's events without what the other player has the rest of, and without what only told the two apart. */
export function tidied(events: readonly Event[]): Event[] {
  const whole = wholeSpans(events);
  const slots = new Map<string, (number | undefined)[]>();
  const marked = mapMarks(events, ({ placement: _placement, ...mark }) => {
    if (!("edge" in mark)) return [mark];
    if (!whole.has(mark.id)) return [];
    const open = slots.get(mark.kind) ?? [];
    const id = mark.edge === "start" ? [...open, undefined].indexOf(undefined) : open.indexOf(mark.id);
    open[id] = mark.edge === "start" ? mark.id : undefined;
    slots.set(mark.kind, open);
    return [{ ...mark, id }];
  });
  return mendBeams(marked).map(({ stem, restPosition: _restPosition, ...event }, index) => {
    const next = events[index + 1];
    const held = next?.at.eq(endOf(event)) ? next.notes.map((note) => midiKey(note.pitch)) : [];
    const notes = event.notes.map((note) => {
      const { tie, ...untied } = note;
      return tie === "next" && !held.includes(midiKey(note.pitch)) ? untied : note;
    });
    return { ...event, notes, ...(stem === "none" && { stem }) };
  });
}

function mapMarks(events: readonly Event[], change: (mark: Mark) => Mark[]): Event[] {
  return events.map((event) => (event.marks.length ? { ...event, marks: event.marks.flatMap(change) } : event));
}

/** Fills a player's silences with rests, under the fermatas of `pauses`, the staff's events that have one. */
export function withRests(events: readonly Event[], pauses: readonly Event[], bars: readonly Bar[]): Event[] {
  const fermatas = (event: Event | undefined): Mark[] => event?.marks.filter((mark) => mark.kind === "fermata") ?? [];
  const paused = groupBy(pauses, (event) => indexAt(bars, event.at));
  const filledIn = zip(bars, eventsByBar(bars, events)).flatMap(([bar, own], index): Event[] => {
    const stops = paused.get(index) ?? [];
    // An opening bar that is short lacks its first beats.
    const start = bar.at.sub(index === 0 ? shortfall(bar) : ZERO);
    const rests = (from: Fraction, to: Fraction): Event[] => {
      const stop = stops.find(({ at }) => at.ge(from) && at.lt(to));
      if (stop?.at.gt(from)) return [...rests(from, stop.at), ...rests(stop.at, to)];
      if (stop && endOf(stop).lt(to)) return [...rests(from, endOf(stop)), ...rests(endOf(stop), to)];
      let at = from;
      return restPieces(bar.metre, from.sub(start), to.sub(from)).map((piece, place) => {
        const rest = { ...piece, at, notes: [], marks: place === 0 ? fermatas(stop) : [] };
        at = endOf(rest);
        return rest;
      });
    };
    if (own.every(isRest) && stops.length < 2 && (own.length < 2 || own.every((rest) => !rest.marks.length))) {
      const marks = own[0]?.marks.length ? own[0].marks : fermatas(stops[0]);
      return [{ at: bar.at, length: bar.length, value: WHOLE, notes: [], marks, barRest: true }];
    }
    let reached = bar.at;
    const filled = own.flatMap((event) => {
      const gap = rests(reached, event.at);
      reached = endOf(event);
      return [...gap, event];
    });
    return [...filled, ...rests(reached, barEnd(bar))];
  });
  return underBeams(filledIn);
}

/** A beam runs on over the rests that were put between its notes. */
function underBeams(events: readonly Event[]): Event[] {
  let open = false;
  return events.map((event) => {
    if (event.grace) return event;
    if (open && !event.beam) return { ...event, beam: "continue" };
    open = event.beam === "begin" || event.beam === "continue";
    return event;
  });
}
