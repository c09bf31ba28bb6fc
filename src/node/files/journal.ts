import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, posix, sep } from "node:path";
import { LyscoreError } from "../../model/diagnostic.ts";

/** lyscore's own folder inside a folder that it writes to. */
export const OWN_FOLDER = ".lyscore";

/** A change to several files that is ready but not yet made: the new files by number, and the plan. */
export const pendingFolder = (folder: string): string => join(folder, OWN_FOLDER, "pending");

export const PLAN_FILE = "plan.json";

export interface Plan {
  readonly write: readonly string[];
  readonly remove: readonly string[];
}

/** Carries out a pending change, if there is one. It can be cut short at any point and run again. */
export function finishPending(folder: string): void {
  const pending = pendingFolder(folder);
  if (existsSync(join(pending, PLAN_FILE))) {
    const plan: Plan = JSON.parse(readFileSync(join(pending, PLAN_FILE), "utf8"));
    for (const path of plan.remove) rmSync(inside(folder, path), { force: true });
    for (const [index, path] of plan.write.entries()) {
      const ready = join(pending, String(index));
      const target = inside(folder, path);
      if (!existsSync(ready)) continue;
      mkdirSync(dirname(target), { recursive: true });
      renameSync(ready, target);
    }
    for (const path of plan.remove) removeIfEmpty(folder, posix.dirname(path));
    rmSync(join(pending, PLAN_FILE));
  }
  if (existsSync(pending)) rmSync(pending, { recursive: true });
}

function removeIfEmpty(folder: string, path: string): void {
  if (path === ".") return;
  const place = inside(folder, path);
  if (!lstatSync(place, { throwIfNoEntry: false })?.isDirectory() || readdirSync(place).length) return;
  rmdirSync(place);
  removeIfEmpty(folder, posix.dirname(path));
}

/** The place of a "/"-separated path in a folder, which it may not leave. */
export function inside(folder: string, path: string): string {
  const steps = path.split("/");
  if (steps.some((step) => /^\.{0,2}$|\0/.test(step) || step.includes(sep))) {
    throw new LyscoreError(`"${path}" is not a path inside ${folder}`, { code: "damaged-input" });
  }
  return join(folder, ...steps);
}
