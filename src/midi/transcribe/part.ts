import { handTo } from "../../arrange/cast/transpose.ts";
import { drumOf, drumPitch } from "../../instruments/drums.ts";
import { sameClef } from "../../model/clef.ts";
import { type NonEmpty, zip } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import type { Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import { type Key, OPEN_KEY } from "../../model/key.ts";
import type { Direction } from "../../model/marks.ts";
import { diatonic, type Pitch, pitchAt, UNISON } from "../../model/pitch.ts";
import type { Bar, Change, Part, Staff } from "../../model/score.ts";
import { byTime, fromStart, tidyChanges } from "../../model/time.ts";
import { keysOf, tracksOf } from "../players/bundle.ts";
import type { MidiPlayer } from "../players/index.ts";
import { type Copyist, writeVoices } from "./events.ts";
import { dynamicsOf } from "./expression/dynamics.ts";
import { type Pressing, placePedals } from "./expression/pedal.ts";
import { signWriter } from "./expression/signs.ts";
import { programWords } from "./expression/techniques.ts";
import { byOnset, concatenated, type Extent, isGrace, lastBy, type PlacedNote } from "./notes.ts";
import { chooseClefs, clefsFor } from "./pitch/clefs.ts";
import type { KeyChange } from "./pitch/keys.ts";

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

export function writePart(draft: PlayerMusic, paper: Paper, report: Report): Part {
  const { name, label, instrument, clues, drums } = draft.player;
  const noteOf = drums ? drumWriter(draft.player) : (note: PlacedNote): Note => ({ pitch: pitchOf(note) });
  const signsOf = signWriter(draft.staves, instrument);
  let tuplets = 0;
  const part: Part = {
    name,
    evidence: { program: clues.program, instrumentName: clues.instrumentName },
    instruments: fromStart({ transposition: UNISON }),
    staves: draft.staves.map((voices, staff) => staffOf(draft, voices, staff, paper)),
    voices: draft.staves.flatMap((voices, staff) =>
      writeVoices(voices, { ...paper, noteOf, signsOf }, () => ++tuplets).map((events) => ({ staff, events })),
    ),
    directions: directionsOf(draft, paper),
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
  return player.instrument.staff === "one-line" && keysOf(tracksOf(player)).length === 1;
}

function drumWriter(player: MidiPlayer): (note: PlacedNote) => Note {
  const oneLine = hasOneLine(player);
  return ({ key }) => {
    const drum = drumOf(key);
    if (!drum) return { pitch: MIDDLE_LINE, drum: { key }, head: "slashed" };
    const { name, head } = drum;
    return { pitch: oneLine ? MIDDLE_LINE : drumPitch(drum), drum: { key, name }, ...(head && { head }) };
  };
}

function timeOf(at: number, { frames, fraction }: Paper): Fraction {
  return fraction(Math.max(0, at - frames[0].at));
}

function staffOf(
  { player, keys }: PlayerMusic,
  voices: readonly (readonly PlacedNote[])[],
  staff: number,
  paper: Paper,
): Staff {
  const { instrument, drums } = player;
  const stepOf = (note: PlacedNote): number => diatonic(pitchOf(note)) - instrument.transposition.steps;
  const choice = clefsFor(instrument, staff);
  const clefs =
    choice.length > 1 && !drums ? chooseClefs(concatenated(voices), paper.frames, choice, stepOf) : choice.slice(0, 1);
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
  const words = (player.drums ? [] : programWords(notes, player.instrument)).map(({ at, text }): Direction => {
    return { kind: "words", at: time(at), staff: 0, text, placement: "above" };
  });
  const pedalling = placePedals(pedals, notes, paper.frames).map(({ at, end }): Direction => {
    return { kind: "pedal", at: time(at), end: time(end), staff: staves.length - 1, pedal: "sustain", line: true };
  });
  const rings = ringing.flatMap(({ at, end }): Direction[] => {
    const place = { at: time(at), staff: 0, placement: "above" } as const;
    const last = notes[lastBy(notes, end - 1)]?.at ?? at;
    const line = { kind: "line", ...place, end: time(last), line: "dashed", hook: true } as const;
    return [{ kind: "words", ...place, text: "let ring", italic: true }, ...(last > at ? [line] : [])];
  });
  return [...dynamics, ...words, ...rings, ...pedalling].sort(byTime);
}
