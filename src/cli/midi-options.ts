import { existsSync, readFileSync, statSync } from "node:fs";
import { type Command, Option } from "commander";
import type { MidiControls, TrackControls } from "../instruments/midi-controls.ts";
import { decodeText } from "../model/decode.ts";
import { LyscoreError, restated } from "../model/diagnostic.ts";
import { flagOf } from "./advice.ts";
import { positiveInteger, repeatable } from "./arguments.ts";
import * as spelled from "./midi-spellings.ts";

export interface MidiFlags {
  readonly title?: string;
  readonly shortest?: number;
  readonly tuplets?: readonly number[];
  readonly voices?: number;
  readonly splitPoint?: string;
  readonly swing?: boolean;
  readonly asPlayed?: boolean;
  readonly bends?: boolean;
  readonly key?: string;
  readonly metre?: string;
  readonly meter?: string;
  readonly pickup?: string;
  readonly offset?: number;
  readonly tempo?: number;
  readonly beats?: string;
  readonly drop?: readonly string[];
  readonly merge?: readonly string[];
  readonly separate?: readonly string[];
}

export function withMidiOptions(command: Command): Command {
  const hidden = (flags: string): Option => new Option(flags).hideHelp();
  return command
    .optionsGroup("MIDI transcription:")
    .option("--title <text>", "the title, in place of the file's")
    .option("--shortest <value>", "the shortest note value: 4, 8, 16, 32, 64 or 128", spelled.noteValue)
    .option("--tuplets <list>", "the tuplets allowed: some of 3,5,7,9,11,13, or none", spelled.tupletList)
    .option("--voices <n>", "the most voices on a staff, 1 to 4", positiveInteger)
    .option("--split-point <pitch>", "the lowest note of a keyboard's right hand, such as C4 or 60", spelled.pitchName)
    .option("--swing", "write swung eighths as straight ones, even where no swing is found")
    .option("--no-swing", "write swing as the triplets that were played")
    .option("--as-played", "keep overlaps, short rests and rolled chords as they were played")
    .addOption(hidden("--bends"))
    .option("--no-bends", "write the keys that were struck, whatever tuning and bends do")
    .option("--key <key>", "the key signature at concert pitch, such as Eb or F#m", spelled.keyName)
    .option("--metre <metre>", "the metre, such as 3/4, in place of the file's", spelled.metreName)
    .addOption(hidden("--meter <metre>").argParser(spelled.metreName))
    .option("--pickup <length>", "the pickup's length, such as 1/4, or 0 for none", spelled.pickupLength)
    .option("--offset <ticks>", "the tick of the first bar line, or 0 for the file's own grid", spelled.tickCount)
    .option("--tempo <n>", "roughly how many beats a minute were played", spelled.beatsPerMinute)
    .option("--beats <file|track>", "tapped beats: a file of times in seconds, or a track")
    .option("--drop <track>", "leave out a track, by name or number (repeatable)", repeatable)
    .option("--merge <track=into>", "give a track to another track's player (repeatable)", repeatable)
    .option("--separate <track>", "keep a track a player of its own (repeatable)", repeatable)
    .optionsGroup("Options:");
}

/** The flags, laid over the `midi` entry of a mapping file. */
export async function midiOptions(flags: MidiFlags, mapped?: MidiControls): Promise<MidiControls | undefined> {
  const { shortest, tuplets, voices, splitPoint, swing, asPlayed, bends, key, pickup, offset, tempo } = flags;
  const { metre = flags.meter, drop = [], merge = [], separate = [] } = flags;
  const taps = flags.beats === undefined ? {} : await tapsOrTrack(flags.beats);
  const all = {
    title: flags.title,
    shortest,
    tuplets,
    voices,
    splitPoint,
    swing,
    asPlayed,
    bends,
    key,
    metre,
    pickup,
    offset,
    tempo,
    ...taps,
  };
  const given = Object.entries(all).filter(([, value]) => value !== undefined);
  if (given.length + drop.length + merge.length + separate.length === 0) return mapped;
  const { midiControlsSchema } = await import("../instruments/midi-controls.ts");
  const checked = midiControlsSchema.safeParse(Object.fromEntries(given));
  if (!checked.success) {
    const faults = checked.error.issues.map(({ path, message }) => `${flagOf(String(path[0]))}: ${message}`);
    throw new LyscoreError(faults.join("; "), { code: "bad-option" });
  }
  const tracks = new Map(Object.entries(mapped?.tracks ?? {}));
  const set = (track: string, controls: TrackControls): void => {
    tracks.set(track, { ...tracks.get(track), ...controls });
  };
  for (const track of drop) set(track, { drop: true });
  for (const track of separate) set(track, { separate: true });
  for (const pair of merge) {
    const [, track, into] = /^(.+)=(.+)$/.exec(pair) ?? [];
    if (!track)
      throw new LyscoreError(`--merge ${pair}: give two tracks, as in --merge "Solo=Violin 1" or --merge 4=3`, {
        code: "bad-option",
      });
    set(track, { merge: into });
  }
  // Downbeats belong to the taps that they came with.
  const earlier = flags.beats === undefined ? mapped : { ...mapped, downbeats: undefined };
  return { ...earlier, ...checked.data, tracks: Object.fromEntries(tracks) };
}

/** The times in a file of that name, or else the name as a track's. */
async function tapsOrTrack(name: string): Promise<Pick<MidiControls, "beats" | "downbeats">> {
  if (existsSync(name) && statSync(name).isFile()) {
    const { readDownbeats, readTaps } = await import("../midi/beat/taps.ts");
    const text = decodeText(readFileSync(name));
    try {
      return { beats: readTaps(text, name), downbeats: readDownbeats(text) };
    } catch (error) {
      throw error instanceof LyscoreError ? restated(error, `${name}: ${error.message}`, { file: name }) : error;
    }
  }
  if (/\.(txt|csv|tsv|lab|beats)$/i.test(name))
    throw new LyscoreError(`${name}: no such file`, { code: "not-found", file: name });
  return { beats: name };
}
