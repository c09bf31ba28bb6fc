import { existsSync } from "node:fs";
import { join } from "node:path";
import type { LilyPondMessage } from "../lilypond/run.ts";
import { storedText } from "../project/change.ts";
import { readBase } from "../project/save.ts";

/** Edits to the Scheme that a project of release 1 carries, in whose place ly/build/older-copy.ly loads today's. */
export function idleEdits(project: string): LilyPondMessage[] {
  if (!existsSync(join(project, "ly-score/process.scm")) || existsSync(join(project, "ly-score/library"))) return [];
  const text =
    "your change to this file is not in effect until the project is upgraded, since today's library stands in";
  return [...(readBase(project)?.files ?? [])]
    .filter(
      ([file, recorded]) =>
        /^ly-score\/.*\.scm$/.test(file) && storedText(project, file)?.replaceAll("\r", "") !== recorded,
    )
    .map(([file]) => ({ severity: "warning", file, line: 1, column: 1, text }));
}
