import { type NonEmpty, runs, zip } from "../../../model/collections.ts";
import { classAtFifths, midiKey, mod, type Pitch } from "../../../model/pitch.ts";
import type { KeySignature } from "../../read/sequence.ts";
import { byOnset, concatenated, lastBy, lastEnd, meanOf, type PlacedNote } from "../notes.ts";
import { bestPath, type Choice } from "../path.ts";
import { type KeyChange, surprise } from "./keys.ts";

/** A pitch class that begins at a time, in however many parts and octaves. */
interface SoundedClass {
  readonly at: number;
  readonly end: number;
  readonly pitchClass: number;
  readonly notes: readonly PlacedNote[];
  readonly signature: number;
  /** Above zero where its notes mostly go on up by a semitone, below where they go down. */
  readonly lean: number;
  /** The middle of the local key's names. */
  centre: number;
  name: number;
}

/** Names are places on the line of fifths, where D is 2: the middle of the white keys. */
const D = 2;
const REGIONS = Array.from({ length: 34 }, (_, index) => ({ fifths: (index >> 1) - 8, minor: index % 2 === 1 }));
/** The local key is judged on so many tones at a time. */
const HANDFUL = 6;
/** How many tones before and after a tone vote on its name. */
const WINDOW = { before: 15, after: 42 };
const BALLOTS = 2;
/** A scale's names lie within so many fifths of its middle. */
const AT_HOME = 3;
/** A minor key's names lie so many fifths sharper than its signature's, for its leading note. */
const MINOR_CENTRE = 1.5;
/** What a local key costs for each tone: a fifth from the signature, and a fifth beyond the usual signatures. */
const STRANGE = { fromSignature: 0.02, remote: 0.3 };
/** What a change of local key costs: in itself, for each fifth, and in fifths for an enharmonic one. */
const MODULATION = { any: 3, fifth: 1.1, enharmonic: 8 };
/** A local key that costs this much more than a handful's best is not tried there. */
const HOPELESS = 9;
/** A chord's other notes pull by their distance in fifths, up to this. */
const STRONGEST_PULL = 3;
const WEIGHTS = { votes: 1.5, lean: 0.9, chord: 0.1, region: 0.15, signature: 0.07, plainness: 0.05 };

/**
 * Meredith's ps13: each note near a given one is taken for a possible tonic, and votes for the name that the note
 * has in that tonic's harmonic chromatic scale. Here the local key first names those tonics, and the note's
 * chord and its step to the next note count beside the votes.
 */
export function spell(lines: readonly (readonly PlacedNote[])[], keys: NonEmpty<KeyChange>): void {
  const tones = tonesOf(lines, keys);
  const handfuls = Array.from({ length: Math.ceil(tones.length / HANDFUL) }, (_, index) =>
    tones.slice(HANDFUL * index, HANDFUL * (index + 1)),
  );
  for (const [handful, { fifths, minor }] of zip(handfuls, regionsOf(handfuls))) {
    for (const tone of handful) {
      tone.centre = fifths + D + (minor ? MINOR_CENTRE : 0);
      tone.name = nameFrom(tone.pitchClass, Math.round(tone.centre - 5.5));
    }
  }
  for (let ballot = 0; ballot < BALLOTS; ballot++) {
    const names = tones.map(elect);
    tones.forEach((tone, index) => {
      tone.name = names[index] ?? tone.name;
    });
  }
  const known = new Map<number, Pitch>();
  tones.forEach(({ notes, name }) => {
    notes.forEach((note) => {
      note.pitch = known.get(128 * name + note.key);
      if (note.pitch) return;
      note.pitch = pitchOf(note.key, name);
      known.set(128 * name + note.key, note.pitch);
    });
  });
}

/** The name that a pitch class has among the twelve from `lowest` up. */
function nameFrom(pitchClass: number, lowest: number): number {
  return lowest + mod(7 * pitchClass - lowest, 12);
}

function pitchOf(key: number, name: number): Pitch {
  const { step, alter } = classAtFifths(name);
  return { step, alter, octave: 4 + Math.round((key - midiKey({ step, alter, octave: 4 })) / 12) };
}

function tonesOf(lines: readonly (readonly PlacedNote[])[], keys: NonEmpty<KeyChange>): SoundedClass[] {
  const leans = new Map<PlacedNote, number>();
  for (const line of lines) addLeans(line, leans);
  const sorted = concatenated(lines).sort((a, b) => a.at - b.at || (a.key % 12) - (b.key % 12));
  return runs(sorted, (a, b) => a.at === b.at && a.key % 12 === b.key % 12).map((notes) => {
    const { at, key } = notes[0];
    const signature = (keys[Math.max(0, lastBy(keys, at))] ?? keys[0]).fifths;
    const lean = meanOf(notes, (note) => leans.get(note) ?? 0);
    return { at, end: lastEnd(notes), pitchClass: key % 12, notes, signature, lean, centre: Number.NaN, name: 0 };
  });
}

