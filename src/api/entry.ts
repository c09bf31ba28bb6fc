// What the library's functions make of their arguments.
import { isNonEmpty, type NonEmpty } from "../model/collections.ts";
import { LyscoreError } from "../model/diagnostic.ts";
import { checkLimit } from "../model/limits.ts";
import type { Part, Player, Score } from "../model/score.ts";
import { counted } from "../model/text.ts";
import { detectFormat, type InputFormat } from "./detect.ts";
import { OUTPUT_FORMATS, type OutputFormat } from "./output-format.ts";
import { alive } from "./revive.ts";

/** A file's content. A `Blob` or `File` is measured before it is loaded. */
export type FileContent = Uint8Array | ArrayBuffer | { readonly size: number; arrayBuffer(): Promise<ArrayBuffer> };

export interface ArrangedPart extends Part {
  readonly player: Player;
}

/** A score in which every part has its player. */
export interface ArrangedScore extends Score {
  readonly parts: readonly ArrangedPart[];
}

export function isArranged(score: Score): score is ArrangedScore {
  return score.parts.every((part) => part.player);
}

export async function bytesOf(input: FileContent): Promise<Uint8Array> {
  // By shape and not by class, since the bytes may come from another realm, such as a frame or a test runner.
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (typeof input === "object" && input !== null) {
    if ("byteLength" in input) return new Uint8Array(input);
    if ("arrayBuffer" in input) {
      checkLimit("bytes", input.size);
      return new Uint8Array(await input.arrayBuffer());
    }
  }
  const advice = typeof input === "string" ? "; encode a text with TextEncoder, and read a path with readFile" : "";
  throw new LyscoreError(`give a file's content as a Uint8Array, an ArrayBuffer or a Blob${advice}`, {
    code: "bad-option",
  });
}

export async function opened(
  input: FileContent,
): Promise<{ bytes: Uint8Array; format: Exclude<InputFormat, "lilypond"> }> {
  const bytes = await bytesOf(input);
  const format = detectFormat(bytes);
  if (format !== "lilypond") return { bytes, format };
  throw new LyscoreError("this is LilyPond, which only LilyPond can read; export it to MusicXML first", {
    code: "unknown-format",
  });
}

export function scoreOf<T extends Score>(score: T): T {
  if (Array.isArray(score?.parts) && Array.isArray(score.bars)) return alive(score);
  const advice = typeof Object(score).then === "function" ? "; this is a promise, so await it" : "";
  throw new LyscoreError(`give a score, as \`read\` makes it${advice}`, { code: "bad-option" });
}

export function movementsOf(movements: readonly Score[]): Score[] {
  if (Array.isArray(movements)) return movements.map(scoreOf);
  throw new LyscoreError("give the movements as a list, even if there is only one", { code: "bad-option" });
}

export function workOf(movements: readonly Score[]): NonEmpty<Score> {
  const scores = movementsOf(movements);
  if (isNonEmpty(scores)) return scores;
  throw new LyscoreError("a work needs at least one movement", { code: "bad-option" });
}

export function checkFormat(format: OutputFormat): void {
  if (OUTPUT_FORMATS.includes(format)) return;
  throw new LyscoreError(`"${format}" is not a format; choose one of ${OUTPUT_FORMATS.join(", ")}`, {
    code: "bad-option",
  });
}

export function itemAt<T>(items: readonly T[], index: number, noun: "part" | "bar"): T {
  const item = items[index];
  if (item && typeof item === "object") return item;
  throw new LyscoreError(`no ${noun} has the index ${index}; the score has ${counted(items.length, noun)}, from 0`, {
    code: "bad-option",
  });
}
