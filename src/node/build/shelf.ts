import { copyFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { onExit } from "../files/cleanup.ts";
import { OWN_FOLDER } from "../files/journal.ts";
import type { LilyPondMessage } from "../lilypond/run.ts";
import { type Fingerprints, fingerprints, unchanged } from "./fingerprint.ts";

/** How a book was last made. */
export interface Entry {
  readonly inputs: Fingerprints;
  readonly outputs: Fingerprints;
  readonly warnings: readonly LilyPondMessage[];
}

/** The output folder, with a record of what each book in it was made from. */
export class Shelf {
  private readonly record: string;
  private readonly entries: Map<string, Entry>;

  constructor(
    private readonly folder: string,
    private readonly project: string,
  ) {
    this.record = join(folder, OWN_FOLDER, "build.json");
    this.entries = readEntries(this.record);
  }

  /** The book's entry, if it was made from `sources` among others, and neither they nor it have changed since. */
  fresh(key: string, sources: readonly string[]): Entry | undefined {
    const entry = this.entries.get(key);
    const same = entry && sources.every((path) => Object.hasOwn(entry.inputs, path));
    return same && unchanged(this.project, entry.inputs) && unchanged(this.folder, entry.outputs) ? entry : undefined;
  }

  /** Moves a book's files in from `stage`, each whole, and removes pages that it no longer has. */
  put(key: string, stage: string, made: Omit<Entry, "outputs">): Entry {
    const names = readdirSync(stage).sort();
    const before = Object.entries(this.entries.get(key)?.outputs ?? {});
    const entry = { ...made, outputs: fingerprints(stage, names) };
    mkdirSync(dirname(this.record), { recursive: true });
    for (const name of names) this.place(join(this.folder, name), (path) => copyFileSync(join(stage, name), path));
    for (const [name, print] of before) {
      const spare = name === basename(name) && !names.includes(name) && unchanged(this.folder, { [name]: print });
      if (spare) rmSync(join(this.folder, name), { force: true });
    }
    this.entries.set(key, entry);
    this.place(this.record, (path) => writeFileSync(path, JSON.stringify([...this.entries])));
    return entry;
  }

  private place(target: string, write: (path: string) => void): void {
    const partial = join(dirname(this.record), `partial-${process.pid}`);
    const discard = (): void => rmSync(partial, { force: true });
    const release = onExit(discard);
    try {
      write(partial);
      renameSync(partial, target);
    } finally {
      discard();
      release();
    }
  }
}

/** A record that is missing or damaged only means that all is engraved again. */
function readEntries(path: string): Map<string, Entry> {
  try {
    const entries = new Map<string, Entry>(JSON.parse(readFileSync(path, "utf8")));
    return new Map([...entries].filter(([, entry]) => entry.inputs && entry.outputs && Array.isArray(entry.warnings)));
  } catch {
    return new Map();
  }
}
