import { spawnSync } from "node:child_process";
import { cpSync, existsSync, linkSync, lstatSync, readdirSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { resolve } from "node:path";
import { BIN, workspace } from "../support/cli.ts";
import { CORRECTED_DUET, contents, DUET, musicXml } from "./music.ts";

const sources = workspace({ "old.xml": DUET, "new.xml": CORRECTED_DUET });
let OLD = {};
let NEW = {};
beforeAll(() => {
  for (const name of ["old", "new"]) sources.ok("import", `${name}.xml`, "-o", name);
  [OLD, NEW] = [contents(sources, "old"), contents(sources, "new")];
});

/** The old project in "p", beside both sources. */
function withProject() {
  const here = workspace({ "old.xml": DUET, "new.xml": CORRECTED_DUET });
  cpSync(sources.path("old"), here.path("p"), { recursive: true });
  return here;
}

const mishap = (MISHAP: string) => ({
  env: { MISHAP, NODE_OPTIONS: `--require ${JSON.stringify(resolve("test/cli/mishap.cjs"))}` },
});

describe("an existing project", () => {
  test("that would not change is left untouched, with no need for --force", () => {
    const here = withProject();
    const { mtimeMs } = statSync(here.path("p/score.ly"));
    expect(here.ok("import", "old.xml", "-o", "p").stdout).toContain("up to date");
    expect(contents(here, "p")).toEqual(OLD);
    expect(statSync(here.path("p/score.ly")).mtimeMs).toBe(mtimeMs);
  });

  test("that would change is refused whole", () => {
    const here = withProject();
    const { status, stderr } = here.run("import", "new.xml", "-o", "p");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/flute\.ly: exists and would change.*--force/)]);
    expect(contents(here, "p")).toEqual(OLD);
  });

  test("keeps the user's own files under --force, and a backup of each that is replaced or no longer made", () => {
    const here = withProject();
    here.write("p/movement-1/flute.ly", "{ c'1 } % a week's work");
    here.write("p/notes.txt", "mine");
    here.write("solo.xml", musicXml({ Flute: "C5" }));
    expect(here.ok("import", "solo.xml", "-o", "p", "--force").stdout).toMatch(/kept in .*backups.1/);
    expect(here.read("p/notes.txt")).toBe("mine");
    expect(existsSync(here.path("p/movement-1/oboe.ly"))).toBe(false);
    expect(here.read("p/.lyscore/backups/1/movement-1/flute.ly")).toContain("a week's work");
    expect(here.read("p/.lyscore/backups/1/movement-1/oboe.ly")).toBe(OLD["movement-1/oboe.ly"]);

    here.ok("import", "old.xml", "-o", "p", "--force");
    expect(readdirSync(here.path("p/.lyscore/backups"))).toEqual(["1", "2"]);
    expect(contents(here, "p")).toEqual({ ...OLD, "notes.txt": "mine" });
  });

  test("may be the working folder", () => {
    const here = withProject();
    expect(here.runWith({ cwd: here.path("p") }, "import", "../new.xml", "-o", ".", "--force").status).toBe(0);
    expect(contents(here, "p")).toEqual(NEW);
  });

  test("cannot name files outside itself for removal", () => {
    const here = withProject();
    here.write("p/.lyscore/base.json", { format: 1, options: {}, files: { "../old.xml": "" } });
    expect(here.run("import", "new.xml", "-o", "p", "--force").stderr).toContain("is not a path inside");
    expect(here.read("old.xml")).toBe(DUET);
  });
});

