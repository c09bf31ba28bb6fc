import { InvalidArgumentError, Option } from "commander";
import { positiveInteger, repeatable } from "../arguments.ts";
import { action, command } from "../command.ts";
import { includeOption, jobsOption, jsonOption } from "../options.ts";
import type { BuildFlags } from "../run-build.ts";

const FORMATS = ["pdf", "png", "svg"];

function pageFormat(text: string): string {
  const format = text.trim().toLowerCase().replace(/^\./, "");
  if (!FORMATS.includes(format)) throw new InvalidArgumentError(`Allowed choices are ${FORMATS.join(", ")}.`);
  return format;
}

function barRange(text: string): BuildFlags["bars"] {
  const [, from, to = from] = /^\s*(\d{1,6})(?:\s*(?:[-–:]|\.\.)\s*(\d{1,6}))?\s*$/.exec(text) ?? [];
  if (!(Number(from) <= Number(to)))
    throw new InvalidArgumentError("Give the first and the last bar, such as 120-140.");
  return { from: Number(from), to: Number(to) };
}

export const buildCommand = command("build", "engrave the score and parts of a project, or any LilyPond file", [
  "build symphony",
  "build symphony --part horn1 --format png --watch",
  "build symphony --part horn-in-e-flat1 --as horn-in-f",
  'build symphony --part "Violin I" --bars 120-140',
])
  .argument("<project>", "a project's folder, or a .ly file")
  .option("-o, --output <folder>", "where to put the pages (default: out, in the project's folder)")
  .option("--score", "engrave the score, and no part that --part does not name")
  .option("--part <player>", 'engrave this player\'s part, such as oboe1 or "Violin I" (repeatable)', repeatable)
  .option("--as <instrument>", "write those parts for another instrument, such as horn-in-f")
  .option("--bars <from-to>", "engrave these bars alone, such as 120-140", barRange)
  .option("--movement <n>", "the movement that --bars counts in", positiveInteger)
  .addOption(new Option("--format <format>", "the kind of file").choices(FORMATS).argParser(pageFormat).default("pdf"))
  .addOption(includeOption())
  .addOption(jobsOption())
  .option("-w, --watch", "build again whenever a file changes, until Ctrl-C")
  .option("-f, --force", "engrave what has not changed, too")
  .addOption(jsonOption())
  .action(
    action(async (ui, project: string, flags: BuildFlags) =>
      (await import("../run-build.ts")).runBuild(ui, project, flags),
    ),
  );
