import type { TrackControls } from "../../instruments/midi-controls.ts";
import { midiKey, parsePitch } from "../../model/pitch.ts";
import { type MidiPlayer, tracksOf } from "../players/index.ts";
import { type Sequence, settingAt, type Track } from "../read/sequence.ts";
import { separateHands } from "./hands.ts";
import { byOnset, type Played, QUARTER } from "./notes.ts";

/** What is played on one staff; or, for a drum kit, by the hands or by the feet. */
export interface Strand {
  readonly staff: number;
  readonly notes: readonly Played[];
  readonly controls: TrackControls;
}

const USUAL_TEMPO = 120;
/** Bass drums and the hi-hat's pedal. */
const FEET = [35, 36, 44];

export function unitsOf({ ticksPerQuarter }: Sequence, tick: number): number {
  return (tick * QUARTER) / ticksPerQuarter;
}

/** In order of onset, key switches included. */
export function playedNotes(tracks: readonly Track[], sequence: Sequence): Played[] {
  const played = tracks.flatMap(({ notes, programs }) =>
    notes.map(({ tick, end, key, velocity }): Played => {
      const pace = (QUARTER * (settingAt(sequence.tempos, tick) ?? USUAL_TEMPO)) / 60_000;
      const program = settingAt(programs, tick);
      return { at: unitsOf(sequence, tick), end: unitsOf(sequence, end), key, velocity, program, pace };
    }),
  );
  return played.sort(byOnset);
}

/** A player's notes, from the top staff down. */
export function strandsOf(player: MidiPlayer, sequence: Sequence): Strand[] {
  const { bundles, instrument, lowestNote } = player;
  const { controls } = bundles[0]!;
  const notesOf = (tracks: readonly Track[]) => playedNotes(tracks, sequence).filter(({ key }) => key >= lowestNote);
  if (bundles.length > 1 && !controls.splitPoint) {
    return bundles.map((bundle, staff) => ({ staff, notes: notesOf(bundle.tracks), controls: bundle.controls }));
  }
  const notes = notesOf(tracksOf(player));
  if (instrument.staff === "drum" && controls.voices !== 1) {
    const limbs = part(notes, ({ key }) => !FEET.includes(key)).filter((limb) => limb.length > 0);
    return limbs.map((limb) => ({ staff: 0, notes: limb, controls }));
  }
  if (!instrument.staves) return [{ staff: 0, notes, controls }];
  const split = controls.splitPoint && midiKey(parsePitch(controls.splitPoint)!);
  const hands = split ? part(notes, ({ key }) => key >= split) : separateHands(notes);
  return hands.map((hand, staff) => ({ staff, notes: hand, controls }));
}

function part(notes: readonly Played[], isUpper: (note: Played) => boolean): Played[][] {
  return [notes.filter(isUpper), notes.filter((note) => !isUpper(note))];
}

/** For `inspect`. */
export function handsOf({ instrument, bundles }: MidiPlayer): string | undefined {
  const { splitPoint } = bundles[0]!.controls;
  if (!instrument.staves) return undefined;
  return splitPoint ? `split at ${splitPoint}` : bundles.length > 1 ? "by track" : "by position";
}
