import { once } from "node:events";
import { existsSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { convertReportSchema } from "../../src/cli/reports.ts";
import { workspace } from "../support/cli.ts";
import { CORRECTED_DUET, DUET, musicXml } from "./music.ts";

const WORDS = ["convert", "in", "-o", "out", "--to", "mid"];

function batch(here, ...flags: string[]) {
  const { status, stdout, stderr } = here.run(...WORDS, "--json", ...flags);
  return { status, stderr, ...convertReportSchema.parse(JSON.parse(stdout)) };
}

test("mirrors the tree, carries on past bad files, and sums up", () => {
  const here = workspace({
    "in/a.xml": DUET,
    "in/deep/er/b.MUSICXML": CORRECTED_DUET,
    "in/deep/bad.mxl": "PK",
    "in/deep/c.sib": "\x0fSIBELIUS",
    "in/readme.txt": "not a score",
    "in/.hidden/d.xml": DUET,
  });
  symlinkSync("..", here.path("in/deep/loop"));
  const { status, stdout, stderr } = here.run(...WORDS, "--jobs", "2");
  expect([status, stdout]).toEqual([2, "4 scores: 2 converted, 0 up to date, 2 failed\n"]);
  expect(stderr).toMatch(/error: in.deep.bad.mxl: /);
  expect(stderr).toMatch(/error: in.deep.c.sib: .*Sibelius/);
  expect(here.list("out")).toEqual(["a.mid", "deep/er/b.mid"]);
  here.ok("convert", "in/a.xml", "-o", "alone.mid");
  expect(here.bytes("out/a.mid")).toEqual(here.bytes("alone.mid"));
});

test("skips what is up to date, and replaces a stale output only when told to", () => {
  const here = workspace({ "in/a.xml": DUET, "in/b.xml": DUET, "in/c.xml": DUET });
  expect(batch(here)).toMatchObject({ status: 0, converted: 3 });
  rmSync(here.path("out/a.mid"));
  utimesSync(here.path("out/b.mid"), 1, 1);
  expect(batch(here, "-j", "1")).toMatchObject({ status: 0, converted: 2, skipped: 1 });
  expect(batch(here)).toMatchObject({ converted: 0, skipped: 3 });

  here.write("in/c.xml", CORRECTED_DUET);
  expect(batch(here)).toMatchObject({ status: 2, failed: 1, stderr: expect.stringContaining("--force") });
  expect(batch(here, "--update")).toMatchObject({ status: 0, converted: 1, skipped: 2 });
  expect(here.bytes("out/.lyscore/backups/1/c.mid")).toEqual(here.bytes("out/a.mid"));
  expect(batch(here, "--force", "-j", "1")).toMatchObject({ converted: 3 });
});

test("scores of one name get outputs of their own, whichever of them a list names", () => {
  const here = workspace({
    "in/a.xml": DUET,
    "in/A.mxl": DUET,
    "in/b.xml": DUET,
    list: "in/a.xml\r\nb.xml\r\n\r\ngone.xml",
  });
  expect(batch(here, "--files-from", "list", "-j", "1")).toMatchObject({ converted: 2, failed: 1 });
  expect(here.list("out")).toEqual(["a.xml.mid", "b.mid"]);
  expect(here.runWith({ input: "in/A.mxl\0" }, ...WORDS, "--files-from", "-").status).toBe(0);
  expect(here.list("out")).toEqual(["A.mxl.mid", "a.xml.mid", "b.mid"]);
  expect(here.runWith({ input: "../x.xml" }, ...WORDS, "--files-from", "-").stderr).toContain("is not under in");
});

test("an output folder inside the input is not converted again, and no input is an output", () => {
  const here = workspace({ "in/a.musicxml": DUET });
  for (const _ of [1, 2]) here.ok("convert", "in", "-o", "in/out", "--to", "mxl");
  expect(here.list("in")).toEqual(["a.musicxml", "out/a.mxl"]);
  expect(here.run("convert", "in", "-o", "in", "--to", "musicxml", "--force").stderr).toContain("is an input");
  expect(here.read("in/a.musicxml")).toBe(DUET);
});

test("--strict fails only the scores that have warnings", () => {
  const here = workspace({ "in/a.xml": DUET, "in/odd.xml": musicXml({ Zzyzx: "C5" }) });
  expect(batch(here, "--strict", "-j", "1")).toMatchObject({ status: 2, converted: 1, failed: 1 });
  expect(here.list("out")).toEqual(["a.mid"]);
});

test.each(["SIGINT", "SIGKILL"])("begins with the largest, ends its workers on %s, and resumes", async (signal) => {
  const long = (bars: number) => musicXml({ Flute: Array(bars).fill("C5 D5").join("|") });
  const here = workspace(Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`in/${n}.xml`, long(300 + n)])));
  const run = here.start(...WORDS, "-j", "1");
  while (run.exitCode === null && !existsSync(here.path("out/19.mid"))) await pause(2);
  expect(run.kill(signal)).toBe(true);
  await once(run, "exit");
  await pause(1000);
  const done = here.list("out").filter((name) => !name.startsWith("."));
  expect(done).not.toContain("0.mid");
  expect(batch(here, "-j", "1")).toMatchObject({ skipped: done.length, converted: 20 - done.length });
  expect(statSync(here.path("out/18.mid")).mtimeMs).toBeLessThan(statSync(here.path("out/0.mid")).mtimeMs);
});
