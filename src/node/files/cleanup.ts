import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const duties = new Set<() => void>();

function cleanUp(): void {
  for (const duty of [...duties].reverse()) duty();
  duties.clear();
}

function interrupted(signal: NodeJS.Signals): void {
  cleanUp();
  listen("off");
  process.kill(process.pid, signal);
}

function listen(change: "on" | "off"): void {
  process[change]("exit", cleanUp);
  for (const signal of SIGNALS) process[change](signal, interrupted);
}

/**
 * Runs a synchronous `duty` if the process ends or is interrupted, the latest first, until the returned function
 * is called. Signals are caught only while there is a duty, since a caught one must wait for busy code.
 */
export function onExit(duty: () => void): () => void {
  let due = true;
  const entry = (): void => (due ? duty() : undefined);
  if (duties.size === 0) listen("on");
  duties.add(entry);
  return () => {
    due = false;
    // A signal that came during synchronous work is heard only after a full turn of the event loop.
    setImmediate(() => setImmediate(() => duties.delete(entry) && duties.size === 0 && listen("off")));
  };
}

/** Lends a new folder, which is removed however the work ends. Its path begins with `prefix`. */
export async function withScratch<T>(
  work: (folder: string) => T | Promise<T>,
  prefix = join(tmpdir(), "lyscore-"),
): Promise<T> {
  let folder: string | undefined;
  const remove = (): void => {
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  const release = onExit(remove);
  try {
    folder = mkdtempSync(prefix);
    return await work(folder);
  } finally {
    remove();
    release();
  }
}
