// "lyscore/report": apart from the rest, so that only a program that asks for pictures bundles Verovio.
import { chosenCategories, type DiffOptions } from "../compare/categories.ts";
import type { ComparedPiece } from "../compare/comparison.ts";
import { reportPage } from "../compare/html/page.ts";
import { reportSection } from "../compare/html/section.ts";
import { type Diff, examine } from "../compare/result.ts";
import { LyscoreError, type Report, restated } from "../model/diagnostic.ts";
import { checked } from "./check.ts";
import { type FileContent, opened } from "./entry.ts";
import { READERS } from "./formats.ts";

export interface ReportOptions extends DiffOptions {
  /** What the report, the warnings and the errors call the two files. */
  readonly names?: readonly [string, string];
  readonly onWarning?: Report;
}

/** Compares two files as `lyscore diff --html` does. `html` is a whole page that needs no other file. */
export async function diffReport(
  a: FileContent,
  b: FileContent,
  options: ReportOptions = {},
): Promise<{ diff: Diff; html: string }> {
  const { names = ["A", "B"], onWarning } = options;
  const { report } = checked({ onWarning });
  const categories = chosenCategories(options);
  const examination = examine([[await piece(a, names[0], report)], [await piece(b, names[1], report)]], categories);
  const html = reportPage("lyscore diff", [await reportSection(examination, names, "diff")]);
  return { diff: examination.diff, html };
}

/** MIDI is taken as it was played, since a transcription would be a guess. */
async function piece(input: FileContent, file: string, report: Report): Promise<ComparedPiece> {
  const named: Report = (warning) => report({ ...warning, file });
  try {
    const { bytes, format } = await opened(input);
    if (format !== "midi") return await READERS[format](bytes, {}, named);
    const { readSequence } = await import("../midi/read/sequence.ts");
    return readSequence(bytes, named);
  } catch (error) {
    throw error instanceof LyscoreError ? restated(error, `${file}: ${error.message}`, { file }) : error;
  }
}
