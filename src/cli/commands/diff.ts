import { chosenCategories } from "../../compare/categories.ts";
import { positiveInteger } from "../arguments.ts";
import { action, command, DIFFERENT } from "../command.ts";
import { type CompareFlags, withCompareOptions } from "../compare-options.ts";
import { includeOption } from "../options.ts";
import type { Ui } from "../ui.ts";

interface DiffFlags extends CompareFlags {
  readonly movement?: number;
  readonly include?: readonly string[];
}

export const diffCommand = command("diff", "list what differs musically between two scores", [
  "diff old.musicxml new.mxl",
  "diff andante.mxl andante --html changes.html",
  "diff score.ly rendering.mid --only notes,rhythm",
])
  .argument("<a>", "a MusicXML, MIDI or LilyPond file, or a project")
  .argument("<b>", "the one to compare it with")
  .option("--movement <n>", "only this movement of a work that has several", positiveInteger)
  .addOption(includeOption())
  .action(action(run));
withCompareOptions(diffCommand);

async function run(ui: Ui, a: string, b: string, flags: DiffFlags): Promise<number> {
  const categories = chosenCategories(flags);
  const [{ readWork }, { examine, scope, verdict }] = await Promise.all([
    import("../../node/commands/compare.ts"),
    import("../../compare/result.ts"),
  ]);
  const works = [await readWork(a, flags, ui.report), await readWork(b, flags, ui.report)] as const;
  const examination = examine(works, categories);
  const { diff } = examination;
  ui.settle();
  ui.print(diff.findings.map((finding) => finding.text));
  ui.print(scope(diff) ?? []);
  ui.say(verdict(diff), diff.identical ? "green" : "bold");
  if (flags.html) {
    const [{ reportPage }, { reportSection }] = await Promise.all([
      import("../../compare/html/page.ts"),
      import("../../compare/html/section.ts"),
    ]);
    await ui.saveFile(flags.html, reportPage("lyscore diff", [await reportSection(examination, [a, b], "diff")]), [
      a,
      b,
    ]);
  }
  ui.json(diff);
  return diff.identical ? 0 : DIFFERENT;
}
