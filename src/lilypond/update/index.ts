import { LyscoreError } from "../../model/diagnostic.ts";
import type { Score } from "../../model/score.ts";
import { DEFAULT_LANGUAGE } from "../write/text/note-names.ts";
import { lengthText } from "../write/text/spelling.ts";
import { barOf, readLines } from "./lines.ts";
import { MARKERS, mergeFile } from "./merge.ts";
import { stepsIn } from "./octaves.ts";

type Project = ReadonlyMap<string, string>;

export interface Conflict {
  readonly file: string;
  /** The file's name without `.ly`, for a file in a movement's folder. */
  readonly player?: string;
  readonly bar?: string;
  readonly line?: number;
  readonly message: string;
}

export interface Update {
  /** The files that change; `undefined` for one to remove. */
  readonly files: Map<string, string | undefined>;
  readonly conflicts: Conflict[];
}

/** Carries the changes from `base` to `next`, both as generated, into the `edited` project. */
export function updateProject(
  projects: { readonly edited: Project; readonly base: Project; readonly next: Project },
  movements: readonly Score[],
  language = DEFAULT_LANGUAGE,
): Update {
  const stepOf = stepsIn(language);
  const { files, conflicts }: Update = { files: new Map(), conflicts: [] };
  for (const file of new Set([...projects.next.keys(), ...projects.base.keys()])) {
    const saved = projects.edited.get(file);
    const base = projects.base.get(file);
    const theirs = projects.next.get(file);
    const ours = saved?.replaceAll("\r\n", "\n");
    const [, number, player] = /^movement-(\d+)\/(.*)\.ly$/.exec(file) ?? [];
    const place = { file, ...(player && { player }) };
    const set = (text?: string) => files.set(file, saved?.includes("\r\n") ? text?.replaceAll("\n", "\r\n") : text);
    if (theirs === base || theirs === ours) continue;
    if (ours?.includes(MARKERS.ours)) {
      throw new LyscoreError(`${file} still has a conflict from the last update; settle it, and update again`, {
        code: "conflict",
      });
    }
    // Engraving creates a missing file empty, which is no edit.
    if (ours === base || (base === undefined && !ours?.trim())) set(theirs);
    else if (theirs === undefined) {
      conflicts.push({ ...place, message: "the source no longer has this file; your edits to it are not engraved" });
    } else if (ours === undefined) {
      set(theirs);
      conflicts.push({ ...place, message: "you removed this file and the source changed it, so it is back" });
    } else {
      const bars = (/\|\s*(%.*)?$/m.test(theirs) && movements[Number(number) - 1]?.bars) || [];
      const dialect = { stepOf, barLengths: new Set(bars.map(({ length }) => lengthText(length))) };
      const merged = mergeFile(ours, base ?? "", theirs, dialect);
      const lines = readLines(theirs, dialect);
      set(merged.text);
      for (const { line, barsBefore } of merged.conflicts) {
        const bar = barOf(lines, barsBefore, bars)?.number;
        conflicts.push({ ...place, ...(bar && { bar }), line, message: "you and the source both changed this" });
      }
    }
  }
  return { files, conflicts };
}
