import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { LyscoreError } from "../model/diagnostic.ts";

const MOST_BYTES = 200 * 2 ** 20;
const PIPE_CHUNK = 2 ** 16;

/** The one way in for a file's bytes. A pipe works too, and is held to the same limit. */
export function readBytes(path: string): Uint8Array {
  const file = openSync(path, "r");
  try {
    const chunks: Buffer[] = [];
    for (let [total, wanted] = [0, fstatSync(file).size || PIPE_CHUNK]; ; wanted = PIPE_CHUNK) {
      if (total + wanted > MOST_BYTES + PIPE_CHUNK) {
        throw new LyscoreError(`the file is over the limit of ${MOST_BYTES / 2 ** 20} MB; divide the score`);
      }
      const chunk = Buffer.allocUnsafe(wanted);
      const length = readSync(file, chunk);
      if (length === 0) return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
  } finally {
    closeSync(file);
  }
}
