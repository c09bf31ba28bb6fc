import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { LyscoreError } from "../../model/diagnostic.ts";
import { compareVersions, installedLilyPond } from "./find.ts";

const run = promisify(execFile);
const VERSION = /^[^%\n]*\\version\s*"(\d+)\.(\d+)(?:\.(\d+))?[^"]*"/m;

/** A release of LilyPond, as "2.18.2". */
export type Release = string;

export function statedRelease(text: string): Release | undefined {
  const [, major, minor, patch = "0"] = VERSION.exec(text) ?? [];
  return major && `${major}.${minor}.${patch}`;
}

/** The syntax does not change within a stable series, so the third number does not count. */
export function isOlder(release: Release, than: Release): boolean {
  const series = (text: Release): string => text.split(".", 2).join(".");
  return compareVersions(series(release), series(than)) < 0;
}

/** From this release on, `q` repeats a chord. */
const CHORD_REPETITION = "2.13.0";

/** Mends what convert-ly would leave unreadable, with no change to the lines. `all` is the text of the whole edition. */
export function forConversion(text: string, release: Release, all: string): string {
  // The function outlived the rule that replaces it.
  const mended = text.replace(/#\(set-octavation[ \t]+([-+]?\d)[ \t]*\)/g, "\\ottava #$1 ");
  const namesQ = isOlder(release, CHORD_REPETITION) && /^\s*q\s*=/m.test(all);
  return namesQ ? mended.replace(/(?<=^\s*)q(?=\s*=)|(?<=\\)q(?![a-zA-Z])/gm, "formerQ") : mended;
}

/** From this release on, a file may use `\musicLength` of its own accord. */
const MUSIC_LENGTH = "2.25.3";
const FORMER_DYNAMICS: Readonly<Record<string, string>> = { cresc: "cresc", dim: "dim", endcresc: "!", enddim: "!" };

/**
 * Mends what convert-ly itself writes: commands that LilyPond 2.26 lacks, and `\musicLength 16` for a moment, which
 * would make sixteenths of the notes after it.
 */
function afterConversion(text: string, release: Release): string {
  const dynamic = (_: string, name: string): string => `<>\\${FORMER_DYNAMICS[name]} `;
  const mended = text.replace(/\\deprecated((?:end)?(?:cresc|dim))\b/g, dynamic);
  if (!isOlder(release, MUSIC_LENGTH)) return mended;
  const moment = (_: string, value: string, dot: string, times = "1", parts = "1"): string =>
    `#(ly:make-moment ${Number(times) * (dot ? 3 : 1)}/${Number(value) * Number(parts) * (dot ? 2 : 1)})`;
  return mended.replace(/\\musicLength (\d+)(\.?)(?:\*(\d+)(?:\/(\d+))?)?/g, moment);
}

/** The convert-ly that came with LilyPond. On Windows it is a script beside a Python of its own. */
function converter(): [program: string, ...args: string[]] {
  const folder = dirname(installedLilyPond().program);
  const script = join(folder, "convert-ly.py");
  const python = join(folder, "python.exe");
  if (existsSync(script) && existsSync(python)) return [python, script];
  return [existsSync(join(folder, "convert-ly")) ? join(folder, "convert-ly") : "convert-ly"];
}

/** Rewrites files in place. Where a rule gives up, LilyPond's own error later names the line. */
export async function convertLy(files: readonly string[], from: Release): Promise<void> {
  const [program, ...script] = converter();
  const args = [...script, "--edit", "--no-version", "--loglevel=NONE", `--from=${from}`, ...files];
  await run(program, args, { maxBuffer: Infinity }).catch((error: NodeJS.ErrnoException) => {
    if (typeof error.code !== "string") return;
    throw new LyscoreError(`this is written for LilyPond ${from}, and LilyPond's convert-ly could not be started`, {
      code: "lilypond-missing",
      cause: error,
    });
  });
  for (const file of files) writeFileSync(file, afterConversion(readFileSync(file, "utf8"), from));
}
