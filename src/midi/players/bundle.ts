import type { TrackControls } from "../../instruments/midi-controls.ts";
import { type NonEmpty, runs } from "../../model/collections.ts";
import type { PlayedNote, Track } from "../read/sequence.ts";

/** Tracks that are written on one staff. The first gives it its name. */
export interface Bundle {
  readonly tracks: NonEmpty<Track>;
  /** What the controls call them: "3", or "1.10" for channel 10 of a track that holds several players. */
  readonly ids: NonEmpty<string>;
  readonly controls: TrackControls;
  /** Why its tracks were taken for one instrument, where the user did not say so. */
  readonly joined?: string;
}

/** The host's name and controls stand for all. */
export function joinBundles([host, ...guests]: NonEmpty<Bundle>, joined = host.joined): Bundle {
  return {
    ...host,
    tracks: [...host.tracks, ...guests.flatMap(({ tracks }) => tracks)],
    ids: [...host.ids, ...guests.flatMap(({ ids }) => ids)],
    joined,
  };
}

export function tracksOf({ bundles: [first, ...others] }: { readonly bundles: NonEmpty<Bundle> }): NonEmpty<Track> {
  return others.length === 0 ? first.tracks : [...first.tracks, ...others.flatMap(({ tracks }) => tracks)];
}

export function notesOf(tracks: readonly Track[]): readonly PlayedNote[] {
  const [only, second] = tracks;
  return only && !second ? only.notes : tracks.flatMap(({ notes }) => notes).sort((a, b) => a.tick - b.tick);
}

const knownKeys = new WeakMap<Track, number[]>();

/** The keys that are played, from the lowest up. */
export function keysOf(tracks: readonly Track[]): number[] {
  return [...new Set(tracks.flatMap(keysIn))].sort((a, b) => a - b);
}

function keysIn(track: Track): number[] {
  const keys = knownKeys.get(track) ?? [...new Set(track.notes.map(({ key }) => key))];
  knownKeys.set(track, keys);
  return keys;
}

export function meanKey(tracks: readonly Track[]): number {
  const notes = notesOf(tracks);
  return notes.reduce((total, { key }) => total + key, 0) / notes.length;
}

/** The share of the tracks' chords, single notes included, that pass a test. */
export function shareOfChords(tracks: readonly Track[], passes: (chord: NonEmpty<PlayedNote>) => boolean): number {
  const chords = runs(notesOf(tracks), (a, b) => b.tick - a.tick <= (a.end - a.tick) / 8);
  return chords.filter(passes).length / chords.length;
}

/** It plays one note at a time, or nearly. */
export function isOneLine(tracks: readonly Track[]): boolean {
  return shareOfChords(tracks, ({ length }) => length > 1) < 0.1;
}
