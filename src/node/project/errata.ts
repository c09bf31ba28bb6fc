import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { withTheirSide } from "../../lilypond/update/edits/merge.ts";
import {
  type ErrataEntry,
  type ErrataSheet,
  errataSheets,
  type PlayerBars,
} from "../../lilypond/update/errata/index.ts";
import { groupBy } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { build } from "../build/index.ts";
import { withScratch } from "../files/cleanup.ts";
import { inside } from "../files/journal.ts";
import { isError } from "../lilypond/run.ts";
import { storedText } from "./change.ts";
import { type Engravings, errataPage } from "./errata-page.ts";
import type { PlannedUpdate } from "./update.ts";

/** The corrections of an update that has not yet been made, as a page to print. */
export async function errataOf(
  folder: string,
  plan: PlannedUpdate,
  report: Report,
): Promise<{ html: string; sheets: ErrataSheet[] }> {
  const sheets = errataSheets(
    plan.corrections,
    plan.revisions,
    plan,
    plan.files.get("score.ly") ?? storedText(folder, "score.ly"),
  );
  const entries = sheets.flatMap((sheet) => sheet.entries);
  const engravings = await withScratch(async (scratch): Promise<Engravings> => {
    const updated = join(scratch, "project");
    copyUpdated(folder, updated, plan);
    const now = await engrave(updated, join(scratch, "now"), entries, (entry) => entry.now, report);
    const was = await engrave(folder, join(scratch, "was"), entries, (entry) => entry.was, report);
    return new Map([...now, ...was]);
  });
  return { html: errataPage(sheets, engravings, plan), sheets };
}

/** Where there is a conflict, the copy has the new source's side. */
function copyUpdated(folder: string, copy: string, { files }: PlannedUpdate): void {
  const filter = (path: string): boolean => !/^(\.|out$)|\.(pdf|midi?)$/.test(relative(resolve(folder), path));
  cpSync(resolve(folder), copy, { recursive: true, dereference: true, filter });
  for (const [path, text] of files) {
    const target = inside(copy, path);
    rmSync(target, { force: true });
    mkdirSync(dirname(target), { recursive: true });
    if (text !== undefined) writeFileSync(target, withTheirSide(text));
  }
}

async function engrave(
  project: string,
  out: string,
  entries: readonly ErrataEntry[],
  barsOf: (entry: ErrataEntry) => PlayerBars | undefined,
  report: Report,
): Promise<Engravings> {
  const wanted = entries.flatMap((entry) =>
    [barsOf(entry) ?? []].flat().map((bars) => ({ bars, movement: entry.movement })),
  );
  if (!wanted.length) return new Map();
  const excerpts = wanted.map(({ bars, movement }) => ({
    part: bars.player,
    movement,
    from: bars.first,
    to: bars.last,
  }));
  const { outcomes, messages } = await build(join(project, "score.ly"), { out, format: "svg", excerpts, crop: true });
  const errors = [...messages, ...outcomes.flatMap((outcome) => outcome.messages)].filter(isError);
  for (const text of new Set(errors.map((error) => error.text))) {
    report({ code: "lilypond", message: `some bars of the errata could not be engraved: ${text}` });
  }
  const made = groupBy(outcomes, ({ book }) => book.stem);
  return new Map(
    wanted.map(({ bars }) => {
      const files = made.get(bars.player)?.shift()?.files ?? [];
      return [bars, files.map((file) => readFileSync(join(out, file)))];
    }),
  );
}
