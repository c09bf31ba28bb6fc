import { DEFAULT_TEMPO } from "../../../arrange/play/tempo.ts";
import type { TrackControls } from "../../../instruments/midi-controls.ts";
import { midiKey, parsePitch } from "../../../model/pitch.ts";
import { type MidiPlayer, tracksOf } from "../../players/index.ts";
import { type Sequence, settingAt, type Track } from "../../read/sequence.ts";
import { type Pressing, pressings } from "../expression/pedal.ts";
import { byOnset, type Played, QUARTER } from "../notes.ts";
import { separateHands } from "./hands.ts";

/** What is played on one staff; or, for a drum kit, by the hands or by the feet. */
export interface Layer {
  readonly player: MidiPlayer;
  readonly staff: number;
  /** It is the player's first. */
  readonly leads: boolean;
  readonly pedals: readonly Pressing[];
  readonly notes: readonly Played[];
  readonly controls: TrackControls;
}

/** Bass drums and the hi-hat's pedal. */
const FEET = [35, 36, 44];

export function unitsOf({ ticksPerQuarter }: Sequence, tick: number): number {
  return (tick * QUARTER) / ticksPerQuarter;
}

/** In order of onset, key switches included. */
function playedNotes(tracks: readonly Track[], sequence: Sequence): Played[] {
  const played = tracks.flatMap(({ notes, programs }) =>
    notes.map(({ tick, end, key, velocity }): Played => {
      const pace = (QUARTER * (settingAt(sequence.tempos, tick) ?? DEFAULT_TEMPO)) / 60_000;
      const program = settingAt(programs, tick);
      return { at: unitsOf(sequence, tick), end: unitsOf(sequence, end), key, velocity, program, pace };
    }),
  );
  return played.sort(byOnset);
}

/** A player's notes, from the top staff down. */
export function layersOf(player: MidiPlayer, sequence: Sequence): Layer[] {
  const pedals = pedalsOf(player, sequence);
  return share(player, sequence).map((layer, index) => ({ ...layer, player, pedals, leads: index === 0 }));
}

function pedalsOf(player: MidiPlayer, sequence: Sequence): Pressing[] {
  const { family, base } = player.instrument;
  const track = tracksOf(player).find(({ sustain }) => sustain.some(({ value }) => value));
  if (!track || (family !== "keyboard" && base !== "vibraphone")) return [];
  const changes = track.sustain.map(({ tick, value }) => ({ at: unitsOf(sequence, tick), down: value }));
  return pressings(changes, unitsOf(sequence, sequence.end));
}

function share(player: MidiPlayer, sequence: Sequence): Pick<Layer, "staff" | "notes" | "controls">[] {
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
