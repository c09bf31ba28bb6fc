import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";

/**
 * The files of a project as lyscore 1.0.0 wrote it, under `folder`: "Duo", two oboes on one staff in unison, with a bar
 * of 3+2/8, one of a single-number metre, a short one and a full one.
 */
export function releaseOneProject(folder: string): Record<string, string> {
  const files = Object.entries(unzipSync(readFileSync("test/support/release-1.zip")));
  return Object.fromEntries(files.map(([path, bytes]) => [`${folder}/${path}`, strFromU8(bytes)]));
}
