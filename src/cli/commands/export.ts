import { basename, dirname, join } from "node:path";
import { Option } from "commander";
import { formatOfName, type OutputFormat } from "../../api/output-format.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import { oneOf, positiveInteger } from "../arguments.ts";
import { action, command } from "../command.ts";
import { forceOption, includeOption, withInstrumentOptions } from "../options.ts";
import type { ReadFlags } from "../read-options.ts";
import { counted } from "../text.ts";
import type { Ui } from "../ui.ts";

interface ExportFlags extends ReadFlags {
  readonly output: string;
  readonly to?: OutputFormat;
  readonly part?: string;
  readonly as?: string;
  readonly parts?: boolean;
  readonly concert?: boolean;
  readonly tag?: "score" | "part";
  readonly movement?: number;
}

const FORMATS: readonly OutputFormat[] = ["musicxml", "mxl", "mid"];

export const exportCommand = command("export", "write a project or any LilyPond file as MusicXML or MIDI", [
  "export symphony -o symphony.mxl",
  "export symphony --part horn1 --movement 2 -o horn.musicxml",
  "export symphony --part clarinet-in-a1 --as clarinet-in-b-flat -o clarinet.mxl",
  "export quartet.ly --parts --to mid -o practice",
])
  .argument("<input>", "a project's folder or a .ly file")
  .requiredOption("-o, --output <path>", "the file to write; with --parts, a folder")
  .addOption(
    new Option("--to <format>", "the format (default: by the output's extension; with --parts, musicxml)")
      .choices(FORMATS)
      .argParser(oneOf(FORMATS)),
  )
  .addOption(new Option("--part <player>", "one player's part, such as oboe1").conflicts("parts"))
  .option("--as <instrument>", "with --part: write it for another instrument, such as horn-in-f")
  .option("--parts", "a file for each player")
  .option("--concert", "write at concert pitch")
  .addOption(
    new Option("--tag <tag>", "the tagged music to keep (default: score; part for --part and --parts)")
      .choices(["score", "part"])
      .argParser(oneOf(["score", "part"])),
  )
  .option("--movement <n>", "only this movement, counted from 1 (default: a file for each)", positiveInteger)
  .addOption(includeOption())
  .addOption(forceOption())
  .action(action(run));
withInstrumentOptions(exportCommand);

async function run(ui: Ui, input: string, flags: ExportFlags): Promise<void> {
  const { output, parts, concert = false, to = parts ? "musicxml" : formatOfName(output) } = flags;
  if (!to || !FORMATS.includes(to))
    throw new LyscoreError(`${output}: end the name in .${FORMATS.join(", .")}, or give --to`, { code: "bad-option" });
  if (flags.as !== undefined && flags.part === undefined) {
    throw new LyscoreError("--as needs --part, to say whose music is rewritten", { code: "bad-option" });
  }
  const [{ exportFiles }, { inputFiles, readOptions }] = await Promise.all([
    import("../../node/commands/export.ts"),
    import("../read-options.ts"),
  ]);
  const options = { ...(await readOptions(flags)), concert };
  const name = basename(output);
  const files = await exportFiles({ ...flags, input, name, to, options }, ui.report);
  const folder = parts ? output : dirname(output);
  const inputs = inputFiles([input], flags);
  const single = parts ? undefined : files.get(name);
  if (single) await ui.saveFile(output, single, inputs);
  else await ui.saveFolder(folder, files, inputs);
  const paths = [...files.keys()].map((file) => join(folder, file));
  ui.say(`Wrote ${parts ? `${counted(files.size, "file")} in ${folder}` : paths.join(", ")}`);
}
