import type { TrackControls } from "../../instruments/midi-controls.ts";
import type { Frame } from "./bars.ts";
import type { Choices } from "./choices.ts";
import { type Passage, underPedal } from "./directions.ts";
import { type Line, placeOnsets } from "./grid.ts";
import { drumEnds, gather, placeEnds } from "./lengths.ts";
import { type Placed, WHOLE } from "./notes.ts";
import type { Vocabulary } from "./points.ts";
import { absorbRests } from "./staccato.ts";
import type { Strand } from "./staves.ts";
import { firstTiming, isFree, straighten } from "./timing.ts";
import { joinTremolos } from "./tremolo.ts";

export interface Performance extends Strand {
  readonly drums: boolean;
  readonly pedals: readonly Passage[];
}

type Feel = Choices["timing"];

/** The looser the timing, the less it can show. */
const VOCABULARIES: Record<Feel, Vocabulary> = {
  exact: { shortest: WHOLE / 128, quickest: 12, tuplets: [3, 5, 7, 9, 11, 13] },
  played: { shortest: WHOLE / 64, quickest: 35, tuplets: [3, 5, 7] },
  free: { shortest: WHOLE / 32, quickest: 80, tuplets: [] },
};

/** Every note with its written onset and end, and how closely each strand kept to the beat. */
export function placeNotes(
  strands: readonly Performance[],
  frames: readonly Frame[],
  tick: number,
): { notes: Placed[]; feel: Feel }[] {
  const lines = strands.map(({ notes: struck, controls, pedals }): Line & { feel: Feel } => {
    const played = (controls.shortest ?? 0) >= 64 ? struck : joinTremolos(struck);
    const timing = firstTiming(played, tick);
    const feel = timing.exact ? "exact" : isFree(played, frames) ? "free" : "played";
    const held = timing.exact ? played : underPedal(played, pedals);
    const notes = controls.swing ? straighten(held, frames) : held;
    return { notes, feel, timing, vocabulary: vocabularyFor(feel, controls) };
  });
  return placeOnsets(lines, frames).map((points, index) => {
    const line = lines[index]!;
    const onsets = gather(line.notes, points);
    const notes = strands[index]!.drums
      ? drumEnds(onsets, frames)
      : absorbRests(placeEnds(onsets, line, frames), frames);
    return { notes, feel: line.feel };
  });
}

function vocabularyFor(feel: Feel, { shortest, tuplets }: TrackControls): Vocabulary {
  const usual = VOCABULARIES[feel];
  return { ...usual, shortest: shortest ? WHOLE / shortest : usual.shortest, tuplets: tuplets ?? usual.tuplets };
}
