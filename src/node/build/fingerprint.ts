import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";

/** What some files held, by their paths from one folder. */
export type Fingerprints = Record<string, string>;

const ABSENT = "absent";
const UNSURE = "unsure";
const known = new Map<string, { stamp: string; print: string }>();

/** A file that was written after `readAt` may have been read before or after, so its print matches nothing. */
function fingerprint(path: string, readAt = Infinity): string {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(path);
    // LilyPond itself creates the empty files.
    if (size && ctimeMs > readAt && ctimeMs <= Date.now() + 1) return UNSURE;
    const stamp = `${size} ${mtimeMs} ${ctimeMs}`;
    const earlier = known.get(path);
    if (earlier?.stamp === stamp) return earlier.print;
    const print = createHash("sha256").update(readFileSync(path)).digest("base64url");
    known.set(path, { stamp, print });
    return print;
  } catch {
    return ABSENT;
  }
}

export function fingerprints(folder: string, paths: Iterable<string>, readAt?: number): Fingerprints {
  return Object.fromEntries([...paths].map((path) => [path, fingerprint(resolve(folder, path), readAt)]));
}

export function unchanged(folder: string, prints: Fingerprints): boolean {
  return Object.entries(prints).every(([path, print]) => fingerprint(resolve(folder, path)) === print);
}
