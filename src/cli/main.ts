import { existsSync } from "node:fs";
import { Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import { FAILED } from "./command.ts";
import { COMMANDS } from "./commands/index.ts";
import { terminalText } from "./text.ts";

const program = new Command("lyscore")
  .description("MusicXML and MIDI to LilyPond scores and parts, and back.")
  .version(version, "-V, --version", "print the version")
  .option("-q, --quiet", "print only results and errors")
  .option("--strict", "make a warning an error")
  .option("--debug", "print an error's stack trace")
  .helpOption("-h, --help", "print this help")
  .helpCommand("help [command]", "print a command's help")
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (text, write) => write(terminalText(text)) })
  .showHelpAfterError("Add --help for the flags and an example.")
  .addHelpText("after", "\nExample:\n  lyscore import symphony.mxl -o symphony && lyscore build symphony")
  .exitOverride();
// An unset shell variable would otherwise stand for the working folder.
program.hook("preAction", (_, command) => {
  if ([...command.args, command.opts().output].includes("")) program.error("error: a path is empty; give its name");
});
for (const command of COMMANDS) {
  // In a cluster such as -fq, it is the command that meets the q.
  program.addCommand(command.copyInheritedSettings(program).addOption(new Option("-q, --quiet").hideHelp()));
}

/** A file such as "-draft.xml" is not a flag. */
function protectPath(word: string): string {
  return /^-.*\./.test(word) && existsSync(word) ? `./${word}` : word;
}

// A reader that has seen enough, such as `head`, must not stop the work half-way.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = FAILED;
  });
}

program.parseAsync(process.argv.slice(2).map(protectPath), { from: "user" }).catch((error) => {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode && FAILED;
});
