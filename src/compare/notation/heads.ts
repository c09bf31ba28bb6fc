import { groupBy, zip } from "../../model/collections.ts";
import type { Event, Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Mark } from "../../model/marks.ts";
import { type Pitch, transpose } from "../../model/pitch.ts";
import type { Part, Voice } from "../../model/score.ts";
import { eventsByBar, toWritten } from "../../model/time.ts";
import { valueLength } from "../../model/value.ts";
import type { Side, Spot } from "../difference.ts";
import type { Timeline } from "../timeline.ts";
import { type Beaming, beamingsOf } from "./beams.ts";
import { type Fact, identity, type PlacedFact } from "./facts.ts";
import { eventFacts, extenderFact, noteFacts } from "./note-facts.ts";

/** A note apart from its voice and chord, which are encoding, with all that is attached to it. */
export interface ComparedNote {
  readonly spot: Required<Spot>;
  /** The spot as text, with a grace note's place in its group. */
  readonly onset: string;
  readonly grace: boolean;
  /** Heard and not printed, like a roll that is written out for playback. */
  readonly hidden: boolean;
  /** A grace note's is that of its value. */
  readonly length: Fraction;
  /** Sounding. */
  readonly pitch: Pitch;
  readonly written: Pitch;
  readonly note: Note;
  /** What its whole chord has, and what it has alone. */
  readonly shared: readonly Fact[];
  readonly own: readonly Fact[];
  readonly beaming?: Beaming;
  readonly event: Event;
  readonly voice: Voice;
}

export interface PartHeads {
  readonly heads: ComparedNote[];
  /** Rests are what notes leave free, but they may carry marks. */
  readonly onRests: PlacedFact[];
}

/** A part's notes in the bars that both scores have. Cue notes are another player's. */
export function headsOf(part: Part, side: Side, timeline: Timeline): PartHeads {
  const played: PartHeads = { heads: [], onRests: [] };
  for (const voice of part.voices) if (!voice.cue) addVoice(played, part, voice, side, timeline);
  return played;
}

function addVoice({ heads, onRests }: PartHeads, part: Part, voice: Voice, side: Side, timeline: Timeline): void {
  const bars = timeline.bars[side];
  const stops = stopsOf(voice);
  let position = 0;
  const beamings = beamingsOf(voice.events);
  const extenders = extendersOf(voice);
  for (const [barIndex, [bar, events]] of zip(bars, eventsByBar(bars, voice.events)).entries()) {
    let rank = 0;
    for (const [index, event] of events.entries()) {
      const next = voice.events[++position];
      const spot = timeline.spot(side, event.at, barIndex);
      rank = !event.grace ? 0 : events[index - 1]?.at.eq(event.at) ? rank + 1 : 1;
      if (!spot) continue;
      const shared = eventFacts(event, (mark) => timeline.share(side, stops.get(event)?.get(mark) ?? event.at));
      for (const { verse, end } of extenders.get(event) ?? [])
        shared.push(extenderFact(verse, timeline.share(side, end)));
      if (!event.notes.length) onRests.push(...shared.map((fact) => ({ ...fact, spot })));
      const grace = rank > 0;
      const onset = `${spot.row} ${spot.offset} ${rank}`;
      const length = grace ? valueLength(event.value) : event.length;
      for (const note of event.notes) {
        const written = note.drum ? note.pitch : transpose(note.pitch, toWritten(part, event.at));
        const own = noteFacts(note, next, bar);
        heads.push({
          spot,
          onset,
          grace,
          hidden: Boolean(event.hidden),
          length,
          pitch: note.pitch,
          written,
          note,
          shared,
          own,
          beaming: beamings.get(event),
          event,
          voice,
        });
      }
    }
  }
}

/** When each slur or line stops, by the event and the mark that start it. */
function stopsOf({ events }: Voice): Map<Event, Map<Mark, Fraction>> {
  const stops = new Map<Event, Map<Mark, Fraction>>();
  const open = new Map<string, readonly [Event, Mark]>();
  for (const event of events) {
    for (const mark of event.marks) {
      if (!("edge" in mark)) continue;
      const span = `${mark.kind} ${mark.id}`;
      const start = open.get(`${mark.kind} ${mark.id}`);
      if (mark.edge === "start") open.set(span, [event, mark]);
      else if (start) stops.set(start[0], (stops.get(start[0]) ?? new Map()).set(start[1], event.at));
    }
  }
  return stops;
}

/** The extenders that begin on each event, and when the last note under each begins. One under no further note is none. */
function extendersOf({ events }: Voice): Map<Event, { verse: number; end: Fraction }[]> {
  const extenders = new Map<Event, { verse: number; end: Fraction }[]>();
  const open = new Map<number, Event>();
  const reach = new Map<number, { verse: number; end: Fraction }>();
  for (const event of events) {
    if (!event.notes.length) open.clear();
    for (const { verse, extend } of event.lyrics ?? []) {
      reach.delete(verse);
      if (extend) open.set(verse, event);
      else open.delete(verse);
    }
    for (const [verse, start] of open) {
      if (start === event || event.grace) continue;
      const extender = reach.get(verse) ?? { verse, end: event.at };
      if (!reach.has(verse)) extenders.set(start, [...(extenders.get(start) ?? []), extender]);
      reach.set(verse, Object.assign(extender, { end: event.at }));
    }
    for (const verse of event.extenderEnds ?? []) open.delete(verse);
  }
  return extenders;
}

export function pitchKey({ pitch, note }: ComparedNote): string {
  return note.drum ? `line ${pitch.step} ${pitch.octave}` : `${pitch.step} ${pitch.alter} ${pitch.octave}`;
}

export function distinct<T extends Fact>(facts: readonly T[], keyOf: (fact: T) => string = identity): T[] {
  return [...new Map(facts.map((fact) => [keyOf(fact), fact])).values()];
}

/** Players as one staff shows them: a unison is one note, and a mark stands once for all who play then. */
export function onOneStaff(heads: readonly ComparedNote[]): ComparedNote[] {
  return [...groupBy(heads, (head) => head.onset).values()].flatMap((chord) => {
    const shared = distinct(chord.flatMap((head) => head.shared));
    const unisons = groupBy(chord, (head) => `${pitchKey(head)} ${head.length}`).values();
    return [...unisons].map((unison) => ({ ...unison[0], shared, own: distinct(unison.flatMap((head) => head.own)) }));
  });
}
