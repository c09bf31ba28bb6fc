import type { MidiEvent } from "midi-file";
import type { Fraction } from "../../model/fraction.ts";

export const TICKS_A_QUARTER = 480;
export const TICKS_A_WHOLE = 4 * TICKS_A_QUARTER;

type Untimed<Event> = Event extends MidiEvent ? Omit<Event, "deltaTime"> : never;

/** A MIDI event at its tick. */
export type Message = Untimed<MidiEvent> & { readonly tick: number };

export function ticks(time: Fraction): number {
  return Math.round((time.n * TICKS_A_WHOLE) / time.d);
}

/** midi-file writes one byte for each character, so it is given the text's UTF-8 bytes as characters. */
export function asByteString(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}

/** Messages of one tick keep their order, except that notes are released first. */
export function toTrack(messages: readonly Message[], end: number): MidiEvent[] {
  const rank = (message: Message): number => (message.type === "noteOff" ? 0 : 1);
  const sorted = messages.toSorted((a, b) => a.tick - b.tick || rank(a) - rank(b));
  sorted.push({ type: "endOfTrack", tick: Math.max(end, sorted.at(-1)?.tick ?? 0) });
  return sorted.map((message, index) => ({ ...message, deltaTime: message.tick - (sorted[index - 1]?.tick ?? 0) }));
}
