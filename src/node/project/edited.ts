import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { placeOf } from "../../lilypond/update/align/edition.ts";
import { decodeText } from "../../model/decode.ts";
import { readBytes, statOf } from "../files/input.ts";
import { inside } from "../files/journal.ts";

const CARRIAGE_RETURN = 13;

/** Those of the files that a project has, and the others in the folders of their movements. */
export function readEdited(folder: string, files: readonly string[]): Map<string, string> {
  const movements = [...new Set(files.filter(placeOf).map((path) => posix.dirname(path)))];
  const beside = movements.flatMap((movement) => {
    const names = statOf(inside(folder, movement))?.isDirectory() ? readdirSync(inside(folder, movement)) : [];
    return names
      .filter((name) => !name.startsWith("."))
      .map((name) => `${movement}/${name}`)
      .filter(placeOf);
  });
  const present = [...new Set([...files, ...beside.sort()])].filter((file) => statOf(inside(folder, file))?.isFile());
  return new Map(present.map((file) => [file, readText(inside(folder, file))]));
}

/** With the line ends that the user's editor gave it. */
function readText(path: string): string {
  const bytes = readBytes(path);
  return bytes.includes(CARRIAGE_RETURN) ? decodeText(bytes).replaceAll("\n", "\r\n") : decodeText(bytes);
}
