import { Command } from "commander";
import type { CommonFlags, Ui } from "./ui.ts";

export const DIFFERENT = 1;
export const FAILED = 2;

/** A command whose help ends with examples, each given without the program's name. */
export function command(name: string, description: string, examples: readonly [string, ...string[]]): Command {
  const lines = examples.map((example) => `  lyscore ${example}`);
  return new Command(name).description(description).addHelpText("after", ["\nExamples:", ...lines].join("\n"));
}

/**
 * An action gets the terminal, then the command's arguments and flags. What it throws is explained, with exit 2;
 * a number that it returns is the exit code.
 */
export function action<Args extends unknown[]>(run: (ui: Ui, ...args: Args) => Promise<unknown>) {
  return async function (this: Command, ...args: unknown[]): Promise<void> {
    (await import("../node/speed.ts")).tuneProcess("command");
    const { Ui } = await import("./ui.ts");
    const ui = new Ui(this.optsWithGlobals<CommonFlags>());
    try {
      const code = await run(ui, ...(args as Args));
      ui.settle();
      if (typeof code === "number") process.exitCode = code;
    } catch (error) {
      ui.fail(error);
      process.exitCode = FAILED;
    }
  };
}
