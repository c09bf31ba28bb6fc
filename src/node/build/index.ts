import { mkdtempSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { withScratch } from "../files/cleanup.ts";
import { finishPending } from "../files/journal.ts";
import { installedLilyPond, untestedNote } from "../lilypond/find.ts";
import { isError, type LilyPondMessage } from "../lilypond/run.ts";
import { withSlipsNamed } from "../lilypond/slips.ts";
import { type ReadableFile, readable } from "../lilypond/sources.ts";
import { availableMemory, workersFor } from "./capacity.ts";
import { type Fingerprints, fingerprints, unchanged } from "./fingerprint.ts";
import { fontWarnings, isAboutFonts } from "./fonts.ts";
import { idleEdits } from "./older-copy.ts";
import { answerFor, type BuildRequest, type Order, ordersFor, unmetWishes } from "./orders.ts";
import { fixIdentifiers } from "./reproducible.ts";
import { HeldFile, Shelf, type ShelfRecord } from "./shelf.ts";
import { type Book, type Format, type Turn, Worker } from "./worker.ts";

export interface BuildOptions extends BuildRequest {
  readonly out: string;
  readonly format: Format;
  /** Further folders for `\include`. */
  readonly include?: readonly string[] | undefined;
  readonly jobs?: number | undefined;
  readonly force?: boolean | undefined;
  /** Told how many books are to be engraved; returns what to call as each is finished. */
  readonly onStart?: (count: number) => (name: string) => void;
}

export interface BookOutcome {
  readonly book: Book;
  readonly status: "engraved" | "unchanged" | "failed";
  /** In the output folder. */
  readonly files: readonly string[];
  readonly messages: readonly LilyPondMessage[];
}

export interface BuildResult {
  readonly outcomes: readonly BookOutcome[];
  /** Those that belong to no one book. Paths in all messages start from the main file's folder. */
  readonly messages: readonly LilyPondMessage[];
  readonly inputs: Fingerprints;
}

/** One place in the main file that makes books. Every worker comes to the same offers in the same order. */
interface Offer {
  readonly files: readonly string[];
  readonly books: readonly Book[];
  readonly orders: readonly Order[];
  /** Those that no worker has taken yet, the heaviest first. */
  readonly waiting: Order[];
  readonly finished: (name: string) => void;
}

/** After a book this large, a new process starts sooner than the old one collects its garbage, and frees it too. */
const TIRING_WEIGHT = 50_000;

/** What LilyPond says of a slur or a line that crosses the edge of an excerpt's margin. */
const LOOSE_END =
  /^(unterminated|cannot (end|find start)|unfinished|already have a|no heads for|no broken bound|bounds of spanner)/i;

/** Engraves the books of a LilyPond file that have changed, side by side. A book with errors keeps its old files. */
export function build(main: string, options: BuildOptions): Promise<BuildResult> {
  finishPending(dirname(main));
  return withScratch(async (stage) =>
    new Build(main, await readable(main, join(stage, "copy"), options.include), options, stage).run(),
  );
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
  private readonly engraver = installedLilyPond().version;
  private readonly shelf: Shelf;
  private readonly offers: Offer[] = [];
  private readonly workers = new Map<Worker, Promise<void>>();
  private readonly outcomes = new Map<string, BookOutcome>();
  private readonly messages: LilyPondMessage[] = [];
  private readonly inputs: Fingerprints = {};

  constructor(
    private readonly main: string,
    private readonly source: ReadableFile,
    private readonly options: BuildOptions,
    private readonly stage: string,
  ) {
    this.project = dirname(main);
    this.shelf = new Shelf(options.out, this.project);
  }

  async run(): Promise<BuildResult> {
    this.messages.push(...idleEdits(this.project));
    try {
      this.hire();
      while (this.workers.size) {
        await Promise.race(this.workers.values());
      }
    } finally {
      for (const worker of this.workers.keys()) worker.stop();
    }
    const books = this.offers.flatMap((offer) => offer.books);
    const orders = this.offers.flatMap((offer) => offer.orders);
    const outcomes = orders.flatMap(({ book }) => this.outcomes.get(this.keyOf(book)) ?? []);
    const all = [...this.messages, ...outcomes.flatMap(({ messages }) => messages)];
    this.noteInputs([basename(this.main), ...all.flatMap(({ file }) => file ?? [])]);
    const note = all.some(isError) ? untestedNote() : undefined;
    const others = (messages: readonly LilyPondMessage[]): LilyPondMessage[] =>
      messages.filter((message) => !isAboutFonts(message));
    return {
      outcomes: outcomes.map((outcome) => ({ ...outcome, messages: others(outcome.messages) })),
      messages: [
        ...others(this.messages),
        ...fontWarnings(all.filter(isAboutFonts)),
        ...(this.messages.some(isError) ? [] : unmetWishes(books, this.options)),
        ...(note ? [{ severity: "error", text: note } as const] : []),
      ],
      inputs: this.inputs,
    };
  }

  private hire(): void {
    const worker = new Worker(this.source.file, [...this.source.includes, resolve(this.project)], this.options.format);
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
      this.messages.push(...this.told(turn.messages));
      const offer = this.offers[number - 1] ?? this.consider(turn.files, turn.books);
      for (let order = offer.waiting.shift(); order; order = offer.waiting.shift()) {
        const stage = mkdtempSync(join(this.stage, "book-"));
        const made = await worker.answer(answerFor(order, stage));
        this.collect(offer, order, made, stage);
        if (made.type !== "made" || (order.book.weight > TIRING_WEIGHT && offer.waiting.length)) {
          worker.stop();
          return true;
        }
      }
      turn = await worker.answer();
    }
    this.messages.push(...this.told(turn.messages));
    return false;
  }

  private consider(files: readonly string[], books: readonly Book[]): Offer {
    this.noteInputs(files);
    const orders = this.messages.some(isError) ? [] : ordersFor(books, this.options);
    const distinct = new Map(orders.map((order) => [this.keyOf(order.book), order]));
    const stale = [...distinct.values()].filter(({ book }) => {
      const entry = this.options.force ? undefined : this.shelf.fresh(this.keyOf(book), files, this.engraver);
      if (entry) this.settle(book, "unchanged", entry);
      return !entry;
    });
    const weights = stale.map(({ book }) => book.weight);
    const offer = {
      files,
      books,
      orders,
      waiting: stale.sort((a, b) => b.book.weight - a.book.weight),
      finished: this.options.onStart?.(stale.length) ?? (() => {}),
    };
    this.offers.push(offer);
    const wanted = workersFor(weights, this.memory, this.options.jobs);
    while (this.workers.size < wanted) this.hire();
    return offer;
  }

  private collect(offer: Offer, { book, ofBars }: Order, turn: Turn, stage: string): void {
    const inputs = this.noteInputs([...offer.files, ...(turn.type === "made" ? turn.files : [])]);
    const messages = this.told(turn.messages).filter(({ text }) => !(ofBars && LOOSE_END.test(text)));
    const fail = (...more: LilyPondMessage[]): unknown =>
      this.outcomes.set(this.keyOf(book), { book, status: "failed", files: [], messages: [...messages, ...more] });
    offer.finished(book.name);
    if (turn.type !== "made" || messages.some(isError)) return void fail();
    fixIdentifiers(stage);
    try {
      const made = { engraver: this.engraver, inputs, warnings: messages };
      this.settle(book, "engraved", this.shelf.put(this.keyOf(book), stage, made));
    } catch (error) {
      if (!(error instanceof HeldFile)) throw error;
      fail({ severity: "error", text: error.message });
    }
  }

  /** LilyPond's messages, about the user's own files and in plain words. */
  private told(messages: readonly LilyPondMessage[]): LilyPondMessage[] {
    const originals = messages.map((message): LilyPondMessage => {
      const original = this.source.original(message);
      const inside = original.file && relative(this.project, original.file);
      return inside && !isAbsolute(inside) && !inside.startsWith("..") ? { ...original, file: inside } : original;
    });
    return withSlipsNamed(originals, this.project);
  }

  private settle(book: Book, status: BookOutcome["status"], entry: ShelfRecord): void {
    Object.assign(this.inputs, entry.inputs);
    this.outcomes.set(this.keyOf(book), { book, status, files: Object.keys(entry.outputs), messages: entry.warnings });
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
