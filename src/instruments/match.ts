import { sum } from "../model/collections.ts";
import { addIntervals, isWholeOctaves, octaves, type PitchClass } from "../model/pitch.ts";
import { type Clues, corroboration, nominations, type Readings, readClues, type Vote } from "./clues.ts";
import { crookInterval, parseKey, pitchOf } from "./crook.ts";
import type { Instrument } from "./instrument.ts";
import { Lexicon } from "./lexicon.ts";
import { mappedKey } from "./map.ts";
import type { NameReading } from "./name.ts";
import { defaultRegistry, type Registry } from "./registry.ts";
import { fold } from "./words.ts";

export type { Clues } from "./clues.ts";

export interface MatchOptions {
  readonly registry?: Registry;
  /** From a part's name to the key that it must have. */
  readonly map?: ReadonlyMap<string, string>;
}

export interface Match {
  /** With the crook that the clues name, or else its usual one. */
  readonly instrument: Instrument;
  /** False where the key was made from the name. */
  readonly known: boolean;
  /** The user chose it. */
  readonly mapped: boolean;
  /** A name or the user gave the crook. */
  readonly crookNamed: boolean;
  readonly name: NameReading;
  readonly reasons: readonly string[];
}

interface Nominee {
  readonly row: Instrument;
  readonly votes: readonly Vote[];
}

/** A lead that no neighbour can overturn. */
const CLEAR_LEAD = 16;
/** Of a key that is made from a name, which becomes a file's name. */
const LONGEST_KEY = 40;

/** The instruments of a score's parts, which are evidence for each other. */
export function matchParts(parts: readonly Clues[], { registry = defaultRegistry, map }: MatchOptions): Match[] {
  const lexicon = Lexicon.of(registry);
  const cases = parts.map((clues, index) => {
    const readings = readClues(clues, lexicon);
    return { clues, readings, key: mappedKey(map, clues.name, index), field: candidatesFor(clues, readings, registry) };
  });
  const settled = cases.map(({ key, field }) => (key ? registry.get(key) : clearWinner(field)));
  return cases.map(({ clues, readings, key, field }, index): Match => {
    const { name } = readings;
    if (key) return mapped(key, readings, registry);
    const [winner] = ranked(
      field.map(({ row, votes }) => ({ row, votes: [...votes, ...company(row, settled, index)] })),
    );
    settled[index] = winner?.row;
    if (!winner) return unmatched(clues, name, registry);
    const reasons = winner.votes.filter(([points, reason]) => points > 0 && reason).map(([, reason]) => reason);
    return {
      ...crooked(winner.row, readings, registry),
      known: true,
      mapped: false,
      name,
      reasons: [...new Set(reasons)],
    };
  });
}

function candidatesFor(clues: Clues, readings: Readings, registry: Registry): Nominee[] {
  const field = nominations(clues, readings, registry);
  return ranked([...field].map(([row, votes]) => ({ row, votes: [...votes, ...corroboration(row, clues, readings)] })));
}

function points({ votes }: Nominee): number {
  return sum(votes.map(([value]) => value));
}

function ranked(candidates: readonly Nominee[]): Nominee[] {
  return candidates.toSorted((a, b) => points(b) - points(a) || a.row.order - b.row.order);
}

function clearWinner([first, second]: readonly Nominee[]): Instrument | undefined {
  return first && (!second || points(first) - points(second) >= CLEAR_LEAD) ? first.row : undefined;
}

/** A part is likely to be of its neighbours' family, and to follow the one above it in score order. */
function company(row: Instrument, settled: readonly (Instrument | undefined)[], index: number): Vote[] {
  const above = settled[index - 1];
  const below = settled[index + 1];
  const follows = above?.family === row.family && above.order <= row.order;
  const leads = below?.family === row.family && row.order <= below.order;
  const inBand = row.key === "bass-guitar" && settled.some((other) => /guitar$|^drum-set$/.test(other?.base ?? ""));
  return [[(follows ? 12 : 0) + (leads ? 8 : 0) + (inBand ? 16 : 0), "the parts around it"]];
}

function mapped(key: string, readings: Readings, registry: Registry): Match {
  const instrument = registry.get(key);
  // "horn" leaves the crook to the part's name; "horn-in-d" settles it.
  const exact = key === instrument.base ? crooked(instrument, readings, registry) : { instrument, crookNamed: true };
  return { ...exact, known: true, mapped: true, name: readings.name, reasons: ["your mapping"] };
}

function unmatched(clues: Clues, name: NameReading, registry: Registry): Match {
  const match = { mapped: false, crookNamed: false, name };
  if (name.blank)
    return { ...match, instrument: registry.get("instrument"), known: true, reasons: ["nothing names it"] };
  const words = fold(clues.name).match(/[a-z]+/g) ?? [];
  const slug = words
    .filter((word) => !/^(i+|iv)$/.test(word))
    .join("-")
    .slice(0, LONGEST_KEY)
    .replace(/-$/, "");
  const { base } = parseKey(slug || "unknown");
  // Windows keeps some names for its devices.
  const taken = registry.find(base) || /^(con|prn|aux|nul|com|lpt|time-sig|parallel)$/.test(base);
  const instrument = registry.get(taken ? `${base}-part` : base);
  return { ...match, instrument, known: false, reasons: ["no instrument has such a name"] };
}

/** The row in the crook that the clues name. A tuba "in F" still reads at concert pitch. */
function crooked(row: Instrument, readings: Readings, registry: Registry): Pick<Match, "instrument" | "crookNamed"> {
  const takesCrook = !isWholeOctaves(row.transposition) || row.key === "piccolo";
  // A letter, alone or with a number, labels a track or a player: "H1" is the first horn, and not one in B natural.
  const texts = [readings.name, readings.instrumentName, readings.abbreviation].filter(
    ({ text, blank }) => !blank || /\b(in|en)\b/i.test(text),
  );
  const source = texts.find((reading) => reading.crook);
  const pitch: PitchClass | undefined = takesCrook ? (source?.crook ?? readings.soundCrook) : undefined;
  if (!pitch) return { instrument: registry.get(registry.keyFor(row.key, row.transposition)), crookNamed: false };
  const usual = pitchOf(row.transposition);
  const interval =
    usual.step === pitch.step && usual.alter === pitch.alter ? row.transposition : crookInterval(row, pitch);
  const lowered = source?.basso && row.base === "horn" && interval.semitones > -5;
  const key = registry.keyFor(row.key, addIntervals(interval, octaves(lowered ? -1 : 0)));
  return { instrument: registry.get(key), crookNamed: true };
}
