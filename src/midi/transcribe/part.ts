import { handTo } from "../../arrange/cast/transpose.ts";
import { drumOf, drumPitch } from "../../instruments/drums.ts";
import { type Clef, sameClef } from "../../model/clef.ts";
import { type NonEmpty, zip } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import type { Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import { type Key, OPEN_KEY } from "../../model/key.ts";
import type { Direction } from "../../model/marks.ts";
import { diatonic, MIDDLE_C, midiKey, type Pitch, pitchAt, UNISON } from "../../model/pitch.ts";
import type { Bar, Change, Part, Staff } from "../../model/score.ts";
import { byTime, fromStart, tidyChanges } from "../../model/time.ts";
import type { MidiPlayer } from "../players/index.ts";
import { strokesOf } from "../players/percussion.ts";
import { type Copyist, writeVoices } from "./events.ts";
import { drumWords } from "./expression/drums.ts";
import { dynamicsOf } from "./expression/dynamics.ts";
import { type Pressing, placePedals } from "./expression/pedal.ts";
import { signWriter } from "./expression/signs.ts";
import { programWords } from "./expression/techniques.ts";
import { byOnset, concatenated, type Extent, isGrace, lastBy, meanOf, type PlacedNote } from "./notes.ts";
import { chooseClefs, clefsFor } from "./pitch/clefs.ts";
import type { KeyChange } from "./pitch/keys.ts";
import { chooseOttavas } from "./pitch/ottavas.ts";

/** A player's music, transcribed. */
export interface PlayerMusic {
  readonly player: MidiPlayer;
  /** The voices of each staff. */
  readonly staves: readonly (readonly (readonly PlacedNote[])[])[];
  readonly keys: NonEmpty<KeyChange>;
  readonly pedals: readonly Pressing[];
  readonly ringing: readonly Extent[];
}

/** What all parts share. */
export interface Paper extends Omit<Copyist, "noteOf" | "signsOf"> {
  readonly bars: readonly Bar[];
  /** The file's velocities differ, and so say something. */
  readonly dynamic: boolean;
}

const MIDDLE_LINE = pitchAt(6);
const SNARES = { first: 38, second: 40 };

export function writePart(draft: PlayerMusic, paper: Paper, report: Report): Part {
  const { name, label, instrument, clues, drums } = draft.player;
  const noteOf = drums ? drumWriter(draft.player) : (note: PlacedNote): Note => ({ pitch: pitchOf(note) });
  const signsOf = signWriter(draft.staves, instrument);
  let tuplets = 0;
  const layouts = draft.staves.map((voices, staff) => layoutOf(draft, concatenated(voices), staff, paper));
  const part: Part = {
    name,
    evidence: { program: clues.program, instrumentName: clues.instrumentName },
    instruments: fromStart({ transposition: UNISON }),
    staves: layouts.map(({ clefs }) => staffOf(draft, clefs, paper)),
    voices: draft.staves.flatMap((voices, staff) =>
      writeVoices(voices, { ...paper, noteOf, signsOf }, () => ++tuplets).map((events) => ({ staff, events })),
    ),
    directions: [...directionsOf(draft, paper), ...layouts.flatMap(({ ottavas }) => ottavas)].sort(byTime),
    harmonies: [],
    figures: [],
  };
  return handTo(part, instrument, paper.bars, (diagnostic) => report({ ...diagnostic, part: label }));
}

/** Every pitched note has been spelled. */
function pitchOf({ pitch }: PlacedNote): Pitch {
  return pitch!;
}

/** Several sounds need five lines, even for an instrument that mostly has one. */
function hasOneLine(player: MidiPlayer): boolean {
  return player.instrument.staff === "one-line" && soundsOf(player).size === 1;
}

function soundsOf(player: MidiPlayer): Set<number> {
  return new Set(strokesOf(player).map(({ key }) => key));
}

function drumWriter(player: MidiPlayer): (note: PlacedNote) => Note {
  const oneLine = hasOneLine(player);
  // A second snare needs a head of its own only beside the first.
  const plain = soundsOf(player).has(SNARES.first) ? undefined : SNARES.second;
  return ({ key }) => {
    const drum = drumOf(key);
    if (!drum) return { pitch: MIDDLE_LINE, drum: { key }, head: "slashed" };
    const { name, head } = drum;
    return {
      pitch: oneLine ? MIDDLE_LINE : drumPitch(drum),
      drum: { key, name },
      ...(head && key !== plain && { head }),
    };
  };
}

function timeOf(at: number, { frames, fraction }: Paper): Fraction {
  return fraction(Math.max(0, at - frames[0].at));
}

/** A staff's clef in each bar, and its octave lines. */
function layoutOf(
  { player: { instrument, drums }, staves }: PlayerMusic,
  notes: readonly PlacedNote[],
  staff: number,
  paper: Paper,
): { clefs: Clef[]; ottavas: Direction[] } {
  const { frames } = paper;
  const leftAlone = instrument.staves && staves.length === 1 && meanOf(notes, ({ key }) => key) < midiKey(MIDDLE_C);
  const choice = clefsFor(instrument, leftAlone ? 1 : staff);
  if (drums || instrument.tuning) return { clefs: choice.slice(0, 1), ottavas: [] };
  const stepOf = (note: PlacedNote): number => diatonic(pitchOf(note)) - instrument.transposition.steps;
  const clefs = chooseClefs(notes, frames, choice, stepOf);
  const ottavas = chooseOttavas(notes, frames, clefs, stepOf, instrument).map(({ at, end, octaves }): Direction => {
    return { kind: "ottava", at: timeOf(at, paper), end: timeOf(end, paper), staff, octaves };
  });
  return { clefs, ottavas };
}

function staffOf({ player, keys }: PlayerMusic, clefs: readonly Clef[], paper: Paper): Staff {
  const { instrument, drums } = player;
  const keyless = drums || (instrument.keyless && instrument.family === "percussion");
  const signatures = keys.map(({ at, fifths, minor }): Change<Key> => {
    return { at: timeOf(at, paper), value: { kind: "fifths", fifths, mode: minor ? "minor" : "major" } };
  });
  return {
    clefs: tidyChanges(
      zip(paper.bars, clefs).map(([{ at }, value]) => ({ at, value })),
      sameClef,
    ),
    keys: keyless ? fromStart(OPEN_KEY) : signatures,
    ...(instrument.staff === "one-line" && { lines: fromStart(hasOneLine(player) ? 1 : 5) }),
    ...(instrument.tuning && { tuning: instrument.tuning }),
  };
}

function directionsOf({ player, staves, pedals, ringing }: PlayerMusic, paper: Paper): Direction[] {
  const notes = concatenated(staves.flat())
    .filter((note) => !isGrace(note))
    .sort(byOnset);
  const time = (at: number): Fraction => timeOf(at, paper);
  const dynamics = (paper.dynamic ? dynamicsOf(notes) : []).flatMap(({ at, text, swell }): Direction[] => {
    const dynamic: Direction = { kind: "dynamic", at: time(at), staff: 0, text };
    return swell
      ? [{ kind: "hairpin", at: time(swell.from), end: time(at), staff: 0, grow: swell.grow }, dynamic]
      : [dynamic];
  });
  const sweeps = notes.filter(({ played }) => played.glissando === "start").map(({ at }) => ({ at, text: "gliss." }));
  const words = (player.drums ? drumWords(notes) : [...programWords(notes, player.instrument), ...sweeps]).map(
    ({ at, text }): Direction => {
      return { kind: "words", at: time(at), staff: 0, text, placement: "above" };
    },
  );
  const pedalling = placePedals(pedals, notes, paper.frames).map(({ at, end }): Direction => {
    return { kind: "pedal", at: time(at), end: time(end), staff: staves.length - 1, pedal: "sustain", line: true };
  });
  const rings = ringing.flatMap(({ at, end }): Direction[] => {
    const place = { at: time(at), staff: 0, placement: "above" } as const;
    const last = notes[lastBy(notes, end - 1)]?.at ?? at;
    const line = { kind: "line", ...place, end: time(last), line: "dashed", hook: true } as const;
    return [{ kind: "words", ...place, text: "let ring", italic: true }, ...(last > at ? [line] : [])];
  });
  return [...dynamics, ...words, ...rings, ...pedalling];
}
