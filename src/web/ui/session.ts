import { useEffect, useRef, useState } from "preact/hooks";
import { embedded } from "../embedded.ts";
import { Cancelled, Engine } from "../engine.ts";
import type { Overview, SourceFile, WebJob, WorkerProgress } from "../job.ts";

export const engine = new Engine(embedded("worker", "text/javascript"));

/** A job that the worker has taken. */
export interface OpenWork {
  readonly job: WebJob;
  readonly overview: Overview;
}

/** Shows why something failed, unless the user stopped it. */
export type Complain = (error: unknown) => void;

/** Larger files are not copied; the worker will measure them, and refuse what is over the limit. */
const LARGEST_COPY_BYTES = 50_000_000;

let lastId = 0;

/** Copies, since a browser will not read a file again once it has been saved anew. */
export function sourcesOf(files: readonly File[]): Promise<SourceFile[]> {
  const copy = async (file: File): Promise<File> => {
    if (file.size > LARGEST_COPY_BYTES) return file;
    const content = await file.arrayBuffer().catch(() => {
      throw new Error(`${file.name}: this cannot be read; if it is a folder, give the files in it`);
    });
    return new File([content], file.name);
  };
  return Promise.all(files.map(async (file) => ({ id: ++lastId, file: await copy(file) })));
}

export function useComplaint() {
  const [complaint, setComplaint] = useState<string>();
  const complain: Complain = (error) => {
    if (!(error instanceof Cancelled)) setComplaint(error instanceof Error ? error.message : String(error));
  };
  return { complaint, complain, dismiss: () => setComplaint(undefined) };
}

/** The work on the page gives way only to a job that has succeeded. Until then, controls show the `draft`. */
export function useWork(complain: Complain, onOpened: () => void) {
  const [work, setWork] = useState<OpenWork>();
  const [draft, setDraft] = useState<WebJob>();
  const latest = useRef<AbortController | undefined>(undefined);
  async function attempt(job: WebJob): Promise<void> {
    latest.current?.abort();
    latest.current = new AbortController();
    const { signal } = latest.current;
    setDraft(job);
    try {
      setWork({ job, overview: await engine.ask("open", [job], signal) });
      onOpened();
    } catch (error) {
      complain(error);
    }
    if (!signal.aborted) setDraft(undefined);
  }
  return { work, draft, attempt };
}

export function useProgress(): WorkerProgress | undefined {
  const [progress, setProgress] = useState<WorkerProgress>();
  useEffect(() => {
    engine.onProgress = setProgress;
  }, []);
  return progress;
}

export function save(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** "1 bar", "1,200 bars". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A copy with that entry set, or taken out. An empty record is none. */
export function withEntry<T extends object, K extends keyof T>(
  record: T | undefined,
  key: K,
  value?: T[K],
): T | undefined {
  const entries = Object.entries({ ...record, [key]: value }).filter(([, own]) => own !== undefined);
  return entries.length ? (Object.fromEntries(entries) as T) : undefined;
}
