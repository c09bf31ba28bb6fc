// What the benchmarks share: their options, and the time and memory of a whole process.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import yargs from "yargs";

/** The start of a command that runs this checkout's lyscore. */
export const LYSCORE = [process.execPath, fileURLToPath(new URL("../dist/cli/main.js", import.meta.url))];

const scratchRoot = mkdtempSync(join(tmpdir(), "lyscore-bench-"));
process.on("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));

export const scratch = () => mkdtempSync(join(scratchRoot, "run-"));

/** Parses the script's command line. `_` holds its arguments, of which it needs at least `needs`. */
export function options(usage, { needs = 0, runs = 3, flags = {} } = {}) {
  return yargs(process.argv.slice(2))
    .usage(usage)
    .options({ runs: { type: "number", default: runs, describe: "runs of each command; the median counts" }, ...flags })
    .parserConfiguration({ "parse-positional-numbers": false })
    .demandCommand(needs)
    .strictOptions()
    .version(false)
    .parseSync();
}

/** The files named, and those in the folders named that match. */
export function filesIn(paths, pattern) {
  return paths.flatMap((path) => {
    if (!statSync(path).isDirectory()) return [path];
    const names = readdirSync(path).filter((name) => pattern.test(name));
    return names.sort().map((name) => join(path, name));
  });
}

/** The path of the first of these programs that is installed. */
export function installed(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

const GNU_TIME = [installed("gtime", "time")].find((path) => path && spawnSync(path, ["--version"]).status === 0);

function once(commandFor, { statuses = [0], env = {}, cwd }) {
  const folder = scratch();
  const log = join(scratchRoot, "time");
  const command = commandFor(folder);
  const [program, ...args] = GNU_TIME ? [GNU_TIME, "-q", "-f", "%U %S %M", "-o", log, ...command] : command;
  const start = performance.now();
  const result = spawnSync(program, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  rmSync(folder, { recursive: true, force: true });
  if (!statuses.includes(result.status)) throw new Error(`${command.join(" ")} failed:\n${result.stderr}`);
  const [user, system, kilobytes] = GNU_TIME ? readFileSync(log, "utf8").split(" ").map(Number) : [];
  return { seconds, cpu: user + system, megabytes: kilobytes / 1024 };
}

/**
 * The median run of a command: `seconds`, and with GNU time installed `cpu` seconds and the peak `megabytes` of its
 * largest process. `commandFor` gets an empty folder for each run's output, and gives the program and its arguments.
 */
export function measure(commandFor, { runs = 1, ...settings } = {}) {
  const results = Array.from({ length: runs }, () => once(commandFor, settings));
  return results.sort((a, b) => a.seconds - b.seconds)[Math.floor((runs - 1) / 2)];
}

/** A measurement as "0.61 s, 143 MB". */
export function shown({ seconds, megabytes }) {
  return `${seconds.toPrecision(3)} s${megabytes ? `, ${Math.round(megabytes)} MB` : ""}`;
}

/** Prints a row of a Markdown table; `heading` starts one. */
export function row(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

export function heading(...cells) {
  row(...cells);
  row(...cells.map(() => "---"));
}

/** A scratch project made from these scores. */
export function imported(files) {
  const project = join(scratch(), "project");
  measure(() => [...LYSCORE, "import", ...files, "-o", project]);
  return project;
}
