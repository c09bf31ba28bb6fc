import { type Event, endOf } from "../../model/event.ts";
import { type Fraction, ZERO } from "../../model/fraction.ts";
import type { Mark } from "../../model/marks.ts";
import type { Bar, Change, Part, Score, Voice } from "../../model/score.ts";
import { barEnd, eventsByBar, indexAt } from "../../model/time.ts";

/** Cuts single bars out of a score, each a well-formed score of its own. */
export class Excerpts {
  private readonly byBar = new Map<Voice, Event[][]>();

  constructor(private readonly score: Score) {}

  /** Those parts in that bar, with `changed` notes in `colour` and all others black. */
  cut(parts: readonly number[], index: number, changed: ReadonlySet<unknown>, colour: string): Score {
    const bar = this.score.bars[index]!;
    const tint = (event: Event): Event => ({
      ...event,
      notes: event.notes.map((note) => ({ ...note, colour: changed.has(note) ? colour : undefined })),
    });
    const cutPart = (part: Part): Part => {
      const voices = part.voices.map((voice) => {
        return { ...voice, events: voice.cue ? [] : standAlone(this.eventsOf(voice)[index]!.map(tint), bar) };
      });
      return { ...inBar(part, bar), voices: voices.filter((voice) => voice.events.length) };
    };
    const only = { ...bar, at: ZERO, number: "1", ending: bar.ending && { ...bar.ending, bars: 1 } };
    return { header: {}, bars: [only], groups: [], parts: parts.map((part) => cutPart(this.score.parts[part]!)) };
  }

  private eventsOf(voice: Voice): Event[][] {
    if (!this.byBar.has(voice)) this.byBar.set(voice, eventsByBar(this.score.bars, voice.events));
    return this.byBar.get(voice)!;
  }
}

function inBar(part: Part, bar: Bar): Omit<Part, "voices"> {
  const end = barEnd(bar);
  const move = (time: Fraction): Fraction => time.min(end).sub(bar.at).max(ZERO);
  const inside = <T extends { readonly at: Fraction }>(items: readonly T[]): T[] =>
    items.filter(({ at }) => at.ge(bar.at) && at.lt(end)).map((item) => ({ ...item, at: move(item.at) }));
  const history = <T>(changes: readonly Change<T>[]): Change<T>[] =>
    inside(changes.slice(Math.max(0, indexAt(changes, bar.at))).map((it) => ({ ...it, at: it.at.max(bar.at) })));
  const directions = part.directions
    .filter((it) => it.at.lt(end) && ("end" in it ? it.end.gt(bar.at) : it.at.ge(bar.at)))
    .map((it) => ({
      ...it,
      at: move(it.at),
      voice: undefined,
      grace: undefined,
      ...("end" in it && { end: move(it.end) }),
    }));
  return {
    name: "",
    instruments: history(part.instruments).map(({ at, value }) => ({
      at,
      value: { transposition: value.transposition },
    })),
    staves: part.staves.map((staff) => ({
      ...staff,
      clefs: history(staff.clefs),
      keys: history(staff.keys),
      lines: staff.lines && history(staff.lines),
    })),
    directions,
    harmonies: inside(part.harmonies),
    figures: inside(part.figures),
  };
}

/** A tie that leaves the bar is left hanging, and a slur that crosses a bar line ends on the nearest note inside. */
function standAlone(events: readonly Event[], bar: Bar): Event[] {
  const marks = events.map((event) => [...event.marks]);
  const open = new Map<string, readonly [number, Extract<Mark, { edge: string }>]>();
  const complete = (index: number, mark: Extract<Mark, { edge: string }>): void => {
    const other = mark.edge === "start" ? events.length - 1 : 0;
    const partner = { ...mark, edge: mark.edge === "start" ? "stop" : "start" } as const;
    if (other === index) marks[index] = marks[index]!.filter((it) => it !== mark);
    else marks[other] = other ? [...marks[other]!, partner] : [partner, ...marks[0]!];
  };
  for (const [index, event] of events.entries()) {
    for (const mark of event.marks) {
      if (!("edge" in mark)) continue;
      if (mark.edge === "start") open.set(`${mark.kind} ${mark.id}`, [index, mark]);
      else if (!open.delete(`${mark.kind} ${mark.id}`)) complete(index, mark);
    }
  }
  for (const [index, mark] of open.values()) complete(index, mark);
  return events.map((event, index) => {
    const leaves = index === events.length - 1 && endOf(event).eq(barEnd(bar));
    const notes = event.notes.map((note) => (leaves && note.tie ? { ...note, tie: "let-ring" as const } : note));
    return { ...event, at: event.at.sub(bar.at), notes, marks: marks[index]! };
  });
}
