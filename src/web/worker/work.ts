import {
  type ArrangedScore,
  arrange,
  type Diagnostic,
  findInstruments,
  type Inspection,
  inspect,
  LyscoreError,
  playerId,
  rewritePart,
  type Score,
} from "../../api/index.ts";
import type { JobOptions, MovementOverview, Overview, SourceFile, Warning, WebJob, WorkerProgress } from "../job.ts";
import { instrumentName } from "./instruments.ts";

/** A job's music, read and arranged. */
export interface ArrangedWork {
  readonly overview: Overview;
  readonly movements: readonly ArrangedScore[];
  /** The same, with the parts that are written for other instruments. Players keep their places. */
  readonly rewritten: readonly ArrangedScore[];
}

interface ReadSource {
  /** The options that it was read with, as text. */
  readonly options: string;
  readonly score: Score;
  readonly inspection: Inspection;
  readonly tracks: MovementOverview["tracks"];
  readonly warnings: readonly Diagnostic[];
}

const WORDS_IN_A_NAME = 5;

/** By the id of the file, so that a switch that only changes the layout does not read again. */
let readSources = new Map<number, ReadSource>();

export async function openWork(job: WebJob, tell: (progress: WorkerProgress) => void): Promise<ArrangedWork> {
  const steps = job.sources.length + 1;
  const read = new Map<number, ReadSource>();
  for (const source of job.sources) {
    tell({ doing: `Reading ${source.file.name}`, share: steps > 2 ? read.size / steps : undefined });
    read.set(source.id, await naming(source.file, () => readSource(source, job.options)));
  }
  tell({ doing: "Seating the players", share: steps > 2 ? read.size / steps : undefined });
  const sources = [...read.values()];
  const ofWork: Diagnostic[] = [];
  const scores = sources.map(({ score }) => score);
  const movements = arrange(scores, { ...job.options, onWarning: (warning) => ofWork.push(warning) });
  const ofMovements = sources.map(({ warnings }) => warnings.filter((warning) => !isAboutWork(warning)));
  const rewritten = movements.map((score, index) => rewrite(score, job, (it) => ofMovements[index]?.push(it)));
  const overviews = sources.map(({ inspection, tracks }, index): MovementOverview => {
    const players = (movements[index]?.parts ?? []).map(({ player, name }) => ({ id: playerId(player), name }));
    return { ...inspection, tracks, players };
  });
  const warnings = ofMovements.flatMap((list, index) => list.map((it) => placed(it, index, movements, overviews)));
  readSources = read;
  return { overview: overviewOf(job, overviews, [...ofWork.filter(isAboutWork), ...warnings]), movements, rewritten };
}

/** Puts the file's name on a refusal, as the command line does. */
export async function naming<T>(file: File, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof LyscoreError)) throw error;
    throw new LyscoreError(`${file.name}: ${error.message}`, { code: error.code, remedy: error.remedy });
  }
}

async function readSource({ id, file }: SourceFile, { map, midi }: JobOptions): Promise<ReadSource> {
  const options = JSON.stringify([map, midi]);
  const earlier = readSources.get(id);
  if (earlier?.options === options) return earlier;
  const warnings: Diagnostic[] = [];
  const { score, ...inspection } = await inspect(file, { map, midi, onWarning: (warning) => warnings.push(warning) });
  const allTracks = async () =>
    tracksOf(inspection.midi && midi?.tracks ? await inspect(file, { onWarning() {} }) : inspection);
  return { options, score, inspection, warnings, tracks: earlier?.tracks ?? (await allTracks()) };
}

function tracksOf({ midi }: Inspection): MovementOverview["tracks"] {
  const tracks = (midi?.parts ?? []).flatMap(({ name, tracks }) => tracks.map((id) => ({ id, name })));
  return tracks.sort((a, b) => a.id.localeCompare(b.id, "en", { numeric: true }));
}

/** An entry of the map that one movement has no use for may be meant for another. */
function isAboutWork({ code, part }: Diagnostic): boolean {
  return code === "unknown-instrument" && part === undefined;
}

function rewrite(score: ArrangedScore, { writtenFor }: WebJob, warn: (warning: Diagnostic) => void): ArrangedScore {
  return score.parts.reduce((result, { player, name }, index) => {
    const instrument = writtenFor.get(playerId(player));
    if (!instrument) return result;
    return rewritePart(result, index, instrument, { onWarning: (warning) => warn({ ...warning, part: name }) });
  }, score);
}

function placed(
  warning: Diagnostic,
  movement: number,
  scores: readonly Score[],
  overviews: readonly MovementOverview[],
): Warning {
  const barIndex = scores[movement]?.bars.findIndex(({ number }) => number === warning.bar) ?? -1;
  const { parts = [], players = [] } = overviews[movement] ?? {};
  const isNamed = ({ name }: { readonly name: string }): boolean => name === warning.part;
  const ids = [
    ...parts.filter(isNamed).flatMap((part) => part.players),
    ...players.filter(isNamed).map(({ id }) => id),
  ];
  return { ...warning, movement, barIndex: barIndex < 0 ? undefined : barIndex, players: ids };
}

function overviewOf(job: WebJob, movements: readonly MovementOverview[], warnings: readonly Warning[]): Overview {
  const fileStem = job.sources[0]?.file.name.replace(/\.\w+$/, "") ?? "";
  const { title = fileStem, composer } = movements[0] ?? {};
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]{1,30}/gu) ?? ["score"];
  const ids = [...movements.flatMap(({ parts }) => parts.map((part) => part.instrument)), ...job.writtenFor.values()];
  const names = [...new Set(ids)].map((id) => [
    id,
    findInstruments(id)
      .filter(({ key }) => key === id)
      .map(instrumentName)[0] ?? id,
  ]);
  const stem = words.slice(0, WORDS_IN_A_NAME).join("-");
  return { title, composer, stem, movements, warnings, instrumentNames: Object.fromEntries(names) };
}
