import { basename, dirname, extname } from "node:path";
import { arrangeFor, projectFiles, WRITERS } from "../../api/formats.ts";
import type { Options } from "../../api/options.ts";
import type { Target } from "../../api/output-format.ts";
import type { Report } from "../../model/diagnostic.ts";
import { naming, reportIn } from "../errors.ts";
import { type Saved, type SaveOptions, saveFile, saveFolder } from "../files/output.ts";
import { saveProject } from "../project/save.ts";
import { readScores } from "./load.ts";

export interface Conversion {
  readonly input: string;
  readonly output: string;
  readonly to: Target;
  readonly options: Options;
}

/** A result that is still in memory. */
interface Converted {
  /** A file for each movement, or the project's folder. */
  readonly outputs: readonly string[];
  save(options: SaveOptions): Promise<Saved>;
}

export async function convert({ input, output, to, options }: Conversion, report: Report): Promise<Converted> {
  const read = await readScores(input, options, report);
  const named = reportIn(input, report);
  return naming(input, async (): Promise<Converted> => {
    const movements = arrangeFor(to, read, options, named);
    if (to === "project") {
      const files = await projectFiles(movements, options, named);
      return { outputs: [output], save: (how) => saveProject(output, { options, movements, files }, how) };
    }
    const contents = await Promise.all(movements.map((score) => WRITERS[to](score, options, named)));
    const [only, second] = contents;
    if (only && !second) return { outputs: [output], save: (how) => saveFile(output, only, how) };
    const outputs = contents.map((_, index) => movementPath(output, index + 1));
    const files = new Map(outputs.map((path, index) => [basename(path), contents[index]]));
    return { outputs, save: (how) => saveFolder(dirname(output), files, how) };
  });
}

export function movementPath(path: string, number: number): string {
  const extension = extname(path);
  return `${path.slice(0, path.length - extension.length)}-${number}${extension}`;
}
