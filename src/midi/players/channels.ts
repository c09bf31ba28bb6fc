// One instrument on several channels: a guitar with a channel for each string, or a controller with one for each note.
import { type NonEmpty, runs, sum } from "../../model/collections.ts";
import type { Track } from "../read/sequence.ts";
import { type Bundle, isOneLine, joinBundles, meanKey, notesOf } from "./bundle.ts";
import { chiefProgram } from "./programs.ts";

const FEWEST_STRINGS = 4;
const MOST_STRINGS = 8;
const FEWEST_IN_ROTATION = 3;
/** Channels that take notes in turn differ in their mean pitch by no more than this share of the pitches' variance. */
const SAME_REGISTER = 0.15;
/** Players who share a tune double each other more often than this. */
const MOST_UNISONS = 0.05;

/** General MIDI's guitars, basses and banjo. */
function isFretted(program = -1): boolean {
  return (program >= 24 && program <= 37) || program === 105;
}

/** `singleTrack` says that the file has one track for everyone, so that sharing it means nothing. */
export function joinChannels(bundles: readonly Bundle[], singleTrack: boolean): Bundle[] {
  return runs(bundles, areAlike).flatMap((run) => {
    const reason = run.length > 1 && reasonToJoin(run, singleTrack);
    return reason ? [joinBundles(run, reason)] : run;
  });
}

function areAlike(a: Bundle, b: Bundle): boolean {
  const [first] = a.tracks;
  const [second] = b.tracks;
  if ([a, b].some(({ controls, tracks }) => controls.separate || tracks[0].drums)) return false;
  if (first.zone !== undefined || second.zone !== undefined) {
    return first.zone === second.zone && first.port === second.port;
  }
  const stem = ({ name }: Track): string => name.replace(/\b(string|saite|corde)\b.*/i, "$1").toLowerCase();
  if (first.channel === second.channel || stem(first) !== stem(second)) return false;
  const programs = [a, b].map(({ tracks }) => chiefProgram(tracks));
  return programs[0] === programs[1] || (first.number === second.number && programs[1] === undefined);
}

function reasonToJoin(run: NonEmpty<Bundle>, singleTrack: boolean): string | undefined {
  const [first] = run[0].tracks;
  if (first.zone !== undefined) return "an MPE zone";
  const fretted = isFretted(chiefProgram(run[0].tracks));
  const inOneTrack = run.every(({ tracks }) => tracks[0].number === first.number);
  if (!fretted && !inOneTrack) return undefined;
  const lines = run.every(({ tracks }) => isOneLine(tracks)) && !doubleEachOther(run);
  if (fretted && lines && run.length >= FEWEST_STRINGS && run.length <= MOST_STRINGS)
    return "a channel for each string";
  if (fretted && inOneTrack && !singleTrack) return "channels of one guitar";
  const rotates = inOneTrack && lines && run.length >= FEWEST_IN_ROTATION && shareOneRegister(run);
  return rotates ? "a channel for each note" : undefined;
}

function doubleEachOther(run: readonly Bundle[]): boolean {
  const notes = run.flatMap(({ tracks }) => notesOf(tracks));
  return new Set(notes.map(({ tick, key }) => `${tick} ${key}`)).size < (1 - MOST_UNISONS) * notes.length;
}

function shareOneRegister(run: readonly Bundle[]): boolean {
  const all = run.flatMap(({ tracks }) => tracks);
  const centre = meanKey(all);
  const variance = sum(notesOf(all).map(({ key }) => (key - centre) ** 2));
  const between = sum(run.map(({ tracks }) => notesOf(tracks).length * (meanKey(tracks) - centre) ** 2));
  // A few notes differ by chance alone.
  return between <= (SAME_REGISTER + run.length / notesOf(all).length) * variance;
}
