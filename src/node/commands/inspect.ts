import { type Inspection, inspectMovement, type ReadMovement, readMovement } from "../../api/inspection.ts";
import type { ReadOptions } from "../../api/options.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { counted } from "../../model/text.ts";
import { naming, reportIn } from "../errors.ts";
import { openSource, readSource } from "./load.ts";

export type { Inspection };

/** What an import would make of a source's movement, counted from 1. */
export function inspect(path: string, movement: number, options: ReadOptions, report: Report): Promise<Inspection> {
  return naming(path, async () => {
    const source = await openSource(path);
    const { format, bytes } = source;
    const named = reportIn(path, report);
    const movements: ReadMovement[] =
      format === "lilypond"
        ? (await readSource(source, options, named)).map((score) => ({ score }))
        : [await readMovement(bytes, format, options, named)];
    const chosen = movements[movement - 1];
    if (!chosen) {
      throw new LyscoreError(`there is no movement ${movement}; it has ${counted(movements.length, "movement")}`, {
        code: "bad-option",
      });
    }
    return inspectMovement(chosen, { format, movements: movements.length }, options, named);
  });
}
