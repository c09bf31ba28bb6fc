import { mendBeams } from "../../model/beams.ts";
import { countLeading } from "../../model/collections.ts";
import { type Event, endOf, type Note } from "../../model/event.ts";
import { type Fraction, ZERO } from "../../model/fraction.ts";
import type { Direction, Mark } from "../../model/marks.ts";
import { samePitch } from "../../model/pitch.ts";
import type { Bar, Change, Part, Score, Voice } from "../../model/score.ts";
import { endOfBars, indexAt } from "../../model/time.ts";

interface Passage {
  readonly start: Fraction;
  readonly end: Fraction;
}

type SpanEdge = Extract<Mark, { edge: string }>;

/** A change to each event and direction that is kept, made while it is still the whole score's own object. */
export interface Retouch {
  event(event: Event): Event;
  direction(direction: Direction): Direction;
}

const UNTOUCHED: Retouch = { event: (event) => event, direction: (direction) => direction };

/** The bars from index `first` to `last`, both included, as a well-formed score of their own. */
export function excerpt(score: Score, first: number, last: number, retouch = UNTOUCHED): Score {
  const bars = score.bars.slice(first, last + 1);
  const cut = { start: endOfBars(score.bars.slice(Math.max(0, first - 1), first)), end: endOfBars(bars) };
  const moved = bars.map((bar, index): Bar => {
    const ending = bar.ending ?? (index === 0 ? endingOver(score.bars, first) : undefined);
    const shortened = ending && { ending: { ...ending, bars: Math.min(ending.bars, bars.length - index) } };
    return { ...bar, at: bar.at.sub(cut.start), ...shortened };
  });
  return { ...score, bars: moved, parts: score.parts.map((part) => partWithin(part, cut, retouch)) };
}

/** What is left of an ending's bracket that began before that bar. */
function endingOver(bars: readonly Bar[], index: number): Bar["ending"] {
  const from = bars.slice(0, index).findLastIndex((bar) => bar.ending);
  const ending = bars[from]?.ending;
  return ending && from + ending.bars > index ? { ...ending, bars: from + ending.bars - index } : undefined;
}

function partWithin(part: Part, cut: Passage, retouch: Retouch): Part {
  const { start, end } = cut;
  const move = (time: Fraction): Fraction => time.min(end).sub(start).max(ZERO);
  const inside = <T extends { readonly at: Fraction }>(items: readonly T[]): T[] =>
    items.filter(({ at }) => at.ge(start) && at.lt(end)).map((item) => ({ ...item, at: move(item.at) }));
  const history = <T>(changes: readonly Change<T>[]): Change<T>[] =>
    inside(changes.slice(Math.max(0, indexAt(changes, start))).map((it) => ({ ...it, at: it.at.max(start) })));
  const voices = part.voices
    .map((voice, index) => ({
      index,
      voice: { ...voice, events: standAlone(mendBeams(eventsWithin(voice, cut).map(retouch.event)), cut) },
    }))
    .filter(({ voice }) => voice.events.length);
  const directions = part.directions
    .filter((it) => it.at.lt(end) && ("end" in it ? it.end.gt(start) : it.at.ge(start)))
    // Repeat signs need the music that they repeat. Without them, the voices show it in full.
    .filter((it) => it.kind !== "simile" || it.at.sub(it.period).ge(start))
    .map(retouch.direction)
    .map((it) => {
      const voice = voices.findIndex(({ index }) => index === it.voice);
      return {
        ...it,
        at: move(it.at),
        voice: voice < 0 ? undefined : voice,
        grace: voice < 0 || it.at.lt(start) ? undefined : it.grace,
        ...("end" in it && { end: move(it.end) }),
      };
    });
  const cues = part.cues
    ?.map((cue) => ({ ...cue, at: move(cue.at), length: move(cue.at.add(cue.length)).sub(move(cue.at)) }))
    .filter(({ length }) => !length.isZero());
  return {
    ...part,
    instruments: history(part.instruments),
    staves: part.staves.map((staff) => ({
      ...staff,
      clefs: history(staff.clefs),
      keys: history(staff.keys),
      lines: staff.lines && history(staff.lines),
      metres: staff.metres && history(staff.metres),
    })),
    voices: voices.map(({ voice }) => voice),
    directions,
    harmonies: inside(part.harmonies),
    figures: inside(part.figures),
    cues,
  };
}

/** A grace after a note has the time at which that ends, and goes with it. */
function eventsWithin({ events }: Voice, { start, end }: Passage): readonly Event[] {
  const before = (time: Fraction): number =>
    countLeading(events, ({ at, grace }) => (grace === "after" ? at.le(time) : at.lt(time)));
  return events.slice(before(start), before(end));
}

/** A tie that leaves the excerpt is left hanging, and a slur that crosses its edge ends on the nearest note inside. */
function standAlone(events: readonly Event[], { start, end }: Passage): Event[] {
  const loose = looseEdges(events);
  const last = events.length - 1;
  const partners = (edge: SpanEdge["edge"], index: number): Mark[] =>
    loose.filter((it) => it.mark.edge !== edge && it.index !== index).map(({ mark }) => ({ ...mark, edge }));
  return events.map((event, index) => {
    const lone = ({ mark, index: own }: LooseEdge, other: Mark): boolean =>
      mark === other && own === index && index === (mark.edge === "start" ? last : 0);
    const marks = [
      ...(index === 0 ? partners("start", index) : []),
      ...event.marks.filter((mark) => !loose.some((edge) => lone(edge, mark))),
      ...(index === last ? partners("stop", index) : []),
    ];
    const leaves = ({ tie, pitch }: Note): boolean =>
      tie === "later"
        ? !events.slice(index + 1).some((later) => later.notes.some((note) => samePitch(note.pitch, pitch)))
        : tie === "next" && index === last && endOf(event).eq(end);
    const notes = event.notes.map((note): Note => (leaves(note) ? { ...note, tie: "let-ring" } : note));
    return { ...event, at: event.at.sub(start), notes, marks };
  });
}

interface LooseEdge {
  readonly index: number;
  readonly mark: SpanEdge;
}

/** The starts and stops whose partners are not among the events. */
function looseEdges(events: readonly Event[]): LooseEdge[] {
  const open = new Map<string, LooseEdge>();
  const unopened: LooseEdge[] = [];
  for (const [index, event] of events.entries()) {
    for (const mark of event.marks) {
      if (!("edge" in mark)) continue;
      const span = `${mark.kind} ${mark.id}`;
      if (mark.edge === "start") open.set(span, { index, mark });
      else if (!open.delete(span)) unopened.push({ index, mark });
    }
  }
  return [...unopened, ...open.values()];
}
