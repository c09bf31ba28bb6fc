import { best, groupBy, isNonEmpty, type NonEmpty } from "../../../model/collections.ts";
import type { Syllable } from "../../../model/event.ts";
import type { SungText } from "../../read/words.ts";
import { isGrace, lastBy, type PlacedNote, QUARTER } from "../notes.ts";

export interface Sung extends Omit<SungText, "tick"> {
  readonly at: number;
}

/** Someone who may sing: the numbers of their tracks, and the notes of their upper voice. */
export interface Singer {
  readonly tracks: readonly number[];
  readonly notes: readonly PlacedNote[];
  /** They were cast as one who has words. */
  readonly sings: boolean;
}

/** A syllable agrees with a note that begins this near. */
const NEAR = QUARTER / 8;

/**
 * Puts each syllable under the nearest note: in its own track, or else in the one whose rhythm the words follow.
 * Words from a further track are further verses, unless they are the same words.
 */
export function underlay(words: readonly Sung[], singers: readonly Singer[]): Map<PlacedNote, Syllable[]> {
  const lyrics = new Map<PlacedNote, Syllable[]>();
  if (words.length === 0) return lyrics;
  const able = singers.flatMap(({ tracks, notes: all, sings }) => {
    const notes = all.filter((note, index) => !isGrace(note) && all[index + 1]?.at !== note.at);
    return isNonEmpty(notes) ? [{ tracks, notes, sings }] : [];
  });
  for (const [track, syllables] of groupBy(words, (word) => word.track)) {
    const own = able.filter(({ tracks }) => tracks.includes(track));
    const singer = best(own.length ? own : able, ({ notes, sings }) => agreement(syllables, notes) * (sings ? 2 : 1));
    if (!singer) continue;
    for (const verse of groupBy(syllables, (word) => word.verse).values()) addVerse(lyrics, verse, singer.notes);
  }
  return lyrics;
}

function addVerse(lyrics: Map<PlacedNote, Syllable[]>, words: readonly Sung[], notes: NonEmpty<PlacedNote>): void {
  const syllables = [...groupBy(words, ({ at }) => nearest(notes, at))].map(([note, own]) => ({
    note,
    text: own.map(({ text, hyphen }, index) => (hyphen || index === own.length - 1 ? text : `${text} `)).join(""),
    hyphen: own.at(-1)?.hyphen,
    earlier: lyrics.get(note) ?? [],
  }));
  if (syllables.every(({ text, earlier }) => earlier.some((other) => other.text === text))) return;
  const verse = syllables.reduce((free, { earlier }) => Math.max(free, (earlier.at(-1)?.verse ?? -1) + 1), 0);
  for (const { note, text, hyphen, earlier } of syllables) {
    lyrics.set(note, [...earlier, { verse, text, ...(hyphen && { hyphen }) }]);
  }
}

function nearest(notes: NonEmpty<PlacedNote>, time: number): PlacedNote {
  const index = Math.max(0, lastBy(notes, time));
  return best(notes.slice(index, index + 2), ({ at }) => -Math.abs(at - time)) ?? notes[0];
}

function agreement(syllables: readonly Sung[], notes: NonEmpty<PlacedNote>): number {
  const met = syllables.filter(({ at }) => Math.abs(nearest(notes, at).at - at) < NEAR);
  return met.length / (syllables.length + notes.length);
}
