import { type Clef, parseClef } from "../model/clef.ts";
import { between, type Interval, MIDDLE_C, midiKey, type Pitch, parsePitch } from "../model/pitch.ts";

export const LANGUAGES = ["en", "it", "de", "fr"] as const;
/** In score order. */
export const FAMILIES = [
  "woodwind",
  "brass",
  "percussion",
  "plucked",
  "keyboard",
  "other",
  "voice",
  "strings",
] as const;
export const STAFF_KINDS = ["plain", "voice", "drum", "one-line", "tab", "keyboard"] as const;

export type Language = (typeof LANGUAGES)[number];
export type Family = (typeof FAMILIES)[number];
export type StaffKind = (typeof STAFF_KINDS)[number];

export interface Instrument {
  readonly key: string;
  /** The key of its row in the registry: `horn` for `horn-in-e-flat`. */
  readonly base: string;
  readonly names: Readonly<Record<Language, string>>;
  readonly abbreviations: Readonly<Record<Language, string>>;
  readonly aliases: readonly string[];
  /** The MusicXML sound id. */
  readonly sound?: string;
  /** The General MIDI program, counted from 0. */
  readonly program: number;
  /** It is the instrument that its program stands for. */
  readonly generalMidi?: boolean;
  /** The General MIDI percussion key of a single unpitched instrument. */
  readonly drum?: number;
  /** From written to sounding pitch. */
  readonly transposition: Interval;
  /** `BASE-in-PITCH` is the transposition that lies in the twelve semitones from this one up. */
  readonly lowestCrook: number;
  /** The sound ids of the usual crooks. An instrument that has them always says its pitch in its exact key. */
  readonly crooks?: Readonly<Record<string, string>>;
  /** In a score in C. */
  readonly clef: Clef;
  /** As the player reads it. */
  readonly transposedClef: Clef;
  /** The lowest and highest MIDI keys that it sounds. */
  readonly range: readonly [number, number];
  readonly family: Family;
  /** A lower number stands higher in the score. */
  readonly order: number;
  readonly staff: StaffKind;
  /** A keyboard's staves from the top down. Their files are named `KEY-SUFFIX`. */
  readonly staves?: readonly { readonly suffix: string; readonly clef: Clef }[];
  /** For tablature: the open strings from the lowest line up. */
  readonly tuning?: readonly Pitch[];
  /** By tradition it may be written without a key signature. */
  readonly keyless?: boolean;
}

/** An instrument as the data files hold it; `schema.ts` says what each field means. */
export interface InstrumentRow {
  readonly key: string;
  readonly names: Readonly<Partial<Record<Language, string>>> & { readonly en: string };
  readonly abbreviations?: Readonly<Partial<Record<Language, string>>>;
  readonly aliases?: readonly string[];
  readonly sound?: string;
  readonly program?: number;
  readonly generalMidi?: boolean;
  readonly drum?: number;
  readonly sounds?: string;
  readonly lowestCrook?: number;
  readonly crooks?: Readonly<Record<string, string>>;
  readonly clef?: string;
  readonly transposedClef?: string;
  readonly range?: readonly string[];
  readonly family?: Family;
  readonly after?: string;
  readonly staff?: StaffKind;
  readonly staves?: Readonly<Record<string, string>>;
  readonly tuning?: readonly string[];
  readonly keyless?: boolean;
}

const TWO_HANDS = { right: "treble", left: "bass" };
const STAFF_CLEFS: Partial<Record<StaffKind, string>> = { drum: "percussion", "one-line": "percussion", tab: "tab" };

/** Fills in what a valid row leaves out. */
export function fromRow(row: InstrumentRow, order: number): Instrument {
  const { key, names, abbreviations = {}, staff = "plain", sound, drum, crooks, keyless } = row;
  const transposition = between(MIDDLE_C, pitchNamed(row.sounds ?? "C4"));
  const clef = row.clef ?? STAFF_CLEFS[staff] ?? "treble";
  const [low = 0, high = 127] = row.range?.map((name) => midiKey(pitchNamed(name))) ?? [];
  const staves = Object.entries(row.staves ?? TWO_HANDS).map(([suffix, name]) => ({ suffix, clef: clefNamed(name) }));
  return {
    key,
    base: key,
    names: inEachLanguage((language) => names[language] ?? names.en),
    abbreviations: inEachLanguage((language) => abbreviations[language] ?? abbreviations.en ?? names.en),
    aliases: row.aliases ?? [],
    sound,
    program: row.program ?? 0,
    generalMidi: row.generalMidi,
    drum,
    transposition,
    lowestCrook: row.lowestCrook ?? transposition.semitones - 9,
    crooks,
    clef: clefNamed(clef),
    transposedClef: clefNamed(row.transposedClef ?? clef),
    range: [low, high],
    family: row.family ?? "other",
    order,
    staff,
    staves: staff === "keyboard" ? staves : undefined,
    tuning: row.tuning?.map(pitchNamed),
    keyless,
  };
}

// A row's names have passed its schema.
const pitchNamed = (name: string): Pitch => parsePitch(name)!;
const clefNamed = (name: string): Clef => parseClef(name)!;

export function inEachLanguage(text: (language: Language) => string): Record<Language, string> {
  return { en: text("en"), it: text("it"), de: text("de"), fr: text("fr") };
}

export function isUnpitched(instrument: Instrument): boolean {
  return instrument.staff === "drum" || instrument.staff === "one-line";
}
