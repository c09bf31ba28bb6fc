import { DEFAULT_TEMPO } from "../../arrange/play/tempo.ts";
import type { MidiControls } from "../../instruments/midi-controls.ts";
import { groupBy, type NonEmpty, neighbours, sum, zip } from "../../model/collections.ts";
import { type Key, tonic } from "../../model/key.ts";
import { beatsOf, metreName, sameMetre } from "../../model/metre.ts";
import { atOutset, topStaff } from "../../model/outset.ts";
import { pitchName } from "../../model/pitch.ts";
import type { Part, Score } from "../../model/score.ts";
import { counted } from "../../model/text.ts";
import type { Pulse } from "../beat/index.ts";
import type { FoundGrid } from "../grid/index.ts";
import { notesOf } from "../players/bundle.ts";
import { type MidiPlayer, tracksOf } from "../players/index.ts";
import { HAND } from "../players/names.ts";
import { strokesOf } from "../players/percussion.ts";
import { firstTick, type Sequence } from "../read/sequence.ts";
import { settingAt } from "../read/timed.ts";
import type { Choices, Ground, PartChoices } from "./choices.ts";
import { QUARTER, unitsOf } from "./notes.ts";
import type { KeyChange } from "./pitch/keys.ts";
import type { PlacedLayer, Ruling } from "./rhythm/index.ts";
import { handsOf, type Layer } from "./texture/layers.ts";

/** All that is settled before a note is placed. */
export interface Groundwork {
  readonly controls: MidiControls;
  readonly grid: FoundGrid;
  /** On that grid, or on the beat that was followed. */
  readonly sequence: Sequence;
  readonly pulse?: Pulse;
  readonly players: readonly MidiPlayer[];
  readonly layers: readonly Layer[];
  readonly ruling: Ruling;
}

interface Notated {
  readonly layers: readonly PlacedLayer[];
  readonly keys: NonEmpty<KeyChange>;
  readonly from: Ground;
}

/** What was chosen for a score. */
export function summarise({ bars, parts }: Score, groundwork: Groundwork, { layers, keys, from }: Notated): Choices {
  const { controls, grid, sequence, pulse, players, ruling } = groundwork;
  const [{ metre, end }] = ruling.frames;
  const ground = (control: unknown, otherwise: Ground): Ground => (control === undefined ? otherwise : "option");
  const stated = !pulse && unitsOf(sequence, sequence.metres[1]?.tick ?? 0) === end;
  const pickup = bars.slice(0, 1).find(({ number }) => number === "0");
  const changes = (count: number) => count > 0 && { changes: count };
  const [swing] = ruling.swung;
  const feels = layers.map(({ feel }) => feel);
  return {
    metre: {
      value: metreName(metre),
      from: ground(controls.metre, pulse ? "music" : sequence.metres.length ? "file" : "default"),
      ...changes(neighbours(bars).filter(([a, b]) => !sameMetre(a.metre, b.metre)).length),
    },
    pickup: { value: pickup ? `${pickup.length}` : "none", from: ground(controls.pickup, stated ? "file" : "music") },
    key: {
      value: keyName({ kind: "fifths", fifths: keys[0].fifths, mode: keys[0].minor ? "minor" : "major" }),
      from,
      ...changes(keys.length - 1),
    },
    tempo: {
      value: pulse?.tempo ?? `${beatsPerMinute(groundwork)}`,
      from: ground(controls.tempo, pulse || grid.tempo ? "music" : sequence.tempos.length ? "file" : "default"),
    },
    offset: { value: `${grid.offset}`, from: ground(controls.offset, "music") },
    swing: {
      value: swing ? (swing.pair === QUARTER ? "eighths" : "sixteenths") : "none",
      from: ground(controls.swing, "music"),
    },
    timing: pulse ? "free" : ((["free", "played"] as const).find((feel) => feels.includes(feel)) ?? "exact"),
    ...(pulse?.runnerUp && { runnerUp: pulse.runnerUp }),
    parts: zip(parts, players).map(([part, player]) => {
      const own = layers.filter((layer) => layer.player === player);
      return partChoices(part, player, own, swing !== undefined);
    }),
  };
}

function beatsPerMinute({ sequence: { tempos, tracks }, ruling }: Groundwork): number {
  const quarters = settingAt(tempos, firstTick(tracks)) ?? tempos[0]?.value ?? DEFAULT_TEMPO;
  const beat = beatsOf(ruling.frames[0].metre)[0]?.toNumber() ?? 1 / 4;
  return Math.round((10 * quarters) / (4 * beat)) / 10;
}

