// What the page may ask of its worker.
import { type Diagnostic, extractPart, playerId, readBeats, readMapping } from "../../api/index.ts";
import { diffReport } from "../../api/report.ts";
import type { DownloadKind, ScoreView, WebJob, WorkerProgress } from "../job.ts";
import { withCueNotes } from "./cues.ts";
import { download } from "./downloads.ts";
import { instrumentChoices } from "./instruments.ts";
import { type Pages, paginate } from "./pages.ts";
import { playbackOf } from "./playback.ts";
import { Press } from "./verovio.ts";
import { type ArrangedWork, naming, openWork } from "./work.ts";

export type Requests = ReturnType<typeof requests>;

export function requests(tell: (progress: WorkerProgress) => void) {
  // Verovio starts while the user looks for a file.
  const press = Press.start();
  let latest: { readonly job: string; readonly work: ArrangedWork; readonly editions: Map<string, Pages> } | undefined;

  async function opened(job: WebJob) {
    const text = JSON.stringify([job.sources.map(({ id }) => id), job.options, [...job.writtenFor]]);
    if (latest?.job !== text) latest = { job: text, work: await openWork(job, tell), editions: new Map() };
    return latest;
  }

  async function pagesOf(job: WebJob, edition: ScoreView, progress?: WorkerProgress): Promise<Pages> {
    const { work, editions } = await opened(job);
    const name = `${edition.movement} ${edition.player}`;
    if (!editions.has(name))
      tell(progress ?? { doing: edition.player ? "Laying out the part" : "Laying out the score" });
    const pages = editions.get(name) ?? (await paginate(musicOf(work, edition), job.options, await press));
    editions.set(name, pages);
    return pages;
  }

  return {
    open: async (job: WebJob) => (await opened(job)).work.overview,
    paginate: async (job: WebJob, edition: ScoreView) => (await pagesOf(job, edition)).pagination,
    async draw(job: WebJob, edition: ScoreView, page: number) {
      const pages = await pagesOf(job, edition);
      tell({ doing: `Engraving page ${page + 1}` });
      return pages.draw(page);
    },
    async drawAll(job: WebJob, edition: ScoreView, progress: WorkerProgress) {
      const { pagination, draw } = await pagesOf(job, edition, progress);
      tell(progress);
      return Promise.all(pagination.firstBars.map((_, page) => draw(page)));
    },
    async playback(job: WebJob, movement: number) {
      const { work } = await opened(job);
      tell({ doing: "Getting ready to play" });
      return playbackOf(musicOf(work, { movement }));
    },
    async download(job: WebJob, kind: DownloadKind) {
      const { work } = await opened(job);
      tell({ doing: "Writing the files" });
      return download(kind, job, work);
    },
    async compare(before: File, after: File) {
      tell({ doing: `Comparing ${before.name} with ${after.name}` });
      const warnings: Diagnostic[] = [];
      const onWarning = (warning: Diagnostic): unknown => warnings.push(warning);
      const { html, diff } = await diffReport(before, after, { names: [before.name, after.name], onWarning });
      return { html, differences: diff.findings.length, warnings };
    },
    instruments: async (text: string) => instrumentChoices(text),
    beats: (file: File) => naming(file, () => readBeats(file)),
    mapping: (file: File) => naming(file, () => readMapping(file)),
  };
}

function musicOf({ movements, rewritten }: ArrangedWork, { movement, player }: ScoreView) {
  const score = movements[movement];
  const forPlayers = rewritten[movement];
  if (!score || !forPlayers) throw new RangeError(`there is no movement ${movement + 1}`);
  if (player === undefined) return score;
  const index = score.parts.findIndex((part) => playerId(part.player) === player);
  // A cue names its source by the id that the player had before any part was rewritten.
  const parts = score.parts.map((part, place) => (place === index ? (forPlayers.parts[place] ?? part) : part));
  return extractPart(withCueNotes({ ...score, parts }, index), index);
}
