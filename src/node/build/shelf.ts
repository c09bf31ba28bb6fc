import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { LyscoreError } from "../../model/diagnostic.ts";
import { onExit } from "../files/cleanup.ts";
import { OWN_FOLDER } from "../files/journal.ts";
import type { LilyPondMessage } from "../lilypond/run.ts";
import { type Fingerprints, fingerprints, unchanged } from "./fingerprint.ts";

/** How a book was last made. */
export interface ShelfRecord {
  /** The version of LilyPond. */
  readonly engraver?: string | undefined;
  readonly inputs: Fingerprints;
  readonly outputs: Fingerprints;
  readonly warnings: readonly LilyPondMessage[];
}

/** An earlier output stands in the way of the new one. */
export class HeldFile extends LyscoreError {}

/** Windows answers with any of the first three for a file that another program has open. */
const HELD = new Set<string | undefined>(["EPERM", "EBUSY", "EACCES", "EISDIR", "ENOTEMPTY"]);

/** The output folder, with a record of what each book in it was made from. */
export class Shelf {
  private readonly record: string;
  private readonly entries: Map<string, ShelfRecord>;

  constructor(
    private readonly folder: string,
    private readonly project: string,
  ) {
    this.record = join(folder, OWN_FOLDER, "build.json");
    this.entries = readRecords(this.record);
  }

  /** The book's entry, if it was made from `sources` among others, and neither they nor it have changed since. */
  fresh(key: string, sources: readonly string[], engraver: string | undefined): ShelfRecord | undefined {
    const entry = this.entries.get(key);
    const same = entry && entry.engraver === engraver && sources.every((path) => Object.hasOwn(entry.inputs, path));
    return same && unchanged(this.project, entry.inputs) && unchanged(this.folder, entry.outputs) ? entry : undefined;
  }

  /** Moves a book's files in from `stage`, each whole, and removes pages that it no longer has. */
  put(key: string, stage: string, made: Omit<ShelfRecord, "outputs">): ShelfRecord {
    const names = readdirSync(stage).sort();
    const before = Object.entries(this.entries.get(key)?.outputs ?? {});
    const entry = { ...made, outputs: fingerprints(stage, names) };
    mkdirSync(dirname(this.record), { recursive: true });
    for (const name of names) this.replace(name, stage);
    for (const [name, print] of before) {
      const spare = name === basename(name) && !names.includes(name) && unchanged(this.folder, { [name]: print });
      if (spare) rmSync(join(this.folder, name), { force: true });
    }
    this.entries.set(key, entry);
    this.place(this.record, (path) => writeFileSync(path, JSON.stringify([...this.entries])));
    return entry;
  }

  private replace(name: string, stage: string): void {
    const target = join(this.folder, name);
    try {
      this.place(target, (path) => copyFileSync(join(stage, name), path));
    } catch (error) {
      if (!HELD.has((error as NodeJS.ErrnoException).code) || !existsSync(target)) throw error;
      throw new HeldFile(`${target} cannot be replaced; if a viewer has it open, close it and build again`, {
        code: "file-system",
        file: target,
        cause: error,
      });
    }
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
function readRecords(path: string): Map<string, ShelfRecord> {
  try {
    const entries = new Map<string, ShelfRecord>(JSON.parse(readFileSync(path, "utf8")));
    return new Map([...entries].filter(([, entry]) => entry.inputs && entry.outputs && Array.isArray(entry.warnings)));
  } catch {
    return new Map();
  }
}
