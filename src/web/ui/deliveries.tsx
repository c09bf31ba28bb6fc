import { useEffect, useState } from "preact/hooks";
import type { DownloadKind, ScoreView, Warning } from "../job.ts";
import { Dialog, Icon } from "./controls.tsx";
import { allParts, print } from "./print.ts";
import { type Complain, engine, type OpenWork, save } from "./session.ts";

interface DeliveriesProps {
  readonly work: OpenWork;
  readonly edition: ScoreView;
  /** No change is under way, so what is downloaded is what the controls show. */
  readonly ready: boolean;
  readonly complain: Complain;
  onWarnings(warnings: readonly Warning[]): void;
}

const FORMATS: readonly (readonly [DownloadKind, string, string])[] = [
  ["musicxml", "MusicXML", "The score, for Dorico, Finale, MuseScore or Sibelius"],
  ["mid", "MIDI", "The score as it sounds, with a track for each player"],
  ["ly", "One LilyPond file", "The score in a .ly file that needs no other"],
  ["players-musicxml", "MusicXML for each player", "A zip of transposed parts"],
  ["players-mid", "MIDI for each player", "A zip, to practise with"],
];

/** Printing and downloading. */
export function Deliveries({ work, edition, ready, complain, onWarnings }: DeliveriesProps) {
  const [choosing, setChoosing] = useState(false);
  const [busy, setBusy] = useState(false);
  useEffect(() => setChoosing(false), [work]);
  const run = (task: Promise<void>): void => {
    setBusy(true);
    task.catch(complain).finally(() => setBusy(false));
  };
  const download = async (kind: DownloadKind): Promise<void> => {
    setChoosing(false);
    const { file, warnings } = await engine.ask("download", [work.job, kind]);
    save(file);
    onWarnings(warnings);
  };
  const deliver = (label: string, task: () => Promise<void>, icon: "print" | "download", kind?: string) => (
    <button type="button" class={kind} aria-disabled={busy || !ready} onClick={() => ready && !busy && run(task())}>
      <Icon name={icon} /> {label}
    </button>
  );
  return (
    <div class="buttons">
      {edition.player && deliver("Print this part", () => print(work.job, [edition]), "print")}
      {deliver("Print the parts", () => print(work.job, allParts(work.overview)), "print")}
      <button
        type="button"
        aria-haspopup="dialog"
        aria-disabled={busy || !ready}
        onClick={() => setChoosing(ready && !busy)}
      >
        Other formats
      </button>
      {deliver("Download project", () => download("project"), "download", "primary")}
      {choosing && (
        <Dialog title="Download" onClose={() => setChoosing(false)}>
          <ul class="formats">
            {FORMATS.map(([kind, name, use]) => (
              <li key={kind}>
                <button type="button" class="entry" onClick={() => run(download(kind))}>
                  <Icon name="download" /> <b>{name}</b> <small>{use}</small>
                </button>
              </li>
            ))}
          </ul>
        </Dialog>
      )}
    </div>
  );
}
