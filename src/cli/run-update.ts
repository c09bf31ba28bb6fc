import type { Options } from "../api/options.ts";
import { type Correction, correctionText } from "../lilypond/update/errata/corrections.ts";
import type { Conflict } from "../lilypond/update/index.ts";
import type { ProjectRecord } from "../lilypond/update/record.ts";
import { groupBy } from "../model/collections.ts";
import type { Imported } from "../node/commands/import.ts";
import { type PlannedUpdate, planUpdate, saveUpdate } from "../node/project/update.ts";
import type { ImportReport } from "./reports.ts";
import { counted } from "./text.ts";
import type { Ui } from "./ui.ts";

export interface UpdateFlags {
  readonly output: string;
  readonly movement?: number;
  readonly dryRun?: boolean;
  readonly errata?: string;
  readonly force?: boolean;
}

export interface ImportOutcome
  extends Pick<ImportReport, "changed" | "backup" | "conflicts" | "corrections" | "dryRun"> {
  /** The movement, from 0, that each source is. */
  readonly places?: readonly number[];
}

export async function runUpdate(
  ui: Ui,
  flags: UpdateFlags,
  base: ProjectRecord<Options>,
  project: Imported,
  inputs: readonly string[],
): Promise<ImportOutcome> {
  const { output: folder, dryRun } = flags;
  const plan = await planUpdate(folder, base, project, flags.movement, ui.report);
  const { conflicts, corrections, places } = plan;
  ui.settle();
  // Once the project is updated, the old pages are gone.
  if (flags.errata) await writeErrata(ui, flags.errata, folder, plan, inputs);
  const saved = dryRun ? { changed: [...plan.files.keys()] } : await saveUpdate(folder, plan, inputs);
  const some =
    places.length < plan.next.movements.length ? `, for movement ${places.map((index) => index + 1).join(", ")}` : "";
  const files = `${counted(saved.changed.length, "file")} in ${folder}${some}`;
  const lines = [
    saved.changed.length ? `${dryRun ? "Would update" : "Updated"} ${files}` : `${folder} is up to date${some}`,
    ...fileLines(saved.changed),
    ...correctionLines(plan),
  ];
  if (dryRun) ui.print(lines);
  else for (const line of lines) ui.say(line);
  ui.saved(saved);
  printConflicts(ui, conflicts, dryRun ? "would be left to settle" : "to settle");
  return { ...saved, conflicts, corrections, dryRun, places };
}

async function writeErrata(ui: Ui, file: string, folder: string, plan: PlannedUpdate, inputs: readonly string[]) {
  const { errataOf } = await import("../node/project/errata.ts");
  const { html, sheets } = await errataOf(folder, plan, ui.report);
  await ui.saveFile(file, html, inputs);
  const spared = sheets.filter(({ entries }) => !entries.length).map(({ id }) => id);
  ui.say(`Wrote the corrections for ${counted(sheets.length - spared.length, "part")} to ${file}`);
  if (spared.length) ui.say(`No reprint is needed of ${spared.join(", ")}`);
}

const MOST_FILES_NAMED = 6;

/** A folder in which many files change is named once. */
export function fileLines(paths: readonly string[]): string[] {
  return [...groupBy(paths, (path) => path.slice(0, path.indexOf("/") + 1))].flatMap(([folder, own]) =>
    own.length > MOST_FILES_NAMED ? `  ${folder} (${counted(own.length, "file")})` : own.map((path) => `  ${path}`),
  );
}

function correctionLines({ corrections, next }: PlannedUpdate): string[] {
  const heading = ({ movement }: Correction): string =>
    movement && next.movements.length > 1 ? `Corrections in movement ${movement}:` : "Corrections:";
  return [...groupBy(corrections, heading)].flatMap(([title, own]) => [
    title,
    ...own.map((correction) => `  ${correction.player ?? "all players"}, ${correctionText(correction)}`),
  ]);
}

export function printConflicts(ui: Ui, conflicts: readonly Conflict[], state = "to settle"): void {
  if (conflicts.length) ui.print(`${counted(conflicts.length, "conflict")} ${state}:`, "red");
  for (const { file, line, player, bar, message } of conflicts) {
    const place = [player, bar && `bar ${bar}`].filter(Boolean).join(", ");
    ui.print(`  ${file}${line ? `:${line}` : ""}: ${place && `${place}: `}${message}`);
  }
}
