import type { WriteOptions } from "../../api/options.ts";
import { ENSEMBLES } from "../../arrange/ensemble/built-in.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { action, command } from "../command.ts";
import { forceOption, withProjectOptions } from "../options.ts";
import { counted } from "../text.ts";
import type { Ui } from "../ui.ts";

interface NewFlags extends WriteOptions {
  readonly output: string;
  readonly ensemble?: string;
  readonly title?: string;
  readonly instruments?: string;
}

const NAMES = Object.keys(ENSEMBLES).join(", ");

export const newCommand = command("new", "start an empty project for an ensemble", [
  'new --ensemble string-quartet --title "Quartet in D" -o quartet',
  "new octet.json -o octet",
])
  .argument("[description]", "a JSON file that lists the players and movements")
  .requiredOption("-o, --output <dir>", "the project's folder")
  .option("--ensemble <name>", `a built-in ensemble: ${NAMES}`)
  .option("--title <title>", "the work's title")
  .option("--instruments <file>", "a JSON file that extends the registry")
  .addOption(forceOption())
  .action(action(run));
withProjectOptions(newCommand);

async function run(ui: Ui, file: string | undefined, flags: NewFlags): Promise<void> {
  if ((file === undefined) === (flags.ensemble === undefined)) {
    throw new LyscoreError(`give either an ensemble's JSON file, or --ensemble with one of ${NAMES}`, {
      code: "bad-option",
    });
  }
  const [{ allOptions, inputFiles }, { builtInEnsemble, emptyProject, readEnsemble }, { countPlayers, saveProject }] =
    await Promise.all([
      import("../read-options.ts"),
      import("../../node/commands/new.ts"),
      import("../../node/project/save.ts"),
    ]);
  const options = await allOptions(flags);
  const ensemble = file === undefined ? builtInEnsemble(flags.ensemble!) : await readEnsemble(file, options);
  const project = await emptyProject({ ...ensemble, title: flags.title ?? ensemble.title }, options, ui.report);
  ui.settle();
  const inputs = inputFiles(file === undefined ? [] : [file], flags);
  const saved = await saveProject(flags.output, project, { force: ui.flags.force, inputs });
  ui.say(`Wrote ${counted(countPlayers(project.movements), "part")} to ${flags.output}`);
  ui.saved(saved);
}
