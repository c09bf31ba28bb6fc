import { WRITERS } from "../../api/formats.ts";
import { type ReadOptions, resolve } from "../../api/options.ts";
import type { OutputFormat } from "../../api/output-format.ts";
import { regroup } from "../../arrange/ensemble/groups.ts";
import { arrange } from "../../arrange/index.ts";
import { extractPart } from "../../arrange/staves/extract.ts";
import { chosen, splitMidi } from "../../midi/split.ts";
import type { Report } from "../../model/diagnostic.ts";
import { type Score, stemOf } from "../../model/score.ts";
import { naming, reportIn } from "../errors.ts";
import { openSource, readSource } from "./load.ts";

interface SplitOptions extends ReadOptions {
  readonly to: OutputFormat;
  /** Each player's file holds everyone else. */
  readonly minus?: boolean;
}

/** A file for each player, by its path inside the output folder. */
export async function splitFile(path: string, options: SplitOptions, report: Report): Promise<Map<string, Uint8Array>> {
  const { to, minus } = options;
  const source = await openSource(path);
  const warn = reportIn(path, report);
  const nameFor = (stem: string): string => `${minus ? "minus-" : ""}${stem}.${to}`;
  if (source.format === "midi" && to === "mid") {
    const files = await naming(path, () => splitMidi(source.bytes, resolve(options), warn));
    return new Map([...files].map(([stem, bytes]) => [nameFor(stem), bytes]));
  }
  const movements = await readSource(source, options, report);
  return naming(path, async () => {
    const files = new Map<string, Uint8Array>();
    for (const [movement, score] of arrange(movements, resolve(options), warn).entries()) {
      const folder = movements.length > 1 ? `movement-${movement + 1}/` : "";
      for (const [index, { player }] of score.parts.entries()) {
        const music = minus ? allBut(score, index) : extractPart(score, index);
        files.set(folder + nameFor(stemOf(player!)), await WRITERS[to](music, options, warn));
      }
    }
    return files;
  });
}

function allBut(score: Score, index: number): Score {
  const kept = chosen([...score.parts.keys()], index, true);
  const parts = kept.map((other) => extractPart(score, other).parts[0]!);
  return { ...score, parts, groups: regroup(score.groups, kept) };
}
