import type { Options } from "../../api/options.ts";
import {
  type GeneratedProject,
  type ProjectRecord,
  RECORD_FILE,
  RECORD_FORMAT,
  withRecord,
} from "../../lilypond/update/record.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { playerOf } from "../../model/outset.ts";
import { type Score, stemOf } from "../../model/score.ts";
import { statOf } from "../files/input.ts";
import { finishPending, inside } from "../files/journal.ts";
import type { Saved, SaveOptions } from "../files/output.ts";
import { changeProject, parsed, storedText } from "./change.ts";

/** The record of a project, or of a backup. Undefined where there is none, or it is damaged. */
export function readBase(folder: string): ProjectRecord<Options> | undefined {
  if (!statOf(folder)?.isDirectory()) return undefined;
  finishPending(folder);
  const record = parsed(storedText(folder, RECORD_FILE));
  if (record?.format > RECORD_FORMAT) {
    const file = inside(folder, RECORD_FILE);
    throw new LyscoreError(`${file}: a newer lyscore wrote this; update lyscore`, { code: "newer-format", file });
  }
  const files = new Map<string, string>(Object.entries(record?.files ?? {}));
  if (!files.size || !record.options || [...files.values()].some((text) => typeof text !== "string")) return undefined;
  const timelines = [...files.keys()].filter((path) => path.endsWith("/time_signature.ly"));
  // Release 1 left all beaming to LilyPond, and its projects keep that.
  const options = record.format === RECORD_FORMAT ? record.options : { ...record.options, beams: "auto" };
  return { options, movements: timelines.map((_, index) => record.movements?.[index] ?? null), files };
}

/** Files that an earlier import made and this one does not are taken away; the user's own files stay. */
export function saveProject(folder: string, project: GeneratedProject<Options>, options: SaveOptions): Promise<Saved> {
  const files = new Map<string, string | undefined>(withRecord(project));
  for (const path of readBase(folder)?.files.keys() ?? []) if (!files.has(path)) files.set(path, undefined);
  return changeProject(folder, files, "import", options);
}

export function countPlayers(movements: readonly Score[]): number {
  return new Set(movements.flatMap(({ parts }) => parts.map((part) => stemOf(playerOf(part))))).size;
}
