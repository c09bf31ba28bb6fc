import { type ReadOptions, resolve } from "../../api/options.ts";
import { explain } from "../../arrange/cast/explain.ts";
import type { InspectReport } from "../../cli/reports.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { stemOf } from "../../model/score.ts";
import { counted } from "../../model/text.ts";
import { naming, reportIn } from "../errors.ts";
import { openSource, readSource, type Source } from "./load.ts";

export type Inspection = Omit<InspectReport, "warnings">;

/** What an import would make of a source's movement, counted from 1. */
export function inspect(path: string, movement: number, options: ReadOptions, report: Report): Promise<Inspection> {
  return naming(path, async () => {
    const source = await openSource(path);
    const named = reportIn(path, report);
    const { scores, midi } = await read(source, options, named);
    const chosen = scores[movement - 1];
    if (!chosen)
      throw new LyscoreError(`there is no movement ${movement}; it has ${counted(scores.length, "movement")}`, {
        code: "bad-option",
      });
    const { score, parts } = explain(chosen, resolve(options), named);
    const { title = score.header.movementTitle, composer } = score.header;
    const groups = score.groups.map(({ symbol, name, first, last }) => ({
      symbol,
      name,
      players: score.parts.slice(first, last + 1).map((part) => stemOf(part.player!)),
    }));
    return {
      format: source.format,
      title,
      composer,
      movements: scores.length,
      bars: score.bars.length,
      parts,
      groups,
      midi,
    };
  });
}

async function read(source: Source, options: ReadOptions, report: Report) {
  if (source.format !== "midi") return { scores: await readSource(source, options, report) };
  const { transcribeMidi } = await import("../../midi/read/index.ts");
  const { score, choices } = transcribeMidi(source.bytes, resolve(options), report);
  return { scores: [score], midi: choices };
}
