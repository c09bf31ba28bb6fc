import type { Event, Syllable } from "../../model/event.ts";
import type { Part, Voice } from "../../model/score.ts";
import { leaf, tag, type Xml, type XmlContent } from "./tags.ts";

/** One voice's words, as they go through the part. */
export interface Verses {
  /** The number of its first verse in the file. */
  readonly first: number;
  /** The verses in which a word is under way. */
  readonly inWord: Set<number>;
}

/** Programs place words by their number alone, so a voice that sings beside another begins under that one's verses. */
export function firstVerses({ voices }: Part): Map<Voice, number> {
  const singers: { places: Set<string>; next: number }[] = [];
  const sung = voices.filter(({ events }) => events.some(({ lyrics }) => lyrics));
  return new Map(
    sung.map((voice) => {
      const syllables = voice.events.flatMap(({ at, lyrics = [] }) => lyrics.map((syllable) => ({ ...syllable, at })));
      const places = new Set(syllables.map(({ at, verse, above }) => `${voice.staff} ${above} ${verse} ${at}`));
      const rivals = singers.filter((other) => [...places].some((place) => other.places.has(place)));
      const first = Math.max(1, ...rivals.map(({ next }) => next));
      singers.push({ places, next: first + 1 + syllables.reduce((last, { verse }) => Math.max(last, verse), 0) });
      return [voice, first];
    }),
  );
}

export function lyricElements({ lyrics, extenderEnds }: Event, verses: Verses): XmlContent {
  return [
    lyrics?.map((syllable) => lyric(syllable, verses)),
    extenderEnds?.map((verse) => tag("lyric", { number: verses.first + verse }, tag("extend", { type: "stop" }))),
  ];
}

function lyric({ verse, text, hyphen, extend, above, wordless }: Syllable, { first, inWord }: Verses): Xml {
  const attributes = { number: first + verse, placement: above && "above" };
  const goesOn = inWord.delete(verse);
  if (wordless) return tag("lyric", attributes, tag(wordless));
  if (hyphen) inWord.add(verse);
  // Syllables and the elisions between them, in turn.
  const cut = text.split(/([‿\u00a0])/);
  const pieces = cut.includes("") ? [text] : cut;
  const content = pieces.map((piece, index) => {
    if (index % 2) return leaf("elision", piece);
    const left = goesOn && index === 0;
    const right = hyphen && index === pieces.length - 1;
    return [
      leaf("syllabic", left && right ? "middle" : left ? "end" : right ? "begin" : "single"),
      leaf("text", piece),
    ];
  });
  return tag("lyric", attributes, content, extend && tag("extend"));
}
