import { type Command, InvalidArgumentError, Option } from "commander";

export const jsonOption = (): Option => new Option("--json", "print the result as one JSON document");

export const forceOption = (): Option => new Option("-f, --force", "replace existing files, keeping a backup");

export const jobsOption = (): Option =>
  new Option("-j, --jobs <n>", "how many to do at once (default: one a core)").argParser(positiveInteger);

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number above zero.");
  return Number(text);
}

/** Lets a flag be given several times. */
export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** The flags of every command that reads parts. `readOptions` turns them into what `loadScores` takes. */
export function withReadOptions(command: Command): Command {
  return command
    .optionsGroup("Instruments:")
    .option("--map <name=key>", "say which instrument a part is (repeatable)", repeatable)
    .option("--mapping <file>", "a JSON file that maps parts and tracks")
    .option("--instruments <file>", "a JSON file that extends the registry")
    .option("--no-split", "keep players who share a staff together")
    .optionsGroup("Options:");
}
