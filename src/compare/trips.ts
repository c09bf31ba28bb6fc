import { zip } from "../model/collections.ts";
import { counted } from "../model/text.ts";
import { ALL_CATEGORIES, type Category } from "./categories.ts";
import { type Markup, markup } from "./markup.ts";
import { type Diff, tally, verdict } from "./result.ts";
import type { Via } from "./routes.ts";

/** How one file's round trip ended: with a diff, or with an error. */
export interface TripResult {
  readonly file: string;
  readonly diff?: Diff;
  readonly error?: string;
}

/** A heading, and a row for each file. A category has a column if it is notes or rhythm, or any file differs in it. */
export function tripTable(results: readonly TripResult[]): string[][] {
  const tallies = results.map(({ diff }) => new Map(diff && tally(diff)));
  const shown = ALL_CATEGORIES.filter((category) => {
    const compared = results.some(({ diff }) => diff?.categories.includes(category));
    return category === "notes" || category === "rhythm" ? compared : tallies.some((counts) => counts.has(category));
  });
  const rows = zip(results, tallies).map(([{ file, diff }, counts]) => {
    if (!diff) return [file, "failed", "", ...shown.map(() => "")];
    const count = (category: Category): string =>
      `${diff.categories.includes(category) ? (counts.get(category) ?? 0) : "–"}`;
    return [file, diff.identical ? "identical" : "differs", counted(diff.a.notes, "note"), ...shown.map(count)];
  });
  return [["file", "result", "size", ...shown], ...rows];
}

export function tripTotals(results: readonly TripResult[]): { identical: number; different: number; failed: number } {
  const count = (identical: boolean | undefined): number =>
    results.filter(({ diff }) => diff?.identical === identical).length;
  return { identical: count(true), different: count(false), failed: count(undefined) };
}

export function tripSummary(results: readonly TripResult[]): string {
  const { identical, different, failed } = tripTotals(results);
  return `${counted(results.length, "file")}: ${identical} identical, ${different} different, ${failed} failed`;
}

/** The table for the top of an HTML report. `sectionOf` gives the id of a file's own section. */
export function tripsMarkup(results: readonly TripResult[], sectionOf: (index: number) => string): Markup {
  const [heading = [], ...rows] = tripTable(results);
  const lines = zip(rows, results).map(([[file, ...cells], { diff, error }], index) => {
    const name = diff?.identical === false ? markup`<a href="#${sectionOf(index)}">${file}</a>` : file;
    const rest = diff
      ? cells.map((cell) => markup`<td>${cell}</td>`)
      : markup`<td colspan="${cells.length}">${error}</td>`;
    return markup`<tr><td>${name}</td>${rest}</tr>\n`;
  });
  const head = heading.map((cell) => markup`<th scope="col">${cell}</th>`);
  return markup`<section><h2>${tripSummary(results)}</h2><div class="wide"><table><tr>${head}</tr>\n${lines}</table></div></section>\n`;
}

/** A test case for each file. It has no times, so that the same input gives the same bytes. */
export function junitReport(results: readonly TripResult[], via: Via): string {
  const { different, failed } = tripTotals(results);
  const cases = results.map(({ file, diff, error }) => {
    const text = diff?.findings.map((finding) => `${finding.text}\n`);
    const fault = diff
      ? !diff.identical && markup`<failure type="difference" message="${verdict(diff)}">${text}</failure>`
      : markup`<error type="error" message="${error}"/>`;
    return markup`    <testcase classname="roundtrip.${via}" name="${file}">${fault}</testcase>\n`;
  });
  const counts = markup`tests="${results.length}" failures="${different}" errors="${failed}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts}>
  <testsuite name="lyscore roundtrip via ${via}" ${counts}>
${cases}  </testsuite>
</testsuites>
`.markup;
}
