import type { Sequence, Track } from "./sequence.ts";

/** The same music with every tick moved. `move` never goes backwards, and may give fractions of a tick. */
export function retimed(sequence: Sequence, move: (tick: number) => number): Sequence {
  const moved = <T extends { readonly tick: number }>(items: readonly T[]): T[] =>
    items.map((item) => ({ ...item, tick: move(item.tick) }));
  const retime = (track: Track): Track => ({
    ...track,
    notes: track.notes.map((note) => ({ ...note, tick: move(note.tick), end: move(note.end) })),
    programs: moved(track.programs),
    sustain: moved(track.sustain),
    bends: track.bends.map(move),
    keys: moved(track.keys),
  });
  return {
    ...sequence,
    tracks: sequence.tracks.map(retime),
    tempos: moved(sequence.tempos),
    metres: moved(sequence.metres),
    keys: moved(sequence.keys),
    markers: moved(sequence.markers),
    lyrics: moved(sequence.lyrics),
    end: move(sequence.end),
  };
}
