import { CATEGORIES } from "../../compare/categories.ts";
import { examine, verdict } from "../../compare/result.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Imported } from "../commands/import.ts";
import { readLilyPond } from "../lilypond/hear.ts";

/**
 * Reads a new project back through LilyPond, and compares it with its sources as they were read. What the
 * `diagnostics` of the import say was left out counts as a difference. `places` says which movements they are.
 */
export async function verifyProject(
  folder: string,
  { sources, options }: Imported,
  diagnostics: readonly Diagnostic[],
  places?: readonly number[],
): Promise<{ identical: boolean; text: string }> {
  const [read = []] = await readLilyPond([folder], {}, () => {});
  const movements = places?.flatMap((index) => read[index] ?? []) ?? read;
  const categories = CATEGORIES.filter((category) => category !== "beams" || options.beams !== "auto");
  const { diff } = examine([sources, movements], categories, diagnostics);
  const lines = [...diff.findings.map((finding) => finding.text), verdict(diff, diff.identical ? diff.b : diff.a)];
  return { identical: diff.identical, text: lines.join("\n") };
}
