import { action, command } from "../command.ts";
import { counted } from "../text.ts";
import type { Ui } from "../ui.ts";

const STYLE_NOTES = {
  merged: "Your edits to the house style are kept.",
  kept: "Your house style is left as it was, without today's changes to it.",
};

export const upgradeCommand = command("upgrade", "renew a project's copy of the LilyPond library", ["upgrade symphony"])
  .argument("<project>", "a project's folder")
  .option("--dry-run", "say what would change, and change nothing")
  .action(action(run));

async function run(ui: Ui, folder: string, { dryRun = false }: { readonly dryRun?: boolean }): Promise<void> {
  const [{ upgradeProject }, { naming }] = await Promise.all([
    import("../../node/commands/upgrade.ts"),
    import("../../node/errors.ts"),
  ]);
  const { changed, backup, style } = await naming(folder, () => upgradeProject(folder, dryRun, ui.report));
  if (!changed.length) return ui.say(`The library in ${folder} is up to date.`);
  const files = counted(changed.length, "file");
  ui.say(
    `${dryRun ? "Would renew" : "Renewed"} the library in ${folder}: ${files} in ly-score written or removed, and no music.`,
  );
  if (style) ui.say(STYLE_NOTES[style]);
  if (backup) ui.say(`What was replaced is kept in ${backup}; \`lyscore undo\` takes this back.`);
}
