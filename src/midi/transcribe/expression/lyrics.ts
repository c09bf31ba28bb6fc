import { best, groupBy } from "../../../model/collections.ts";
import type { Syllable } from "../../../model/event.ts";
import { isGrace, lastBy, type PlacedNote, QUARTER } from "../notes.ts";

export interface Sung {
  readonly at: number;
  readonly track: number;
  readonly text: string;
  readonly hyphen: boolean;
}

/** Someone who may sing: the numbers of their tracks, and the notes of their upper voice. */
export interface Singer {
  readonly tracks: readonly number[];
  readonly notes: readonly PlacedNote[];
}

/** Puts each syllable under the nearest note: in its own track, or else in the one whose rhythm the words follow. */
export function underlay(words: readonly Sung[], singers: readonly Singer[]): Map<PlacedNote, Syllable> {
  const lines = singers.map(({ tracks, notes }) => ({
    tracks,
    notes: notes.filter((note, index) => !isGrace(note) && notes[index + 1]?.at !== note.at),
  }));
  const lyrics = new Map<PlacedNote, Syllable>();
  for (const [track, syllables] of groupBy(words, (word) => word.track)) {
    const able = lines.filter(({ notes }) => notes.length > 0);
    const own = able.filter(({ tracks }) => tracks.includes(track));
    const singer = best(own.length ? own : able, ({ notes }) => agreement(syllables, notes));
    for (const { at, text, hyphen } of singer ? syllables : []) {
      const note = nearest(singer!.notes, at);
      const earlier = lyrics.get(note);
      const joined = earlier ? `${earlier.text}${earlier.hyphen ? "" : " "}${text}` : text;
      lyrics.set(note, { verse: 0, text: joined, ...(hyphen && { hyphen }) });
    }
  }
  return lyrics;
}

function nearest(notes: readonly PlacedNote[], time: number): PlacedNote {
  const index = Math.max(0, lastBy(notes, time));
  return best(notes.slice(index, index + 2), ({ at }) => -Math.abs(at - time))!;
}

function agreement(syllables: readonly Sung[], notes: readonly PlacedNote[]): number {
  const met = syllables.filter(({ at }) => Math.abs(nearest(notes, at).at - at) < QUARTER / 8);
  return met.length / (syllables.length + notes.length);
}
