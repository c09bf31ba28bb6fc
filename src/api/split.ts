import { regroup } from "../arrange/ensemble/groups.ts";
import { extractPart } from "../arrange/staves/extract.ts";
import type { Report } from "../model/diagnostic.ts";
import { playerOf } from "../model/outset.ts";
import { type Score, stemOf } from "../model/score.ts";
import { WRITERS } from "./formats.ts";
import { type Options, resolve } from "./options.ts";
import type { OutputFormat } from "./output-format.ts";

export interface Splitting extends Options {
  readonly to: OutputFormat;
  /** Each player's file holds everyone else. */
  readonly minus?: boolean;
}

type PlayerFiles = Map<string, Uint8Array>;

/** A MIDI file for each player of a MIDI file, with nothing quantised. */
export async function splitRecording(bytes: Uint8Array, options: Splitting, report: Report): Promise<PlayerFiles> {
  const { splitMidi } = await import("../midi/split.ts");
  const files = splitMidi(bytes, resolve(options), report);
  return new Map([...files].map(([player, content]) => [fileName(player, options), content]));
}

/** A file for each player of movements that have been arranged, by its path. */
export async function splitMovements(
  movements: readonly Score[],
  options: Splitting,
  report: Report,
): Promise<PlayerFiles> {
  const { chosen } = await import("../midi/split.ts");
  const files: PlayerFiles = new Map();
  for (const [movement, score] of movements.entries()) {
    const folder = movements.length > 1 ? `movement-${movement + 1}/` : "";
    for (const [index, part] of score.parts.entries()) {
      const music = options.minus
        ? only(score, chosen([...score.parts.keys()], index, true))
        : extractPart(score, index);
      files.set(folder + fileName(stemOf(playerOf(part)), options), await WRITERS[options.to](music, options, report));
    }
  }
  return files;
}

function fileName(player: string, { to, minus }: Splitting): string {
  return `${minus ? "minus-" : ""}${player}.${to}`;
}

function only(score: Score, kept: readonly number[]): Score {
  const parts = kept.flatMap((index) => extractPart(score, index).parts);
  return { ...score, parts, groups: regroup(score.groups, kept) };
}
