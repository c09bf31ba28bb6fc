import { closeSync, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { checkLimit } from "../../model/limits.ts";

const PIPE_CHUNK = 2 ** 16;

/** The names of files that run no code. */
export const DATA_FILE = /\.(musicxml|xml|mxl|midi?|smf|kar|rmi)$/i;

/** Undefined where there is nothing. */
export function statOf(path: string): Stats | undefined {
  return statSync(path, { throwIfNoEntry: false });
}

export function isProject(folder: string): boolean {
  return Boolean(statOf(folder)?.isDirectory() && statOf(join(folder, "score.ly")));
}

/** The one way in for a file's bytes. A pipe works too, and is held to the same limit. */
export function readBytes(path: string): Uint8Array {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    const chunks: Buffer[] = [];
    for (let total = 0; ; ) {
      checkLimit("bytes", Math.max(size, total));
      const chunk = Buffer.allocUnsafe(Math.max(size - total, PIPE_CHUNK));
      const length = readSync(file, chunk);
      if (length === 0) return (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
  } finally {
    closeSync(file);
  }
}
