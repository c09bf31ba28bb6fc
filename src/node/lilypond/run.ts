import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { delimiter, dirname, join, normalize } from "node:path";
import { createInterface } from "node:readline";
import { LyscoreError } from "../../model/diagnostic.ts";
import { onExit } from "../files/cleanup.ts";
import { packageFile } from "../files/package.ts";
import { installedLilyPond } from "./find.ts";

export const LIBRARY_DIR = packageFile("ly");

export interface LilyPondMessage {
  readonly severity: "error" | "warning";
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface LilyPondOptions {
  readonly cwd: string;
  readonly env?: Readonly<Record<string, string>>;
  /** Called for each line of LilyPond's log as it comes. */
  readonly onLine?: (line: string) => void;
}

export interface LilyPondResult {
  readonly ok: boolean;
  readonly stdout: string;
  readonly log: string;
  /** A run that failed has at least one error. */
  readonly messages: LilyPondMessage[];
  /** The last of the messages, if LilyPond ended without saying why. */
  readonly crash?: LilyPondMessage | undefined;
}

export interface LilyPondProcess {
  readonly child: ChildProcessWithoutNullStreams;
  readonly result: Promise<LilyPondResult>;
}

const WINDOWS = process.platform === "win32";

export function findLilyPond(): string {
  return installedLilyPond().program;
}

function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** Debian's LilyPond does not find its own compiled Scheme, in PREFIX/lib/ARCH/lilypond/VERSION/ccache. */
function compiledScheme(program: string): string | undefined {
  const found = subfolders(join(dirname(program), "..", "lib"))
    .flatMap((folder) => subfolders(join(folder, "lilypond")))
    .map((version) => join(version, "ccache"))
    .filter((folder) => subfolders(folder).length);
  return found.length === 1 ? found[0] : undefined;
}

function environment(program: string): NodeJS.ProcessEnv {
  const compiled = [compiledScheme(program), process.env.GUILE_LOAD_COMPILED_PATH].filter(Boolean).join(delimiter);
  // Messages must be in English to be read, and file names in UTF-8 to be found.
  const locale = process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8";
  return { ...process.env, LANGUAGE: "en", LC_ALL: locale, ...(compiled && { GUILE_LOAD_COMPILED_PATH: compiled }) };
}

/** Starts LilyPond without a shell. It ends, with the Ghostscript that it starts, when this process does. */
export function startLilyPond(args: readonly string[], { cwd, env, onLine }: LilyPondOptions): LilyPondProcess {
  const program = findLilyPond();
  // Folders given with -I are searched before the current one, whose files must not be shadowed.
  const child = spawn(program, ["-I", ".", "-I", LIBRARY_DIR, ...args], {
    cwd,
    env: { ...environment(program), ...env },
    detached: !WINDOWS,
    windowsHide: true,
  });
  const release = onExit(() => stopLilyPond(child));
  const stdout: Buffer[] = [];
  const log: string[] = [];
  child.stdin.on("error", () => {});
  child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
  createInterface({ input: child.stderr }).on("line", (line) => {
    log.push(line);
    onLine?.(line);
  });
  const result = new Promise<LilyPondResult>((done, fail) => {
    child.on("error", (error) =>
      fail(new LyscoreError(`${program} could not be started: ${error.message}`, { code: "lilypond-missing" })),
    );
    child.on("close", (code, signal) => {
      const messages = parseMessages(log);
      const crash = signal || (code && !messages.some(isError)) ? unexplained(log, signal) : undefined;
      if (crash) messages.push(crash);
      done({ ok: code === 0, stdout: Buffer.concat(stdout).toString(), log: log.join("\n"), messages, crash });
    });
  });
  return { child, result: result.finally(release) };
}

export function stopLilyPond(child: ChildProcessWithoutNullStreams): void {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode) return;
  try {
    process.kill(WINDOWS ? child.pid : -child.pid, "SIGKILL");
  } catch {
    // It has just ended by itself.
  }
}

export async function runLilyPond(args: readonly string[], options: LilyPondOptions): Promise<LilyPondResult> {
  const { child, result } = startLilyPond(args, options);
  child.stdin.end();
  return result;
}

export function isError(message: LilyPondMessage): boolean {
  return message.severity === "error";
}

function unexplained(log: readonly string[], signal: NodeJS.Signals | null): LilyPondMessage {
  const cause = signal
    ? `LilyPond was stopped by ${signal}${signal === "SIGKILL" ? ", perhaps for lack of memory" : ""}`
    : `LilyPond failed: ${log.filter(Boolean).slice(-2).join(" ")}`;
  return { severity: "error", text: cause };
}

const MESSAGE = /^(?:(.+?):(\d+)(?::(\d+))?: )?(fatal error|programming error|error|warning): (.*)$/;
/** These only repeat that something else went wrong. */
const ECHO = /^(failed files: |errors found, ignoring|error in #\{|nothing more is engraved)/;

/** The errors and warnings in lines of LilyPond's log, each once. */
export function parseMessages(log: readonly string[]): LilyPondMessage[] {
  const messages = log.flatMap((entry, index): LilyPondMessage[] => {
    const [, file, line, column, kind, text = ""] = MESSAGE.exec(entry) ?? [];
    if (!kind || ECHO.test(text)) return [];
    const severity = kind === "error" || kind === "fatal error" ? "error" : "warning";
    const place =
      file && !file.startsWith("<") ? { file: normalize(file), line: Number(line), column: Number(column ?? 1) } : {};
    // Guile gives its reason after the two lines that quote the source.
    const reason = /^Guile signaled/i.test(text) ? log[index + 3] : undefined;
    return [{ severity, text: reason ? `Scheme error: ${reason}` : text, ...place }];
  });
  return [...new Map(messages.map((message) => [formatMessage(message), message])).values()];
}

/** `file:line:column: text`, as editors read it. */
export function formatMessage({ file, line, column, text }: LilyPondMessage): string {
  return file ? `${file}:${line}:${column}: ${text}` : text;
}
