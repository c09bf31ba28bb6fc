import type { Clues } from "../../instruments/match.ts";
import { isNonEmpty, lastOf } from "../../model/collections.ts";
import { atOutset, topStaff } from "../../model/outset.ts";
import { midiKey } from "../../model/pitch.ts";
import type { Group, Part, Score } from "../../model/score.ts";

/** Below this share of its notes, a part's "lyrics" are an analyst's labels or a cue's words. */
const SUNG = 0.3;

/** What a score tells of the instrument of one of its parts. */
export function cluesOf({ parts, groups }: Score, index: number): Clues {
  const part = parts[index]!;
  const around = groups.filter(({ first, last, name }) => first <= index && index <= last && name?.trim());
  // Where the reader has chosen the instrument, the transposition and the clef follow from that, and prove nothing.
  const { transposition, key: chosen } = atOutset(part.instruments);
  const { instrumentName, sound, program } = part.evidence ?? {};
  // Finale prints "1 2" beside "Flutes" as the name of a group of one.
  const numbers = around.find((group) => isNumbering(group))?.name;
  return {
    name: part.name,
    numbers,
    abbreviation: part.abbreviation,
    group: around.findLast((group) => !isNumbering(group))?.name,
    instrumentName,
    sound,
    program,
    transposition: !chosen && statesTransposition(part) ? transposition : undefined,
    clef: chosen ? undefined : atOutset(topStaff(part).clefs),
    staves: part.staves.length,
    ...survey(part),
  };
}

export function isNumbering({ first, last, name = "" }: Group): boolean {
  return first === last && /^[\dIV][\dIV\s.,/&+–-]*$/.test(name.trim());
}

export function statesTransposition(part: Part): boolean {
  return (
    Boolean(part.evidence?.transpositionStated) || part.instruments.some(({ value }) => value.transposition.semitones)
  );
}

function survey(part: Part): Pick<Clues, "range" | "lyrics" | "unpitched"> {
  let low = Infinity;
  let high = -Infinity;
  let played = 0;
  let sung = 0;
  let struck = 0;
  for (const voice of part.voices) {
    if (voice.cue) continue;
    for (const { notes, lyrics, silent } of voice.events) {
      if (silent || !isNonEmpty(notes)) continue;
      played++;
      if (lyrics?.length) sung++;
      if (notes[0].drum) struck++;
      else {
        low = Math.min(low, midiKey(notes[0].pitch));
        high = Math.max(high, midiKey(lastOf(notes).pitch));
      }
    }
  }
  const onDrumStaff = topStaff(part).clefs.every(({ value }) => value.sign === "percussion");
  return {
    range: low <= high ? [low, high] : undefined,
    lyrics: played ? sung > SUNG * played : undefined,
    unpitched: onDrumStaff || struck > played / 2,
  };
}
