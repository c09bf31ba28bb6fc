import { Option } from "commander";
import { OUTPUT_FORMATS, type OutputFormat } from "../../api/output-format.ts";
import { action, command } from "../command.ts";
import { forceOption, withReadOptions } from "../options.ts";
import type { ReadFlags } from "../read-options.ts";
import { counted } from "../text.ts";
import type { Ui } from "../ui.ts";

interface SplitFlags extends ReadFlags {
  readonly output: string;
  readonly to: OutputFormat;
  readonly minus?: boolean;
}

export const splitCommand = command("split", "write a file for each player", [
  "split piece.mid -o parts",
  "split piece.mid -o parts --to musicxml",
  "split quintet.musicxml -o practice --minus",
])
  .argument("<file>", "a MIDI or MusicXML file")
  .requiredOption("-o, --output <dir>", "the folder to write into")
  .addOption(new Option("--to <format>", "the format to write").choices(OUTPUT_FORMATS).default("mid"))
  .option("--minus", "give each player everyone else, to practise with")
  .addOption(forceOption())
  .action(action(run));
withReadOptions(splitCommand);

async function run(ui: Ui, input: string, flags: SplitFlags): Promise<void> {
  const [{ splitFile }, { inputFiles, readOptions }] = await Promise.all([
    import("../../node/commands/split.ts"),
    import("../read-options.ts"),
  ]);
  const { output, to, minus } = flags;
  const files = await splitFile(input, { ...(await readOptions(flags)), to, minus }, ui.report);
  await ui.saveFolder(output, files, inputFiles([input], flags));
  ui.say(`Wrote ${counted(files.size, "file")} into ${output}: ${[...files.keys()].join(", ")}`);
}
