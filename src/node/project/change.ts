import { readFileSync } from "node:fs";
import { RECORD_FILE } from "../../lilypond/update/record.ts";
import { isProject, statOf } from "../files/input.ts";
import { inside, OWN_FOLDER } from "../files/journal.ts";
import { backupsOf, type Saved, type SaveOptions, saveFolder } from "../files/output.ts";

/** In a backup: what the command did. The backup's other files are those that it replaced. */
const NOTE_FILE = `${OWN_FOLDER}/change.json`;

/** What a command did to a project. */
export interface ProjectChange {
  /** As a user would call it: "update". */
  readonly command: string;
  /** By path: the text that it wrote, or null where it removed the file. */
  readonly written: Readonly<Record<string, string | null>>;
  /** The number of the backup whose change it took back. */
  readonly undoes?: number;
}

export interface PastChange extends ProjectChange {
  /** Its backup's number and folder. */
  readonly number: number;
  readonly backup: string;
}

/** Changes a project's files, all or none, so that the change can be undone. `undefined` removes a file. */
export async function changeProject(
  folder: string,
  files: ReadonlyMap<string, string | undefined>,
  command: string,
  options: SaveOptions = { force: true },
): Promise<Saved> {
  if (!isProject(folder) && !statOf(inside(folder, RECORD_FILE))) return saveFolder(folder, files, options);
  const changed = [...files].filter(([path, text]) => text !== storedText(folder, path));
  const written = Object.fromEntries(changed.map(([path, text]) => [path, text ?? null]));
  return saveFolder(folder, files, { ...options, notes: noteOf({ command, written }) });
}

export function noteOf(change: ProjectChange): Map<string, string> {
  return new Map([[NOTE_FILE, JSON.stringify(change)]]);
}

/** The latest change that has not been undone. */
export function lastChange(folder: string): PastChange | undefined {
  const undone = new Set<number>();
  for (const { number, path } of backupsOf(folder)) {
    const change: Partial<ProjectChange> | undefined = parsed(storedText(path, NOTE_FILE));
    if (!change?.command || !change.written || undone.has(number)) continue;
    if (change.undoes === undefined) return { command: change.command, written: change.written, number, backup: path };
    undone.add(change.undoes);
  }
  return undefined;
}

export function storedText(folder: string, path: string): string | undefined {
  const place = inside(folder, path);
  return statOf(place)?.isFile() ? readFileSync(place, "utf8") : undefined;
}

export function parsed(json = "") {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
