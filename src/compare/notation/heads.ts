import { groupBy } from "../../model/collections.ts";
import type { Event, Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Mark } from "../../model/marks.ts";
import { type Pitch, transpose } from "../../model/pitch.ts";
import type { Part, Voice } from "../../model/score.ts";
import { eventsByBar, toWritten } from "../../model/time.ts";
import { valueLength } from "../../model/value.ts";
import type { Side, Spot } from "../difference.ts";
import type { Timeline } from "../timeline.ts";
import { type Fact, identity, type Placed } from "./facts.ts";
import { eventFacts, noteFacts } from "./note-facts.ts";

/** A note apart from its voice and chord, which are encoding, with all that is attached to it. */
export interface Head {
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
}

export interface Played {
  readonly heads: Head[];
  /** Rests are what notes leave free, but they may carry marks. */
  readonly onRests: Placed[];
}

/** A part's notes in the bars that both scores have. Cue notes are another player's. */
export function headsOf(part: Part, side: Side, timeline: Timeline): Played {
  const played: Played = { heads: [], onRests: [] };
  for (const voice of part.voices) if (!voice.cue) addVoice(played, part, voice, side, timeline);
  return played;
}

function addVoice({ heads, onRests }: Played, part: Part, voice: Voice, side: Side, timeline: Timeline): void {
  const bars = timeline.bars[side];
  const stops = stopsOf(voice);
  let position = 0;
  for (const [bar, events] of eventsByBar(bars, voice.events).entries()) {
    let rank = 0;
    for (const [index, event] of events.entries()) {
      const next = voice.events[++position];
      const spot = timeline.spot(side, event.at, bar);
      rank = !event.grace ? 0 : events[index - 1]?.at.eq(event.at) ? rank + 1 : 1;
      if (!spot) continue;
      const shared = eventFacts(event, (mark) => timeline.share(side, stops.get(event)?.get(mark) ?? event.at));
      if (!event.notes.length) onRests.push(...shared.map((fact) => ({ ...fact, spot })));
      const grace = rank > 0;
      const onset = `${spot.row} ${spot.offset} ${rank}`;
      const length = grace ? valueLength(event.value) : event.length;
      for (const note of event.notes) {
        const written = note.drum ? note.pitch : transpose(note.pitch, toWritten(part, event.at));
        const own = noteFacts(note, next, bars[bar]!);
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

export function pitchKey({ pitch, note }: Head): string {
  return note.drum ? `line ${pitch.step} ${pitch.octave}` : `${pitch.step} ${pitch.alter} ${pitch.octave}`;
}

export function distinct<T extends Fact>(facts: readonly T[], keyOf: (fact: T) => string = identity): T[] {
  return [...new Map(facts.map((fact) => [keyOf(fact), fact])).values()];
}

/** Players as one staff shows them: a unison is one note, and a mark stands once for all who play then. */
export function onOneStaff(heads: readonly Head[]): Head[] {
  return [...groupBy(heads, (head) => head.onset).values()].flatMap((chord) => {
    const shared = distinct(chord.flatMap((head) => head.shared));
    const unisons = groupBy(chord, (head) => `${pitchKey(head)} ${head.length}`).values();
    return [...unisons].map((unison) => ({ ...unison[0]!, shared, own: distinct(unison.flatMap((head) => head.own)) }));
  });
}
