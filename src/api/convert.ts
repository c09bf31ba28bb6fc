// The library's functions from bytes to scores, and from scores to bytes.
import { arrange as arrangeWork } from "../arrange/index.ts";
import { withRecord } from "../lilypond/update/record.ts";
import type { Score } from "../model/score.ts";
import { type Checked, checked, type LibraryOptions } from "./check.ts";
import {
  type ArrangedScore,
  checkFormat,
  type FileContent,
  isArranged,
  movementsOf,
  opened,
  scoreOf,
  workOf,
} from "./entry.ts";
import { arrangeFor, type Bytes, ownBytes, projectFiles, READERS, textBytes, WRITERS } from "./formats.ts";
import { type Inspection, inspectMovement, readMovement } from "./inspection.ts";
import { resolve } from "./options.ts";
import type { OutputFormat } from "./output-format.ts";
import { splitMovements, splitRecording } from "./split.ts";

export interface SplitOptions extends LibraryOptions {
  /** Each player's file holds everyone else, to practise with. */
  readonly minus?: boolean;
}

/** Reads MusicXML or MIDI, whichever the bytes are. */
export async function read(input: FileContent, options?: LibraryOptions): Promise<Score> {
  return readChecked(input, checked(options));
}

/** Reads, and says which instrument each part is and why. `score` is what `read` gives. */
export async function inspect(
  input: FileContent,
  given?: LibraryOptions,
): Promise<Inspection & { readonly score: Score }> {
  const { options, report } = checked(given);
  const { bytes, format } = await opened(input);
  const movement = await readMovement(bytes, format, options, report);
  return { ...inspectMovement(movement, { format, movements: 1 }, options, report), score: movement.score };
}

/** Gives each part of a work's movements its player, and splits, combines and cues as the options say. */
export function arrange(movements: readonly Score[], options?: LibraryOptions): ArrangedScore[] {
  return arrangeChecked(movementsOf(movements), checked(options));
}

/** Writes a score, which is arranged first unless it has been. */
export async function write(score: Score, format: OutputFormat, options?: LibraryOptions): Promise<Bytes> {
  checkFormat(format);
  return writeChecked(scoreOf(score), format, checked(options));
}

/** Reads, then writes. */
export async function convert(input: FileContent, format: OutputFormat, options?: LibraryOptions): Promise<Bytes> {
  checkFormat(format);
  const settings = checked(options);
  return writeChecked(await readChecked(input, settings), format, settings);
}

/** A file for each player, by "/"-separated path, from a file or from a work's movements. */
export async function split(
  source: FileContent | readonly Score[],
  format: OutputFormat,
  { minus, ...given }: SplitOptions = {},
): Promise<Map<string, Bytes>> {
  checkFormat(format);
  const settings = checked(given);
  const splitting = { ...settings.options, to: format, minus };
  const ofWork = (work: readonly Score[]) => splitMovements(castWork(work, settings), splitting, settings.report);
  const ofFile = async (input: FileContent) => {
    const file = await opened(input);
    if (file.format === "midi" && format === "mid") return splitRecording(file.bytes, splitting, settings.report);
    return ofWork([await readChecked(file.bytes, settings)]);
  };
  const files = await (isWork(source) ? ofWork(workOf(source)) : ofFile(source));
  return new Map([...files].map(([path, bytes]) => [path, ownBytes(bytes)]));
}

/** The files that `lyscore import` writes, by "/"-separated path. Movements are arranged first unless they have been. */
export async function generateProject(work: readonly Score[], given?: LibraryOptions): Promise<Map<string, Bytes>> {
  const settings = checked(given);
  const { options, report } = settings;
  const movements = castWork(workOf(work), settings);
  const files = withRecord({ options, movements, files: await projectFiles(movements, options, report) });
  return new Map([...files].map(([path, text]) => [path, textBytes(text)]));
}

async function readChecked(input: FileContent, { options, report }: Checked): Promise<Score> {
  const { bytes, format } = await opened(input);
  return READERS[format](bytes, options, report);
}

function arrangeChecked(movements: readonly Score[], { options, report }: Checked): ArrangedScore[] {
  // Arranging gives every part a player.
  return arrangeWork(movements, resolve(options), report) as ArrangedScore[];
}

async function writeChecked(score: Score, format: OutputFormat, { options, report }: Checked): Promise<Bytes> {
  const [arranged = score] = isArranged(score) ? [] : arrangeFor(format, [score], options, report);
  return ownBytes(await WRITERS[format](arranged, options, report));
}

function castWork(movements: readonly Score[], settings: Checked): readonly Score[] {
  return movements.every(isArranged) ? movements : arrangeChecked(movements, settings);
}

function isWork(source: FileContent | readonly Score[]): source is readonly Score[] {
  return Array.isArray(source);
}
