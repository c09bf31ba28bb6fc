import { basename, dirname } from "node:path";
import { type LilyPondMessage, parseMessages, startLilyPond, stopLilyPond } from "../lilypond/run.ts";
import { FIXED_DATE } from "./reproducible.ts";

export type Format = "pdf" | "png" | "svg";

/** Something that a file can make. A book outside `ly-score:process` counts as a score. */
export interface Book {
  readonly kind: "score" | "part" | "midi";
  readonly name: string;
  /** For a part: the player's file stem. */
  readonly stem?: string | undefined;
  /** For a part: its heading. */
  readonly title?: string | undefined;
  /** It comes from `ly-score:process`. */
  readonly inProject: boolean;
  /** The file makes it without being asked. */
  readonly wanted: boolean;
  /** The size of its music files, in bytes. */
  readonly weight: number;
}

/** What a worker says next, with LilyPond's messages since it last spoke. */
export type Turn = { readonly messages: readonly LilyPondMessage[] } & (
  | { readonly type: "offer"; readonly files: readonly string[]; readonly books: readonly Book[] }
  | { readonly type: "made"; readonly files: readonly string[] }
  | { readonly type: "end" }
);

type BookRow = [
  kind: Book["kind"] | "other",
  name: string,
  stem: string | false,
  wanted: boolean,
  weight: number,
  title: string | false,
];

/** Found on the include path, since LilyPond reads this value as Scheme and does not escape it. */
const SETTINGS = "-dinclude-settings=build/worker.ly";
const MARKER = "@lyscore ";
const FORMAT_FLAGS = { pdf: ["--pdf"], png: ["--png", "-dresolution=150"], svg: ["--svg"] };

/** One LilyPond process, which reads the main file once and makes book after book. ly/build/worker.ly is its half. */
export class Worker {
  private readonly process;
  private readonly log: string[] = [];
  private turn = nextTurn();

  constructor(main: string, includes: readonly string[], format: Format) {
    const name = basename(main);
    this.process = startLilyPond(
      [
        ...includes.flatMap((folder) => ["-I", folder]),
        SETTINGS,
        "-dno-point-and-click",
        ...FORMAT_FLAGS[format],
        name.startsWith("-") ? `./${name}` : name,
      ],
      {
        cwd: dirname(main),
        env: FIXED_DATE,
        onLine: (line) => this.hear(line),
      },
    );
  }

  /** Waits for the worker to speak. */
  listen(): Promise<Turn> {
    const end = this.process.result.then((result): Turn => {
      const messages = parseMessages(this.log);
      return { type: "end", messages: result.crash ? [...messages, result.crash] : messages };
    });
    return Promise.race([this.turn.promise, end]);
  }

  /** Has it make a book of its present offer or, with no order, read on. */
  answer(order = "()"): Promise<Turn> {
    this.turn = nextTurn();
    this.process.child.stdin.write(`${order}\n`);
    return this.listen();
  }

  stop(): void {
    stopLilyPond(this.process.child);
  }

  private hear(line: string): void {
    if (!line.startsWith(MARKER)) return void this.log.push(line);
    const [type, sources, rows = []] = JSON.parse(line.slice(MARKER.length)) as [
      "offer" | "made",
      string[],
      BookRow[]?,
    ];
    const books = rows.map(([kind, name, stem, wanted, weight, title]) => ({
      kind: kind === "other" ? "score" : kind,
      inProject: kind !== "other",
      title: title || undefined,
      name,
      stem: stem || undefined,
      wanted,
      weight,
    }));
    const files = sources.filter((file) => !file.startsWith("<"));
    this.turn.resolve({ type, files, books, messages: parseMessages(this.log.splice(0)) });
  }
}

function nextTurn(): { promise: Promise<Turn>; resolve: (turn: Turn) => void } {
  let resolve!: (turn: Turn) => void;
  const promise = new Promise<Turn>((done) => {
    resolve = done;
  });
  return { promise, resolve };
}
