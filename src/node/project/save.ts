import { readFileSync } from "node:fs";
import type { Options } from "../../api/options.ts";
import { type GeneratedProject, RECORD_FILE, RECORD_FORMAT, withRecord } from "../../lilypond/update/record.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { type Score, stemOf } from "../../model/score.ts";
import { statOf } from "../files/input.ts";
import { finishPending, inside } from "../files/journal.ts";
import { type Saved, type SaveOptions, saveFolder } from "../files/output.ts";

/** What a project's record holds. */
export type Generated = Pick<GeneratedProject<Options>, "options" | "files">;

/** Undefined where there is none, or it is damaged. */
export function readBase(folder: string): Generated | undefined {
  if (!statOf(folder)?.isDirectory()) return undefined;
  finishPending(folder);
  const path = inside(folder, RECORD_FILE);
  const base = statOf(path) && parse(readFileSync(path, "utf8"));
  if (base?.format > RECORD_FORMAT)
    throw new LyscoreError(`${path}: a newer lyscore wrote this; update lyscore`, { code: "newer-format" });
  const files = new Map<string, string>(Object.entries(base?.files ?? {}));
  const sound = files.size > 0 && base.options && [...files.values()].every((text) => typeof text === "string");
  return sound ? { options: base.options, files } : undefined;
}

function parse(json: string) {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Files that an earlier import made and this one does not are taken away; the user's own files stay. */
export function saveProject(folder: string, project: GeneratedProject, options: SaveOptions): Promise<Saved> {
  const stale = [...(readBase(folder)?.files.keys() ?? [])].map((path): [string, undefined] => [path, undefined]);
  const files = withRecord(project);
  return saveFolder(
    folder,
    new Map<string, string | undefined>([...files, ...stale.filter(([path]) => !files.has(path))]),
    options,
  );
}

export function countPlayers(movements: readonly Score[]): number {
  return new Set(movements.flatMap(({ parts }) => parts.map((part) => stemOf(part.player!)))).size;
}
