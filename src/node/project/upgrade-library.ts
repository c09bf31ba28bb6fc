import { type Conflict, updateProject } from "../../lilypond/update/index.ts";
import { RECORD_FILE } from "../../lilypond/update/record.ts";
import type { Saved } from "../files/output.ts";
import { changeProject, parsed, storedText } from "./change.ts";
import { readEdited } from "./edited.ts";
import { readBase } from "./save.ts";

/**
 * Brings a project's copy of the library, by paths that begin with "ly-score/", up to date, and keeps the user's
 * edits to it. With no record, edits cannot be told, and the files are replaced.
 */
export async function upgradeLibrary(
  folder: string,
  library: ReadonlyMap<string, string>,
  { dryRun = false } = {},
): Promise<Saved & { readonly conflicts: readonly Conflict[] }> {
  const recorded = readBase(folder)?.files;
  const edited = readEdited(folder, [...(recorded?.keys() ?? []), ...library.keys()].filter(inLibrary));
  const base = new Map([...(recorded ?? edited)].filter(([path]) => inLibrary(path)));
  const { files, conflicts } = updateProject({ edited, base, next: library }, []);
  const changed = [...files.keys()];
  if (dryRun) return { changed, conflicts };
  if (recorded) {
    const all = Object.fromEntries([...[...recorded].filter(([path]) => !inLibrary(path)), ...library]);
    files.set(RECORD_FILE, `${JSON.stringify({ ...parsed(storedText(folder, RECORD_FILE)), files: all }, null, 1)}\n`);
  }
  return { ...(await changeProject(folder, files, "upgrade")), changed, conflicts };
}

function inLibrary(path: string): boolean {
  return path.startsWith("ly-score/");
}
