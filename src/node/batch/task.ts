import { statSync, utimesSync } from "node:fs";
import { type Diagnostic, LyscoreError } from "../../model/diagnostic.ts";
import { type Conversion, convert } from "../commands/convert.ts";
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
  const [first] = diagnostics;
  if (task.strict && first) {
    const { part, bar, message } = first;
    const place = [part, bar && `bar ${bar}`].filter(Boolean).join(", ");
    throw new LyscoreError(`${task.input}: ${place && `${place}: `}${message} (no warning is allowed)`, {
      code: "strict",
      file: task.input,
      part,
      bar,
    });
  }
  await save({ force: task.force, inputs: [task.input] });
  // An output that has not changed must still count as up to date from now on.
  const now = new Date();
  const changed = statSync(task.input).mtimeMs;
  for (const stamp of outputs.slice(0, 1).map((output) => stampFile(output, task.to))) {
    if (statSync(stamp).mtimeMs < changed) utimesSync(stamp, now, now);
  }
  return { warnings, diagnostics };
}
