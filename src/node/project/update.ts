import { type Conflict, updateProject } from "../../lilypond/update/index.ts";
import { RECORD_FILE, recordText } from "../../lilypond/update/record.ts";
import { decodeText } from "../../model/decode.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import type { Imported } from "../commands/import.ts";
import { readBytes, statOf } from "../files/input.ts";
import { inside } from "../files/journal.ts";
import { type Saved, saveFolder } from "../files/output.ts";
import { type Generated, readBase } from "./save.ts";

export function requireBase(folder: string): Generated {
  const base = readBase(folder);
  if (base) return base;
  throw new LyscoreError(
    statOf(folder)
      ? `${folder}: .lyscore/base.json is missing or damaged, so your edits cannot be told from the source's changes; import the old source into another folder, and copy that file from there`
      : `${folder}: there is no project to update; import without --update`,
    { code: "not-found" },
  );
}

/** Merges a new import into an edited project. Every file that changes is kept in a backup. */
export async function saveUpdate(
  folder: string,
  base: Generated,
  next: Imported,
  inputs: readonly string[],
): Promise<Saved & { readonly conflicts: readonly Conflict[] }> {
  for (const option of ["language", "absolute"] as const) {
    if (next.options[option] === base.options[option]) continue;
    throw new LyscoreError(`--${option} cannot change in an update, since your edits are written the old way`, {
      code: "bad-option",
    });
  }
  const edited = readEdited(folder, [...base.files.keys(), ...next.files.keys()]);
  const { files, conflicts } = updateProject(
    { edited, base: base.files, next: next.files },
    next.movements,
    next.options.language,
  );
  const saved = await saveFolder(folder, files.set(RECORD_FILE, recordText(next)), { force: true, inputs });
  return { ...saved, changed: saved.changed.filter((path) => path !== RECORD_FILE), conflicts };
}

/** With the line ends that the user's editor gave it. */
function readText(path: string): string {
  const bytes = readBytes(path);
  return bytes.includes(13) ? decodeText(bytes).replaceAll("\n", "\r\n") : decodeText(bytes);
}

export function readEdited(folder: string, files: readonly string[]): Map<string, string> {
  const present = [...new Set(files)].filter((file) => statOf(inside(folder, file)));
  return new Map(present.map((file) => [file, readText(inside(folder, file))]));
}
