import { mkdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { closest } from "fastest-levenshtein";
import { withScratch } from "../files/cleanup.ts";
import { finishPending } from "../files/journal.ts";
import { isError, type LilyPondMessage } from "../lilypond/run.ts";
import { inUtf8 } from "../lilypond/sources.ts";
import { availableMemory, workersFor } from "./capacity.ts";
import { type Fingerprints, fingerprints, unchanged } from "./fingerprint.ts";
import { fixIdentifiers } from "./reproducible.ts";
import { type Entry, Shelf } from "./shelf.ts";
import { type Book, type Format, type Turn, Worker } from "./worker.ts";

export interface BuildOptions {
  readonly out: string;
  readonly format: Format;
  /** With neither of these two, the books are those that the file asks for. */
  readonly score?: boolean | undefined;
  readonly parts?: readonly string[] | undefined;
  readonly jobs?: number | undefined;
  readonly force?: boolean | undefined;
  /** Told how many books are to be engraved; returns what to call as each is finished. */
  readonly onStart?: (count: number) => (name: string) => void;
}

export interface Outcome {
  readonly book: Book;
  readonly status: "engraved" | "unchanged" | "failed";
  /** In the output folder. */
  readonly files: readonly string[];
  readonly messages: readonly LilyPondMessage[];
}

export interface BuildResult {
  readonly outcomes: readonly Outcome[];
  /** Those that belong to no one book. Paths in all messages start from the main file's folder. */
  readonly messages: readonly LilyPondMessage[];
  readonly inputs: Fingerprints;
}

/** One place in the main file that makes books. Every worker comes to the same offers in the same order. */
interface Offer {
  readonly files: readonly string[];
  readonly books: readonly Book[];
  /** The numbers of the books that no worker has taken yet, the heaviest first. */
  readonly waiting: number[];
  readonly finished: (name: string) => void;
}

/** After a book this large, a new process starts sooner than the old one collects its garbage, and frees it too. */
const TIRING_WEIGHT = 50_000;

/** Engraves the books of a LilyPond file that have changed, side by side. A book with errors keeps its old files. */
export function build(main: string, options: BuildOptions): Promise<BuildResult> {
  finishPending(dirname(main));
  return withScratch((stage) => new Build(main, options, stage).run());
}

/** Returns once a file that the build read has changed, and the editor has had a moment to finish writing. */
export async function nextChange(main: string, { inputs }: BuildResult): Promise<void> {
  do await sleep(200);
  while (unchanged(dirname(main), inputs));
  await sleep(100);
}

class Build {
  private readonly began = Date.now();
  private readonly memory = availableMemory();
  private readonly project: string;
  /** The main file, or its copy if the project is not saved as UTF-8. */
  private readonly readable: string;
  private readonly shelf: Shelf;
  private readonly offers: Offer[] = [];
  private readonly workers = new Map<Worker, Promise<void>>();
  private readonly outcomes = new Map<Book, Outcome>();
  private readonly messages: LilyPondMessage[] = [];
  private readonly inputs: Fingerprints = {};

  constructor(
    private readonly main: string,
    private readonly options: BuildOptions,
    private readonly stage: string,
  ) {
    this.project = dirname(main);
    this.readable = inUtf8(resolve(main), join(stage, "utf-8"));
    this.shelf = new Shelf(options.out, this.project);
  }

  async run(): Promise<BuildResult> {
    try {
      this.hire();
      while (this.workers.size) {
        await Promise.race(this.workers.values());
      }
    } finally {
      for (const worker of this.workers.keys()) worker.stop();
    }
    const books = this.offers.flatMap((offer) => offer.books);
    const outcomes = books.flatMap((book) => this.outcomes.get(book) ?? []);
    const blamed = [this.messages, ...outcomes.map(({ messages }) => messages)]
      .flat()
      .flatMap(({ file }) => file ?? []);
    this.noteInputs([basename(this.main), ...blamed]);
    if (!this.messages.some(isError)) this.messages.push(...unknownParts(this.options.parts ?? [], books));
    return { outcomes, messages: this.messages, inputs: this.inputs };
  }

  private hire(): void {
    const worker = new Worker(this.readable, this.project, this.options.format, this.stage);
    const employment = this.employ(worker).then((leftEarly) => {
      this.workers.delete(worker);
      if (leftEarly && this.offers.some(({ waiting }) => waiting.length)) this.hire();
    });
    // A failure is met in `run`, which may not be waiting for this worker yet.
    employment.catch(() => {});
    this.workers.set(worker, employment);
  }

  /** Gives a worker books until its file ends. True if it did not get that far. */
  private async employ(worker: Worker): Promise<boolean> {
    let turn = await worker.listen();
    for (let number = 1; turn.type === "offer"; number++) {
      this.messages.push(...turn.messages);
      const offer = this.offers[number - 1] ?? this.consider(turn.files, turn.books);
      for (let index = offer.waiting.shift(); index !== undefined; index = offer.waiting.shift()) {
        const stage = join(this.stage, `${number}-${index}`);
        mkdirSync(stage);
        const made = await worker.answer(index);
        const book = offer.books[index]!;
        this.collect(offer, book, made, stage);
        if (made.type !== "made" || (book.weight > TIRING_WEIGHT && offer.waiting.length)) {
          worker.stop();
          return true;
        }
      }
      turn = await worker.answer();
    }
    this.messages.push(...turn.messages);
    return false;
  }

  private consider(files: readonly string[], books: readonly Book[]): Offer {
    this.noteInputs(files);
    const chosen = this.messages.some(isError) ? [] : books.filter((book) => isChosen(book, this.options));
    const stale = chosen.filter((book) => {
      const entry = this.options.force ? undefined : this.shelf.fresh(this.keyOf(book), files);
      if (entry) this.settle(book, "unchanged", entry);
      return !entry;
    });
    const weights = stale.map(({ weight }) => weight);
    const offer = {
      files,
      books,
      waiting: stale.sort((a, b) => b.weight - a.weight).map((book) => books.indexOf(book)),
      finished: this.options.onStart?.(stale.length) ?? (() => {}),
    };
    this.offers.push(offer);
    const wanted = workersFor(weights, this.memory, this.options.jobs);
    while (this.workers.size < wanted) this.hire();
    return offer;
  }

  private collect(offer: Offer, book: Book, turn: Turn, stage: string): void {
    const inputs = this.noteInputs([...offer.files, ...(turn.type === "made" ? turn.files : [])]);
    if (turn.type === "made" && !turn.messages.some(isError)) {
      fixIdentifiers(stage);
      this.settle(book, "engraved", this.shelf.put(this.keyOf(book), stage, { inputs, warnings: turn.messages }));
    } else {
      this.outcomes.set(book, { book, status: "failed", files: [], messages: turn.messages });
    }
    offer.finished(book.name);
  }

  private settle(book: Book, status: Outcome["status"], entry: Entry): void {
    Object.assign(this.inputs, entry.inputs);
    this.outcomes.set(book, { book, status, files: Object.keys(entry.outputs), messages: entry.warnings });
  }

  private noteInputs(files: readonly string[]): Fingerprints {
    const prints = fingerprints(this.project, files, this.began);
    Object.assign(this.inputs, prints);
    return prints;
  }

  private keyOf(book: Book): string {
    return `${book.name}.${book.kind === "midi" ? "midi" : this.options.format}`;
  }
}

function isChosen(book: Book, { score, parts = [] }: BuildOptions): boolean {
  if (!score && !parts.length) return book.wanted;
  return book.stem === undefined ? Boolean(score) && book.kind === "score" : parts.includes(book.stem);
}

function unknownParts(parts: readonly string[], books: readonly Book[]): LilyPondMessage[] {
  const stems = books.flatMap(({ stem }) => stem ?? []);
  const hint = (part: string): string =>
    stems.length ? `did you mean ${closest(part, stems)}? The parts are ${stems.join(", ")}` : "this file has no parts";
  return parts
    .filter((part) => !stems.includes(part))
    .map((part) => ({ severity: "error", text: `there is no part "${part}"; ${hint(part)}` }));
}
