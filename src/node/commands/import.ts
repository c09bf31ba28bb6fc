import { projectFiles } from "../../api/formats.ts";
import { type Options, resolve } from "../../api/options.ts";
import { arrange } from "../../arrange/index.ts";
import type { GeneratedProject } from "../../lilypond/update/record.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import type { Score } from "../../model/score.ts";
import { naming, reportIn } from "../errors.ts";
import { openSource, readSource } from "./load.ts";

export interface Imported extends GeneratedProject<Options> {
  /** A file for each movement. */
  readonly paths: readonly string[];
  /** The movements as they were read. */
  readonly sources: readonly Score[];
}

/** Makes a project, in memory, of MusicXML or MIDI files that are the movements of one work. */
export async function importFiles(paths: readonly string[], options: Options, report: Report): Promise<Imported> {
  const sources: Score[] = [];
  for (const path of paths) {
    const source = await openSource(path);
    if (source.format === "lilypond") {
      throw new LyscoreError(`${path}: this is LilyPond already, and only MusicXML and MIDI are imported`, {
        code: "unknown-format",
        file: path,
        remedy: { goal: "To make a project of it with convert", option: "to", value: "project" },
      });
    }
    sources.push(...(await readSource(source, options, report)));
  }
  const named = paths.length === 1 ? reportIn(paths.join(), report) : report;
  return naming(paths.join(", "), async () => {
    const movements = arrange(sources, resolve(options), named);
    return { options, paths, sources, movements, files: await projectFiles(movements, options, named) };
  });
}
