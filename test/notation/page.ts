import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { runLilyPond } from "../../src/node/lilypond/run.ts";
import { workspace } from "../support/cli.ts";

/**
 * Engraves the `main` files in one run of real LilyPond, and tells what has ink on the pages of each PDF.
 * A thing has a `name` (its grob's), `staff`, `at` and `value`: mostly its words, with music glyphs as "<clefs.G>".
 */
export async function drawn(files, main: string[], { pdf = false } = {}) {
  const folder = workspace(files);
  const flags = [`-dinclude-settings=${resolve("test/notation/drawn.ly")}`, ...(pdf ? [] : ["-dno-print-pages"])];
  const { stdout, log } = await runLilyPond([...flags, ...main], { cwd: folder.path() });
  const things = stdout.split("\n").map((line) => {
    const [pdfName, name, staff, at, value] = line.split("\t");
    return { pdfName, name, staff, at, value };
  });
  return {
    complaints: log.split("\n").filter((line) => /warning|error/.test(line)),
    page(pdfName: string) {
      const own = things.filter((thing) => thing.pdfName === pdfName);
      if (!own.length) throw new Error(`nothing was drawn in ${pdfName}:\n${log}`);
      const all = (name: string, staff?: string) =>
        own.filter((thing) => thing.name === name && (staff === undefined || thing.staff === staff));
      return {
        all,
        values: (name: string, staff?: string) => all(name, staff).map(({ value }) => value),
        times: (name: string, staff?: string) => all(name, staff).map(({ at }) => at),
        timed: (name: string, staff?: string) => all(name, staff).map(({ value, at }) => `${value}@${at}`),
        text: () => execFileSync("pdftotext", ["-layout", folder.path(`${pdfName}.pdf`), "-"], { encoding: "utf8" }),
      };
    },
  };
}
