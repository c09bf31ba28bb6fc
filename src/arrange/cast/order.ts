import type { Family, Instrument } from "../../instruments/instrument.ts";

/** What the order needs to know of a player's chair. */
interface Ranked {
  readonly match: {
    readonly instrument: Instrument;
    readonly name: { readonly solo: boolean; readonly numbers: readonly number[] };
  };
}

type BandSection = Family | "bass" | "drums";

/** A band's score, and a song's or a sonata's, from the top down. */
const BAND: readonly BandSection[] = [
  "voice",
  "woodwind",
  "brass",
  "strings",
  "plucked",
  "keyboard",
  "other",
  "bass",
  "drums",
  "percussion",
];
const BASSES = /^((acoustic|picked|fretless|slap|popped|synth|rubber)-bass|bass-(guitar|tablature))$/;
const STRING_SECTION = ["violin", "viola", "cello", "contrabass"];

/** Puts a sequencer's tracks in an orchestra's order or a band's. The players of one staff stay together. */
export function inScoreOrder<T extends Ranked>(chairs: readonly T[]): T[] {
  const instruments = chairs.map(({ match }) => match.instrument);
  const rhythmSection = instruments.some(({ base }) => base === "drum-set" || BASSES.test(base));
  const band = isBand(instruments);
  const place = ({ match }: T): number => (band ? BAND.indexOf(sectionOf(match.instrument, rhythmSection)) : 0);
  const rank = ({ match }: T): number => (match.name.solo ? 0 : (match.name.numbers[0] ?? 1));
  return chairs.toSorted(
    (a, b) => place(a) - place(b) || a.match.instrument.order - b.match.instrument.order || rank(a) - rank(b),
  );
}

/** A rhythm section; a piano with a few strings; or singers and their accompaniment, if that is no orchestra or wind band. */
function isBand(instruments: readonly Instrument[]): boolean {
  const has = (test: (instrument: Instrument) => boolean): boolean => instruments.some(test);
  const count = (family: Family): number => instruments.filter((instrument) => instrument.family === family).length;
  const strings = STRING_SECTION.filter((member) => has(({ base }) => base === member)).length;
  const timpani = has(({ base }) => base === "timpani");
  if (has(({ base }) => base === "drum-set") && has(({ base }) => BASSES.test(base) || base.endsWith("guitar"))) {
    return !(timpani && strings >= 3);
  }
  if (count("keyboard") + count("plucked") + count("voice") === 0) return false;
  const chamber = count("strings") === instruments.length - 1 && count("keyboard") === 1 && instruments.length <= 5;
  return chamber || (strings < 3 && !timpani && (count("percussion") === 0 || count("woodwind") + count("brass") < 5));
}

function sectionOf({ base, family }: Instrument, rhythmSection: boolean): BandSection {
  if (BASSES.test(base) || base === "continuo" || (base === "contrabass" && rhythmSection)) return "bass";
  if (family === "percussion") return base === "drum-set" ? "drums" : rhythmSection ? family : "plucked";
  return family;
}
