import type { Event } from "./event.ts";
import type { NoteValue } from "./value.ts";

/** How many flags or beams a value has. */
export function flagsOf({ log }: NoteValue): number {
  return Math.max(0, log - 2);
}

/** Whether a note has a flag unless it is beamed. */
export function isFlagged({ notes, value, tremolo }: Event): boolean {
  return notes.length > 0 && flagsOf(value) > 0 && !tremolo?.pair;
}

/** The events under each beam of a voice. Where a beam has lost an end, as by a cut, what is left of it counts. */
export function beamGroups(events: readonly Event[]): Event[][] {
  const groups: Event[][] = [];
  let main: Event[] | undefined;
  let graces: Event[] | undefined;
  for (const event of events) {
    let open = event.grace ? graces : main;
    const beamed = event.beam !== undefined && event.beam !== "flag";
    if (beamed && (!open || event.beam === "begin")) {
      open = [];
      groups.push(open);
    }
    if (beamed) open?.push(event);
    if (!beamed || event.beam === "end") open = undefined;
    if (!event.grace) main = open;
    graces = event.grace ? open : undefined;
  }
  return groups.filter((group) => group.length > 1 && group.some(({ notes }) => notes.length));
}

/** The event, left to the engraver's beaming. */
export function unbeamed(event: Event): Event {
  if (!event.beam) return event;
  const { beam, beamsAfter, feather, ...rest } = event;
  return rest;
}

/** Gives every beam its two ends again, after a voice was cut or pieced together. A note left alone gets a flag. */
export function mendBeams(events: readonly Event[]): Event[] {
  const places = new Map<Event, Event["beam"]>();
  for (const group of beamGroups(events)) {
    for (const [index, event] of group.entries()) {
      places.set(event, index === 0 ? "begin" : index === group.length - 1 ? "end" : "continue");
    }
  }
  return events.map((event) => {
    const beam = places.get(event) ?? (event.beam && isFlagged(event) ? "flag" : undefined);
    if (beam === event.beam) return event;
    const beamsAfter = beam === "begin" ? event.beamsAfter : undefined;
    return { ...unbeamed(event), ...(beam && { beam }), ...(beamsAfter && { beamsAfter }) };
  });
}
