// What LilyPond and MuseScore make of an edition. Each answer is kept in a folder, and asked for once.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { installed, scratch } from "../common.mjs";

const LILYPOND = process.env.LILYPOND ?? installed("lilypond");
const PERFORM = fileURLToPath(new URL("perform.ly", import.meta.url));
const TIME_LIMIT_MS = 600_000;
const VERSION = /\\version\s*"([\d.]+)"/;

/** Debian's LilyPond does not find its own compiled Scheme, and then takes seconds to start. */
const COMPILED = run("sh", ["-c", 'ls -d "$0"/../lib/*/lilypond/*/ccache', dirname(LILYPOND)]).stdout.trim();

const hash = (...parts) => createHash("sha1").update(parts.join("\n")).digest("hex");

export function run(program, args, settings = {}) {
  const env = { ...process.env, QT_QPA_PLATFORM: "offscreen", LC_ALL: "C.UTF-8", ...settings.env };
  return spawnSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28, timeout: TIME_LIMIT_MS, ...settings, env });
}

/** Runs LilyPond in `folder`, on a copy of the edition that has been through convert-ly. */
export function lilypondOn({ path, files }, folder, args) {
  const root = scratch();
  const versionOf = (file) => VERSION.exec(readFileSync(file, "latin1"))?.[1];
  const byVersion = new Map();
  for (const file of files) {
    cpSync(file, join(root, file));
    const version = versionOf(file) ?? versionOf(path);
    if (version) byVersion.set(version, [...(byVersion.get(version) ?? []), join(root, file)]);
  }
  for (const [version, copies] of byVersion)
    run(join(dirname(LILYPOND), "convert-ly"), ["-e", "-f", version, ...copies]);
  mkdirSync(folder, { recursive: true });
  return run(LILYPOND, ["-I", dirname(path), "-dno-point-and-click", ...args, join(root, path)], {
    cwd: folder,
    env: COMPILED ? { GUILE_LOAD_COMPILED_PATH: COMPILED } : {},
  });
}

/** "cleanly", "with errors", or false where LilyPond makes no page. */
export function engraves(edition, cache) {
  const answer = join(cache, "engraved", hash(LILYPOND, edition.name));
  if (!existsSync(answer)) {
    const folder = scratch();
    const { status } = lilypondOn(edition, folder, ["--ps"]);
    const pages = readdirSync(folder).some((name) => name.endsWith(".ps"));
    mkdirSync(dirname(answer), { recursive: true });
    writeFileSync(answer, JSON.stringify(pages && (status === 0 ? "cleanly" : "with errors")));
  }
  return JSON.parse(readFileSync(answer, "utf8"));
}

/** LilyPond's MIDI of each printed score, in order. */
export function performances(edition, cache) {
  const folder = join(cache, "performed", hash(edition.name));
  if (!existsSync(join(folder, "log"))) {
    writeFileSync(join(folder, "log"), lilypondOn(edition, folder, [`-dinclude-settings=${PERFORM}`]).stderr);
  }
  const names = readdirSync(folder).filter((name) => /\.midi?$/.test(name));
  return names.sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10)).map((name) => join(folder, name));
}

/** For each MusicXML file, the copy that MuseScore saves of it, or undefined where it cannot open the file. */
export function museScoreCopies(files, cache) {
  const folder = join(cache, "musescore");
  mkdirSync(folder, { recursive: true });
  const jobs = files.map((file) => ({ in: file, out: join(folder, `${hash(readFileSync(file, "utf8"))}.musicxml`) }));
  const open = ({ out }) => !existsSync(out) && !existsSync(`${out}.failed`);
  // A file that MuseScore cannot open ends its whole batch.
  while (jobs.some(open)) {
    const list = join(scratch(), "job.json");
    writeFileSync(list, JSON.stringify(jobs.filter(open)));
    const { error } = run(installed("mscore3", "musescore3", "mscore"), ["-j", list]);
    const stopped = jobs.find(open);
    if (stopped && !error) writeFileSync(`${stopped.out}.failed`, "");
    else if (error && error.code !== "ETIMEDOUT") throw error;
  }
  return new Map(jobs.map((job) => [job.in, existsSync(job.out) ? job.out : undefined]));
}
