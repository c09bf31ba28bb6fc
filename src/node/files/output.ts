import * as fs from "node:fs";
import { basename, dirname, join, normalize, resolve } from "node:path";
import { groupBy } from "../../model/collections.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { naming } from "../errors.ts";
import { withScratch } from "./cleanup.ts";
import { statOf } from "./input.ts";
import { finishPending, inside, OWN_FOLDER, PLAN_FILE, type Plan, pendingFolder } from "./journal.ts";
import { packageFile } from "./package.ts";

export type OutputContent = string | Uint8Array;

/** Contents by "/"-separated path. A file whose content is `undefined` is to be removed. */
export type Files = ReadonlyMap<string, OutputContent | undefined>;

export interface SaveOptions {
  readonly force?: boolean | undefined;
  /** Files that are never replaced, under whatever name. */
  readonly inputs?: readonly string[];
  /** Files that tell of the change, and are kept in its backup. */
  readonly notes?: ReadonlyMap<string, string>;
}

export interface Saved {
  /** The paths that were written or removed. */
  readonly changed: readonly string[];
  /** Where the replaced files are kept. */
  readonly backup?: string | undefined;
}

/** Writes a file whole or not at all. A link is followed; a pipe or device is simply written to. */
export async function saveFile(path: string, content: OutputContent, options: SaveOptions): Promise<Saved> {
  const found = await naming(path, () => statOf(path));
  if (found && !found.isFile()) {
    await naming(path, () => fs.writeFileSync(path, content));
    return { changed: [path] };
  }
  const target = found && fs.lstatSync(path).isSymbolicLink() ? fs.realpathSync(path) : path;
  return naming(target, () => save(dirname(target), new Map([[basename(target), content]]), options));
}

/** Writes all of the files or none, and leaves the folder's other files alone. */
export function saveFolder(folder: string, files: Files, options: SaveOptions): Promise<Saved> {
  return naming(folder, () => save(normalize(folder), files, options));
}

async function save(folder: string, files: Files, options: SaveOptions): Promise<Saved> {
  const twins = [...groupBy(files.keys(), foldName).values()].find((same) => same.filter(isWritten).length > 1);
  if (twins)
    throw new LyscoreError(`${twins.join(" and ")} would be one file on a disk that ignores case`, {
      code: "file-system",
    });
  if (await create(resolve(folder), files)) return { changed: [...files.keys()] };
  finishPending(folder);
  const changed = [...files.keys()].filter((path) => differs(inside(folder, path), files.get(path)));
  const replaced = changed.filter((path) => statOf(inside(folder, path)));
  checkReplaceable(folder, replaced, options);
  if (!changed.length) return { changed };
  const kept = replaced.map((path): [string, OutputContent] => [path, fs.readFileSync(inside(folder, path))]);
  const changes = new Map(changed.map((path) => [path, files.get(path)]));
  return { changed, backup: await change(folder, changes, new Map([...kept, ...(options.notes ?? [])])) };

  function isWritten(path: string): boolean {
    return files.get(path) !== undefined;
  }
}

/** Two names that fold alike are one file on some disks. */
export function foldName(path: string): string {
  return path.normalize().toLowerCase();
}

function differs(path: string, content: OutputContent | undefined): boolean {
  const found = statOf(path);
  if (found && !found.isFile())
    throw new LyscoreError(`${path}: this is not a file, so it cannot be replaced`, { code: "file-system" });
  if (!found || content === undefined) return Boolean(found) || content !== undefined;
  return !fs.readFileSync(path).equals(Buffer.from(content));
}

function checkReplaceable(folder: string, replaced: readonly string[], { force, inputs = [] }: SaveOptions): void {
  const identity = (path: string): string | undefined => {
    const found = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
    return found && `${found.dev}:${found.ino}`;
  };
  const paths = replaced.map((path) => inside(folder, path));
  const sources = new Set(paths.length ? inputs.map(identity) : []);
  const input = paths.find((path) => sources.has(identity(path)));
  if (input)
    throw new LyscoreError(`${input}: this is an input, which is never overwritten; choose another output`, {
      code: "would-overwrite",
    });
  if (paths.length && !force) {
    const others = paths.length > 1 ? ` (as would ${paths.length - 1} more)` : "";
    throw new LyscoreError(`${paths[0]}: exists and would change${others}`, {
      code: "would-overwrite",
      remedy: { goal: "To replace it and keep a backup", option: "force" },
    });
  }
}

