import { action, command } from "../command.ts";
import type { Ui } from "../ui.ts";

export const undoCommand = command("undo", "restore a project as it was before the last command that changed it", [
  "undo symphony",
])
  .argument("<dir>", "the project's folder")
  .option("--dry-run", "say what would change, and leave the project alone")
  .option("-f, --force", "undo even where later edits cannot be kept; they stay in a backup")
  .action(action(run));

async function run(ui: Ui, folder: string, flags: { force?: boolean; dryRun?: boolean }): Promise<void> {
  const [{ undoChange }, { fileLines }] = await Promise.all([
    import("../../node/project/undo.ts"),
    import("../run-update.ts"),
  ]);
  const undone = await undoChange(folder, flags);
  const lines = [
    `${flags.dryRun ? "Would undo" : "Undid"} the last ${undone.command} of ${folder}`,
    ...fileLines(undone.changed),
    ...(undone.kept.length ? [`Your later edits are kept in ${undone.kept.join(", ")}`] : []),
  ];
  if (flags.dryRun) ui.print(lines);
  else for (const line of lines) ui.say(line);
  ui.saved(undone);
}
