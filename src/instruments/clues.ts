import { type Clef, sameClef } from "../model/clef.ts";
import { best } from "../model/collections.ts";
import { type Interval, isWholeOctaves, mod, type PitchClass } from "../model/pitch.ts";
import { type Instrument, isUnpitched } from "./instrument.ts";
import type { Lexicon } from "./lexicon.ts";
import { type NameReading, readName } from "./name.ts";
import { isEnsemble } from "./phrases.ts";
import type { Registry } from "./registry.ts";

/** All that a source tells of a part's instrument. */
export interface Clues {
  readonly name: string;
  /** The players' numbers, where they are printed apart from the name. */
  readonly numbers?: string;
  readonly abbreviation?: string;
  /** The name of the innermost named group around it. */
  readonly group?: string;
  readonly instrumentName?: string;
  readonly sound?: string;
  readonly program?: number;
  /** Only where the source states it. */
  readonly transposition?: Interval;
  readonly clef?: Clef;
  readonly staves?: number;
  /** The lowest and highest MIDI keys that it sounds. */
  readonly range?: readonly [number, number];
  readonly lyrics?: boolean;
  readonly unpitched?: boolean;
}

/** Points for or against an instrument, and the reason in a user's words. A part's exact name is worth 100. */
export type Vote = readonly [points: number, reason: string];

/** The clues, with their texts read. */
export interface Readings {
  readonly name: NameReading;
  readonly group: NameReading;
  readonly abbreviation: NameReading;
  readonly instrumentName: NameReading;
  readonly sound: NameReading;
  /** The crook that ends the sound id, as in "brass.trumpet.d". */
  readonly soundCrook?: PitchClass;
}

/** General MIDI programs for a whole section, and its members from the top down. */
const SECTIONS = [
  { programs: [44, 45, 48, 49, 50, 51], family: "strings", members: ["violin", "viola", "cello", "contrabass"] },
  { programs: [52, 53, 54], family: "voice", members: ["soprano", "alto", "tenor", "bass"] },
];
/** What a name most likely means, when it can mean several things. */
const STAPLES = new Set(
  `piccolo flute oboe english-horn clarinet bass-clarinet bassoon contrabassoon alto-saxophone horn trumpet trombone tuba
  timpani percussion guitar harp piano organ soprano alto tenor bass violin viola cello contrabass`.split(/\s+/),
);

export function readClues(clues: Clues, lexicon: Lexicon): Readings {
  const read = (text = ""): NameReading => readName(text, lexicon);
  const own = read(`${clues.name} ${clues.numbers ?? ""}`);
  const group = read(clues.group);
  // "1 2" under "Horns in F", or "Alto" under "Trombones", is half of a name.
  const whole = read(`${clues.group ?? ""} ${own.text}`);
  const sized = own.registerOnly && [...whole.instruments.keys()].some((row) => !group.instruments.has(row));
  const ensemble = [...group.instruments.keys()].some(isEnsemble);
  const completed = group.instruments.size > 0 && !ensemble && (own.blank || (sized && !group.registerOnly));
  const numbers = own.numbers.length || sized ? own.numbers : group.numbers;
  const soundName = clues.sound?.split(".").at(-1) ?? "";
  return {
    name: completed ? { ...whole, numbers, count: undefined, plural: false } : own,
    group,
    abbreviation: read(clues.abbreviation),
    instrumentName: read(clues.instrumentName),
    sound: read(soundName),
    soundCrook: /^[a-g](flat)?$/.test(soundName) ? read(`in ${soundName}`).crook : undefined,
  };
}

/** The instruments that some evidence puts forward. */
export function nominations(clues: Clues, readings: Readings, registry: Registry): Map<Instrument, Vote[]> {
  const texts = [readings.name, readings.instrumentName, readings.abbreviation];
  const sounds = clues.sound ? registry.instruments.filter((row) => soundPoints(row, clues, readings)) : [];
  const named = new Set([...texts.flatMap((text) => [...text.instruments.keys()]), ...sounds]);
  const field = new Map([...named].map((row) => [row, namingVotes(row, clues, readings)]));
  // A name that we do not know is not overruled by a piano's program, nor by the stand-in for a sound that we lack.
  const strange = !readings.name.blank && named.size === 0 && (!clues.program || Boolean(clues.sound));
  const usual = usualFor(clues);
  const byProgram = strange ? undefined : programInstrument(clues, registry);
  const byStaves = usual && registry.get(usual);
  if (byProgram) field.set(byProgram, [...(field.get(byProgram) ?? []), [4, ""]]);
  if (byStaves && !(strange && usual === "piano") && !field.has(byStaves)) field.set(byStaves, []);
  return field;
}

