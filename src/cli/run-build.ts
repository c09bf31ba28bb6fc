import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { groupBy } from "../model/collections.ts";
import { decodeText } from "../model/decode.ts";
import { LyscoreError } from "../model/diagnostic.ts";
import { type BuildOptions, type BuildResult, build, nextChange } from "../node/build/index.ts";
import type { BuildRequest } from "../node/build/orders.ts";
import type { BuildReport } from "../node/build/schema.ts";
import type { Format } from "../node/build/worker.ts";
import { naming } from "../node/errors.ts";
import { formatMessage, isError, type LilyPondMessage } from "../node/lilypond/run.ts";
import { FAILED } from "./command.ts";
import type { Ui } from "./ui.ts";

export interface BuildFlags {
  readonly output?: string;
  readonly score?: boolean;
  readonly part?: string[];
  readonly as?: string;
  readonly bars?: { readonly from: number; readonly to: number };
  readonly movement?: number;
  readonly format: Format;
  readonly include?: string[];
  readonly jobs?: number;
  readonly watch?: boolean;
  readonly force?: boolean;
}

const ERRORS_SHOWN = 20;

export async function runBuild(ui: Ui, project: string, flags: BuildFlags): Promise<number | undefined> {
  const main = await naming(project, () => mainFile(project));
  const out = flags.output ?? join(dirname(main), "out");
  if (existsSync(out) && !statSync(out).isDirectory()) {
    throw new LyscoreError(`${out}: this is a file, where a folder is needed; choose another with -o`, {
      code: "bad-option",
    });
  }
  const request = await requestOf(flags, main);
  const onStart: BuildOptions["onStart"] = (count) => {
    const progress = ui.progress(count);
    return (name) => progress.tick(name);
  };
  for (let force = flags.force; ; force = false) {
    const result = await build(main, { ...flags, ...request, out, force, onStart });
    const succeeded = show(ui, result, main, out);
    if (!flags.watch) return succeeded ? undefined : FAILED;
    ui.say("Watching for changes; Ctrl-C stops.", "dim");
    await nextChange(main, result);
  }
}

async function requestOf({ part: parts, as, bars, movement }: BuildFlags, main: string): Promise<BuildRequest> {
  const refuse = (message: string): never => {
    throw new LyscoreError(message, { code: "bad-option" });
  };
  if (as !== undefined && !parts) refuse("--as needs --part, to say whose part is written for that instrument");
  if (movement && !bars) refuse("--movement needs --bars; a whole score or part always has every movement");
  return {
    parts,
    as: as === undefined ? undefined : await instrumentId(as, main),
    bars: bars && { ...bars, movement },
  };
}

/** One that the project defines for itself is known to LilyPond alone. */
async function instrumentId(text: string, main: string): Promise<string> {
  const [{ instrumentToWriteFor }, { parseKey }, { defaultRegistry }] = await Promise.all([
    import("../instruments/choose.ts"),
    import("../instruments/crook.ts"),
    import("../instruments/registry.ts"),
  ]);
  const defined = decodeText(readFileSync(main)).matchAll(/\\addCustomInstrumentDefinition\s*#?"([^"]+)"/g);
  if ([...defined].some(([, name]) => name === text || name === parseKey(text).base)) return text;
  try {
    return instrumentToWriteFor(text, defaultRegistry);
  } catch (error) {
    // Its remedy is a flag that `build` does not have.
    throw error instanceof LyscoreError ? new LyscoreError(error.message, { code: error.code }) : error;
  }
}

function mainFile(project: string): string {
  const main = statSync(project).isDirectory() ? join(project, "score.ly") : project;
  if (!existsSync(main))
    throw new LyscoreError("this folder has no score.ly; name the project's main .ly file", { code: "not-found" });
  if (/\.(musicxml|xml|mxl|midi?|pdf)$/i.test(main)) {
    throw new LyscoreError("build engraves LilyPond files; make a project first, with `lyscore import`", {
      code: "unknown-format",
    });
  }
  return main;
}

function show(ui: Ui, { outcomes, messages }: BuildResult, main: string, out: string): boolean {
  const all = [
    ...messages.map((message) => located(message, main, main)),
    ...outcomes.flatMap((outcome) => outcome.messages.map((message) => located(message, main, outcome.book.name))),
  ];
  const distinct = [...new Map(all.map((message) => [formatMessage(message), message])).values()];
  const errors = distinct.filter(isError);
  const warnings = distinct.filter((message) => !isError(message));
  for (const repeats of groupBy(warnings, ({ file, text }) => `${file} ${text}`).values()) {
    const { file, line, column, text } = repeats[0];
    for (const _ of repeats) ui.report({ code: "lilypond", message: text, file: file && `${file}:${line}:${column}` });
  }
  for (const error of errors.slice(0, ERRORS_SHOWN)) ui.error(formatMessage(error));
  if (errors.length > ERRORS_SHOWN) ui.error(`and ${errors.length - ERRORS_SHOWN} more`);

  const books = outcomes.map(({ book: { name, kind }, status, files }) => ({ name, kind, status, files: [...files] }));
  const having = (status: string): typeof books => books.filter((book) => book.status === status);
  const engraved = having("engraved");
  const same = having("unchanged");
  const failed = having("failed");
  for (const file of engraved.flatMap(({ files }) => files)) ui.say(join(out, file));
  if (failed.length)
    ui.error(`${failed.map(({ name }) => name).join(", ")}: not engraved; any earlier files are left in ${out}`);
  else if (books.length) ui.say(`Engraved ${engraved.length} of ${books.length}; ${same.length} up to date.`, "green");
  else if (!errors.length) ui.report({ code: "lilypond", file: main, message: NOTHING_ASKED });
  ui.showWarnings();
  ui.json({
    folder: out,
    books,
    errors: errors.map(formatMessage),
    warnings: warnings.map(formatMessage),
  } satisfies BuildReport);
  return !errors.length && !failed.length;
}

const NOTHING_ASKED = "this file asks for no score and no part; in a project, set #:include-score? #t or add --score";

/** With its path as the user would write it; one that has no place in a file is put under the name of its book. */
function located(message: LilyPondMessage, main: string, owner: string): LilyPondMessage {
  const { file, text } = message;
  if (!file) return { ...message, text: `${owner}: ${text}` };
  return { ...message, file: isAbsolute(file) ? file : join(dirname(main), file) };
}
