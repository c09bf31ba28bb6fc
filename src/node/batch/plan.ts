import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Target } from "../../api/output-format.ts";
import { groupBy } from "../../model/collections.ts";
import { decodeText } from "../../model/decode.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { DATA_FILE, isProject, statOf } from "../files/input.ts";
import { OWN_FOLDER } from "../files/journal.ts";
import { foldName } from "../files/output.ts";

export interface Job {
  readonly input: string;
  readonly output: string;
}

interface FolderSurvey {
  readonly folder: string;
  readonly scores: readonly string[];
  readonly folders: readonly string[];
}

/** Scores that are taken up only to be refused, so that the summary does not pass over them in silence. */
const FOREIGN_FILE = /\.(mscz|mscx|sib|musx|mus|dorico|capx|gp[345x]?)$/i;

/** The scores under a folder, or those of them that a list names, each with its place under `output`. */
export function planBatch(root: string, output: string, to: Target, list?: string): Job[] {
  if (!statOf(root)?.isDirectory())
    throw new LyscoreError(`${root}: give the folder that holds the listed files`, { code: "bad-option" });
  if (statOf(output)?.isFile())
    throw new LyscoreError(`${output}: this is a file; give a folder for the outputs`, { code: "bad-option" });
  if (list !== undefined) return planListed(root, output, to, list);
  return walk(root, output).flatMap((found) => placed(found, join(output, relative(root, found.folder)), to));
}

/** Every score under a folder. A project counts as one. */
export function scoresUnder(root: string): string[] {
  return walk(root).flatMap(({ scores }) => scores);
}

/** Hidden folders are left out, and no folder is entered twice through a link. */
function walk(root: string, avoided?: string): FolderSurvey[] {
  const seen = new Set([avoided && statOf(avoided) && realpathSync(avoided)]);
  const visit = (folder: string): FolderSurvey[] => {
    seen.add(realpathSync(folder));
    const found = survey(folder);
    return [found, ...found.folders.flatMap((path) => (seen.has(realpathSync(path)) ? [] : visit(path)))];
  };
  const all = visit(root);
  if (all.some(({ scores }) => scores.length)) return all;
  throw new LyscoreError(`${root}: there is no MusicXML, MIDI or LilyPond file under it`, { code: "not-found" });
}

/** Each score gets the output that it would get in the whole batch, so that lists can be shared out. */
function planListed(root: string, output: string, to: Target, list: string): Job[] {
  const text = decodeText(readFileSync(list === "-" ? 0 : list));
  const names = text.split(text.includes("\0") ? "\0" : "\n").filter((name) => name.trim());
  const paths = new Set(names.map((name) => join(root, within(root, name, list))));
  return [...groupBy(paths, dirname)].flatMap(([folder, listed]) => {
    const { scores, folders } = statOf(folder)?.isDirectory() ? survey(folder) : { scores: [], folders: [] };
    const jobs = placed(
      { folder, folders, scores: [...new Set([...scores, ...listed])] },
      join(output, relative(root, folder)),
      to,
    );
    return jobs.filter(({ input }) => paths.has(input));
  });
}

/** A listed path counts from the working folder if it then lies under the root, and else from the root. */
function within(root: string, name: string, list: string): string {
  const paths = [relative(root, name), relative(root, resolve(root, name))];
  const path = paths.find((path) => path && !isAbsolute(path) && path.split(sep)[0] !== "..");
  if (path) return path;
  throw new LyscoreError(`${list}: ${name} is not under ${root}; give a folder that holds all of the listed files`, {
    code: "bad-option",
  });
}

function survey(folder: string): FolderSurvey {
  const scores: string[] = [];
  const folders: string[] = [];
  for (const name of readdirSync(folder).sort()) {
    if (name.startsWith(".") || name === "__MACOSX" || name === "META-INF") continue;
    const path = join(folder, name);
    const found = statOf(path);
    if (found?.isDirectory()) (isProject(path) ? scores : folders).push(path);
    else if (found?.isFile() && isScore(path)) scores.push(path);
  }
  return { folder, scores, folders };
}

function isScore(path: string): boolean {
  if (DATA_FILE.test(path) || FOREIGN_FILE.test(path)) return true;
  // A LilyPond file with no version and no score is a piece of another.
  if (/\.ly$/i.test(path)) return /\\(version|score)\b/.test(head(path, 2 ** 20));
  return /^MThd|^PK.*(vnd\.recordare|META-INF\/container\.xml|\.musicxml)|<score-(part|time)wise/s.test(
    head(path, 2048),
  );
}

function head(path: string, length: number): string {
  const file = openSync(path, "r");
  const bytes = Buffer.allocUnsafe(length);
  try {
    return bytes.toString("latin1", 0, readSync(file, bytes)).replaceAll("\0", "");
  } finally {
    closeSync(file);
  }
}

/** Scores whose outputs would share a name, as a.mid and a.mxl do, keep their extensions in it, and then get numbers. */
function placed({ scores, folders }: FolderSurvey, output: string, to: Target): Job[] {
  const stem = (path: string): string => (statOf(path)?.isDirectory() ? basename(path) : basename(path, extname(path)));
  const mirrored = to === "project" ? folders : [];
  const namesakes = groupBy([...scores, ...mirrored], (path) => foldName(stem(path)));
  const taken = new Set(mirrored.map((path) => foldName(basename(path))));
  return scores.map((input) => {
    const wanted = namesakes.get(foldName(stem(input)))?.length === 1 ? stem(input) : basename(input);
    let name = wanted;
    for (let number = 2; taken.has(foldName(name)); number++) name = `${wanted}~${number}`;
    taken.add(foldName(name));
    return { input, output: join(output, to === "project" ? name : `${name}.${to}`) };
  });
}

/** The file whose time says when an output was made. */
export function stampFile(output: string, to: Target): string {
  return to === "project" ? join(output, OWN_FOLDER, "base.json") : output;
}
