import type { Instrument } from "../../instruments/instrument.ts";
import { best, countLeading } from "../../model/collections.ts";
import type { Track } from "../read/sequence.ts";

interface Technique {
  readonly family: string;
  readonly on: string;
  readonly off: string;
}

const PIZZICATO = { family: "strings", on: "pizz.", off: "arco" };

/** General MIDI programs that are a way of playing an instrument of that family. */
export const TECHNIQUES: ReadonlyMap<number | undefined, Technique> = new Map([
  [32, PIZZICATO],
  [44, { family: "strings", on: "trem.", off: "ord." }],
  [45, PIZZICATO],
  [59, { family: "brass", on: "con sord.", off: "senza sord." }],
]);

/** The programs of electric keyboards and organs, the harmonica, guitars and basses, and of synthesisers and pipes. */
const BAND_PROGRAMS = [
  [2, 5],
  [16, 18],
  [22, 22],
  [24, 39],
  [50, 51],
  [54, 55],
  [62, 63],
  [75, 103],
] as const;

export function isOfABand({ base, program }: Instrument): boolean {
  return base === "drum-set" || BAND_PROGRAMS.some(([first, last]) => program >= first && program <= last);
}

export function isTechnique(program: number | undefined): boolean {
  return TECHNIQUES.has(program);
}

/** The program that says most about the instrument: of those that are no technique, the one most heard. */
export function chiefProgram(tracks: readonly Track[]): number | undefined {
  const heard = new Map<number, number>();
  for (const { notes, programs } of tracks) {
    const notesBefore = (tick = Infinity): number => countLeading(notes, (note) => note.tick < tick);
    programs.forEach(({ tick, value }, index) => {
      const count = notesBefore(programs[index + 1]?.tick) - notesBefore(tick);
      if (count > 0) heard.set(value, (heard.get(value) ?? 0) + count);
    });
  }
  const chosen = best(heard, ([program, notes]) => (isTechnique(program) ? 0 : notes))?.[0];
  return chosen ?? tracks[0]?.programs[0]?.value;
}
