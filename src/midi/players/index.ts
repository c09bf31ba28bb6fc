import type { MatchOptions } from "../../instruments/match.ts";
import type { MidiControls } from "../../instruments/midi-controls.ts";
import { defaultRegistry } from "../../instruments/registry.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Sequence } from "../read/sequence.ts";
import type { Bundle } from "./bundle.ts";
import { cast, type MidiPlayer, matchName, type TrackGroup } from "./cast.ts";
import { joinChannels } from "./channels.ts";
import { joinPlayers } from "./join.ts";
import { namesInstrument } from "./names.ts";
import { bundlesOf } from "./select.ts";
import { inCrooksOfSignatures } from "./signatures.ts";
import { sungTracks } from "./singers.ts";

export { tracksOf } from "./bundle.ts";
export { concertKeys } from "./signatures.ts";
export type { MidiPlayer };

export interface MidiOptions extends MatchOptions {
  readonly midi?: MidiControls;
}

/** The file's tracks as players, in the file's order. */
export function playersOf(sequence: Sequence, options: MidiOptions): MidiPlayer[] {
  const { map = new Map<string, string>(), midi = {}, registry = defaultRegistry } = options;
  const bundles = joinChannels(bundlesOf(sequence, midi), sequence.singleTrack);
  if (bundles.length === 0) {
    throw new LyscoreError(sequence.tracks.length ? "every track is dropped." : "the MIDI file holds no notes.", {
      code: "no-music",
    });
  }
  const sung = sungTracks(sequence);
  const single = bundles.map((bundle): TrackGroup => ({ name: nameOf(bundle, sequence, options), bundles: [bundle] }));
  // A place such as "#3" counts players, who are not known yet.
  const byName = new Map([...map].filter(([entry]) => !/^#\d+$/.test(entry)));
  const alone = cast(single, sung, { ...options, map: byName });
  const groups = joinPlayers(alone);
  checkLimit("parts", groups.length);
  const settled = groups.length === alone.length && byName.size === map.size;
  return inCrooksOfSignatures(settled ? alone : cast(groups, sung, options), sequence, registry);
}

/** The first track's name may be the piece's or the instrument's. */
function nameOf({ tracks: [{ name }] }: Bundle, { title }: Sequence, options: MatchOptions): string {
  return name !== title || namesInstrument(matchName(name, options)) ? name : "";
}
