import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { projectFiles, READERS, WRITERS } from "../../api/formats.ts";
import { type Options, resolve } from "../../api/options.ts";
import { arrange } from "../../arrange/index.ts";
import type { Category } from "../../compare/categories.ts";
import type { ComparedPiece } from "../../compare/comparison.ts";
import type { Markup } from "../../compare/markup.ts";
import { type Diff, examine } from "../../compare/result.ts";
import { ROUTES, type Via } from "../../compare/routes.ts";
import type { Diagnostic, Report } from "../../model/diagnostic.ts";
import type { Score } from "../../model/score.ts";
import { naming, reportIn } from "../errors.ts";
import { withScratch } from "../files/cleanup.ts";
import { readPieces } from "./compare.ts";
import { openSource, readSource } from "./load.ts";

export interface Trip {
  readonly path: string;
  readonly via: Via;
  readonly options: Options;
  readonly categories: readonly Category[];
  /** The id for its section of an HTML report, if there is to be one. */
  readonly sectionId?: string;
}

export interface Return {
  readonly diff: Diff;
  readonly warnings: readonly Diagnostic[];
  readonly section?: Markup;
}

type Way = (movements: Score[], options: Options, report: Report) => Promise<ComparedPiece[]>;

const WAYS: Readonly<Record<Via, Way>> = {
  project: async (movements, options, report) => {
    const files = await projectFiles(movements, options, report);
    const { readLilyPond } = await import("../lilypond/hear.ts");
    const [read = []] = await withScratch((folder) => {
      for (const [name, text] of files) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      }
      return readLilyPond([folder], {}, report);
    });
    return WAYS.musicxml(arrange(read, { ...resolve(options), map: undefined, split: false }, report), options, report);
  },
  musicxml: (movements, options, report) =>
    Promise.all(
      movements.map(async (score) => READERS.musicxml(await WRITERS.musicxml(score, options, report), {}, report)),
    ),
  midi: async (movements, options, report) => {
    const { readSequence } = await import("../../midi/read/sequence.ts");
    return Promise.all(movements.map(async (score) => readSequence(await WRITERS.mid(score, options, report), report)));
  },
};

/** Takes one file out and back. Both ends passed through its reader, so what that dropped is counted as lost. */
export async function roundTrip({ path, via, options, categories, sectionId }: Trip): Promise<Return> {
  const warnings: Diagnostic[] = [];
  const report = reportIn(path, (diagnostic) => warnings.push(diagnostic));
  const source = await openSource(path);
  const movements = await readSource(source, options, report);
  const dropped = [...warnings];
  return naming(path, async () => {
    const before = source.format === "midi" ? await readPieces(source, () => {}) : movements;
    const after = await WAYS[via](arrange(movements, resolve(options), report), options, report);
    const examination = examine([before, after], categories, dropped);
    if (sectionId === undefined || examination.diff.identical) return { diff: examination.diff, warnings };
    const { reportSection } = await import("../../compare/html/section.ts");
    const section = await reportSection(examination, [path, `back from ${ROUTES[via]}`], sectionId);
    return { diff: examination.diff, warnings, section };
  });
}
