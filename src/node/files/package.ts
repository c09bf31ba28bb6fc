import { fileURLToPath } from "node:url";

/** A file that ships with lyscore, such as "ly/export.ly". This code lies two folders deep, in src/ and in dist/. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
