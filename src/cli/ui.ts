import picocolors from "picocolors";
import { type Diagnostic, LyscoreError, type Report } from "../model/diagnostic.ts";
import { asRefusal } from "../node/errors.ts";
import { type Files, type Saved, saveFile, saveFolder } from "../node/files/output.ts";
import { advised } from "./advice.ts";
import { Progress } from "./progress.ts";
import { counted, terminalText } from "./text.ts";
import { warningLines } from "./warnings.ts";

export interface CommonFlags {
  readonly quiet?: boolean;
  readonly strict?: boolean;
  readonly debug?: boolean;
  readonly json?: boolean;
  readonly force?: boolean;
}

type Style = "bold" | "dim" | "red" | "green" | "yellow";

/** All that a command shows. Results go to standard output, the rest to standard error, and text stays text. */
export class Ui {
  /** All that has been reported. */
  readonly warnings: Diagnostic[] = [];
  private shown = 0;
  private bar: Progress | undefined;

  constructor(readonly flags: CommonFlags) {}

  /** Collects a warning, to be shown with its repeats counted. */
  readonly report: Report = (diagnostic) => {
    const { remedy: _, ...facts } = diagnostic;
    this.warnings.push({ ...facts, message: advised(diagnostic) });
  };

  /** A result for people, which `--json` replaces. */
  print(lines: string | readonly string[], style?: Style): void {
    if (!this.flags.json && lines.length) this.write(process.stdout, [lines].flat().join("\n"), style);
  }

  /** The result for programs, if `--json` asks for it. */
  json(document: unknown): void {
    if (this.flags.json) this.write(process.stdout, JSON.stringify(document, null, 2));
  }

  /** What was done, which `--quiet` and `--json` leave out. */
  say(line: string, style?: Style): void {
    this.showWarnings();
    if (!this.flags.quiet) this.print(line, style);
  }

  progress(total: number): Progress {
    this.bar?.stop();
    this.bar = new Progress(total, isTerminal(process.stderr) && !this.flags.quiet ? process.stderr : undefined);
    return this.bar;
  }

  showWarnings(): void {
    this.warn(this.warnings.slice(this.shown));
    this.shown = this.warnings.length;
  }

  /** Shows warnings at once, and keeps none. */
  warn(diagnostics: readonly Diagnostic[]): void {
    if (this.flags.quiet && !this.flags.strict) return;
    for (const line of warningLines(diagnostics)) this.write(process.stderr, `warning: ${line}`, "yellow");
  }

  /** Shows the warnings so far. Under `--strict`, refuses to go on after any. */
  settle(): void {
    this.bar?.stop();
    this.showWarnings();
    if (this.flags.strict && this.warnings.length) {
      throw new LyscoreError(`${counted(this.warnings.length, "warning")}, which --strict does not allow`, {
        code: "strict",
      });
    }
  }

  /** An error after which the command may go on. */
  error(message: string): void {
    this.showWarnings();
    this.write(process.stderr, `error: ${message}`, "red");
  }

  fail(error: unknown): void {
    this.bar?.stop();
    this.error(advised(asRefusal(error)));
    for (let cause = error; this.flags.debug && cause instanceof Error; cause = cause.cause) {
      this.write(process.stderr, cause.stack ?? "", "dim");
    }
  }

  /** Writes a file as `--strict` and `--force` allow, and never over one of the `inputs`. */
  async saveFile(path: string, content: string | Uint8Array, inputs: readonly string[]): Promise<void> {
    this.settle();
    this.saved(await saveFile(path, content, { force: this.flags.force, inputs }));
  }

  /** The same for several files, all or none, by their paths inside the folder. */
  async saveFolder(folder: string, files: Files, inputs: readonly string[]): Promise<void> {
    this.settle();
    this.saved(await saveFolder(folder, files, { force: this.flags.force, inputs }));
  }

  saved({ backup }: Saved): void {
    if (backup) this.say(`What was replaced is kept in ${backup}`);
  }

  private write(stream: NodeJS.WriteStream, text: string, style?: Style): void {
    const colours = picocolors.createColors(isTerminal(stream) && !process.env.NO_COLOR);
    this.bar?.erase();
    stream.write(`${style ? colours[style](terminalText(text)) : terminalText(text)}\n`);
    this.bar?.draw();
  }
}

function isTerminal(stream: NodeJS.WriteStream): boolean {
  return Boolean(stream.isTTY) && process.env.TERM !== "dumb";
}
