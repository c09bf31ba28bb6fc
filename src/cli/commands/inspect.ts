import type { Inspection } from "../../node/commands/inspect.ts";
import { positiveInteger } from "../arguments.ts";
import { action, command } from "../command.ts";
import { choiceLines } from "../midi-choices.ts";
import { includeOption, jsonOption, withReadOptions } from "../options.ts";
import type { ReadFlags } from "../read-options.ts";
import type { InspectReport } from "../reports.ts";
import { columns, counted, oneLine } from "../text.ts";
import type { Ui } from "../ui.ts";

const FORMAT_NAMES = { musicxml: "MusicXML", midi: "MIDI", lilypond: "LilyPond" };

export const inspectCommand = command("inspect", "show a score's parts, their instruments and why; writes nothing", [
  "inspect andante.mxl",
  'inspect andante.mxl --map "Corno=horn-in-d" --json',
])
  .argument("<file>", "a MusicXML, MIDI or LilyPond file, or a project")
  .option("--movement <n>", "which movement of a project, counted from 1 (default: 1)", positiveInteger)
  .addOption(includeOption())
  .addOption(jsonOption())
  .action(action(run));
withReadOptions(inspectCommand);

async function run(ui: Ui, file: string, flags: ReadFlags & { readonly movement?: number }): Promise<void> {
  const [{ readOptions }, { inspect }] = await Promise.all([
    import("../read-options.ts"),
    import("../../node/commands/inspect.ts"),
  ]);
  const found = await inspect(file, flags.movement ?? 1, await readOptions(flags), ui.report);
  ui.json({ ...found, warnings: ui.warnings } satisfies InspectReport);
  ui.print(oneLine([found.title ?? file, found.composer].filter(Boolean).join(", by ")), "bold");
  ui.print(summary(found, flags.movement ?? 1));
  for (const lines of [partLines(found), groupLines(found), found.midi ? choiceLines(found.midi) : []]) {
    if (lines.length) ui.print(["", ...lines]);
  }
}

function summary({ format, parts, bars, movements }: Inspection, movement: number): string {
  const which = movements > 1 ? `, movement ${movement} of ${movements}` : "";
  return `${FORMAT_NAMES[format]}${which}: ${counted(parts.length, "part")}, ${counted(bars, "bar")}`;
}

function partLines({ parts }: Inspection): string[] {
  return columns([
    ["Part", "Instrument", "Sounds", "Players", "Why"],
    ...parts.map(({ name, instrument, known, transposition, players, reasons }, index) => [
      name || `#${index + 1}`,
      known ? instrument : `${instrument} (unknown)`,
      transposition > 0 ? `+${transposition}` : `${transposition}`,
      players.join(" "),
      reasons.join("; "),
    ]),
  ]);
}

function groupLines({ groups }: Inspection): string[] {
  const rows = groups.map(({ symbol, name = "", players }) => [`${symbol} ${name}`, players.join(" ")]);
  return rows.length ? columns([["Group", "Players"], ...rows]) : [];
}
