import { explain } from "../arrange/cast/explain.ts";
import type { Report } from "../model/diagnostic.ts";
import { playerOf } from "../model/outset.ts";
import { type Score, stemOf } from "../model/score.ts";
import type { InputFormat } from "./detect.ts";
import { READERS } from "./formats.ts";
import type { Inspection } from "./inspection-schema.ts";
import { type ReadOptions, resolve } from "./options.ts";

export type { Inspection };

/** A movement as it was read, with what transcription chose if it is MIDI. */
export interface ReadMovement {
  readonly score: Score;
  readonly midi?: Inspection["midi"];
}

export async function readMovement(
  bytes: Uint8Array,
  format: Exclude<InputFormat, "lilypond">,
  options: ReadOptions,
  report: Report,
): Promise<ReadMovement> {
  if (format !== "midi") return { score: await READERS[format](bytes, options, report) };
  const { transcribeMidi } = await import("../midi/read/index.ts");
  const { score, choices } = transcribeMidi(bytes, resolve(options), report);
  return { score, midi: choices };
}

/** What an import would make of a movement. */
export function inspectMovement(
  movement: ReadMovement,
  { format, movements }: Pick<Inspection, "format" | "movements">,
  options: ReadOptions,
  report: Report,
): Inspection {
  const { score, parts } = explain(movement.score, resolve(options), report);
  const { title = score.header.movementTitle, composer } = score.header;
  const groups = score.groups.map(({ symbol, name, first, last }) => ({
    symbol,
    name,
    players: score.parts.slice(first, last + 1).map((part) => stemOf(playerOf(part))),
  }));
  return { format, title, composer, movements, bars: score.bars.length, parts, groups, midi: movement.midi };
}