function namingVotes(row: Instrument, clues: Clues, readings: Readings): Vote[] {
  // "Continuo" is a task, and yields to any instrument that is named for it.
  const name = (readings.name.instruments.get(row) ?? 0) * (row.key === "continuo" ? 50 : 100);
  // A notation program fills these in from one choice, so they are one witness and not three.
  const settings: Vote[] = [
    [soundPoints(row, clues, readings), `the sound id ${clues.sound}`],
    [(readings.instrumentName.instruments.get(row) ?? 0) * 45, `the instrument name "${clues.instrumentName}"`],
    [(readings.abbreviation.instruments.get(row) ?? 0) * 40, `the abbreviation "${clues.abbreviation}"`],
  ];
  const chief = best(settings, ([points]) => points);
  return [
    [name, `the name "${readings.name.text}"`],
    ...settings.map((vote): Vote => (vote === chief ? vote : [vote[0] / 10, vote[1]])),
  ];
}

/** The evidence that decides between instruments that were put forward. */
export function corroboration(row: Instrument, clues: Clues, readings: Readings): Vote[] {
  const { lyrics, unpitched, staves = 1, clef } = clues;
  const inGroup = [...readings.group.instruments.keys()].some((member) => member.family === row.family);
  const votes: Vote[] = [
    [programPoints(row, clues), `General MIDI program ${(clues.program ?? 0) + 1}`],
    [clues.sound && row.sound?.startsWith(`${clues.sound}.`) ? 20 : 0, `the sound id ${clues.sound}`],
    [inGroup ? 20 : 0, `the group "${clues.group}"`],
    [transpositionPoints(row, clues, readings.name), "its transposition"],
    [clef ? clefPoints(row, clef) : 0, "its clef"],
    [-Math.min(16, 2 * outside(row, clues)), "its range"],
    [row.family === "voice" && lyrics !== undefined ? (lyrics ? 40 : -6) : 0, "its lyrics"],
    [isUnpitched(row) ? (unpitched ? 10 : -15) : unpitched ? -70 : 0, "its unpitched notes"],
    [row.staff === "keyboard" && staves > 1 ? 10 : 0, `its ${staves} staves`],
    [staves > 2 && row.staves?.length === staves ? 40 : 0, "its pedal staff"],
    [(STAPLES.has(row.key) ? 5 : 0) + (row.generalMidi ? 1 : 0), ""],
  ];
  return votes.filter(([points]) => points !== 0);
}

/** The instrument that a part's staves and notes alone suggest. */
function usualFor({ unpitched, lyrics, clef, staves = 1 }: Clues): string | undefined {
  if (unpitched) return "percussion";
  if (clef?.sign === "tab") return "guitar-tablature";
  return staves > 1 ? "piano" : lyrics ? "voice" : undefined;
}

function soundPoints(row: Instrument, { sound }: Clues, readings: Readings): number {
  if (!sound || !row.sound) return 0;
  if (row.sound === sound || Object.values(row.crooks ?? {}).includes(sound)) return 45;
  if (sound.startsWith(`${row.sound}.`)) return 35;
  const named = (readings.sound.instruments.get(row) ?? 0) > 0.8;
  return named && row.sound.split(".")[0] === sound.split(".")[0] ? 35 : 0;
}

/** What the program stands for; in a section, the member whose range suits the part. */
function programInstrument({ program, range, unpitched }: Clues, registry: Registry): Instrument | undefined {
  if (program === undefined || unpitched) return undefined;
  const section = SECTIONS.find(({ programs }) => programs.includes(program));
  const members = (section?.members ?? []).map((key) => registry.get(key));
  const middle = ([low, high]: readonly [number, number]): number => low + high;
  const able = members.filter((row) => outside(row, { range }) === 0);
  const nearest =
    range && best(able, (row) => (row.family === "voice" ? -Math.abs(middle(row.range) - middle(range)) : 0));
  return nearest ?? registry.instruments.find((row) => row.generalMidi && row.program === program);
}

function programPoints(row: Instrument, { program, unpitched }: Clues): number {
  if (program === undefined || unpitched || isUnpitched(row)) return 0;
  // The first program is also what an exporter writes when it knows nothing.
  if (program === 0) return row.program === 0 ? 4 : 0;
  const inSection = SECTIONS.some(({ programs, family }) => programs.includes(program) && family === row.family);
  return row.program === program || inSection ? 18 : row.program >> 3 === program >> 3 ? 12 : 0;
}

function transpositionPoints(row: Instrument, { transposition }: Clues, name: NameReading): number {
  const crooked = Boolean(row.crooks) || row.family === "brass";
  if (!transposition || transposition.semitones === 0) return name.crook && name.crook.alter < 0 && crooked ? 12 : 0;
  const difference = transposition.semitones - row.transposition.semitones;
  if (difference === 0) return 14;
  if (isWholeOctaves(transposition)) return 0;
  return crooked || mod(difference, 12) === 0 ? 6 : -10;
}

function clefPoints(row: Instrument, clef: Clef): number {
  if (!sameClef(row.clef, clef) && !sameClef(row.transposedClef, clef)) return 0;
  return clef.sign === "C" || clef.sign === "tab" ? 12 : 5;
}

/** By how many semitones the part passes the instrument's range. */
function outside(row: Instrument, { range }: Pick<Clues, "range">): number {
  return range ? Math.max(0, row.range[0] - range[0]) + Math.max(0, range[1] - row.range[1]) : 0;
}
