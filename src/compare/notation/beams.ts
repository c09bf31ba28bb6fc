import { flagsOf, isFlagged } from "../../model/beams.ts";
import { neighbours } from "../../model/collections.ts";
import type { Event } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import { counted } from "../../model/text.ts";

/** How a note is beamed. Beams are compared link by link, which holds whichever voices carry them. */
export interface Beaming {
  /** How long it is until the voice's next note, which a beam could reach. */
  readonly reach?: Fraction;
  /** How many beams run on to that note. */
  readonly beams: number;
  /** Fewer than both notes have. */
  readonly broken: boolean;
  readonly feather?: Event["feather"];
  /** Its beam begins on a rest before it, or ends on one after it. */
  readonly overRest: boolean;
}

/** For the notes of a voice whose beaming is stated and seen. The others are the engraver's, and agree with any. */
export function beamingsOf(events: readonly Event[]): Map<Event, Beaming> {
  const beamings = new Map<Event, Beaming>();
  if (!events.some(({ beam }) => beam)) return beamings;
  for (const line of [events.filter(({ grace }) => !grace), events.filter(({ grace }) => grace)]) {
    const notes = [...line.entries()].filter(([, event]) => event.notes.length);
    const next = new Map(neighbours(notes).map(([[index], following]) => [index, following]));
    let previous = -1;
    for (const [index, event] of notes) {
      const [end = line.length, following] = next.get(index) ?? [];
      const leadIn = line.slice(previous + 1, index).find(({ beam }) => beam === "begin");
      const passed = line.slice(index, end);
      previous = index;
      if (!event.beam || event.hidden) continue;
      const joined = following && passed.every(({ beam }) => beam === "begin" || beam === "continue");
      const full = following ? Math.max(1, Math.min(flagsOf(event.value), flagsOf(following.value))) : 0;
      const beams = joined ? Math.min(full, event.beamsAfter ?? full) : 0;
      const comparable = following && (joined || isFlagged(following));
      beamings.set(event, {
        reach: comparable ? following.at.sub(event.at) : undefined,
        beams,
        broken: beams > 0 && beams < full,
        feather: (leadIn ?? event).feather,
        overRest: leadIn !== undefined || passed.slice(1).some(({ beam }) => beam === "end"),
      });
    }
  }
  return beamings;
}

/** What befell a note's beam. Without `sameRests`, those under the beam are passed over. */
export function beamChanges(a: Beaming | undefined, b: Beaming | undefined, sameRests: boolean): string[] {
  if (!a || !b) return [];
  const sameLink = a.reach && b.reach && a.reach.eq(b.reach);
  return [
    sameLink && linkChange(a, b),
    a.feather !== b.feather && `the beam's feathering changed from ${a.feather ?? "none"} to ${b.feather ?? "none"}`,
    sameRests && a.overRest !== b.overRest && `the beam ${b.overRest ? "now" : "no longer"} reaches over a rest`,
  ].filter((message) => typeof message === "string");
}

function linkChange(a: Beaming, b: Beaming): string | false {
  if (!a.beams !== !b.beams) return `the beam to the next note was ${b.beams ? "added" : "removed"}`;
  const differ = (a.broken || b.broken) && a.beams !== b.beams;
  return differ && `${counted(b.beams, "beam")} to the next note, in place of ${a.beams}`;
}