describe("an interruption", () => {
  test.each([
    ["writeFileSync 2 SIGKILL", "old"],
    ["renameSync 1 SIGKILL", "old"],
    ["renameSync 2 SIGKILL", "old"],
    ["readdirSync 3 SIGKILL", "new"],
    ["writeFileSync 2 SIGINT", "new"],
    ["renameSync 2 SIGTERM", "new"],
  ])("at %s leaves the %s project", (when, which) => {
    const here = withProject();
    const { signal } = here.runWith(mishap(when), "import", "new.xml", "-o", "p", "--force");
    expect(signal).toBe(when.split(" ")[2]);
    expect(contents(here, "p")).toEqual(which === "old" ? OLD : NEW);
    if (signal !== "SIGKILL") expect(here.list("p").filter((name) => name.includes("stage"))).toEqual([]);
  });

  test("of a first import leaves no project, and a later run clears what it left", () => {
    const here = workspace({ "old.xml": DUET });
    expect(here.runWith(mishap("writeFileSync 3 SIGKILL"), "import", "old.xml", "-o", "a/p").signal).toBe("SIGKILL");
    const [stage, ...rest] = readdirSync(here.path()).sort();
    expect(rest).toEqual(["old.xml"]);
    utimesSync(here.path(stage), 0, 0);
    here.ok("import", "old.xml", "-o", "a/p");
    expect(readdirSync(here.path()).sort()).toEqual(["a", "old.xml"]);
  });

  test("by a power cut between two files is finished by the next command", () => {
    const here = withProject();
    const write = Object.keys(NEW).filter((name) => NEW[name] !== OLD[name]);
    for (const [index, name] of write.entries())
      here.write(index ? `p/.lyscore/pending/${index}` : `p/${name}`, NEW[name]);
    here.write("p/.lyscore/pending/plan.json", { write, remove: [] });
    expect(here.ok("import", "new.xml", "-o", "p").stdout).toContain("up to date");
    expect(contents(here, "p")).toEqual(NEW);
  });
});

describe("a full disk", () => {
  test.each([1, 4, 6])("at write %i leaves the old project, and nothing else", (turn) => {
    const here = withProject();
    const result = here.runWith(mishap(`writeFileSync ${turn} ENOSPC`), "import", "new.xml", "-o", "p", "--force");
    expect([result.status, result.stderr]).toEqual([2, "error: p: the disk is full; free some space and try again\n"]);
    expect(here.list("p")).toEqual(Object.keys(OLD));
    expect(contents(here, "p")).toEqual(OLD);
  });

  test("as the system itself reports it leaves no new project", () => {
    const here = workspace({ "old.xml": DUET });
    const words = ["-c", 'ulimit -f 4; exec "$@"', "sh", process.execPath, BIN, "import", "old.xml", "-o", "p"];
    const { status, stderr } = spawnSync("sh", words, { cwd: here.path(), encoding: "utf8" });
    expect([status, stderr]).toEqual([2, expect.stringContaining("p: the file would be larger")]);
    expect(readdirSync(here.path())).toEqual(["old.xml"]);
  });
});

describe("a single file", () => {
  test("is replaced only by --force, which keeps it", () => {
    const here = workspace({ "a.xml": DUET, "a.mid": "precious" });
    expect(here.run("convert", "a.xml", "-o", "a.mid").status).toBe(2);
    expect(here.read("a.mid")).toBe("precious");
    here.ok("convert", "a.xml", "-o", "a.mid", "--force");
    expect(here.read("a.mid")).toMatch(/^MThd/);
    expect(here.read(".lyscore/backups/1/a.mid")).toBe("precious");
  });

  test.each(["a.xml", "./x/../a.xml", "soft.xml", "hard.xml"])("is never the input, as %s is", (output) => {
    const here = workspace({ "a.xml": DUET, "x/y": "" });
    symlinkSync("a.xml", here.path("soft.xml"));
    linkSync(here.path("a.xml"), here.path("hard.xml"));
    const { status, stderr } = here.run("convert", "a.xml", "-o", output, "--force");
    expect([status, stderr]).toEqual([2, expect.stringContaining("is an input")]);
    expect(here.read("a.xml")).toBe(DUET);
  });

  test("is written through a link", () => {
    const here = workspace({ "a.xml": DUET, "store/a.mid": "" });
    symlinkSync("store/a.mid", here.path("link.mid"));
    here.ok("convert", "a.xml", "-o", "link.mid", "--force");
    expect(lstatSync(here.path("link.mid")).isSymbolicLink()).toBe(true);
    expect(here.read("store/a.mid")).toMatch(/^MThd/);
  });
});
