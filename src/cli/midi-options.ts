import { type Command, InvalidArgumentError } from "commander";
import type { MidiControls, TrackControls } from "../instruments/midi-controls.ts";
import { LyscoreError } from "../model/diagnostic.ts";
import { positiveInteger, repeatable } from "./arguments.ts";

export interface MidiFlags {
  readonly shortest?: number;
  readonly tuplets?: readonly number[];
  readonly voices?: number;
  readonly splitPoint?: string;
  readonly swing?: boolean;
  readonly key?: string;
  readonly metre?: string;
  readonly pickup?: string;
  readonly drop?: readonly string[];
  readonly merge?: readonly string[];
}

export function withMidiOptions(command: Command): Command {
  return command
    .optionsGroup("MIDI transcription:")
    .option("--shortest <value>", "the shortest note value: 4, 8, 16, 32, 64 or 128", positiveInteger)
    .option("--tuplets <list>", "the tuplets allowed: some of 3,5,7,9,11,13, or none", tupletList)
    .option("--voices <n>", "the most voices on a staff, 1 to 4", positiveInteger)
    .option("--split-point <pitch>", "the lowest note of a keyboard's right hand, such as C4")
    .option("--swing", "write swung eighths as straight ones")
    .option("--key <key>", "the key at concert pitch, such as Eb or F#m")
    .option("--metre <metre>", "the metre, such as 3/4, in place of the file's")
    .option("--pickup <length>", "the pickup's length, such as 1/4, or 0 for none")
    .option("--drop <track>", "leave out a track, by name or number (repeatable)", repeatable)
    .option("--merge <track=into>", "give a track to another track's player (repeatable)", repeatable)
    .optionsGroup("Options:");
}

function tupletList(text: string): number[] {
  if (!/^(none|([3579]|1[13])(,([3579]|1[13]))*)$/.test(text))
    throw new InvalidArgumentError("Give some of 3,5,7,9,11,13, or none.");
  return text === "none" ? [] : text.split(",").map(Number);
}

/** The flags, laid over the `midi` entry of a mapping file. */
export async function midiOptions(flags: MidiFlags, mapped?: MidiControls): Promise<MidiControls | undefined> {
  const { shortest, tuplets, voices, splitPoint, swing, key, metre, pickup, drop = [], merge = [] } = flags;
  const given = Object.entries({ shortest, tuplets, voices, splitPoint, swing, key, metre, pickup }).filter(
    ([, value]) => value !== undefined,
  );
  if (given.length + drop.length + merge.length === 0) return mapped;
  const { midiControlsSchema } = await import("../instruments/midi-controls.ts");
  const checked = midiControlsSchema.safeParse(Object.fromEntries(given));
  if (!checked.success) {
    const { path, message } = checked.error.issues[0]!;
    throw new LyscoreError(`--${String(path[0]).replace("splitPoint", "split-point")}: ${message}`, {
      code: "bad-option",
    });
  }
  const tracks = new Map(Object.entries(mapped?.tracks ?? {}));
  const set = (track: string, controls: TrackControls): void => {
    tracks.set(track, { ...tracks.get(track), ...controls });
  };
  for (const track of drop) set(track, { drop: true });
  for (const pair of merge) {
    const [, track, into] = /^(.+)=(.+)$/.exec(pair) ?? [];
    if (!track)
      throw new LyscoreError(`--merge ${pair}: give two tracks, as in --merge "Solo=Violin 1" or --merge 4=3`, {
        code: "bad-option",
      });
    set(track, { merge: into });
  }
  return { ...mapped, ...checked.data, tracks: Object.fromEntries(tracks) };
}
