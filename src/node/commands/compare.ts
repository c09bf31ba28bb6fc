import type { ComparedPiece } from "../../compare/comparison.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import { naming, reportIn } from "../errors.ts";
import { type LoadOptions, openSource, readSource, type Source } from "./load.ts";

/** A file's movements for comparing. MIDI is taken as it was played, since a transcription would be a guess. */
export async function readPieces(source: Source, report: Report, options: LoadOptions = {}): Promise<ComparedPiece[]> {
  if (source.format !== "midi") return readSource(source, options, report);
  const { readSequence } = await import("../../midi/read/sequence.ts");
  return [await naming(source.path, () => readSequence(source.bytes, reportIn(source.path, report)))];
}

/** `movement` counts from 1, and picks from a work that has several. */
export async function readWork(
  path: string,
  { movement, include }: LoadOptions & { readonly movement?: number },
  report: Report,
): Promise<ComparedPiece[]> {
  const pieces = await readPieces(await openSource(path), report, { include });
  if (movement === undefined || pieces.length === 1) return pieces;
  if (movement > pieces.length)
    throw new LyscoreError(`${path}: it has only ${pieces.length} movements`, { code: "bad-option" });
  return pieces.slice(movement - 1, movement);
}
