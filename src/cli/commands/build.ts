import { Option } from "commander";
import { action, command } from "../command.ts";
import { jobsOption, jsonOption, repeatable } from "../options.ts";
import type { BuildFlags } from "../run-build.ts";

export const buildCommand = command("build", "engrave the score and parts of a project, or any LilyPond file", [
  "build symphony",
  "build symphony --part horn1 --format png --watch",
])
  .argument("<project>", "a project's folder, or a .ly file")
  .option("-o, --output <folder>", "where to put the pages (default: out, in the project's folder)")
  .option("--score", "engrave the score, and no part that --part does not name")
  .option("--part <key>", "engrave this player's part, such as oboe1 (repeatable)", repeatable)
  .addOption(new Option("--format <format>", "the kind of file").choices(["pdf", "png", "svg"]).default("pdf"))
  .addOption(jobsOption())
  .option("-w, --watch", "build again whenever a file changes, until Ctrl-C")
  .option("-f, --force", "engrave books that have not changed, too")
  .addOption(jsonOption())
  .action(
    action(async (ui, project: string, flags: BuildFlags) =>
      (await import("../run-build.ts")).runBuild(ui, project, flags),
    ),
  );
