import type { TrackControls } from "../../../instruments/midi-controls.ts";
import { firstTiming, isFree, straighten } from "../../grid/timing.ts";
import type { Choices } from "../choices.ts";
import type { Frame } from "../conductor/bars.ts";
import { underPedal } from "../expression/pedal.ts";
import { type PlacedNote, WHOLE } from "../notes.ts";
import type { Layer } from "../texture/layers.ts";
import { withoutUnisons } from "../texture/unisons.ts";
import { placeOnsets, type StaffRhythm } from "./grid.ts";
import { drumEnds, gather, placeEnds } from "./lengths.ts";
import type { Vocabulary } from "./points.ts";
import { absorbRests } from "./staccato.ts";
import { joinTremolos } from "./tremolo.ts";

type Feel = Choices["timing"];

export interface PlacedLayer extends Layer {
  /** In order of onset. */
  readonly placed: readonly PlacedNote[];
  /** Left out, since another note has their key and time. */
  readonly doubled: readonly PlacedNote[];
  readonly feel: Feel;
}

/** The looser the timing, the less it can show. */
const VOCABULARIES: Record<Feel, Vocabulary> = {
  exact: { shortest: WHOLE / 128, quickest: 12, tuplets: [3, 5, 7, 9, 11, 13] },
  played: { shortest: WHOLE / 64, quickest: 35, tuplets: [3, 5, 7] },
  free: { shortest: WHOLE / 32, quickest: 80, tuplets: [] },
};

/** Gives every note its written onset and end. `tick` is the length of one of the file's ticks. */
export function placeNotes(layers: readonly Layer[], frames: readonly Frame[], tick: number): PlacedLayer[] {
  const lines = layers.map((layer) => lineOf(layer, frames, tick));
  return placeOnsets(lines, frames).map((points, index) => {
    const layer = layers[index]!;
    const line = lines[index]!;
    const onsets = gather(line.notes, points);
    const notes = layer.player.drums ? drumEnds(onsets, frames) : absorbRests(placeEnds(onsets, line, frames), frames);
    return { ...layer, ...withoutUnisons(notes), feel: line.feel };
  });
}

function lineOf(
  { notes: struck, controls, pedals }: Layer,
  frames: readonly Frame[],
  tick: number,
): StaffRhythm & { feel: Feel } {
  const held = underPedal((controls.shortest ?? 0) >= 64 ? struck : joinTremolos(struck), pedals);
  const notes = controls.swing ? straighten(held, frames) : held;
  const timing = firstTiming(notes, tick);
  const feel = timing.exact ? "exact" : isFree(notes, frames) ? "free" : "played";
  return { notes, feel, timing, vocabulary: vocabularyFor(feel, controls) };
}

function vocabularyFor(feel: Feel, { shortest, tuplets }: TrackControls): Vocabulary {
  const usual = VOCABULARIES[feel];
  return { ...usual, shortest: shortest ? WHOLE / shortest : usual.shortest, tuplets: tuplets ?? usual.tuplets };
}
