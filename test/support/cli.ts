import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve, sep } from "node:path";

export const BIN = resolve("dist/cli/main.js");

const folders = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** A scratch folder holding these files, in which to run the real command line. It goes when the test file ends. */
export function workspace(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "lyscore-test-")));
  folders.push(root);
  const path = (name = ".") => resolve(root, name);
  const here = {
    path,
    /** An object that is not bytes is written as JSON. */
    write(name: string, content) {
      const raw = typeof content === "string" || ArrayBuffer.isView(content);
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), raw ? content : JSON.stringify(content));
    },
    read: (name: string) => readFileSync(path(name), "utf8"),
    bytes: (name: string) => new Uint8Array(readFileSync(path(name))),
    /** Every file under a folder, sorted, with "/" between the steps. */
    list: (name = ".") =>
      readdirSync(path(name), { recursive: true, withFileTypes: true })
        .filter((entry) => !entry.isDirectory())
        .map((entry) => relative(path(name), join(entry.parentPath, entry.name)).replaceAll(sep, "/"))
        .sort(),
    /** Gives `status`, `stdout` and `stderr`. */
    run: (...args: string[]) => here.runWith({}, ...args),
    runWith: ({ env = {}, ...options }, ...args: string[]) =>
      spawnSync(process.execPath, [BIN, ...args], {
        cwd: root,
        encoding: "utf8",
        maxBuffer: 2 ** 28,
        timeout: 280_000,
        killSignal: "SIGKILL",
        env: { ...process.env, ...env },
        ...options,
      }),
    /** Runs a command that must succeed. */
    ok(...args: string[]) {
      const result = here.run(...args);
      if (result.status !== 0) throw new Error(`lyscore ${args.join(" ")}: exit ${result.status}\n${result.stderr}`);
      return result;
    },
    /** Starts a command without waiting for it. */
    start: (...args: string[]) => spawn(process.execPath, [BIN, ...args], { cwd: root }),
  };
  for (const [name, content] of Object.entries(files)) here.write(name, content);
  return here;
}
