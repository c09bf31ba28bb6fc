import type { Command } from "commander";
import { CATEGORIES, type DiffOptions, FURTHER_CATEGORIES } from "../compare/categories.ts";
import { forceOption, jsonOption } from "./options.ts";

export interface CompareFlags extends DiffOptions {
  readonly html?: string;
}

function names(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim())];
}

/** The flags that `diff` and `roundtrip` share. */
export function withCompareOptions(command: Command): Command {
  return command
    .option("--only <categories>", `compare only these, with commas between: ${CATEGORIES.join(", ")}, marks`, names)
    .option("--also <categories>", `compare these too: ${FURTHER_CATEGORIES.join(", ")}`, names)
    .option("--ignore <categories>", "compare all but these", names)
    .option("--html <file>", "write a page with a map and each differing bar engraved")
    .addOption(forceOption())
    .addOption(jsonOption());
}
