import { type Event, endOf } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { FiguredBass } from "../../model/harmony.ts";
import type { Bar } from "../../model/score.ts";
import { automaticBeams } from "./beams.ts";
import type { Insert } from "./directions.ts";
import { figureElements } from "./harmony.ts";
import { noteElements, type PlacedEvent, type VoiceState } from "./note.ts";
import { leaf, tag, type XmlContent } from "./tags.ts";
import { staffNumber, ticks, type View } from "./view.ts";

/** One voice in one bar, with what stands between its notes. */
export interface Stream {
  /** Its index among the part's voices; none for a staff that is blank. */
  readonly voice: number | undefined;
  readonly staff: number;
  readonly writer: VoiceState;
  readonly entries: readonly PlacedEvent[];
  readonly inserts: Insert[];
  readonly figures: FiguredBass[];
}

/** Writes a bar's elements, and knows the time that a reader has reached. */
export class MeasureWriter {
  readonly content: XmlContent[] = [];
  now: Fraction;
  reach: Fraction;

  constructor(
    readonly view: View,
    readonly bar: Bar,
  ) {
    this.now = this.reach = bar.at;
  }

  write(...content: XmlContent[]): void {
    this.content.push(content);
  }

  moveTo(at: Fraction, stream?: Stream): void {
    if (at.eq(this.now)) return;
    const distance = ticks(this.view, at.sub(this.now));
    const place = stream && [leaf("voice", stream.writer.voice), leaf("staff", staffNumber(this.view, stream.staff))];
    this.write(
      distance < 0
        ? tag("backup", {}, leaf("duration", -distance))
        : tag("forward", {}, leaf("duration", distance), place),
    );
    this.arrive(at);
  }

  arrive(at: Fraction): void {
    this.now = at;
    this.reach = this.reach.max(at);
  }
}

export class StreamWriter {
  private readonly beams: ReturnType<typeof automaticBeams>;
  private readonly main: Event[];
  private readonly next = { entry: 0, main: 0, insert: 0, figures: 0, grace: 0 };

  constructor(
    private readonly stream: Stream,
    private readonly pen: MeasureWriter,
    private readonly bar: number,
  ) {
    const events = stream.entries.map(({ event }) => event);
    this.beams = automaticBeams(events, pen.bar);
    this.main = events.filter(({ grace }) => !grace);
  }

  /** Writes what begins before the time; without one, all that is left. */
  writeUpTo(end: Fraction | undefined): void {
    const { stream, pen, next } = this;
    for (let entry = stream.entries[next.entry]; entry; entry = stream.entries[++next.entry]) {
      const { event } = entry;
      if (end && (event.grace === "after" ? event.at.gt(end) : event.at.ge(end))) return;
      this.writeLoose(event.at);
      pen.moveTo(event.at, stream);
      if (event.grace !== "after") this.writeAttached(event);
      const near = {
        bar: this.bar,
        before: this.main[next.main - 1],
        after: this.main[next.main + 1],
        beams: stream.writer.beams.get(event) ?? this.beams.get(event),
      };
      pen.write(noteElements(entry, stream.writer, near));
      pen.arrive(endOf(event));
      if (!event.grace) [next.main, next.grace] = [next.main + 1, 0];
    }
    if (!end) this.writeLoose(undefined);
  }

  /** What stands where the voice has no note. */
  private writeLoose(before: Fraction | undefined): void {
    const { stream, pen, next } = this;
    const due = ({ at }: { at: Fraction }): boolean => !before || at.lt(before);
    for (let insert = stream.inserts[next.insert]; insert && due(insert); insert = stream.inserts[++next.insert]) {
      const { at, write } = insert;
      pen.moveTo(at, stream);
      pen.write(write(undefined));
    }
    for (let stack = stream.figures[next.figures]; stack && due(stack); stack = stream.figures[++next.figures]) {
      pen.moveTo(stack.at, stream);
      pen.write(figureElements(stream.writer.view, [stack], stack.at));
    }
  }

  /** What stands on the event, or while it lasts. */
  private writeAttached(event: Event): void {
    const { stream, pen, next } = this;
    const { view } = stream.writer;
    const end = endOf(event);
    const due = ({ at, closes, grace }: Insert): boolean =>
      event.grace ? at.eq(event.at) && (closes || (grace !== undefined && grace <= next.grace)) : at.lt(end);
    for (let insert = stream.inserts[next.insert]; insert && due(insert); insert = stream.inserts[++next.insert]) {
      pen.write(insert.write(leaf("offset", ticks(view, insert.at.sub(event.at)) || undefined, { sound: "yes" })));
    }
    if (event.grace) next.grace++;
    const first = next.figures;
    while (stream.figures[next.figures]?.at.lt(end)) next.figures++;
    pen.write(figureElements(view, stream.figures.slice(first, next.figures), event.at));
  }
}
