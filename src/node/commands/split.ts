import { resolve } from "../../api/options.ts";
import { type Splitting, splitMovements, splitRecording } from "../../api/split.ts";
import { arrange } from "../../arrange/index.ts";
import type { Report } from "../../model/diagnostic.ts";
import { naming, reportIn } from "../errors.ts";
import { openSource, readSource } from "./load.ts";

/** A file for each player, by its path inside the output folder. */
export async function splitFile(path: string, options: Splitting, report: Report): Promise<Map<string, Uint8Array>> {
  const source = await openSource(path);
  const warn = reportIn(path, report);
  if (source.format === "midi" && options.to === "mid") {
    return naming(path, () => splitRecording(source.bytes, options, warn));
  }
  const movements = await readSource(source, options, report);
  return naming(path, () => splitMovements(arrange(movements, resolve(options), warn), options, warn));
}
