import { LyscoreError } from "./diagnostic.ts";

/** The most that an input may hold, far above any real score, so that a hostile file is refused early. */
export const LIMITS = {
  bytes: { most: 200_000_000, of: "bytes in a file, after unzipping" },
  nesting: { most: 64, of: "levels of nested XML elements or entities" },
  entityText: { most: 1_000_000, of: "characters from XML entities" },
  elements: { most: 1_500_000, of: "bars, notes and other elements in bars" },
  barElements: { most: 20_000, of: "elements in one bar of a part" },
  distinctTags: { most: 1_000_000, of: "XML tags, an element that recurs counting once" },
  distinctText: { most: 20_000_000, of: "characters of XML, an element that recurs counting once" },
  parts: { most: 500, of: "parts" },
  staves: { most: 32, of: "staves in a part" },
  voices: { most: 128, of: "voices in a part" },
  chord: { most: 256, of: "notes in a chord" },
  bars: { most: 100_000, of: "bars" },
  staffBars: { most: 1_000_000, of: "bars, counted over all staves" },
  barLength: { most: 1000, of: "whole notes in a bar or a note" },
  repeats: { most: 1000, of: "passes through a repeat" },
  tuplet: { most: 10_000, of: "notes on one side of a tuplet's ratio" },
  playedBars: { most: 200_000, of: "bars, with repeats played out" },
  playedNotes: { most: 1_000_000, of: "notes, with repeats and tremolos played out" },
  playedLength: { most: 100_000, of: "whole notes of music, with repeats played out" },
  midiEvents: { most: 3_000_000, of: "events in a MIDI file" },
  midiNotes: { most: 500_000, of: "notes in a MIDI file" },
  midiHeads: { most: 1_500_000, of: "note heads written from a MIDI file, tied ones included" },
  midiTracks: { most: 2000, of: "tracks in a MIDI file, each channel of a track counting as one" },
} as const;

/** Refuses a count above its limit. `place` is such as "Flute, bar 12". */
export function checkLimit(limit: keyof typeof LIMITS, count: number, place?: string): void {
  const { most, of } = LIMITS[limit];
  if (count <= most) return;
  const limitText = `${most}`.replace(/\B(?=(\d{3})+$)/g, ",");
  throw new LyscoreError(
    `${place ? `${place}: ` : ""}over the limit of ${limitText} ${of}. Check that the file is not damaged, or divide it.`,
    { code: "too-large" },
  );
}
