import { spawn } from "node:child_process";
import { once } from "node:events";
import { LyscoreError } from "../../model/diagnostic.ts";
import { statOf } from "../files/input.ts";
import { packageFile } from "../files/package.ts";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

export function webPage(): string {
  const file = packageFile("dist/web/index.html");
  if (statOf(file)) return file;
  throw new LyscoreError(`${file}: the page has not been built; run npm run web`, { code: "not-found", file });
}

/** False where the system has no desktop, or no program that opens files. */
export async function openInBrowser(file: string): Promise<boolean> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  const opener = OPENERS[process.platform] ?? ((DISPLAY || WAYLAND_DISPLAY) && "xdg-open");
  if (!opener) return false;
  const child = spawn(opener, [file], { detached: true, stdio: "ignore" });
  child.unref();
  return once(child, "spawn").then(
    () => true,
    () => false,
  );
}
