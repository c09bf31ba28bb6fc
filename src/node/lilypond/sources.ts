import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { decodeText } from "../../model/decode.ts";
import { readBytes } from "../files/input.ts";

const INCLUDE = /\\include\s+"([^"\n]+)"/g;
const SOURCE = /\.(i?ly|scm)$/i;
/** How deep a project's movements may lie in its folder. */
const PROJECT_DEPTH = 3;

/**
 * LilyPond reads UTF-8 alone. If a file or any that it draws on is saved otherwise, all of them are copied into
 * `mirror` as UTF-8, under their whole paths. Returns the file to give to LilyPond.
 */
export function inUtf8(file: string, mirror: string): string {
  const texts = new Map<string, string>();
  let clean = true;
  const add = (path: string): void => {
    if (texts.has(path) || !statSync(path, { throwIfNoEntry: false })?.isFile()) return;
    const bytes = readBytes(path);
    const text = decodeText(bytes);
    clean &&= Buffer.from(text).equals(bytes);
    texts.set(path, text);
    for (const [, name] of text.matchAll(INCLUDE)) {
      for (const from of [path, file]) add(resolve(dirname(from), name!));
    }
    if (path === file && text.includes("ly-score:process")) sourcesIn(dirname(path), PROJECT_DEPTH).forEach(add);
  };
  add(file);
  if (clean) return file;
  for (const [path, text] of texts) {
    mkdirSync(dirname(mirrored(path, mirror)), { recursive: true });
    writeFileSync(mirrored(path, mirror), text);
  }
  return mirrored(file, mirror);
}

function mirrored(path: string, mirror: string): string {
  return join(mirror, path.replace(/^(\w):/, "$1"));
}

function sourcesIn(folder: string, depth: number): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return SOURCE.test(entry.name) ? [path] : [];
    return depth > 0 && !entry.name.startsWith(".") ? sourcesIn(path, depth - 1) : [];
  });
}
