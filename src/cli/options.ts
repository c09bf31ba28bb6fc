import { type Command, Option } from "commander";
import { languageName, oneOf, positiveInteger, repeatable } from "./arguments.ts";
import { withMidiOptions } from "./midi-options.ts";

export const jsonOption = (): Option => new Option("--json", "print the result as one JSON document");

export const forceOption = (): Option => new Option("-f, --force", "replace existing files, keeping a backup");

export const includeOption = (): Option =>
  new Option("-I, --include <dir>", "a further folder for LilyPond's \\include (repeatable)").argParser(repeatable);

export const jobsOption = (): Option =>
  new Option("-j, --jobs <n>", "how many to do at once (default: one a core)").argParser(positiveInteger);

/** The flags of every command that reads parts. `readOptions` turns them into what `loadScores` takes. */
export function withReadOptions(command: Command): Command {
  return withMidiOptions(withInstrumentOptions(command));
}

/** Those of them that apply where no MIDI is read. */
export function withInstrumentOptions(command: Command): Command {
  return command
    .optionsGroup("Instruments:")
    .option("--map <name=instrument>", "say which instrument a part is (repeatable)", repeatable)
    .option("--mapping <file>", "a JSON file that maps parts and tracks")
    .option("--instruments <file>", "a JSON file that extends the registry")
    .option("--split", "give each player on a shared staff a part (the default, except into MusicXML)")
    .option("--no-split", "keep players who share a staff together")
    .optionsGroup("Options:");
}

/** The flags of the commands that lay out a score. */
export function withWriteOptions(command: Command): Command {
  return withProjectOptions(command)
    .optionsGroup("The score:")
    .option("--combine", "pair wind and brass players on shared staves")
    .option("--cues", "put a cue before each entry that follows a long rest")
    .option("--marks", "add rehearsal marks at musical places, if the source has none")
    .addOption(
      new Option("--beams <whose>", "source: keep its beams (the default); auto: leave them to LilyPond").argParser(
        oneOf(["source", "auto"]),
      ),
    )
    .option("--absolute", "write absolute octaves instead of \\relative")
    .optionsGroup("Options:");
}

/** Those of them that apply to an empty project too. */
export function withProjectOptions(command: Command): Command {
  return command
    .optionsGroup("The score:")
    .option("--concert", "a score in C; parts are transposed all the same")
    .option("--language <name>", "LilyPond's language of note names, such as english or deutsch", languageName)
    .option("--paper <size>", "the paper size, such as a4, letter or 250x353mm")
    .option("--score-paper <size>", "the same, for the score alone")
    .option("--part-paper <size>", "the same, for the parts alone")
    .option("--name <name>", "what the engraved files' names begin with (default: from the title)")
    .optionsGroup("Options:");
}
