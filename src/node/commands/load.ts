import { detectFormat, type InputFormat } from "../../api/detect.ts";
import { READERS } from "../../api/formats.ts";
import { type Options, type ReadOptions, resolve } from "../../api/options.ts";
import { arrange } from "../../arrange/index.ts";
import { LyscoreError, type Report } from "../../model/diagnostic.ts";
import type { Score } from "../../model/score.ts";
import { naming, reportIn } from "../errors.ts";
import { DATA_FILE, isProject, readBytes, statOf } from "../files/input.ts";

export type { ReadOptions };

export interface LoadOptions extends ReadOptions {
  /** Further folders for LilyPond's \include. */
  readonly include?: readonly string[];
}

export interface Source {
  readonly path: string;
  readonly format: InputFormat;
  /** Empty for a project. */
  readonly bytes: Uint8Array;
}

/** Finds out what a file or a project's folder holds, or refuses it. */
export function openSource(path: string): Promise<Source> {
  return naming(path, () => {
    if (isProject(path)) return { path, format: "lilypond", bytes: new Uint8Array() };
    if (statOf(path)?.isDirectory())
      throw new LyscoreError("this folder has no score.ly; give a file or a project", { code: "not-found" });
    const bytes = readBytes(path);
    const format = detectFormat(bytes);
    if (format === "lilypond" && DATA_FILE.test(path)) {
      throw new LyscoreError(
        "this is LilyPond code under another format's name, and reading it would run it; if you trust it, rename it to .ly",
        { code: "unknown-format" },
      );
    }
    return { path, format, bytes };
  });
}

/** The movements in a source, as it has them. */
export async function readSource(source: Source, options: LoadOptions, report: Report): Promise<Score[]> {
  const { path, format, bytes } = source;
  const named = reportIn(path, report);
  if (format === "midi") return [await naming(path, () => READERS.midi(bytes, options, named))];
  if (format === "musicxml") {
    const [{ readMusicXml }, { NODE_ZIP }] = await Promise.all([
      import("../../musicxml/read/index.ts"),
      import("../zip.ts"),
    ]);
    return [await naming(path, () => readMusicXml(bytes, named, NODE_ZIP))];
  }
  const { readLilyPond } = await import("../lilypond/hear.ts");
  return (await readLilyPond([path], { include: options.include }, named)).flat();
}

/** The movements in a MusicXML, MIDI or LilyPond file, or in a project's folder. */
export async function readScores(path: string, options: LoadOptions, report: Report): Promise<Score[]> {
  return readSource(await openSource(path), options, report);
}

/** The same, with every part cast. */
export async function loadScores(path: string, options: Options, report: Report): Promise<Score[]> {
  const movements = await readScores(path, options, report);
  return naming(path, () => arrange(movements, resolve(options), reportIn(path, report)));
}
