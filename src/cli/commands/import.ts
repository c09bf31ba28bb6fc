import { Option } from "commander";
import type { WriteOptions } from "../../api/options.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import type { Imported } from "../../node/commands/import.ts";
import { flagOf } from "../advice.ts";
import { positiveInteger } from "../arguments.ts";
import { action, command, DIFFERENT } from "../command.ts";
import { forceOption, jsonOption, withReadOptions, withWriteOptions } from "../options.ts";
import type { ReadFlags } from "../read-options.ts";
import type { ImportReport } from "../reports.ts";
import type { ImportOutcome, UpdateFlags } from "../run-update.ts";
import { counted } from "../text.ts";
import type { Ui } from "../ui.ts";

interface ImportFlags extends ReadFlags, WriteOptions, UpdateFlags {
  readonly update?: boolean;
  readonly verify?: boolean;
}

export const importCommand = command("import", "make a project from MusicXML or MIDI", [
  "import andante.mxl -o andante",
  "import first.mxl second.mxl third.mxl -o symphony --cues --verify",
  "import andante-corrected.mxl -o andante --update --errata errata.html",
  "import second-corrected.mxl -o symphony --update --movement 2 --dry-run",
])
  .argument("<file...>", "a score, or the movements of one work in order")
  .requiredOption("-o, --output <dir>", "the project's folder")
  .option("--verify", "read the project back through LilyPond, and compare it with the source")
  .addOption(forceOption())
  .addOption(jsonOption())
  .optionsGroup("Corrections:")
  .option("--update", "merge the source's changes into the edited project")
  .option("--movement <n>", "the movement that the file is; the others stay as they are", positiveInteger)
  .addOption(new Option("--dry-run", "say what would change, and leave the project alone").conflicts("verify"))
  .option("--errata <file>", "write the corrections as HTML, a page for each player")
  .optionsGroup("Options:")
  .action(action(run));
withReadOptions(withWriteOptions(importCommand));

async function run(ui: Ui, paths: string[], flags: ImportFlags): Promise<number> {
  checkFlags(flags);
  const [{ allOptions, inputFiles }, { importFiles }, { countPlayers }] = await Promise.all([
    import("../read-options.ts"),
    import("../../node/commands/import.ts"),
    import("../../node/project/save.ts"),
  ]);
  const base = flags.update ? (await import("../../node/project/update.ts")).requireBase(flags.output) : undefined;
  const project = await importFiles(paths, await allOptions(flags, base?.options), ui.report);
  const inputs = inputFiles(paths, flags);
  const parts = countPlayers(project.movements);
  const movements = project.movements.length;
  const summary = counted(parts, "part") + (movements > 1 ? ` in ${movements} movements` : "");
  const { places, ...outcome } = base
    ? await (await import("../run-update.ts")).runUpdate(ui, flags, base, project, inputs)
    : await create(ui, flags.output, project, inputs, summary);
  const unsettled = outcome.conflicts.length > 0;
  const identical = flags.verify && !unsettled ? await verify(ui, flags.output, project, places) : undefined;
  ui.json({
    project: flags.output,
    movements,
    parts,
    ...outcome,
    identical,
    warnings: ui.warnings,
  } satisfies ImportReport);
  return unsettled || identical === false ? DIFFERENT : 0;
}

function checkFlags(flags: ImportFlags): void {
  const idle = (["movement", "dryRun", "errata"] as const).find((name) => flags[name] !== undefined && !flags.update);
  if (idle) throw new LyscoreError(`${flagOf(idle)} needs --update`, { code: "bad-option" });
  if (flags.update && flags.force && !flags.errata) {
    const message = "--force would replace your edits, and --update keeps them; choose one";
    throw new LyscoreError(message, { code: "bad-option" });
  }
}

async function create(
  ui: Ui,
  folder: string,
  project: Imported,
  inputs: string[],
  summary: string,
): Promise<ImportOutcome> {
  const { saveProject } = await import("../../node/project/save.ts");
  ui.settle();
  const saved = await saveProject(folder, project, { force: ui.flags.force, inputs });
  ui.say(saved.changed.length ? `Wrote ${summary} to ${folder}` : `${folder} is up to date, with ${summary}`);
  ui.saved(saved);
  return { ...saved, conflicts: [] };
}

async function verify(ui: Ui, folder: string, project: Imported, places: ImportOutcome["places"]): Promise<boolean> {
  const { verifyProject } = await import("../../node/project/verify.ts");
  const { identical, text } = await verifyProject(folder, project, ui.warnings, places);
  ui.print(text.trimEnd(), identical ? "green" : undefined);
  return identical;
}
