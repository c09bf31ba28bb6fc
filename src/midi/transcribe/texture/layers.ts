import { DEFAULT_TEMPO } from "../../../arrange/play/tempo.ts";
import type { TrackControls } from "../../../instruments/midi-controls.ts";
import { neighbours } from "../../../model/collections.ts";
import { midiKey, parsePitch } from "../../../model/pitch.ts";
import { type MidiPlayer, tracksOf } from "../../players/index.ts";
import { isForFoot } from "../../players/kit.ts";
import type { Sequence, Track } from "../../read/sequence.ts";
import { settingAt } from "../../read/timed.ts";
import { type Pressing, pressings } from "../expression/pedal.ts";
import { byOnset, type Played, QUARTER, unitsOf } from "../notes.ts";
import { findGlissandos } from "./glissandos.ts";
import { joinRolls } from "./rolls.ts";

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

/** Shares a keyboard's notes between the right hand and the left. */
export type HandFinder = (notes: readonly Played[]) => readonly (readonly Played[])[];

/** So many notes are for one hand if all but a share of strays lie within so many semitones: as a tune, or as chords. */
const ONE_HAND = { notes: 32, strays: 0.03, tune: 29, chords: 16 };
/** In a band, a hand with no more than this share of the notes gets no staff. */
const RARE_HAND = 0.08;
const MIDDLE_C = 60;

/** In order of onset, without key switches. */
function playedNotes(tracks: readonly Track[], player: MidiPlayer, sequence: Sequence): readonly Played[] {
  const { bends = true, asPlayed } = player.bundles[0].controls;
  const played: Played[] = [];
  for (const track of tracks) {
    const drums = player.drumKeys.get(track);
    for (const { tick, end, key, velocity, moved = 0, glide } of track.notes) {
      const heard = drums?.get(key) ?? (bends && !player.drums ? key : key - moved);
      if (key < player.lowestNote || player.sounds?.has(heard) === false) continue;
      played.push({
        at: unitsOf(sequence, tick),
        end: unitsOf(sequence, end),
        key: heard,
        velocity,
        program: settingAt(track.programs, tick),
        pace: (QUARTER * (settingAt(sequence.tempos, tick) ?? DEFAULT_TEMPO)) / 60_000,
        glide: bends && !player.drums ? glide : undefined,
        tremolo: false,
        pedalled: false,
        roll: undefined,
      });
    }
  }
  played.sort(byOnset);
  return asPlayed || player.drums ? played : joinRolls(played);
}

/** A player's notes, from the top staff down. */
export function layersOf(player: MidiPlayer, sequence: Sequence, findHands: HandFinder, band: boolean): Layer[] {
  const pedals = pedalsOf(player, sequence);
  const shares = share(
    player,
    sequence,
    band ? inABand(findHands, player) : (notes) => inOneHand(notes) ?? findHands(notes),
  );
  return shares.map((layer, index) => ({ ...layer, player, pedals, leads: index === 0 }));
}

/** In a band a keyboard has glissandos, and a single staff if one hand plays all but a few strays. */
function inABand(findHands: HandFinder, { bundles }: MidiPlayer): HandFinder {
  return (notes) => {
    const { others, ends } = bundles[0].controls.asPlayed ? { others: notes, ends: [] } : findGlissandos(notes);
    const [right = [], left = []] = inOneHand(others) ?? findHands(others);
    const alone = Math.min(right.length, left.length) <= Math.max(1, RARE_HAND * others.length);
    const upper = alone ? others : right;
    const first = ends.length > 0 ? [...upper, ...ends.flat()].sort(byOnset) : upper;
    return alone ? [first] : [first, left];
  };
}

function pedalsOf(player: MidiPlayer, sequence: Sequence): Pressing[] {
  const { family, base } = player.instrument;
  const track = tracksOf(player).find(({ sustain }) => sustain.some(({ value }) => value));
  if (!track || (family !== "keyboard" && base !== "vibraphone")) return [];
  const changes = track.sustain.map(({ tick, value }) => ({ at: unitsOf(sequence, tick), down: value }));
  return pressings(changes, unitsOf(sequence, sequence.end));
}

function share(
  player: MidiPlayer,
  sequence: Sequence,
  findHands: HandFinder,
): Pick<Layer, "staff" | "notes" | "controls">[] {
  const { bundles, instrument } = player;
  const { controls } = bundles[0];
  const notesOf = (tracks: readonly Track[]) => playedNotes(tracks, player, sequence);
  if (bundles.length > 1 && !controls.splitPoint) {
    return bundles.map((bundle, staff) => ({ staff, notes: notesOf(bundle.tracks), controls: bundle.controls }));
  }
  const notes = notesOf(tracksOf(player));
  if (instrument.staff === "drum" && controls.voices !== 1) {
    const limbs = part(notes, ({ key }) => !isForFoot(key)).filter((limb) => limb.length > 0);
    return limbs.map((limb) => ({ staff: 0, notes: limb, controls }));
  }
  if (!instrument.staves) return [{ staff: 0, notes, controls }];
  const split = controls.splitPoint && parsePitch(controls.splitPoint);
  const hands = split ? part(notes, ({ key }) => key >= midiKey(split)) : findHands(notes);
  return hands.map((hand, staff) => ({ staff, notes: hand, controls }));
}

/** A tune, or close chords, stay on one staff, and are not passed between the hands at middle C. */
function inOneHand(notes: readonly Played[]): (readonly Played[])[] | undefined {
  if (notes.length < ONE_HAND.notes) return undefined;
  const keys = Uint8Array.from(notes, ({ key }) => key).sort();
  const [low = 0, middle = 0, high = 0] = [ONE_HAND.strays, 0.5, 1 - ONE_HAND.strays].map(
    (share) => keys[Math.floor(share * (keys.length - 1))],
  );
  if (high - low > ONE_HAND.tune) return undefined;
  const together = neighbours(notes).filter(([a, b]) => a.end > (b.at + b.end) / 2);
  if (high - low > ONE_HAND.chords && together.length > ONE_HAND.strays * notes.length) return undefined;
  return middle >= MIDDLE_C ? [notes, []] : [[], notes];
}

function part(notes: readonly Played[], isUpper: (note: Played) => boolean): Played[][] {
  return [notes.filter(isUpper), notes.filter((note) => !isUpper(note))];
}

/** For `inspect`. */
export function handsOf({ instrument, bundles }: MidiPlayer, staves: number): string | undefined {
  const { splitPoint } = bundles[0].controls;
  if (!instrument.staves) return undefined;
  if (staves === 1) return "on one staff";
  return splitPoint ? `split at ${splitPoint}` : bundles.length > 1 ? "by track" : "by position";
}