/** A new folder appears by one rename. False if it is there already, or another process makes it meanwhile. */
async function create(target: string, files: Files): Promise<boolean> {
  if (statOf(target)) return false;
  let top = target;
  while (!statOf(dirname(top)) && dirname(top) !== top) top = dirname(top);
  const made = await staged(dirname(top), (stage) => {
    const root = join(stage, "new", target.slice(top.length));
    fs.mkdirSync(root, { recursive: true });
    for (const [path, content] of files) if (content !== undefined) put(inside(root, path), content);
    try {
      fs.renameSync(join(stage, "new"), top);
      return true;
    } catch (error) {
      if (!statOf(top)) throw error;
      return false;
    }
  });
  return made || create(target, files);
}

/** All that can fail is done first; then one rename decides between the old files and the new. */
function change(folder: string, files: Files, kept: ReadonlyMap<string, OutputContent>): Promise<string | undefined> {
  const written = [...files].flatMap(([path, content]) => (content === undefined ? [] : [{ path, content }]));
  const plan: Plan = {
    write: written.map(({ path }) => path),
    remove: [...files.keys()].filter((path) => files.get(path) === undefined),
  };
  return staged(folder, async (stage) => {
    const ready = join(stage, "new");
    fs.mkdirSync(ready);
    for (const [index, { path, content }] of written.entries()) {
      const mode = statOf(inside(folder, path))?.mode;
      fs.writeFileSync(join(ready, String(index)), content);
      if (mode) fs.chmodSync(join(ready, String(index)), mode);
    }
    for (const path of files.keys()) checkWritable(dirname(inside(folder, path)));
    const backup = kept.size ? backUp(folder, kept, join(stage, "old")) : undefined;
    const [only] = plan.write;
    if (only !== undefined && files.size === 1) {
      const target = inside(folder, only);
      fs.mkdirSync(dirname(target), { recursive: true });
      fs.renameSync(join(ready, "0"), target);
    } else {
      fs.writeFileSync(join(ready, PLAN_FILE), JSON.stringify(plan));
      await commit(folder, ready);
    }
    return backup;
  });
}

function checkWritable(folder: string): void {
  if (statOf(folder)) fs.accessSync(folder, fs.constants.W_OK);
}

const backupsFolder = (folder: string): string => join(folder, OWN_FOLDER, "backups");

/** A folder's backups, the latest first. */
export function backupsOf(folder: string): { readonly number: number; readonly path: string }[] {
  const backups = backupsFolder(folder);
  const names = statOf(backups) ? fs.readdirSync(backups).filter((name) => /^\d+$/.test(name)) : [];
  return names.map((name) => ({ number: Number(name), path: join(backups, name) })).sort((a, b) => b.number - a.number);
}

function backUp(folder: string, files: ReadonlyMap<string, OutputContent>, stage: string): string {
  for (const [path, content] of files) put(inside(stage, path), content);
  const backups = backupsFolder(folder);
  fs.mkdirSync(backups, { recursive: true });
  for (let number = (backupsOf(folder)[0]?.number ?? 0) + 1; ; number++) {
    const backup = join(backups, String(number));
    try {
      fs.renameSync(stage, backup);
      return backup;
    } catch (error) {
      if (!statOf(backup)) throw error;
    }
  }
}

async function commit(folder: string, ready: string): Promise<void> {
  const { spawnSync } = await import("node:child_process");
  const own = join(folder, OWN_FOLDER);
  fs.mkdirSync(own, { recursive: true });
  fs.renameSync(ready, pendingFolder(folder));
  const options = { detached: true, stdio: "ignore", windowsHide: true } as const;
  spawnSync(process.execPath, [packageFile("dist/cli/commit.js"), resolve(folder)], options);
  finishPending(folder);
  if (fs.readdirSync(own).length === 0) fs.rmdirSync(own);
}

/** Lends a hidden folder on the target's own disk, after clearing those that killed runs have left there. */
function staged<T>(parent: string, work: (stage: string) => T | Promise<T>): Promise<T> {
  if (!swept.has(parent)) sweep(parent);
  return withScratch(work, join(parent, `.lyscore-stage-${process.pid}-`));
}

const swept = new Set<string>();

/** Another machine may be writing to a shared folder, so a stage must be old as well as ownerless. */
const ABANDONED_AFTER_MS = 60_000;

function sweep(parent: string): void {
  swept.add(parent);
  for (const name of fs.readdirSync(parent)) {
    const pid = /^\.lyscore-stage-(\d+)-\w{6}$/.exec(name)?.[1];
    if (!pid || isRunning(Number(pid))) continue;
    const age = Date.now() - (statOf(join(parent, name))?.mtimeMs ?? 0);
    if (age > ABANDONED_AFTER_MS) fs.rmSync(join(parent, name), { recursive: true, force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function put(path: string, content: OutputContent): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, content);
}
