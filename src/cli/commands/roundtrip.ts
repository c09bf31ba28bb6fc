import { Option } from "commander";
import { chosenCategories } from "../../compare/categories.ts";
import type { Markup } from "../../compare/markup.ts";
import { ROUTES, type Via } from "../../compare/routes.ts";
import type { RoundtripReport } from "../../compare/schema.ts";
import type { TripResult } from "../../compare/trips.ts";
import { advised } from "../advice.ts";
import { action, command, DIFFERENT, FAILED } from "../command.ts";
import { type CompareFlags, withCompareOptions } from "../compare-options.ts";
import { includeOption, jobsOption, withReadOptions } from "../options.ts";
import type { ReadFlags } from "../read-options.ts";
import { columns, counted } from "../text.ts";
import type { Ui } from "../ui.ts";

interface RoundtripFlags extends CompareFlags, ReadFlags {
  readonly via: Via;
  readonly junit?: string;
  readonly jobs?: number;
}

type Result = TripResult & { readonly section?: Markup };

const FINDINGS_SHOWN = 20;

export const roundtripCommand = command("roundtrip", "convert scores there and back, and list what changed", [
  "roundtrip andante.mxl --html andante.html",
  "roundtrip library --via musicxml --junit roundtrip.xml",
])
  .argument("<file...>", "scores, or folders of them")
  .addOption(new Option("--via <way>", "what to go through").choices(Object.keys(ROUTES)).default("project"))
  .option("--junit <file>", "write the results as JUnit XML")
  .addOption(includeOption())
  .addOption(jobsOption())
  .action(action(run));
withReadOptions(withCompareOptions(roundtripCommand));

const sectionId = (index: number): string => `file${index + 1}`;

async function run(ui: Ui, paths: string[], flags: RoundtripFlags): Promise<number> {
  const [{ inputFiles }, trips] = await Promise.all([import("../read-options.ts"), import("../../compare/trips.ts")]);
  const results = await travel(ui, paths, flags);
  const totals = trips.tripTotals(results);
  const inputs = inputFiles(
    results.map(({ file }) => file),
    flags,
  );
  ui.settle();
  const { scope } = await import("../../compare/result.ts");
  ui.print([
    ...results.flatMap((result) => findingLines(result, results.length === 1 ? Infinity : FINDINGS_SHOWN)),
    ...new Set(results.flatMap(({ diff }) => (diff && scope(diff)) ?? [])),
    ...columns(trips.tripTable(results)),
  ]);
  ui.say(trips.tripSummary(results), totals.identical === results.length ? "green" : "bold");
  if (flags.junit) await ui.saveFile(flags.junit, trips.junitReport(results, flags.via), inputs);
  if (flags.html) {
    const { reportPage } = await import("../../compare/html/page.ts");
    const content = [trips.tripsMarkup(results, sectionId), ...results.flatMap(({ section }) => section ?? [])];
    await ui.saveFile(flags.html, reportPage(`lyscore roundtrip, through ${ROUTES[flags.via]}`, content), inputs);
  }
  const files = results.map(({ file, diff, error }) => ({ file, diff, error }));
  ui.json({ via: flags.via, ...totals, files } satisfies RoundtripReport);
  return totals.failed ? FAILED : totals.different ? DIFFERENT : 0;
}

/** The largest files start first, so that none is left running alone at the end. */
async function travel(ui: Ui, paths: readonly string[], flags: RoundtripFlags): Promise<Result[]> {
  const categories = chosenCategories(flags);
  const [{ readOptions }, { scoresUnder }, { isProject, statOf }, { runPool }] = await Promise.all([
    import("../read-options.ts"),
    import("../../node/batch/plan.ts"),
    import("../../node/files/input.ts"),
    import("../../node/batch/pool.ts"),
  ]);
  if (flags.via === "project") (await import("../../node/lilypond/run.ts")).findLilyPond();
  const options = await readOptions(flags);
  const { via, html } = flags;
  const files = [
    ...new Set(paths.flatMap((path) => (statOf(path)?.isDirectory() && !isProject(path) ? scoresUnder(path) : path))),
  ];
  const trips = files
    .map((path, index) => ({
      path,
      via,
      options,
      categories,
      sectionId: html && sectionId(index),
      size: statOf(path)?.size ?? 0,
    }))
    .sort((a, b) => b.size - a.size);
  const results = new Map(files.map((file): [string, Result] => [file, { file }]));
  const progress = ui.progress(files.length);
  await runPool("roundtrip", trips, flags.jobs, (outcome, turn) => {
    const file = trips[turn]!.path;
    if (outcome.error === undefined) {
      ui.warn(outcome.value.warnings);
      results.set(file, { file, diff: outcome.value.diff, section: outcome.value.section });
    } else {
      const error = advised({ message: outcome.error, remedy: outcome.remedy });
      ui.error(error.startsWith(file) ? error : `${file}: ${error}`);
      results.set(file, { file, error });
    }
    progress.tick(file);
  });
  return [...results.values()];
}

function findingLines({ file, diff }: TripResult, most: number): string[] {
  if (!diff || diff.identical) return [];
  const more = diff.findings.length - most;
  return [
    file,
    ...diff.findings.slice(0, most).map((finding) => `  ${finding.text}`),
    ...(more > 0 ? [`  and ${counted(more, "more difference")}, which --html and --json list`] : []),
    "",
  ];
}
