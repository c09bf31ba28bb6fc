import { arrange } from "../arrange/index.ts";
import type { Report } from "../model/diagnostic.ts";
import type { Header, Score } from "../model/score.ts";
import type { InputFormat } from "./detect.ts";
import { type Options, type ReadOptions, resolve } from "./options.ts";
import type { OutputFormat, Target } from "./output-format.ts";

/** `Uint8Array<ArrayBuffer>`, which a `Blob` takes, in a form that TypeScript before 5.7 can read too. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

type Reader = (bytes: Uint8Array, options: ReadOptions, report: Report) => Promise<Score>;
type Writer = (score: Score, options: Options, report: Report) => Promise<Uint8Array>;

/** Each format's code is loaded when it is first needed. LilyPond is read by LilyPond, in node/lilypond/hear.ts. */
export const READERS: Readonly<Record<Exclude<InputFormat, "lilypond">, Reader>> = {
  async musicxml(bytes, _options, report) {
    const { readMusicXml } = await import("../musicxml/read/index.ts");
    return readMusicXml(bytes, report);
  },
  async midi(bytes, options, report) {
    const { readMidi } = await import("../midi/read/index.ts");
    return readMidi(bytes, resolve(options), report);
  },
};

/** A writer takes a score that has been arranged. */
export const WRITERS: Readonly<Record<OutputFormat, Writer>> = {
  async musicxml(score, options, report) {
    const { writeMusicXml } = await import("../musicxml/write/index.ts");
    return textBytes(writeMusicXml(score, resolve(options), report));
  },
  async mxl(score, options, report) {
    const { writeMusicXml } = await import("../musicxml/write/index.ts");
    const { packMxl } = await import("../musicxml/write/mxl.ts");
    return packMxl(writeMusicXml(score, resolve(options), report));
  },
  async mid(score, options, report) {
    const { writeMidi } = await import("../midi/write/index.ts");
    return writeMidi(score, report, resolve(options).registry);
  },
  async ly(score, options, report) {
    const { writeLilyPond } = await import("../lilypond/write/single-file.ts");
    return textBytes(writeLilyPond(score, resolve(options), report));
  },
};

/** For MusicXML, staves stay as the source has them: in its order, and shared unless a split is asked for. */
export function arrangeFor(target: Target, movements: readonly Score[], options: Options, report: Report): Score[] {
  const keepOrder = target === "musicxml" || target === "mxl";
  return arrange(movements, resolve({ ...options, split: options.split ?? !keepOrder, keepOrder }), report);
}

/** The files of a project, by path, from a work's arranged movements. */
export async function projectFiles(
  movements: readonly Score[],
  options: Options,
  report: Report,
): Promise<Map<string, string>> {
  const { generateProject } = await import("../lilypond/project/index.ts");
  const name = options.name ?? nameFrom(movements[0]?.header);
  return generateProject(movements, { ...resolve(options), name }, report);
}

/** From the music and not from a path, so that a project's bytes do not depend on where it is. */
function nameFrom({ title, movementTitle }: Header = {}): string {
  return (title ?? movementTitle ?? "").toLowerCase().split(/\s+/, 5).join(" ");
}

export function textBytes(text: string): Bytes {
  return new TextEncoder().encode(text);
}

/** Our writers never give a view of shared memory, which is all that the type rules out. */
export function ownBytes(bytes: Uint8Array): Bytes {
  return bytes as Bytes;
}
