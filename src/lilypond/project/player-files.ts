import { type Clef, sameClef } from "../../model/clef.ts";
import { isWholeOctaves } from "../../model/pitch.ts";
import type { Change, Part } from "../../model/score.ts";
import { comment, quoted, symbol } from "../quote.ts";
import { concertEntry, type MovementContext, partContext } from "../write/part.ts";
import { newLyrics, type VerseText } from "../write/rows/lyrics.ts";
import { writeStaves } from "../write/staff.ts";
import { block, type Lines } from "../write/text/layout.ts";
import type { Desk } from "./desk.ts";

/** A player's files for one movement, by their names without `.ly`. */
export function playerFiles(movement: MovementContext, desk: Desk, part: Part | undefined): [string, Lines][] {
  const stems = desk.staves.map(({ stem }) => stem);
  const tacet = (stem: string): [string, Lines] => [stem, [comment(`${desk.seat.name || stem}: tacet`)]];
  if (!part) return stems.map(tacet);
  const { notation, tablatures, instrument } = desk;
  const context = partContext(movement, part, { stems, notation, tablatures, drum: instrument.drum }, concertEntry);
  const instruments = notation === "drums" ? [] : instrumentChanges(part, instrument.key);
  const texts = writeStaves(context, (staff) => ({
    instruments,
    lines: instrument.staff === "one-line" && !desk.variant ? 1 : 5,
    hasClef: (clef) => sameClef(clef, openingClef(desk, staff)),
  }));
  return stems.flatMap((stem, index): [string, Lines][] => {
    const text = texts[index];
    if (!text) return [tacet(stem)];
    const name = part.name || stem;
    const beside = (suffix: string, what: string, lines: Lines | undefined): [string, Lines][] =>
      lines ? [[`${stem}-${suffix}`, [comment(`${name}: ${what}`), ...lines]]] : [];
    return [
      [stem, [comment(name + pitchNote(part, desk)), ...text.music]],
      ...text.verses.flatMap((verse, line) =>
        beside(`lyrics${line ? line + 1 : ""}`, "lyrics", verseText(verse, stem)),
      ),
      ...beside("chords", "chord symbols", text.chords),
      ...beside("numerals", "numerals", text.numerals),
      ...beside("figures", "figured bass", text.figures),
    ];
  });
}

function instrumentChanges(part: Part, own: string): Change<string>[] {
  return part.instruments.flatMap(({ at, value: { key } }, index) =>
    key && key !== (part.instruments[index - 1]?.value.key ?? own)
      ? [{ at, value: `\\changeInstrument #'${symbol(key)}` }]
      : [],
  );
}

/** The clef that the player reads unless their file names another. */
function openingClef({ staves, instrument, variant }: Desk, staff: number): Clef {
  const own = variant || staves.length > 1 ? staves[staff] : undefined;
  return own?.clef ?? instrument.transposedClef;
}

function pitchNote({ instruments }: Part, { notation }: Desk): string {
  const transpositions = instruments.map(({ value }) => value.transposition);
  if (notation === "drums" || transpositions.every(({ semitones }) => semitones === 0)) return "";
  if (transpositions.every(isWholeOctaves)) return ", at the written octave";
  const octaves = transpositions.some((interval) => interval.semitones && isWholeOctaves(interval));
  return octaves ? ", at concert pitch (but as written where it transposes by octaves)" : ", at concert pitch";
}

function verseText(verse: VerseText, stem: string): Lines {
  const { voice, settings, lines } = verse;
  if (settings.length) return block(`${newLyrics(verse)} {`, lines);
  return block(voice === stem ? "\\lyricmode {" : `\\lyricsto ${quoted(voice)} {`, lines);
}
