import { handTo } from "../../arrange/cast/transpose.ts";
import { drumOf, drumPitch } from "../../instruments/drums.ts";
import { sameClef } from "../../model/clef.ts";
import type { Report } from "../../model/diagnostic.ts";
import type { Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import { type Key, OPEN_KEY } from "../../model/key.ts";
import type { Direction } from "../../model/marks.ts";
import { diatonic, type Pitch, pitchAt, UNISON } from "../../model/pitch.ts";
import type { Bar, Change, Part, Staff } from "../../model/score.ts";
import { byTime, fromStart, tidyChanges } from "../../model/time.ts";
import { keysOf, type MidiPlayer, tracksOf } from "../players/index.ts";
import { type Copyist, writeVoices } from "./events.ts";
import { dynamicsOf } from "./expression/dynamics.ts";
import { type Pressing, placePedals } from "./expression/pedal.ts";
import { programWords } from "./expression/techniques.ts";
import { byOnset, isGrace, type PlacedNote, toFraction } from "./notes.ts";
import { chooseClefs, clefsFor } from "./pitch/clefs.ts";
import type { KeyChange } from "./pitch/keys.ts";

/** A player's music, transcribed. */
export interface PlayerMusic {
  readonly player: MidiPlayer;
  /** The voices of each staff. */
  readonly staves: readonly (readonly (readonly PlacedNote[])[])[];
  readonly keys: readonly KeyChange[];
  readonly pedals: readonly Pressing[];
}

/** What all parts share. */
export interface Paper extends Omit<Copyist, "noteOf"> {
  readonly bars: readonly Bar[];
  readonly pitches: ReadonlyMap<PlacedNote, Pitch>;
  /** The file's velocities differ, and so say something. */
  readonly dynamic: boolean;
}

const MIDDLE_LINE = pitchAt(6);

export function writePart(draft: PlayerMusic, paper: Paper, report: Report): Part {
  const { name, label, instrument, clues, drums } = draft.player;
  const noteOf = drums ? drumWriter(draft.player) : (note: PlacedNote): Note => ({ pitch: paper.pitches.get(note)! });
  let tuplets = 0;
  const part: Part = {
    name,
    evidence: { program: clues.program, instrumentName: clues.instrumentName },
    instruments: fromStart({ transposition: UNISON }),
    staves: draft.staves.map((voices, staff) => staffOf(draft, voices.flat(), staff, paper)),
    voices: draft.staves.flatMap((voices, staff) =>
      writeVoices(voices, { ...paper, noteOf }, () => ++tuplets).map((events) => ({ staff, events })),
    ),
    directions: directionsOf(draft, paper),
    harmonies: [],
    figures: [],
  };
  return handTo(part, instrument, paper.bars, (diagnostic) => report({ ...diagnostic, part: label }));
}

/** Several sounds need five lines, even for an instrument that mostly has one. */
function hasOneLine({ instrument, bundles }: MidiPlayer): boolean {
  return instrument.staff === "one-line" && keysOf(bundles).length === 1;
}

function drumWriter(player: MidiPlayer): (note: PlacedNote) => Note {
  const oneLine = hasOneLine(player);
  // A sampler may put its one drum on any key.
  const own = oneLine && !tracksOf(player)[0]!.drums ? player.instrument.drum : undefined;
  return (note) => {
    const key = own ?? note.key;
    const drum = drumOf(key);
    if (!drum) return { pitch: MIDDLE_LINE, drum: { key }, head: "slashed" };
    const { name, head } = drum;
    return { pitch: oneLine ? MIDDLE_LINE : drumPitch(drum), drum: { key, name }, ...(head && { head }) };
  };
}

function timeOf(at: number, { frames }: Paper): Fraction {
  return toFraction(Math.max(0, at - frames[0]!.at));
}

function staffOf({ player, keys }: PlayerMusic, notes: readonly PlacedNote[], staff: number, paper: Paper): Staff {
  const { instrument, drums } = player;
  const stepOf = (note: PlacedNote): number => diatonic(paper.pitches.get(note)!) - instrument.transposition.steps;
  const choice = clefsFor(instrument, staff);
  const clefs = choice.length > 1 && !drums ? chooseClefs(notes, paper.frames, choice, stepOf) : choice.slice(0, 1);
  const keyless = drums || (instrument.keyless && instrument.family === "percussion");
  const signatures = keys.map(({ at, fifths, minor }): Change<Key> => {
    return { at: timeOf(at, paper), value: { kind: "fifths", fifths, mode: minor ? "minor" : "major" } };
  });
  return {
    clefs: tidyChanges(
      clefs.map((value, index) => ({ at: paper.bars[index]!.at, value })),
      sameClef,
    ),
    keys: keyless ? fromStart(OPEN_KEY) : signatures,
    ...(instrument.staff === "one-line" && { lines: fromStart(hasOneLine(player) ? 1 : 5) }),
    ...(instrument.tuning && { tuning: instrument.tuning }),
  };
}

function directionsOf({ player, staves, pedals }: PlayerMusic, paper: Paper): Direction[] {
  const notes = staves
    .flat(2)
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
  return [...dynamics, ...words, ...pedalling].sort(byTime);
}
