import { groupBy, zip } from "../../model/collections.ts";
import type { Event } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import { metreLength } from "../../model/metre.ts";
import type { Bar, Part, Voice } from "../../model/score.ts";
import { barEnd, byTime, eventsByBar, indexAt } from "../../model/time.ts";
import { WHOLE } from "../../model/value.ts";
import { attributesAt, changeTimes, stavesWithClefsAt } from "./attributes.ts";
import type { Barlines } from "./barlines.ts";
import { statedBeams } from "./beams.ts";
import { barMarkInserts, directionInserts, type Insert } from "./directions.ts";
import { harmonyInserts } from "./harmony.ts";
import { firstVerses } from "./lyrics.ts";
import { SpanNumbers } from "./notations.ts";
import { placeEvent, settleSigns, type VoiceState } from "./note.ts";
import { MeasureWriter, type Stream, StreamWriter } from "./stream.ts";
import { block, leaf, tag, type Xml } from "./tags.ts";
import type { View } from "./view.ts";

/** Programs expect four numbers to a staff, and no number twice in a part. */
function voiceNumbers({ voices }: Part): number[] {
  let last = 0;
  return voices.map(({ staff }) => {
    last = Math.max(last, 4 * staff) + 1;
    return last;
  });
}

interface PartSetting {
  readonly barlines: readonly Barlines[];
  /** The top part also has the marks that all share. */
  readonly top: boolean;
  readonly instrumentId: VoiceState["instrumentId"];
  /** The lengths of multi-bar rests, by the bar in which they begin. */
  readonly rests?: ReadonlyMap<number, number>;
}

/** The `<measure>`s of a part. */
export function measures(view: View, { barlines, top, instrumentId, rests }: PartSetting): Xml[] {
  const { part, bars } = view;
  const numbers = voiceNumbers(part);
  const spans = new SpanNumbers();
  const verses = firstVerses(part);
  const writerFor = (voice: number, own?: Voice): VoiceState => ({
    view,
    spans,
    instrumentId,
    voice,
    cue: Boolean(own?.cue),
    verses: { first: (own && verses.get(own)) ?? 1, inWord: new Set() },
    beams: statedBeams(own?.events ?? []),
  });
  const voices = zip(part.voices, numbers).map(([own, number], voice) => {
    const { staff, events } = own;
    let index = 0;
    const entries = eventsByBar(bars, events).map((some) =>
      some.map((event) => placeEvent(view, event, events[index++ - 1], staff)),
    );
    return { voice, staff, entries, writer: writerFor(number, own) };
  });
  const inserts = groupBy([...harmonyInserts(view), ...directionInserts(view, numbers)], ({ at, closes }) => {
    const index = indexAt(bars, at);
    return closes && bars[index]?.at.eq(at) ? index - 1 : index;
  });
  const figures = groupBy(part.figures, ({ at }) => indexAt(bars, at));
  const changes = groupBy(changeTimes(view), ({ at }) => indexAt(bars, at));
  return zip(bars, barlines).map(([bar, lines], index) => {
    const streams = voices.flatMap(({ voice, staff, writer, entries: { [index]: entries = [] } }): Stream[] =>
      entries.length ? [{ voice, staff, writer, entries, inserts: [], figures: [] }] : [],
    );
    settleSigns(
      view,
      streams.flatMap(({ entries }) => entries),
    );
    part.staves.forEach((_, staff) => {
      const used = streams.some((stream) => stream.staff === staff);
      if (!used)
        streams.push(
          blank(
            view,
            bar,
            staff,
            writerFor(numbers[voices.findIndex((voice) => voice.staff === staff)] ?? 100 + staff),
          ),
        );
    });
    const onStaff = (staff: number): Stream => streams.find((stream) => stream.staff === staff)!;
    for (const insert of [...(top ? barMarkInserts(bar) : []), ...(inserts.get(index) ?? [])].sort(inOrder)) {
      (streams.find(({ voice }) => voice === (insert.voice ?? -1)) ?? onStaff(insert.staff)).inserts.push(insert);
    }
    for (const stack of figures.get(index) ?? []) onStaff(stack.staff).figures.push(stack);
    return measure(new MeasureWriter(view, bar), index, streams, lines, changes.get(index) ?? [], rests?.get(index));
  });
}

function inOrder(a: Insert, b: Insert): number {
  const rank = ({ closes, grace }: Insert): number => (closes ? -1 : (grace ?? Number.MAX_SAFE_INTEGER));
  return a.at.cmp(b.at) || rank(a) - rank(b);
}

/** An invisible rest, without which other programs would print one. */
function blank(view: View, { at, length }: Bar, staff: number, writer: VoiceState): Stream {
  const rest: Event = { at, length, value: WHOLE, notes: [], marks: [], barRest: true, hidden: true };
  return {
    voice: undefined,
    staff,
    writer,
    entries: [placeEvent(view, rest, undefined, staff)],
    inserts: [],
    figures: [],
  };
}

/** Programs read attributes in the file's order, so a bar is written in stretches from each change to the next. */
function measure(
  pen: MeasureWriter,
  index: number,
  streams: Stream[],
  barlines: Barlines,
  changes: readonly { at: Fraction }[],
  barsOfRest: number | undefined,
): Xml {
  const { view, bar } = pen;
  const times = [bar, ...changes, ...barlines.inside].sort(byTime).map(({ at }) => at);
  const starts = times.filter((at, place) => !times[place - 1]?.eq(at) && at.lt(barEnd(bar)));
  // MuseScore breaks a beam that another staff's notes interrupt, so a change of clef cuts its own staff alone.
  const cut = barlines.inside.length ? undefined : stavesWithClefsAt(view, starts.slice(1));
  const writers = streams.map((stream) => ({ staff: stream.staff, writer: new StreamWriter(stream, pen, index) }));
  const whole = writers.filter(({ staff }) => cut?.length && !cut.includes(staff));
  const above = whole.filter(({ staff }) => cut?.every((other) => staff < other));
  starts.forEach((at, place) => {
    pen.moveTo(at);
    pen.write(barlines.inside.find((line) => line.at.eq(at))?.xml, attributesAt(view, bar, view.bars[index - 1], at));
    if (barsOfRest) pen.write(tag("attributes", {}, tag("measure-style", {}, leaf("multiple-rest", barsOfRest))));
    for (const { writer } of above) writer.writeUpTo(undefined);
    for (const { writer } of writers.filter((it) => !whole.includes(it))) writer.writeUpTo(starts[place + 1]);
  });
  for (const { writer } of whole) writer.writeUpTo(undefined);
  if (pen.reach.lt(barEnd(bar)) || barlines.right) pen.moveTo(barEnd(bar));
  // A pickup, or the second half of a bar that was cut.
  const follows = index === 0 || view.bars[index - 1]?.number === bar.number;
  const uncounted = !/^[1-9]\d*$/.test(bar.number) || (follows && bar.length.lt(metreLength(bar.metre)));
  return block(
    "measure",
    2,
    { number: bar.number || index + 1, implicit: uncounted && "yes" },
    barlines.left,
    barlines.unprinted,
    pen.content,
    barlines.right,
  );
}
