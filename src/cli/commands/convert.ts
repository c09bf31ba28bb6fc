import { Option } from "commander";
import type { Options, WriteOptions } from "../../api/options.ts";
import { formatOfName, OUTPUT_FORMATS, type Target } from "../../api/output-format.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import type { BatchResult } from "../../node/batch/index.ts";
import { advised } from "../advice.ts";
import { oneOf } from "../arguments.ts";
import { action, command, FAILED } from "../command.ts";
import { forceOption, includeOption, jobsOption, jsonOption, withReadOptions, withWriteOptions } from "../options.ts";
import type { ReadFlags } from "../read-options.ts";
import type { ConvertReport } from "../reports.ts";
import { counted } from "../text.ts";
import type { Ui } from "../ui.ts";

interface ConvertFlags extends ReadFlags, WriteOptions {
  readonly output: string;
  readonly to?: Target;
  readonly filesFrom?: string;
  readonly update?: boolean;
  readonly jobs?: number;
}

const TARGETS = [...OUTPUT_FORMATS, "project"];

export const convertCommand = command("convert", "convert a score, or every score under a folder", [
  "convert sketch.mid -o sketch.musicxml",
  "convert library -o converted --to mid",
  "convert library -o converted --to project --files-from list.txt --json",
])
  .argument("<input>", "a MusicXML, MIDI or LilyPond file, a project, or a folder of scores")
  .requiredOption("-o, --output <path>", "the file to write; for a folder of scores, a folder")
  .addOption(
    new Option("--to <format>", "the format to write (default: by the output's extension)")
      .choices(TARGETS)
      .argParser(oneOf(TARGETS)),
  )
  .addOption(includeOption())
  .addOption(forceOption())
  .addOption(jsonOption())
  .optionsGroup("A folder of scores:")
  .option("--files-from <list>", "only the files in this list, one a line; - reads standard input")
  .option("--update", "replace outputs that are older than their sources, keeping a backup")
  .addOption(jobsOption())
  .action(action(run));
withReadOptions(withWriteOptions(convertCommand));

async function run(ui: Ui, input: string, flags: ConvertFlags): Promise<number> {
  const [{ allOptions }, { isProject, statOf }] = await Promise.all([
    import("../read-options.ts"),
    import("../../node/files/input.ts"),
  ]);
  const options = await allOptions(flags);
  const isBatch = flags.filesFrom !== undefined || (statOf(input)?.isDirectory() && !isProject(input));
  const files = await (isBatch ? batch : single)(ui, input, flags, options);
  const count = (status: BatchResult["status"]): number => files.filter((file) => file.status === status).length;
  const converted = count("converted");
  const skipped = count("skipped");
  const failed = count("failed");
  if (isBatch)
    ui.say(`${counted(files.length, "score")}: ${converted} converted, ${skipped} up to date, ${failed} failed`);
  ui.json({ converted, skipped, failed, files } satisfies ConvertReport);
  return failed ? FAILED : 0;
}

async function single(ui: Ui, input: string, flags: ConvertFlags, options: Options): Promise<BatchResult[]> {
  const [{ convert }, { inputFiles }] = await Promise.all([
    import("../../node/commands/convert.ts"),
    import("../read-options.ts"),
  ]);
  const { output, to = formatOfName(output) } = flags;
  if (!to)
    throw new LyscoreError(`${output}: end the name in .${OUTPUT_FORMATS.join(", .")}, or give --to`, {
      code: "bad-option",
    });
  const { outputs, save } = await convert({ input, output, to, options }, ui.report);
  ui.settle();
  const saved = await save({ force: ui.flags.force, inputs: inputFiles([input], flags) });
  ui.say(`Wrote ${outputs.join(", ")}`);
  ui.saved(saved);
  return outputs.map((output) => ({ input, output, status: "converted", warnings: ui.warnings.length }));
}

async function batch(ui: Ui, folder: string, flags: ConvertFlags, options: Options): Promise<BatchResult[]> {
  const [{ runBatch }, { planBatch }] = await Promise.all([
    import("../../node/batch/index.ts"),
    import("../../node/batch/plan.ts"),
  ]);
  const { output, to, filesFrom, jobs, update } = flags;
  if (!to)
    throw new LyscoreError(`${folder}: a folder of scores needs --to, with one of ${TARGETS.join(", ")}`, {
      code: "bad-option",
    });
  const plan = planBatch(folder, output, to, filesFrom);
  const results = new Map<string, BatchResult>();
  const progress = ui.progress(plan.length);
  await runBatch(plan, { ...ui.flags, to, options, jobs, update }, ({ remedy, ...outcome }, diagnostics) => {
    const result = outcome.error ? { ...outcome, error: advised({ message: outcome.error, remedy }) } : outcome;
    results.set(result.input, result);
    ui.warn(diagnostics);
    if (result.error) ui.error(result.error);
    progress.tick(result.input);
  });
  return plan.flatMap(({ input }) => results.get(input) ?? []);
}
