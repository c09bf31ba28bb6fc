import type { Score } from "../../model/score.ts";
import { type Lineup, lineupOf } from "./lineup.ts";

/** Where a project keeps itself as it was generated, so that an update can tell edits from corrections. */
export const RECORD_FILE = ".lyscore/base.json";
export const RECORD_FORMAT = 2;
/** Raised by each release that writes other text for the same music. */
const WRITING = 2;

interface RecordedOptions {
  readonly beams?: string;
}

export interface MovementRecord {
  /** Movements of one style have the same text wherever they have the same music. */
  readonly style: string;
  readonly lineup: Lineup;
}

export interface ProjectRecord<Options extends RecordedOptions = RecordedOptions> {
  /** Plain data, from which the same sources give the same files. */
  readonly options: Options;
  /** Nothing is known of a movement that release 1 wrote. */
  readonly movements: readonly (MovementRecord | null)[];
  readonly files: ReadonlyMap<string, string>;
}

/** A project as it was generated, before any editing. */
export interface GeneratedProject<Options extends RecordedOptions = RecordedOptions> {
  readonly options: Options;
  /** As they were arranged. */
  readonly movements: readonly Score[];
  readonly files: ReadonlyMap<string, string>;
}

/** A new project's files, with the record that lets it be updated. */
export function withRecord<Options extends RecordedOptions>(project: GeneratedProject<Options>): Map<string, string> {
  return new Map([...project.files, [RECORD_FILE, recordText(recordOf(project))]]);
}

export function recordOf<Options extends RecordedOptions>(project: GeneratedProject<Options>): ProjectRecord<Options> {
  return { ...project, movements: project.movements.map((score) => movementRecord(score, project.options)) };
}

export function movementRecord(score: Score, { beams = "source" }: RecordedOptions): MovementRecord {
  return { style: `${WRITING}, ${beams} beams`, lineup: lineupOf(score) };
}

export function recordText({ options, movements, files }: ProjectRecord): string {
  const record = { format: RECORD_FORMAT, options: inOrder(options), movements, files: Object.fromEntries(files) };
  return `${JSON.stringify(record, null, 1)}\n`;
}

/** The same options give the same bytes, however they were put together. The order of `map` has a meaning. */
function inOrder(options: object): object {
  const entries = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([name, value]) => [name, name === "midi" && value ? inOrder(value) : value]));
}
