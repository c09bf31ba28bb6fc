import type { Sequence, Track } from "./sequence.ts";

type Move = (tick: number) => number;

function moved<T extends { readonly tick: number }>(items: readonly T[], move: Move): T[] {
  return items.map((item) => ({ ...item, tick: move(item.tick) }));
}

export function retimedTrack(track: Track, move: Move): Track {
  return {
    ...track,
    notes: track.notes.map((note) => ({ ...note, tick: move(note.tick), end: move(note.end) })),
    programs: moved(track.programs, move),
    sustain: moved(track.sustain, move),
    keys: moved(track.keys, move),
  };
}

/** The same music with every tick moved. `move` never goes backwards, and may give fractions of a tick. */
export function retimed(sequence: Sequence, move: Move): Sequence {
  return {
    ...sequence,
    tracks: sequence.tracks.map((track) => retimedTrack(track, move)),
    tempos: moved(sequence.tempos, move),
    metres: moved(sequence.metres, move),
    keys: moved(sequence.keys, move),
    markers: moved(sequence.markers, move),
    lyrics: moved(sequence.lyrics, move),
    end: move(sequence.end),
  };
}
