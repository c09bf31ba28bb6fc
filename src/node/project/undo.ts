import { MARKERS } from "../../lilypond/update/edits/merge.ts";
import { updateProject } from "../../lilypond/update/index.ts";
import { RECORD_FILE } from "../../lilypond/update/record.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { readBytes, statOf } from "../files/input.ts";
import { inside } from "../files/journal.ts";
import { type OutputContent, type Saved, saveFolder } from "../files/output.ts";
import { lastChange, noteOf, type PastChange, storedText } from "./change.ts";
import { readEdited } from "./edited.ts";
import { readBase } from "./save.ts";
import { revisionsBetween } from "./update.ts";

export interface Undone extends Saved {
  /** The command that was taken back. */
  readonly command: string;
  /** Files that were edited since, and keep those edits. */
  readonly kept: readonly string[];
}

/**
 * Takes back the last change to a project. Edits made since are carried back with it. If one cannot be, nothing
 * happens; or with `force`, the files are restored as they were, and those edits are in the backup.
 */
export async function undoChange(folder: string, { force = false, dryRun = false } = {}): Promise<Undone> {
  if (!statOf(folder)?.isDirectory()) {
    throw new LyscoreError(`${folder}: there is no project here`, { code: "not-found", file: folder });
  }
  const record = readBase(folder);
  const change = lastChange(folder);
  if (!change) throw new LyscoreError(`${folder}: there is nothing to undo`, { code: "not-found", file: folder });
  const { command, written, backup, number } = change;
  const files = new Map<string, OutputContent | undefined>();
  for (const path of Object.keys(written)) {
    files.set(path, statOf(inside(backup, path)) && readBytes(inside(backup, path)));
  }
  const carried = carryBack(folder, change, record);
  if (carried.stuck.length && !force) {
    throw new LyscoreError(
      `${folder}: undoing the ${command} would lose what you have edited since in ${carried.stuck.join(", ")}; nothing was changed`,
      {
        code: "conflict",
        file: folder,
        remedy: { goal: "To undo all the same, with those edits in a backup", option: "force" },
      },
    );
  }
  for (const [path, text] of carried.texts) files.set(path, text);
  const changed = [...files.keys()].filter((path) => path !== RECORD_FILE);
  const kept = [...carried.texts.keys()];
  const notes = noteOf({ command: "undo", written: {}, undoes: number });
  return { ...(!dryRun && (await saveFolder(folder, files, { force: true, notes }))), changed, command, kept };
}

interface CarriedBack {
  /** The files that must differ from their backups, in order to hold later edits. */
  readonly texts: ReadonlyMap<string, string>;
  /** The files whose later edits have no place in what is restored. */
  readonly stuck: readonly string[];
}

/** An update backwards: from what the command wrote to what it found. */
function carryBack(folder: string, { written, backup }: PastChange, record: ReturnType<typeof readBase>): CarriedBack {
  const paths = Object.keys(written).filter((path) => path !== RECORD_FILE);
  const since = paths.filter((path) => {
    const text = storedText(folder, path);
    return text !== (written[path] ?? undefined) && text !== storedText(backup, path);
  });
  const now = readEdited(folder, since);
  const base = unixLines(paths.flatMap((path) => [written[path] ?? []].flat().map((text) => [path, text] as const)));
  const next = unixLines(readEdited(backup, paths));
  const edited = new Map([...base, ...[...now].filter(([path]) => since.includes(path))]);
  const isMarked = (path: string): boolean =>
    [base, next, edited].some((texts) => texts.get(path)?.includes(MARKERS.ours));
  if (!since.length || since.some(isMarked)) return { texts: new Map(), stuck: since.filter(isMarked) };

  const earlier = readBase(backup) ?? record;
  const revisions = record && earlier ? revisionsBetween(record, earlier) : [];
  for (const path of edited.keys()) if (isMarked(path)) for (const texts of [base, next, edited]) texts.delete(path);
  const { files, conflicts } = updateProject({ edited, base, next }, revisions);
  if (conflicts.length) return { texts: new Map(), stuck: since };
  const results = [...new Map([...edited, ...files])].flatMap(([path, text]) => {
    return text === undefined || text.replaceAll("\r\n", "\n") === next.get(path) ? [] : [[path, text] as const];
  });
  return { texts: new Map(results), stuck: [] };
}

function unixLines(texts: Iterable<readonly [string, string]>): Map<string, string> {
  return new Map([...texts].map(([path, text]) => [path, text.replaceAll("\r\n", "\n")]));
}
