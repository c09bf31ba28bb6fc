import { best, groupBy } from "../../model/collections.ts";
import type { Sequence, Track } from "../read/sequence.ts";
import { indexAtTick } from "../read/timed.ts";
import { meanKey } from "./bundle.ts";

/** A syllable belongs to a note that begins within this share of a quarter. */
const NEAR = 1 / 6;
/** A sung track has syllables under at least this share of its notes. */
const SUNG = 0.3;
/** A line around this key or below is likelier to be the bass, and its agreement counts for this share. */
const BASS_LINE = { key: 45, share: 0.5 };

/** The tracks that the words follow. Words that stand in a track with notes are for those notes. */
export function sungTracks({ lyrics, tracks, ticksPerQuarter }: Sequence): Set<Track> {
  const near = NEAR * ticksPerQuarter;
  const singers = [...groupBy(lyrics, ({ track }) => track)].flatMap(([number, words]) => {
    const ticks = [...new Set(words.map(({ tick }) => tick))];
    const own = tracks.filter((track) => track.number === number);
    const fits = (own.length > 0 ? own : tracks.filter(({ drums }) => !drums)).map((track) => {
      const { notes } = track;
      const met = ticks.filter((tick) => (notes[indexAtTick(notes, tick + near)]?.tick ?? -Infinity) >= tick - near);
      return { track, met: met.length, onsets: new Set(notes.map(({ tick }) => tick)).size };
    });
    const singer = best(
      fits,
      ({ met, onsets, track }) =>
        (met / (ticks.length + onsets)) * (meanKey([track]) < BASS_LINE.key ? BASS_LINE.share : 1),
    );
    return singer && singer.met >= SUNG * singer.onsets && 2 * singer.met >= ticks.length ? [singer.track] : [];
  });
  return new Set(singers);
}