/** 1 for a note whose line goes on a semitone up, −1 for one down, looking past repetitions. */
function addLeans(line: readonly PlacedNote[], leans: Map<PlacedNote, number>): void {
  const notes = line.toSorted(byOnset);
  // The next chord is the notes from `next` up to `after`.
  for (let index = notes.length - 1, next = notes.length, after = next; index >= 0; index--) {
    const note = notes[index]!;
    let lean = 0;
    for (let place = next; place < after; place++) {
      const step = notes[place]!.key - note.key;
      if (step === 1 || step === -1) lean += step;
      if (step !== 0) continue;
      lean = leans.get(notes[place]!) ?? 0;
      break;
    }
    if (lean) leans.set(note, lean);
    if (index === 0 || notes[index - 1]!.at === note.at) continue;
    after = next;
    next = index;
  }
}

/** The keys through which the music passes. Of two that sound alike, the one nearer to its neighbours is taken. */
function regionsOf(handfuls: readonly (readonly SoundedClass[])[]): KeySignature[] {
  const opening = handfuls[0]?.[0]?.signature ?? 0;
  // Music repeats itself, and so do its handfuls of pitch classes.
  const known = new Map<number, Choice<KeySignature>[]>();
  return bestPath(
    handfuls,
    (handful) => {
      const signature = handful[0]?.signature ?? opening;
      // A digit for the count of each pitch class.
      const id = handful.reduce(
        (digits, { pitchClass }) => digits + (HANDFUL + 1) ** pitchClass,
        signature * (HANDFUL + 1) ** 12,
      );
      const choices = known.get(id) ?? likelyRegions(handful.map(({ pitchClass }) => pitchClass).sort(), signature);
      known.set(id, choices);
      return choices;
    },
    (from, to) => {
      if (from === to) return 0;
      const distance = Math.abs((from?.fifths ?? opening) - to.fifths);
      // An enharmonic change is a leap of twelve fifths that nobody hears.
      return MODULATION.any + MODULATION.fifth * Math.min(distance, MODULATION.enharmonic + Math.abs(distance - 12));
    },
  );
}

function likelyRegions(classes: readonly number[], signature: number): Choice<KeySignature>[] {
  const furthest = Math.max(5, Math.abs(signature)) + 0.5;
  let least = Infinity;
  const choices = REGIONS.map((state) => {
    const tooRemote = Math.max(0, Math.abs(state.fifths + (state.minor ? 0.5 : 0)) - furthest);
    let cost =
      classes.length * (STRANGE.fromSignature * Math.abs(state.fifths - signature) + STRANGE.remote * tooRemote);
    for (let index = 0; index < classes.length; index++) cost += surprise(classes[index]!, state);
    least = Math.min(least, cost);
    return { state, cost };
  });
  return choices.filter(({ cost }) => cost <= least + HOPELESS);
}

/** Chooses between a tone's flatter name and its sharper one. */
function elect(tone: SoundedClass, index: number, tones: readonly SoundedClass[]): number {
  const { at, pitchClass, signature, lean, centre } = tone;
  // A note of the signature's scale that is at home in the local key too has no rival.
  if (Math.abs(tone.name - centre) <= AT_HOME && Math.abs(tone.name - signature - D) <= AT_HOME) return tone.name;
  const between = nameFrom(pitchClass, Math.ceil(centre) - 12) + 6;
  let lead = 0;
  let voters = 0;
  let chord = 0;
  let mates = 0;
  const end = Math.min(tones.length, index + WINDOW.after);
  for (let place = Math.max(0, index - WINDOW.before); place < end; place++) {
    const other = tones[place]!;
    if (other.pitchClass === pitchClass) continue;
    // A harmonic chromatic scale runs from five fifths below its tonic to six above.
    lead += other.name >= between ? 1 : -1;
    voters++;
    if (other.at > at || other.end <= at) continue;
    chord += Math.max(-STRONGEST_PULL, Math.min(STRONGEST_PULL, other.name - between));
    mates++;
  }
  const sharpness =
    (WEIGHTS.votes * lead) / (voters || 1) +
    WEIGHTS.lean * lean +
    (WEIGHTS.chord * chord) / Math.sqrt(mates || 1) +
    WEIGHTS.region * (centre - between) +
    WEIGHTS.signature * (signature + D - between) +
    WEIGHTS.plainness * (D - between);
  const name = between + (sharpness > 0 ? 6 : -6);
  return Math.abs(classAtFifths(name).alter) > 2 ? 2 * between - name : name;
}
