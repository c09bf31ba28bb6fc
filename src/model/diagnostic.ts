export type DiagnosticCode =
  /** Notes were left out or altered. */
  | "lost-notes"
  /** Something musical other than notes was left out. */
  | "unsupported"
  /** The source was faulty, and was mended with nothing lost. */
  | "repaired"
  /** The source can be read in more than one way, and one was chosen. */
  | "ambiguous"
  | "unknown-instrument"
  | "out-of-range"
  | "free-timing"
  /** LilyPond's own warning. */
  | "lilypond";

/** A warning. The message gives the cause and what was done; the place stands apart, so that repeats can be counted. */
export interface Diagnostic {
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly file?: string;
  readonly part?: string;
  /** The bar's number, as printed. */
  readonly bar?: string;
}

export type Report = (diagnostic: Diagnostic) => void;

/** A refusal that the user can act on: its message names the cause and what to do. */
export class LyscoreError extends Error {
  override readonly name = "LyscoreError";
}
