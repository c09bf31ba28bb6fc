import { zipSync } from "fflate";
import { type Bytes, generateProject, type Options, type OutputFormat, split, write } from "../../api/index.ts";
import type { Download, DownloadKind, Warning, WebJob } from "../job.ts";
import type { ArrangedWork } from "./work.ts";

export async function download(kind: DownloadKind, job: WebJob, work: ArrangedWork): Promise<Download> {
  const warnings: Warning[] = [];
  const options = { ...job.options, onWarning: (warning: Warning) => warnings.push(warning) };
  return { file: await fileOf(kind, job, work, options), warnings };
}

async function fileOf(kind: DownloadKind, job: WebJob, work: ArrangedWork, options: Options): Promise<File> {
  const { stem } = work.overview;
  switch (kind) {
    case "project":
      return zipped(stem, await generateProject(work.movements, options));
    case "players-musicxml":
      return zipped(`${stem}-parts`, await split(work.rewritten, "musicxml", { ...options, concert: false }));
    case "players-mid": {
      // One MIDI file is divided as it was played, and not as it was transcribed.
      const [only, other] = job.sources;
      const source = only && !other && work.overview.movements[0]?.midi ? only.file : work.movements;
      return zipped(`${stem}-tracks`, await split(source, "mid", options));
    }
    default:
      return eachMovement(kind, work, options);
  }
}

async function eachMovement(
  format: OutputFormat,
  { overview, movements }: ArrangedWork,
  options: Options,
): Promise<File> {
  const { stem } = overview;
  const files = new Map<string, Bytes>();
  for (const [index, score] of movements.entries()) {
    files.set(`${stem}-${index + 1}.${format}`, await write(score, format, { concert: false, ...options }));
  }
  return files.size === 1 ? new File([...files.values()], `${stem}.${format}`) : zipped(`${stem}-${format}`, files);
}

function zipped(name: string, files: ReadonlyMap<string, Bytes>): File {
  return new File([zipSync(Object.fromEntries(files)).slice()], `${name}.zip`, { type: "application/zip" });
}
