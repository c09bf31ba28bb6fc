import type { TrackControls } from "../../../instruments/midi-controls.ts";
import { asWritten } from "../../beat/lengths.ts";
import type { Choices } from "../choices.ts";
import type { Frames } from "../conductor/bars.ts";
import { underPedal } from "../expression/pedal.ts";
import { type Extent, type PlacedNote, WHOLE } from "../notes.ts";
import type { Layer } from "../texture/layers.ts";
import { letRing, withoutSlips } from "../texture/ringing.ts";
import { withoutUnisons } from "../texture/unisons.ts";
import { placeOnsets, type StaffRhythm } from "./grid.ts";
import { drumEnds, placeEnds } from "./lengths.ts";
import { type GridChord, gather } from "./onsets.ts";
import { Grids, type Vocabulary } from "./points.ts";
import { isRagged, raggedEnds } from "./ragged.ts";
import { absorbRests, withStaccatos } from "./staccato.ts";
import { type SwungPassage, straighten } from "./swing.ts";
import { firstTiming, isFree } from "./timing.ts";
import { joinTremolos } from "./tremolo.ts";

export type Feel = Choices["timing"];

export interface PlacedLayer extends Layer {
  /** In order of onset. */
  readonly placed: readonly PlacedNote[];
  /** Left out, since another note has their key and time. */
  readonly doubled: readonly PlacedNote[];
  readonly feel: Feel;
  /** Where notes ring on beyond their written lengths. */
  readonly ringing: readonly Extent[];
  /** The times of straight pairs in a swung passage. */
  readonly unswung: readonly number[];
}

/** What all layers are placed on. */
export interface Ruling {
  readonly frames: Frames;
  /** The length of one of the file's ticks. */
  readonly tick: number;
  readonly swung: readonly SwungPassage[];
  /** The beat was found from the playing, and so is never in doubt here. */
  readonly followed: boolean;
  /** The players are a band, whose parts say how short a note is with a dot, and not with a rest. */
  readonly band: boolean;
}

interface LayerRhythm extends StaffRhythm, Pick<PlacedLayer, "feel" | "unswung"> {
  readonly layer: Layer;
}

/** They have pitches, and die away at once like any drum. */
const TUNED_DRUMS = ["melodic-tom", "synth-drum"];

/** The looser the timing, the less it can show. */
export const VOCABULARIES: Record<Feel, Vocabulary> = {
  exact: { shortest: WHOLE / 128, quickest: 12, tuplets: [3, 5, 7, 9, 11, 13] },
  played: { shortest: WHOLE / 64, quickest: 35, tuplets: [3, 5, 7] },
  free: { shortest: WHOLE / 32, quickest: 80, tuplets: [] },
};

/** Gives every note its written onset and end. `limits` says whose stated values must be kept to, and not just allowed. */
export function placeNotes(
  layers: readonly Layer[],
  ruling: Ruling,
  limited: (layer: Layer) => boolean,
): PlacedLayer[] {
  const shared = new Map<string, Grids>();
  const lines = layers.map((layer): LayerRhythm => {
    const { notes, unswung } = readyNotes(layer, ruling);
    const timing = firstTiming(notes, ruling.tick);
    const feel = timing.exact ? "exact" : !ruling.followed && isFree(notes, ruling.frames) ? "free" : "played";
    const vocabulary = vocabularyFor(VOCABULARIES[feel], layer.controls, limited(layer));
    const grids = shared.get(JSON.stringify(vocabulary)) ?? new Grids(vocabulary);
    shared.set(JSON.stringify(vocabulary), grids);
    return { layer, notes, unswung, feel, timing, grids };
  });
  return placeOnsets(lines, ruling.frames).map(([line, spots]) => {
    const { layer, feel, unswung } = line;
    return { ...layer, ...withEnds(gather(line.notes, spots), line, ruling), feel, unswung };
  });
}

function readyNotes({ notes, controls, pedals, player }: Layer, { frames, swung, followed }: Ruling) {
  const writesOut = followed || (controls.shortest ?? 0) >= 64;
  const held = underPedal(writesOut ? notes : joinTremolos(notes), pedals);
  const meant = followed && !player.drums && !controls.asPlayed ? asWritten(held, pedals, frames) : held;
  return straighten(meant, controls.swing === false ? [] : swung, frames);
}

function vocabularyFor(usual: Vocabulary, { shortest, tuplets }: TrackControls, limited: boolean): Vocabulary {
  const asked = { ...usual, shortest: shortest ? WHOLE / shortest : usual.shortest, tuplets: tuplets ?? usual.tuplets };
  if (limited) return asked;
  return {
    ...usual,
    shortest: Math.min(asked.shortest, usual.shortest),
    tuplets: [...new Set([...usual.tuplets, ...asked.tuplets])],
  };
}

function withEnds(
  onsets: readonly GridChord[],
  line: LayerRhythm,
  { frames, band, swung }: Ruling,
): Pick<PlacedLayer, "placed" | "doubled" | "ringing"> {
  const { player, controls } = line.layer;
  if (player.drums || TUNED_DRUMS.includes(player.instrument.base))
    return { ...withoutUnisons(drumEnds(onsets, frames)), ringing: [] };
  const tidy = !controls.asPlayed;
  const ragged = tidy && isRagged(onsets);
  const held = ragged
    ? raggedEnds(onsets, line.grids.vocabulary.shortest, frames)
    : placeEnds(onsets, line, frames, { legato: tidy, band: tidy && band });
  const { notes, ringing } = tidy ? letRing(held, player.instrument) : { notes: held, ringing: [] };
  const clean = tidy && band ? withoutSlips(notes) : notes;
  const { placed, doubled } = withoutUnisons(absorbRests(clean, frames, tidy && (band || ragged || swung.length > 0)));
  // A singer's consonants shorten every note.
  const dotted = ragged && player.instrument.family === "voice" ? placed : withStaccatos(placed, ragged);
  return { placed: dotted, doubled, ringing };
}
