import { fileURLToPath } from "node:url";

/** This code lies three folders deep in src/, and two in dist/. */
const ROOT = String(import.meta.url).endsWith(".ts") ? "../../../" : "../../";

/** A file that ships with lyscore, such as "ly/export.ly". */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(ROOT + path, import.meta.url));
}
