import { projectFiles } from "../../api/formats.ts";
import { type Options, resolve } from "../../api/options.ts";
import { arrange } from "../../arrange/index.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import type { Score } from "../../model/score.ts";
import { naming, reportIn } from "../errors.ts";
import type { Generated } from "../project/save.ts";
import { openSource, readSource } from "./load.ts";

export interface Imported extends Generated {
  /** The movements as they were read. */
  readonly sources: readonly Score[];
  /** The movements as they were arranged. */
  readonly movements: readonly Score[];
}

/** Makes a project, in memory, of MusicXML or MIDI files that are the movements of one work. */
export async function importFiles(paths: readonly string[], options: Options, report: Report): Promise<Imported> {
  const sources: Score[] = [];
  for (const path of paths) {
    const source = await openSource(path);
    if (source.format === "lilypond") {
      throw new LyscoreError(`${path}: this is LilyPond already; to make a project of it, use convert --to project`, {
        code: "unknown-format",
      });
    }
    sources.push(...(await readSource(source, options, report)));
  }
  const named = paths.length === 1 ? reportIn(paths[0]!, report) : report;
  return naming(paths.join(", "), async () => {
    const movements = arrange(sources, resolve(options), named);
    return { options, sources, movements, files: await projectFiles(movements, options, named) };
  });
}
