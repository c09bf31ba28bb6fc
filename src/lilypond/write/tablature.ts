import type { Instrument } from "../../instruments/registry.ts";
import type { Event } from "../../model/event.ts";
import { ZERO } from "../../model/fraction.ts";
import { midiKey, type Pitch, pitchAt } from "../../model/pitch.ts";
import type { Part, Staff, Voice } from "../../model/score.ts";
import { linesAt } from "../../model/time.ts";

import type { PartContext } from "./context.ts";

/** In steps from middle C. */
const GUITAR_STRINGS = [-12, -9, -6, -3, -1, 2].map((steps) => pitchAt(steps));
const BASS_STRINGS = [-19, -16, -13, -10].map((steps) => pitchAt(steps));

export function hasTabClef({ clefs }: Staff): boolean {
  return clefs.every(({ value }) => value.sign === "tab");
}

/**
 * The tuning of each staff that can be printed as tablature. LilyPond drops a note for which it has no string, and its
 * voices cannot cross to or from tablature.
 */
export function tablaturesOf({ staves, voices }: Part, instrument: Instrument): Map<number, readonly Pitch[]> {
  const tablatures = new Map<number, readonly Pitch[]>();
  for (const [index, staff] of staves.entries()) {
    if (!hasTabClef(staff)) continue;
    const bass = linesAt(staff, ZERO) === BASS_STRINGS.length;
    const guesses = [instrument.tuning, ...(bass ? [] : [GUITAR_STRINGS]), BASS_STRINGS];
    const fits = (strings: readonly Pitch[] | undefined): boolean =>
      voices.every((voice) =>
        voice.events.every((event) =>
          voice.staff === index ? event.staff === undefined && isPlayable(event, strings) : event.staff !== index,
        ),
      );
    const tuning = (staff.tuning ? [staff.tuning] : guesses).find((strings) => strings && fits(strings));
    if (tuning) tablatures.set(index, tuning);
  }
  return tablatures;
}

/** A note that names its string needs only reach it. The others need a string each. */
function isPlayable({ notes, marks }: Event, strings: readonly Pitch[] = []): boolean {
  const open = strings.map(midiKey);
  const rising = open.toSorted((a, b) => a - b);
  return notes.every(({ pitch, drum, marks: own = notes.length > 1 ? [] : marks }, rank) => {
    const named = own.find((mark) => mark.kind === "string");
    const lowest = Math.min((named && open.at(-named.number)) ?? Infinity, rising[rank] ?? Infinity);
    return !drum && midiKey(pitch) >= lowest;
  });
}

/** By itself LilyPond's tablature leaves rhythm, rests, dynamics and words to another staff. */
export function tablatureSettings(context: PartContext, { role }: Staff, voices: readonly Voice[]): string[] {
  const played = voices.flatMap(({ events }) => events.filter(({ notes }) => notes.length));
  const stemmed = played.filter(({ stem }) => stem !== "none");
  if (role === "alternate") return stemmed.some(({ stem, beam }) => stem || beam) ? ["\\tabFullNotation"] : [];
  for (const { at } of played.filter(isFingered)) context.warn("unsupported", at, "tablature prints no fingering");
  const rhythm = ["Stem", "Flag", "Beam", "Dots"].map((grob) => `\\omit TabStaff.${grob}`);
  return ["\\tabFullNotation", ...(stemmed.length ? [] : [rhythm.join(" ")])];
}

function isFingered(event: Event): boolean {
  return [event, ...event.notes].some(({ marks }) =>
    marks?.some(({ kind }) => kind === "fingering" || kind === "pluck"),
  );
}
