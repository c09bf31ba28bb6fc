import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { readAccount } from "../../lilypond/read/index.ts";
import { runs } from "../../model/collections.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import type { Score } from "../../model/score.ts";
import { naming, reportIn } from "../errors.ts";
import { withScratch } from "../files/cleanup.ts";
import { finishPending } from "../files/journal.ts";
import { untestedNote } from "./find.ts";
import { formatMessage, isError, LIBRARY_DIR, type LilyPondMessage, parseMessages, runLilyPond } from "./run.ts";
import { withSlipsNamed } from "./slips.ts";
import { type ReadableFile, readable } from "./sources.ts";
import { isSurvivable } from "./survivable.ts";

export interface LilyPondReadOptions {
  /** Which of `\tag #'score` and `\tag #'part` is kept. The default is "score". */
  readonly tag?: "score" | "part";
  /** Further folders in which `\include` looks. */
  readonly include?: readonly string[];
}

const LOAD =
  '(save-module-excursion (lambda () (primitive-load (string-append (getenv "LYSCORE_LIBRARY") "/export/main.scm"))))';
/** None of these bears on the export. */
const HARMLESS = [
  /^(no \\version|skipping (zero-duration|assignment)|to suppress this)/,
  /^(adding note head to incompatible|maybe input should specify)/,
  /^(deprecated: missing|not a grob name|set-global-staff-size|cannot find property .*backend-type)/,
];
/** What LilyPond says of a score that is not exported. */
const ASIDE = /^\(aside$[\s\S]*?^aside\)$/gm;
const MOST_ERRORS = 10;

interface NamedFile extends ReadableFile {
  /** As the user gave it, with `score.ly` after a folder. */
  readonly shown: string;
  /** The same as a whole path. */
  readonly own: string;
}

/** The movements of each `.ly` file or project folder, from one run of LilyPond. */
export function readLilyPond(
  paths: readonly string[],
  { tag = "score", include = [] }: LilyPondReadOptions,
  report: Report,
): Promise<Score[][]> {
  return withScratch(async (scratch) => {
    const sources: NamedFile[] = [];
    for (const [index, path] of paths.entries()) {
      sources.push(await naming(path, () => sourceOf(path, join(scratch, `sources-${index}`), include)));
    }
    const env = { LYSCORE_LIBRARY: LIBRARY_DIR, LYSCORE_ACCOUNTS: scratch, LYSCORE_TAG: tag };
    const folders = [...new Set(sources.flatMap(({ includes }) => includes))].flatMap((folder) => ["-I", folder]);
    const args = ["--loglevel=BASIC", ...folders, "-e", LOAD, ...sources.map(({ file }) => file)];
    const { log, crash } = await runLilyPond(args, { cwd: scratch, env });
    const logs = runs(log.replace(ASIDE, "").split("\n"), (_, line) => !line.startsWith("Processing `"));
    const works: Score[][] = [];
    for (const [index, source] of sources.entries()) {
      const own = logs.filter(([first]) => first.startsWith("Processing `"))[index] ?? [];
      const messages = parseMessages(own).map((message) => located(softened(message, source), source));
      const path = join(scratch, `${index}.json`);
      const account = existsSync(path) ? readFileSync(path, "utf8") : "";
      if (messages.some(isError)) throw failure(source, messages, crash);
      // An error that seemed harmless may yet have cost a whole score.
      if (!account.endsWith('["end"]\n') || account.includes('["dropped"]\n')) {
        throw failure(
          source,
          parseMessages(own).map((message) => located(message, source)),
          crash,
        );
      }
      for (const { text, file, line } of messages.filter(
        ({ text }) => !HARMLESS.some((pattern) => pattern.test(text)),
      )) {
        report({ code: "lilypond", message: text, file: file ? `${file}:${line}` : source.shown });
      }
      works.push(await naming(source.shown, () => readAccount(account, reportIn(source.shown, report))));
    }
    return works;
  });
}

async function sourceOf(path: string, mirror: string, include: readonly string[]): Promise<NamedFile> {
  const isFolder = statSync(path).isDirectory();
  const shown = isFolder ? join(path, "score.ly") : path;
  await finishPending(dirname(shown));
  if (!existsSync(shown))
    throw new LyscoreError("this folder has no score.ly; give a project's folder or a .ly file", { code: "not-found" });
  return { shown, own: resolve(shown), ...(await readable(shown, mirror, include)) };
}

/** An error that cannot change the music becomes a warning. */
function softened(message: LilyPondMessage, { file: main }: NamedFile): LilyPondMessage {
  const file = message.file && resolve(dirname(main), message.file);
  if (!isError(message) || (file && !existsSync(file)) || !isSurvivable({ ...message, file })) return message;
  return { ...message, severity: "warning", text: `${message.text} (this does not change the music)` };
}

/** Names a message's file as the user would. */
function located(message: LilyPondMessage, { shown, own, original }: NamedFile): LilyPondMessage {
  const { file, ...rest } = original(message);
  return file ? { ...rest, file: join(dirname(shown), relative(dirname(own), file)) } : rest;
}

function failure({ shown }: NamedFile, messages: readonly LilyPondMessage[], crash?: LilyPondMessage): LyscoreError {
  const errors = withSlipsNamed(messages, ".").filter(isError).map(formatMessage);
  const more = errors.length > MOST_ERRORS ? [`and ${errors.length - MOST_ERRORS} more`] : [];
  const causes = errors.length ? [...errors.slice(0, MOST_ERRORS), ...more] : [crash?.text ?? "LilyPond stopped early"];
  const note = untestedNote();
  return new LyscoreError([`${shown}: LilyPond cannot read it:`, ...causes, ...(note ? [note] : [])].join("\n"), {
    code: "lilypond-failed",
  });
}
