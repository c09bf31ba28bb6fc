import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { diffIndices } from "node-diff3";
import { groupBy } from "../../model/collections.ts";
import { decodeText } from "../../model/decode.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { readBytes, statOf } from "../files/input.ts";
import { convertLy, forConversion, isOlder, type Release, statedRelease } from "./convert-ly.ts";
import { installedLilyPond } from "./find.ts";
import type { LilyPondMessage } from "./run.ts";

const INCLUDE = /(?<=(?:\\include|\((?:primitive-)?load)\s*")[^"\n]+(?=")/g;
const SOURCE = /\.(i?ly|scm)$/i;
/** How deep a project's movements may lie in its folder. */
const PROJECT_DEPTH = 3;
/** From this release on, the library itself makes up for what LilyPond changes, so a project is not converted. */
const FIRST_PROJECT_RELEASE = "2.24.0";

/** A user's file, in a form that the installed LilyPond takes. */
export interface ReadableFile {
  /** What to give to LilyPond: the file itself, or a copy. */
  readonly file: string;
  /** The folders to give with `-I`. */
  readonly includes: readonly string[];
  /** A message about a copy, with the whole path and the line of the user's own file. */
  original(message: LilyPondMessage): LilyPondMessage;
}

interface SourceText {
  readonly path: string;
  readonly text: string;
  readonly utf8: boolean;
  /** Its own, or that of the file that includes it. */
  readonly release: Release | undefined;
}

/**
 * LilyPond reads UTF-8 alone, in the syntax of its own release. If a file or any that it draws on is otherwise, all of
 * them are copied into `mirror` under their whole paths, and the older ones go through convert-ly there.
 */
export async function readable(path: string, mirror: string, folders: readonly string[] = []): Promise<ReadableFile> {
  const file = resolve(path);
  const missing = folders.find((folder) => !statOf(folder)?.isDirectory());
  if (missing) throw new LyscoreError(`there is no folder ${missing} to include files from`, { code: "not-found" });
  const includes = folders.map((folder) => resolve(folder));
  const sources = gather(file, includes);
  const outdated = outdatedOf(sources);
  const copied = outdated.length > 0 || sources.some(({ utf8 }) => !utf8);
  const place = (own: string): string => (copied ? mirrored(own, mirror) : own);
  const original = (message: LilyPondMessage): LilyPondMessage => {
    if (!message.file) return message;
    const named = resolve(dirname(place(file)), message.file);
    const source = copied && sources.find((one) => place(one.path) === named);
    if (!source) return { ...message, file: named };
    return { ...message, file: source.path, line: lineBefore(message.line ?? 1, readFileSync(named, "utf8"), source) };
  };
  if (!copied) return { file, includes, original };
  const isCopied = (name: string): boolean => isAbsolute(name) && sources.some((one) => one.path === resolve(name));
  const all = sources.map(({ text }) => text).join("\n");
  for (const source of sources) {
    mkdirSync(dirname(place(source.path)), { recursive: true });
    const text = source.text.replace(INCLUDE, (name) => (isCopied(name) ? place(name).replaceAll("\\", "/") : name));
    const older = outdated.includes(source) && source.release;
    writeFileSync(place(source.path), older ? forConversion(text, older, all) : text);
  }
  for (const [release, older] of groupBy(outdated, (source) => source.release)) {
    const copies = older.map((source) => place(source.path));
    if (release) await convertLy(copies, release);
  }
  // Pictures, and files whose names are computed, are found where they are.
  return { file: place(file), includes: [...includes.map(place), dirname(file), ...includes], original };
}

/** The file and all that it includes, but for LilyPond's and lyscore's own. */
function gather(main: string, includes: readonly string[]): SourceText[] {
  const sources = new Map<string, SourceText>();
  const add = (path: string, inherited?: Release): void => {
    if (sources.has(path)) return;
    const bytes = readBytes(path);
    const text = decodeText(bytes);
    const release = statedRelease(text) ?? inherited;
    sources.set(path, { path, text, release, utf8: Buffer.from(text).equals(bytes) });
    for (const [name] of text.matchAll(INCLUDE)) {
      const places = [dirname(path), dirname(main), ...includes].map((folder) => resolve(folder, name));
      for (const found of places.filter(isFile)) add(found, release);
    }
    if (path === main && isProjectText(text))
      for (const other of sourcesIn(dirname(path), PROJECT_DEPTH)) add(other, release);
  };
  add(main);
  return [...sources.values()];
}

function outdatedOf(sources: readonly SourceText[]): SourceText[] {
  if (!sources.some(({ release }) => release)) return [];
  const current = sources.some(({ text }) => isProjectText(text))
    ? FIRST_PROJECT_RELEASE
    : (installedLilyPond().version ?? FIRST_PROJECT_RELEASE);
  return sources.filter(({ release, path }) => release && isOlder(release, current) && !path.endsWith(".scm"));
}

/** Some rules of convert-ly add or remove lines. */
function lineBefore(line: number, converted: string, { text }: SourceText): number {
  const after = converted.split("\n");
  const before = text.split("\n");
  const hunk = diffIndices(after, before).findLast(({ buffer1: [start] }) => start < line);
  if (!hunk) return line;
  const [start, length] = hunk.buffer1;
  const [oldStart, oldLength] = hunk.buffer2;
  if (line > start + length) return line - (start + length) + oldStart + oldLength;
  return Math.max(1, oldStart + Math.min(line - start, oldLength));
}

function isProjectText(text: string): boolean {
  return text.includes("ly-score:process");
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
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
