import { utimesSync } from "node:fs";
import { type Diagnostic, LyscoreError } from "../../model/diagnostic.ts";
import { type Conversion, convert } from "../commands/convert.ts";
import { statOf } from "../files/input.ts";
import { stampFile } from "./plan.ts";

export interface BatchTask extends Conversion {
  readonly force: boolean;
  readonly strict: boolean;
}

/** A batch keeps this many warnings of a file, and counts the rest, so that its memory stays bounded. */
const WARNINGS_KEPT = 200;

export async function convertTask(task: BatchTask): Promise<{ warnings: number; diagnostics: Diagnostic[] }> {
  const diagnostics: Diagnostic[] = [];
  let warnings = 0;
  const { outputs, save } = await convert(task, (diagnostic) => {
    if (++warnings <= WARNINGS_KEPT) diagnostics.push(diagnostic);
  });
  if (task.strict && warnings) {
    const { part, bar, message } = diagnostics[0]!;
    const place = [part, bar && `bar ${bar}`].filter(Boolean).join(", ");
    throw new LyscoreError(`${task.input}: ${place && `${place}: `}${message} (--strict allows no warning)`, {
      code: "strict",
    });
  }
  await save({ force: task.force, inputs: [task.input] });
  // An output that has not changed must still count as up to date from now on.
  const stamp = stampFile(outputs[0]!, task.to);
  const now = new Date();
  if (statOf(stamp)!.mtimeMs < statOf(task.input)!.mtimeMs) utimesSync(stamp, now, now);
  return { warnings, diagnostics };
}
