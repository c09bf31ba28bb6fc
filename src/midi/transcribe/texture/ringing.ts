// Notes that were held on into the following ones, where a copyist would write no further voices.
import type { Instrument } from "../../../instruments/instrument.ts";
import { isNonEmpty, lastOf, type NonEmpty, runs } from "../../../model/collections.ts";
import {
  beginTogether,
  type Extent,
  endingAt,
  isGrace,
  isOneAtATime,
  lastBy,
  lastEnd,
  lengthOf,
  type PlacedNote,
  QUARTER,
  WHOLE,
} from "../notes.ts";

type StruckTogether = NonEmpty<PlacedNote>;

/** So many notes in a row, each struck while those before it sound, are an arpeggio. A keyboard needs more than a guitar. */
const PILE = { plucked: 3, struck: 4 };
/** On strings, so many in a row ring too, if each only overlaps the next. */
const LONG_ROW = 5;
/** An arpeggio's notes follow each other within this time. */
const SLOWEST = QUARTER;
/** An outer note that lasts this long keeps its length, as the bass or the tune. */
const SUSTAINED = 2 * QUARTER;
/** Overlaps are not meant where no more than this share of the notes has them. */
const SLIPS = 0.08;
/** Passages that are no further apart share one "let ring". */
const SHORT_BREAK = 2 * WHOLE;

/** How many notes must pile up on an instrument; nothing for one that sounds only while it is played. */
function pileFor({ family, staves }: Instrument): number | undefined {
  if (family === "plucked") return PILE.plucked;
  return staves || family === "percussion" || family === "keyboard" ? PILE.struck : undefined;
}

/**
 * Writes each note of a ringing arpeggio up to the next. `ringing` has the passages that must say "let ring", since
 * no pedal says it. The notes are in order of onset.
 */
export function letRing(
  notes: readonly PlacedNote[],
  instrument: Instrument,
): { notes: readonly PlacedNote[]; ringing: Extent[] } {
  const pile = pileFor(instrument);
  const plucked = instrument.family === "plucked";
  const rows = pile && !isOneAtATime(notes) ? arpeggiosOf(notes, pile, plucked) : [];
  const arpeggios = plucked ? withNotesBetween(rows, notes) : rows;
  if (arpeggios.length === 0) return { notes, ringing: [] };
  const ends = new Map<PlacedNote, number>();
  const passages = arpeggios.flatMap((chords) => {
    const cut = cutShort(chords, notes);
    for (const [note, end] of cut) ends.set(note, end);
    const told = [...cut.keys()].some(({ played }) => !played.pedalled);
    return told ? [{ at: chords[0][0].at, end: lastEnd(chords.flat()) }] : [];
  });
  return {
    notes: notes.map((note) => (ends.has(note) ? endingAt(note, ends.get(note) ?? note.end) : note)),
    ringing: joinPassages(passages),
  };
}

/** Strings ring for as long as the words stand over them, so what lies between a passage's rows belongs to it. */
function withNotesBetween(
  rows: readonly NonEmpty<StruckTogether>[],
  notes: readonly PlacedNote[],
): NonEmpty<StruckTogether>[] {
  const passages = joinPassages(rows.map((row) => ({ at: row[0][0].at, end: lastOf(row)[0].at })));
  return passages
    .map(({ at, end }) => chordsOf(notes.slice(lastBy(notes, at - 1) + 1, lastBy(notes, end) + 1)))
    .flatMap((row) => (isNonEmpty(row) ? [row] : []));
}

function chordsOf(notes: readonly PlacedNote[]): StruckTogether[] {
  return runs(
    notes.filter((note) => !isGrace(note)),
    beginTogether,
  );
}

export function joinPassages(passages: readonly Extent[]): Extent[] {
  let reach = 0;
  const together = (a: Extent, b: Extent): boolean => {
    reach = Math.max(reach, a.end);
    return b.at - reach <= SHORT_BREAK;
  };
  return runs(passages, together).map((run) => ({ at: run[0].at, end: lastEnd(run) }));
}

/** The rows of chords in which each is held into the next, and somewhere `pile` sound together. */
function arpeggiosOf(notes: readonly PlacedNote[], pile: number, plucked: boolean): NonEmpty<StruckTogether>[] {
  const rows = runs(chordsOf(notes), (a, b) => lastEnd(a) > b[0].at && b[0].at - a[0].at <= SLOWEST);
  return rows.filter(
    (row) =>
      (plucked && row.length >= LONG_ROW) ||
      row.some(
        ([{ at }], index) =>
          index >= pile - 1 && row.slice(index - pile + 1, index).every((chord) => lastEnd(chord) > at),
      ),
  );
}

/** The new ends of an arpeggio's notes. One long outer note at a time keeps its own. */
function cutShort(chords: NonEmpty<StruckTogether>, notes: readonly PlacedNote[]): Map<PlacedNote, number> {
  const ends = new Map<PlacedNote, number>();
  let heldUntil = 0;
  for (const chord of chords) {
    const [{ at }] = chord;
    const next = lastBy(notes, at) + 1;
    const until = notes[next]?.at ?? lastEnd(chord);
    for (const note of chord) {
      if (note.end <= until) continue;
      const isOuter = (side: number): boolean =>
        [...chord, ...notes.slice(next, lastBy(notes, note.end - 1) + 1)].every(
          ({ key }) => side * (note.key - key) >= 0,
        );
      const stays = at >= heldUntil && lengthOf(note) >= SUSTAINED && (isOuter(-1) || (chord.length > 1 && isOuter(1)));
      if (stays) heldUntil = note.end;
      else ends.set(note, until);
    }
  }
  return ends;
}

/** The few short notes that are held on under the next are slips of the finger, and end there. */
export function withoutSlips(notes: readonly PlacedNote[]): readonly PlacedNote[] {
  if (isOneAtATime(notes)) return notes;
  const nextAfter = ({ at }: PlacedNote): number => notes[lastBy(notes, at) + 1]?.at ?? Infinity;
  const slips = new Set(notes.filter((note) => note.end > nextAfter(note) && lengthOf(note) < SUSTAINED));
  if (slips.size > SLIPS * notes.length) return notes;
  return notes.map((note) => (slips.has(note) ? endingAt(note, nextAfter(note)) : note));
}
