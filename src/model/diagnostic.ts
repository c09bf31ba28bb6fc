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
  /** An option does not fit its schema, and is passed over or taken as it is. */
  | "bad-option"
  /** LilyPond's own warning. */
  | "lilypond";

export interface Place {
  readonly file?: string;
  readonly part?: string;
  /** The bar's number, as printed. */
  readonly bar?: string;
}

/** An option that would help. It is data, so that the command line can word it as a flag, and a page as a control. */
export interface Remedy {
  /** What the option is for here, as the start of a sentence: "To choose one". */
  readonly goal: string;
  /** As the library spells it: "map", "splitPoint". */
  readonly option: string;
  readonly value?: string;
}

/** A warning. The message gives the cause and what was done; the place stands apart, so that repeats can be counted. */
export interface Diagnostic extends Place {
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly remedy?: Remedy;
}

export type Report = (diagnostic: Diagnostic) => void;

export type ErrorCode =
  /** An option or argument cannot be used as it was given. */
  | "bad-option"
  /** The input is of a kind that cannot be read here. */
  | "unknown-format"
  /** It is of the right kind, but cut short or malformed. */
  | "damaged-input"
  /** A later lyscore wrote it. */
  | "newer-format"
  | "no-music"
  | "too-large"
  | "not-found"
  | "would-overwrite"
  /** Going on would lose a user's edits. */
  | "conflict"
  | "file-system"
  | "lilypond-missing"
  | "lilypond-failed"
  /** There was a warning, where none is allowed. */
  | "strict"
  /** A bug in lyscore, or an error that a program made without a code. */
  | "internal";

export interface ErrorFacts extends Place {
  readonly code: ErrorCode;
  readonly remedy?: Remedy;
}

/** A refusal that the user can act on: its message names the cause and what to do. */
export class LyscoreError extends Error implements ErrorFacts {
  override readonly name = "LyscoreError";
  readonly code: ErrorCode;
  readonly file?: string;
  readonly part?: string;
  readonly bar?: string;
  readonly remedy?: Remedy;

  constructor(message?: string, facts: Partial<ErrorFacts> & { readonly cause?: unknown } = {}) {
    super(message, facts);
    this.code = facts.code ?? "internal";
    this.file = facts.file;
    this.part = facts.part;
    this.bar = facts.bar;
    this.remedy = facts.remedy;
  }
}

/** The same refusal, told with more of its place. */
export function restated(error: LyscoreError, message: string, place: Place): LyscoreError {
  const { code, file, part, bar, remedy } = error;
  return new LyscoreError(message, { code, file, part, bar, remedy, ...place, cause: error });
}
