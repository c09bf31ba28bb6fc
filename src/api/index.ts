// The library: bytes in, bytes out, with nothing from Node. See docs/api.md.
import { arrange as arrangeWork } from "../arrange/index.ts";
import { LyscoreError, type Report } from "../model/diagnostic.ts";
import type { Score } from "../model/score.ts";
import { detectFormat } from "./detect.ts";
import { arrangeFor, projectFiles, READERS, utf8, WRITERS } from "./formats.ts";
import { type ReadOptions, resolve, type WriteOptions } from "./options.ts";
import { OUTPUT_FORMATS, type OutputFormat } from "./output-format.ts";

export { extractPart } from "../arrange/staves/extract.ts";
export { type Diff, type DiffOptions, diff, type Finding } from "../compare/index.ts";
export { type Diagnostic, LyscoreError } from "../model/diagnostic.ts";
export type { Part, Score } from "../model/score.ts";
export type { OutputFormat };

export interface Options extends ReadOptions, WriteOptions {
  /** Hears of all that is dropped or repaired. Left out, each warning goes to `console.warn`. */
  readonly onWarning?: Report;
}

/** Reads MusicXML or MIDI, whichever the bytes are. */
export async function read(bytes: Uint8Array, options: Options = {}): Promise<Score> {
  const format = detectFormat(bytes);
  if (format === "lilypond")
    throw new LyscoreError("only LilyPond can read LilyPond; use the command lyscore export", {
      code: "unknown-format",
    });
  return READERS[format](bytes, options, reportOf(options));
}

/** Gives each part of a work's movements its player, and splits, combines and cues as the options say. */
export function arrange(movements: readonly Score[], options: Options = {}): Score[] {
  return arrangeWork(movements, resolve(options), reportOf(options));
}

/** Writes a score, which is arranged first unless it has been. */
export async function write(score: Score, format: OutputFormat, options: Options = {}): Promise<Uint8Array> {
  if (!OUTPUT_FORMATS.includes(format)) {
    throw new LyscoreError(`"${format}" is not a format; choose one of ${OUTPUT_FORMATS.join(", ")}`, {
      code: "bad-option",
    });
  }
  const report = reportOf(options);
  return WRITERS[format](isArranged(score) ? score : arrangeFor(format, [score], options, report)[0]!, options, report);
}

/** Reads, then writes. */
export async function convert(bytes: Uint8Array, format: OutputFormat, options: Options = {}): Promise<Uint8Array> {
  return write(await read(bytes, options), format, options);
}

/** The files of a ly-score project, by "/"-separated path. The movements are arranged first unless they have been. */
export async function generateProject(
  movements: readonly Score[],
  options: Options = {},
): Promise<Map<string, Uint8Array>> {
  if (movements.length === 0) throw new LyscoreError("a project needs at least one movement", { code: "bad-option" });
  const arranged = movements.every(isArranged) ? movements : arrange(movements, options);
  const files = await projectFiles(arranged, options, reportOf(options));
  return new Map([...files].map(([path, text]) => [path, utf8(text)]));
}

function isArranged(score: Score): boolean {
  return score.parts.every((part) => part.player);
}

function reportOf({ onWarning }: Options): Report {
  return (
    onWarning ??
    (({ part, bar, message }) => console.warn([part, bar && `bar ${bar}`, message].filter(Boolean).join(": ")))
  );
}
