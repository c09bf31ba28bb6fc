import type { Score } from "../../model/score.ts";

/** Where a project keeps itself as it was generated, so that an update can tell edits from corrections. */
export const RECORD_FILE = ".lyscore/base.json";
export const RECORD_FORMAT = 1;

/** A project as it was generated, before any editing. */
export interface GeneratedProject<Options extends object = object> {
  /** Plain data, from which the same sources give the same files. */
  readonly options: Options;
  /** As they were arranged. */
  readonly movements?: readonly Score[];
  readonly files: ReadonlyMap<string, string>;
}

/** A new project's files, with the record that lets it be updated. */
export function withRecord(project: GeneratedProject): Map<string, string> {
  return new Map([...project.files, [RECORD_FILE, recordText(project)]]);
}

export function recordText({ options, files }: GeneratedProject): string {
  const record = { format: RECORD_FORMAT, options: inOrder(options), files: Object.fromEntries(files) };
  return `${JSON.stringify(record, null, 1)}\n`;
}

/** The same options give the same bytes, however they were put together. The order of `map` has a meaning. */
function inOrder(options: object): object {
  const entries = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([name, value]) => [name, name === "midi" && value ? inOrder(value) : value]));
}
