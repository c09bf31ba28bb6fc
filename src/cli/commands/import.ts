import type { WriteOptions } from "../../api/options.ts";
import type { Imported } from "../../node/commands/import.ts";
import type { Generated } from "../../node/project/save.ts";
import { action, command, DIFFERENT } from "../command.ts";
import { forceOption, jsonOption, withReadOptions, withWriteOptions } from "../options.ts";
import type { ReadFlags } from "../read-options.ts";
import type { ImportReport } from "../reports.ts";
import { counted } from "../text.ts";
import type { Ui } from "../ui.ts";

interface Flags extends ReadFlags, WriteOptions {
  readonly output: string;
  readonly update?: boolean;
  readonly verify?: boolean;
}

export const importCommand = command("import", "make a project from MusicXML or MIDI", [
  "import andante.mxl -o andante",
  "import first.mxl second.mxl third.mxl -o symphony --cues --verify",
  "import andante-corrected.mxl -o andante --update",
])
  .argument("<file...>", "a score, or the movements of one work in order")
  .requiredOption("-o, --output <dir>", "the project's folder")
  .option("--update", "merge the source's changes into the edited project")
  .option("--verify", "read the project back through LilyPond, and compare it with the source")
  .addOption(forceOption().conflicts("update"))
  .addOption(jsonOption())
  .action(action(run));
withReadOptions(withWriteOptions(importCommand));

async function run(ui: Ui, paths: string[], flags: Flags): Promise<number> {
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
  ui.settle();
  const saved = base
    ? await update(ui, flags.output, base, project, inputs)
    : await create(ui, flags.output, project, inputs, summary);
  const verdict = flags.verify && !saved.conflicts.length ? await verify(ui, flags.output, project) : undefined;
  const report: ImportReport = {
    project: flags.output,
    movements,
    parts,
    ...saved,
    identical: verdict,
    warnings: ui.warnings,
  };
  ui.json(report);
  return saved.conflicts.length || verdict === false ? DIFFERENT : 0;
}

async function create(ui: Ui, folder: string, project: Imported, inputs: string[], summary: string) {
  const { saveProject } = await import("../../node/project/save.ts");
  const saved = await saveProject(folder, project, { force: ui.flags.force, inputs });
  ui.say(saved.changed.length ? `Wrote ${summary} to ${folder}` : `${folder} is up to date, with ${summary}`);
  ui.saved(saved);
  return { ...saved, conflicts: [] };
}

async function update(ui: Ui, folder: string, base: Generated, project: Imported, inputs: string[]) {
  const { saveUpdate } = await import("../../node/project/update.ts");
  const saved = await saveUpdate(folder, base, project, inputs);
  ui.say(
    saved.changed.length ? `Updated ${counted(saved.changed.length, "file")} in ${folder}` : `${folder} is up to date`,
  );
  for (const path of saved.changed) ui.say(`  ${path}`);
  ui.saved(saved);
  if (saved.conflicts.length) ui.print(`${counted(saved.conflicts.length, "conflict")} to settle:`, "red");
  for (const { file, line, player, bar, message } of saved.conflicts) {
    const place = [player, bar && `bar ${bar}`].filter(Boolean).join(", ");
    ui.print(`  ${file}${line ? `:${line}` : ""}: ${place && `${place}: `}${message}`);
  }
  return saved;
}

async function verify(ui: Ui, folder: string, { sources }: Imported): Promise<boolean> {
  const { verifyProject } = await import("../../node/project/verify.ts");
  const { identical, text } = await verifyProject(folder, sources, ui.warnings);
  ui.print(text.trimEnd(), identical ? "green" : undefined);
  return identical;
}
