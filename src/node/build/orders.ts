import { playerNamed } from "../../arrange/cast/player-named.ts";
import { quoted, symbol } from "../../lilypond/quote.ts";
import { LyscoreError } from "../../model/diagnostic.ts";
import type { LilyPondMessage } from "../lilypond/run.ts";
import type { Book } from "./worker.ts";

/** Bars by their printed numbers. */
export interface BarRange {
  readonly from: number | string;
  readonly to: number | string;
  /** Counted from 1. It is needed where there are several. */
  readonly movement?: number | undefined;
}

/** What is asked of a build. With no `score`, `parts` or `excerpts`, it is what the file asks for. */
export interface BuildRequest {
  readonly score?: boolean | undefined;
  /** As users type them. */
  readonly parts?: readonly string[] | undefined;
  /** The id of the instrument for which the `parts` are written. */
  readonly as?: string | undefined;
  /** Of all that is chosen, only these bars. */
  readonly bars?: BarRange | undefined;
  /** Each of a part, or with none of the score. */
  readonly excerpts?: readonly (BarRange & { readonly part?: string | undefined })[] | undefined;
  /** Bars are engraved without title or page. */
  readonly crop?: boolean | undefined;
}

/** One thing for LilyPond to make. */
export interface Order {
  /** Of the book in its offer. */
  readonly index: number;
  /** Under the name that its files get. */
  readonly book: Book;
  /** In Scheme, for ly/library/books.scm. */
  readonly wishes: readonly string[];
  readonly ofBars?: boolean;
}

/** The share of a book's work that some bars of it are taken to be. */
const EXCERPT_SHARE = 0.2;

/** A part that cannot be found is passed over here, since a later offer may have it. */
export function ordersFor(books: readonly Book[], request: BuildRequest): Order[] {
  const { score, parts = [], as, bars, excerpts, crop } = request;
  const all = books.map((book, index): Order => ({ index, book, wishes: [] }));
  const scores = all.filter(({ book }) => book.kind === "score");
  const partOf = (text: string): Order[] => {
    const id = attempt(() => playerNamed(text, labelsOf(books)));
    return all.filter(({ book }) => book.stem === id).map((order) => (as ? rewritten(order, as) : order));
  };
  const cut = (orders: readonly Order[], range: BarRange): Order[] =>
    orders.flatMap((order) => (order.book.inProject && order.book.kind !== "midi" ? excerpt(order, range, crop) : []));
  if (excerpts) return excerpts.flatMap((range) => cut(range.part === undefined ? scores : partOf(range.part), range));
  const named = new Map([...(score ? scores : []), ...parts.flatMap(partOf)].map((order) => [order.index, order]));
  const chosen = score || parts.length ? [...named.values()] : all.filter(({ book }) => book.wanted);
  const inOrder = chosen.sort((a, b) => a.index - b.index);
  return bars ? cut(inOrder, bars) : inOrder;
}

/** What was asked for and is in none of the offers. */
export function unmetWishes(
  books: readonly Book[],
  { parts = [], excerpts = [], bars }: BuildRequest,
): LilyPondMessage[] {
  const names = [...parts, ...excerpts.flatMap(({ part }) => part ?? [])];
  const causes = names.flatMap((text) => {
    const id = attempt(() => playerNamed(text, labelsOf(books)));
    return id instanceof LyscoreError ? id.message : [];
  });
  const uncut = (bars || excerpts.length) && !books.some(({ inProject }) => inProject);
  return [...causes, ...(uncut ? ["only in a project can some bars be engraved alone"] : [])].map((text) => ({
    severity: "error",
    text,
  }));
}

function labelsOf(books: readonly Book[]): { id: string; name: string | undefined }[] {
  return books.flatMap(({ stem, title }) => (stem ? { id: stem, name: title } : []));
}

function attempt<T>(work: () => T): T | LyscoreError {
  try {
    return work();
  } catch (error) {
    if (error instanceof LyscoreError) return error;
    throw error;
  }
}

function rewritten({ index, book, wishes }: Order, instrument: string): Order {
  const name = `${book.name}-as-${instrument}`;
  return { index, book: { ...book, name }, wishes: [...wishes, `(as . ${symbol(instrument)})`] };
}

function excerpt({ index, book, wishes }: Order, range: BarRange, crop = false): Order {
  const from = barNumber(range.from);
  const to = barNumber(range.to);
  const { movement } = range;
  const words = [book.name, movement && `movement-${movement}`, from === to ? `bar-${from}` : `bars-${from}-${to}`];
  return {
    index,
    ofBars: true,
    book: {
      ...book,
      name: [...words, crop && "cropped"].filter(Boolean).join("-"),
      weight: book.weight * EXCERPT_SHARE,
    },
    wishes: [...wishes, `(bars ${from} ${to})`, `(movement . ${movement ?? "#f"})`, `(crop . ${crop ? "#t" : "#f"})`],
  };
}

/** "12a" is engraved as bar 12. */
function barNumber(number: number | string): number {
  return Number(/\d+/.exec(`${number}`)?.[0] ?? 0);
}

/** The answer that has a worker make an order, into `folder`. */
export function answerFor({ index, book, wishes }: Order, folder: string): string {
  return `(${index} ${quoted(folder)} (name . ${quoted(book.name)}) ${wishes.join(" ")})`;
}
