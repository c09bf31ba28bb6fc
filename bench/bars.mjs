// `lyscore build --bars` beside the whole part, and beside LilyPond's start on one note.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { heading, imported, LYSCORE, measure, options, row, scratch } from "./common.mjs";

const args = options("$0 FILE...\n\nThe files are the movements of one work.", {
  needs: 1,
  flags: {
    part: { type: "string", default: "violin1", describe: "the player" },
    bars: { type: "string", default: "201-220", describe: "the bars, in the first movement" },
  },
});
const cwd = imported(args._);
const note = join(scratch(), "note.ly");
writeFileSync(note, '\\version "2.24.0" { c\'1 }');
const build = (...flags) => measure((folder) => [...LYSCORE, "build", ...flags, "-o", folder], { ...args, cwd });
const whole = build(".", "--part", args.part);
const some = build(".", "--part", args.part, "--bars", args.bars, "--movement", "1");
const start = build(note);
heading("Time", "The whole part", `Bars ${args.bars}`, "Ratio", "One note");
for (const [name, kind] of [
  ["Wall clock", "seconds"],
  ["CPU", "cpu"],
]) {
  const shown = (result) => `${result[kind].toPrecision(3)} s`;
  row(name, shown(whole), shown(some), (some[kind] / whole[kind]).toFixed(2), shown(start));
}