function keyName(key: Key): string {
  return key.kind === "fifths" ? `${pitchName(tonic(key.fifths, key.mode))} ${key.mode}` : "none";
}

/** What a part has of the things that the controls limit. */
export function valuesOf({ voices }: Part): Pick<PartChoices, "shortest" | "tuplets" | "voices"> {
  const events = voices.flatMap((voice) => voice.events.filter(({ grace }) => !grace));
  return {
    shortest: 2 ** events.reduce((log, { value }) => Math.max(log, value.log), 0),
    tuplets: [...new Set(events.flatMap(({ tuplets }) => tuplets?.[0]?.actual ?? []))].sort((a, b) => a - b),
    voices: Math.max(...[...groupBy(voices, ({ staff }) => staff).values()].map((own) => own.length)),
  };
}

function partChoices(part: Part, player: MidiPlayer, layers: readonly PlacedLayer[], swung: boolean): PartChoices {
  const hands = handsOf(player, part.staves.length);
  const guesses = [...castingGuesses(player, part), ...writingGuesses(player, layers)];
  return {
    name: player.trackName || player.instrument.names.en,
    tracks: player.bundles.flatMap(({ ids }) => ids),
    notes: player.sounds ? strokesOf(player).length : sum(tracksOf(player).map(({ notes }) => notes.length)),
    key: keyName(atOutset(topStaff(part).keys)),
    ...valuesOf(part),
    ...(hands && { hands }),
    swing: swung && player.bundles.some(({ controls }) => controls.swing !== false),
    ...(guesses.length > 0 && { guesses }),
  };
}

type Guess = NonNullable<PartChoices["guesses"]>[number];

function castingGuesses(player: MidiPlayer, { staves }: Part): Guess[] {
  const { trackName, instrument, bundles, clues } = player;
  const { joined } = bundles[0];
  const guesses: Guess[] = [];
  if (player.sounds && instrument.base !== "drum-set") {
    return [
      {
        what: `a further player: ${instrument.names.en}`,
        why: "the drummer has no hand free",
        control: "percussionists",
      },
    ];
  }
  if (instrument.staves && staves.length === 1) {
    guesses.push({ what: "one staff", why: "one hand plays nearly all", control: "splitPoint" });
  }
  if (trackName && !clues.name && !HAND.test(trackName)) {
    const why = `the name is no instrument's, and yields to ${clues.lyrics ? "the lyrics" : "the sound"}`;
    guesses.push({ what: instrument.names.en, why, control: "map" });
  }
  if (joined) guesses.push({ what: "one player", why: joined, control: "separate" });
  for (const { ids, tracks, controls } of bundles) {
    const { delay } = tracks[0];
    if (!delay || controls.delay !== undefined) continue;
    const why = `the notes of track ${ids[0]} keep that far ${delay > 0 ? "behind" : "ahead of"} the grid`;
    guesses.push({ what: `a delay of ${counted(delay, "tick")}`, why, control: "delay" });
  }
  return guesses;
}

function writingGuesses(player: MidiPlayer, layers: readonly PlacedLayer[]): Guess[] {
  const bends = player.bundles[0].controls.bends !== false && !player.drums;
  const rolls = new Set(layers.flatMap(({ placed }) => placed.flatMap(({ played }) => played.roll ?? [])));
  const count = (of: (layer: PlacedLayer) => number): number => sum(layers.map(of));
  const found: [count: number, what: string, why: string, control: string][] = [
    [
      bends ? notesOf(tracksOf(player)).filter(({ moved }) => moved).length : 0,
      "transposed note",
      "the channel is tuned or bent there",
      "bends",
    ],
    [rolls.size, "rolled chord", "the notes come in quick turn, and are held together", "asPlayed"],
    [
      count(({ placed }) => placed.filter(({ played }) => played.glissando === "start").length),
      "glissando",
      "keys of one colour follow each other too quickly for fingers",
      "asPlayed",
    ],
    [count(({ ringing }) => ringing.length), "ringing passage", "each note is held through the next ones", "asPlayed"],
    [
      count(({ placed }) => placed.filter(overlaps).length),
      "shortened note",
      "the key was held on into the next note",
      "asPlayed",
    ],
  ];
  return found.flatMap(([number, what, why, control]) =>
    number ? [{ what: counted(number, what), why, control }] : [],
  );
}

/** Held for more than this many times its written length, a note has been shortened. */
const SHORTENED = 1.2;

function overlaps({ at, end, played }: PlacedLayer["placed"][number]): boolean {
  return end > at && played.end - played.at > SHORTENED * (end - at);
}
