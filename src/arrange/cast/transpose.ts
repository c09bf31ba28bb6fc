import { type Instrument, isUnpitched } from "../../instruments/instrument.ts";
import type { Report } from "../../model/diagnostic.ts";
import type { Event } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import { respelling, transposeKey } from "../../model/key.ts";
import { topStaff } from "../../model/outset.ts";
import { type Interval, invert, isUnison, midiKey, transpose, transposeClass } from "../../model/pitch.ts";
import type { Bar, Part } from "../../model/score.ts";
import { barAt, fromStart, inForce } from "../../model/time.ts";

/** Gives music at sounding pitch to an instrument. It sounds as before, in keys that the player can read. */
export function handTo(part: Part, instrument: Instrument, bars: readonly Bar[], report: Report): Part {
  const { key, transposition } = instrument;
  warnOfRange(part, instrument, bars, report);
  const shifts = topStaff(part).keys.map(({ at, value }) => ({
    at,
    value: respelling(transposeKey(value, invert(transposition))),
  }));
  const readable = shifts.every(({ value }) => isUnison(value))
    ? part
    : transposePart(part, (at) => inForce(shifts, at));
  return { ...readable, instruments: fromStart({ transposition, key }) };
}

/** Moves the notes, keys and chord symbols by the interval for their time. */
export function transposePart(part: Part, by: (time: Fraction) => Interval): Part {
  return {
    ...part,
    staves: part.staves.map((staff) => ({
      ...staff,
      keys: staff.keys.map(({ at, value }) => ({ at, value: transposeKey(value, by(at)) })),
    })),
    voices: part.voices.map((voice) => ({
      ...voice,
      events: voice.events.map((event) => transposeEvent(event, by(event.at))),
    })),
    harmonies: part.harmonies.map(({ bass, ...chord }) => ({
      ...chord,
      root: transposeClass(chord.root, by(chord.at)),
      ...(bass && { bass: transposeClass(bass, by(chord.at)) }),
    })),
  };
}

function transposeEvent(event: Event, by: Interval): Event {
  return {
    ...event,
    notes: event.notes.map((note) => (note.drum ? note : { ...note, pitch: transpose(note.pitch, by) })),
  };
}

function warnOfRange(part: Part, instrument: Instrument, bars: readonly Bar[], report: Report): void {
  if (isUnpitched(instrument)) return;
  const [low, high] = instrument.range;
  const beyond = { below: [] as Event[], above: [] as Event[] };
  for (const { events } of part.voices.filter(({ cue }) => !cue)) {
    events.forEach((event) => {
      if (event.silent) return;
      event.notes.forEach(({ drum, pitch }) => {
        const key = midiKey(pitch);
        if (!drum && (key < low || key > high)) beyond[key < low ? "below" : "above"].push(event);
      });
    });
  }
  const name = instrument.names.en;
  for (const [side, found] of Object.entries(beyond)) {
    const message = `a note lies ${side} the range of the ${name}; it is kept`;
    const remedy = { goal: "If the instrument is wrong", option: "map" };
    for (const bar of new Set(found.map((event) => barAt(bars, event.at).number))) {
      report({ code: "out-of-range", message, part: part.name || name, bar, remedy });
    }
  }
}
