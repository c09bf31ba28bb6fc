import { countLeading } from "../../../model/collections.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { lengthText } from "../../write/text/spelling.ts";
import { Follower, type Hanging, PITCHLESS, rehang, type StepOf } from "./hanging.ts";
import { barsFilled, type Ruler } from "./ruler.ts";
import { endOfToken, lengthOf, STRING, type Token, tokensOf } from "./tokens.ts";

/** What the merge moves as one: a bar, a line between bars, or a word. A silence is one of these for each bar. */
export interface Segment extends Hanging {
  readonly text: string;
  /** Equal for segments that say the same, whatever their spacing, bar check, bar number or preceding note. */
  readonly key: string;
  /** Its onsets as one text; empty for a silent bar. */
  readonly notes: string;
  /** It goes on in the line of the one before. */
  readonly glued?: boolean;
  /** To add or remove one moves the music after it: it is a bar, a part of one, or a word. */
  readonly solid?: boolean;
  readonly endsBar?: boolean;
  /** The bar that it ends, where the file has whole voices. */
  readonly bar?: { readonly index: number; readonly number: string };
  readonly silence?: Silence;
  /** A further bar of the silence before it. */
  readonly joined?: boolean;
}

interface Silence {
  /** The rest, skip or cue for this one bar, such as `R2.`, and where that begins in the text. */
  readonly word: string;
  readonly at: number;
  readonly duration: string;
  /** As the file has it, for this many bars. */
  readonly whole?: { readonly word: string; readonly duration: string; readonly bars: number };
  /** Something is attached to it. */
  readonly marked?: boolean;
}

/** What must be known of a file in order to follow it. */
export interface Dialect {
  readonly stepOf: StepOf;
  readonly ruler: Ruler;
}

export const BAR_NUMBER = /\s*%\s*(X?\d[\w.-]*)\s*$/;
export const NO_MUSIC = { notes: "", onsets: [], leaves: {} } as const;

/** What belongs to the bar before it. Any other command between bars belongs to the next. */
const CLOSING =
  /^(?:\}|>>|\\(?:bar|break|pageBreak|pageTurn|allowPageTurn|no(?:Page)?(?:Break|Turn)|breathe|caesura|section|fine|textEndMark|jump)\b)/;

export function isClosing({ key }: Segment): boolean {
  return CLOSING.test(key);
}

/** A file that holds no bars, by its lines. */
export function linesOf(source: string): Segment[] {
  return source.split("\n").map((text) => ({ ...NO_MUSIC, text, key: evenly(text) }));
}

/** Lyrics, by their words. */
export function wordsOf(source: string): Segment[] {
  const word = new RegExp(String.raw`\s*(?:%.*|(?:${STRING}|[^\s%])+(?:\s*%.*|\s+$)?)|\s+`, "g");
  return source.split("\n").flatMap((line) =>
    (line.match(word) ?? [""]).map((text, index) => {
      return { ...NO_MUSIC, text, key: evenly(text.replace(BAR_NUMBER, "")), glued: index > 0, solid: true };
    }),
  );
}

/** A music file, by its bars, however a person has spread them over lines. */
export function barsOf(source: string, { stepOf, ruler }: Dialect): Segment[] {
  const follower = new Follower(stepOf);
  const cutter = new BarCutter(stepOf, ruler);
  const tokens = tokensOf(source);
  const segments: Segment[] = [];
  let start = 0;
  for (const line of source.split("\n")) {
    const lineStart = start;
    const lineEnd = start + line.length;
    const own = tokens.slice(...[start, lineEnd].map((end) => countLeading(tokens, ({ at }) => at < end)));
    for (const cut of cutter.cut(own)) {
      const last = cut.tokens.at(-1);
      const end = last && last !== own.at(-1) ? endOfToken(last) : lineEnd;
      const text = source.slice(start, end);
      const hanging = follower.follow(cut.tokens, start);
      const shape = { glued: start > lineStart, endsBar: cut.endsBar, solid: cut.endsBar || hanging.onsets.length > 0 };
      if (!cut.silence) segments.push(keyed({ ...hanging, ...shape, text }));
      else for (const bar of silentBars(text, start, cut.silence, { ...hanging, ...shape }, line)) segments.push(bar);
      start = end;
    }
    start = lineEnd + 1;
  }
  return numbered(segments, ruler);
}

function numbered(segments: Segment[], ruler: Ruler): Segment[] {
  if (segments.filter(({ endsBar }) => endsBar).length % ruler.length !== 0) return segments;
  let count = 0;
  return segments.map((segment) => {
    if (!segment.endsBar) return segment;
    const index = count++ % ruler.length;
    return { ...segment, bar: { index, number: ruler[index]?.number ?? "" } };
  });
}

interface SilentRun {
  readonly token: Token;
  readonly lengths: readonly Fraction[];
  readonly marked: boolean;
}

interface BarCut {
  readonly tokens: Token[];
  endsBar: boolean;
  silence?: SilentRun;
}

const GRACE = /^\\(grace|slashedGrace|acciaccatura|appoggiatura)$/;
const POST_EVENT = /^(?:[-_^]|\\(?:[pmfsrz]+|\w*fermata\w*|[<>!])$)/;

/** Cuts lines wherever a bar ends: at a bar check, or around a silence of whole bars. */
class BarCutter {
  private bars = 0;
  /** The bar has begun. */
  private open = false;
  /** A silence ended the last bar, so a bar check ends none. */
  private silent = false;

  constructor(
    private readonly stepOf: StepOf,
    private readonly ruler: Ruler,
  ) {}

  cut(line: readonly Token[]): BarCut[] {
    let cut: BarCut = { tokens: [], endsBar: false };
    const cuts = [cut];
    const begin = (): void => {
      cut = { tokens: [], endsBar: false };
      cuts.push(cut);
    };
    const timed = new Set(withoutGraces(line).filter((token) => this.takesTime(token)));
    let depth = 0;
    for (const [index, token] of line.entries()) {
      if (cut.endsBar && !staysWith(cut, token, line.slice(index), timed)) begin();
      const lengths = timed.has(token) && token.kind === "silence" ? this.wholeBars(token, depth > 0) : undefined;
      if (lengths && this.open && cut.tokens.length) {
        cut.endsBar = true;
        begin();
      }
      if (lengths) {
        this.ended(cut, lengths.length + Number(this.open), true);
        cut.silence = { token, lengths, marked: false };
      } else if (token.text === "|") this.ended(cut, this.open || !this.silent ? 1 : 0, false);
      else if (timed.has(token)) this.open = true;
      else if (cut.silence && token.kind !== "comment") cut.silence = { ...cut.silence, marked: true };
      if (/^(\{|<<)$/.test(token.text)) depth++;
      if (/^(\}|>>)$/.test(token.text)) depth--;
      cut.tokens.push(token);
    }
    return cuts;
  }

  private ended(cut: BarCut, bars: number, bySilence: boolean): void {
    cut.endsBar ||= bars > 0;
    this.bars += bars;
    this.open = false;
    this.silent = bySilence;
  }

  private takesTime({ kind, name }: Token): boolean {
    if (kind === "word") return PITCHLESS.test(name) || this.stepOf(name) !== undefined;
    return kind === "duration" || kind === "silence" || name === "\\afterGrace";
  }

  /** The lengths of the bars that a silence stands for, unless it is a part of a bar. */
  private wholeBars({ name, tail }: Token, nested: boolean): readonly Fraction[] | undefined {
    const [, unit = tail, times = "1"] = /^(.*)\*([1-9]\d{0,4})$/.exec(tail) ?? [];
    const filled = barsFilled(this.ruler, this.bars + Number(this.open), tail);
    // A person may have left out a bar check, so that the count is off.
    const length = lengthOf(unit);
    const alike = length && times !== "1" && this.ruler.some((bar) => bar.length.eq(length));
    const lengths = filled ?? (alike && !this.open && !nested ? Array(Number(times)).fill(length) : undefined);
    const plainlySeveral = lengths && lengths.length > 1 && lengths.length === Number(times);
    return plainlySeveral || (!nested && (!this.open || name !== "s")) ? lengths : undefined;
  }
}

/** Whether a token that follows the end of a bar is still that bar's. */
function staysWith(cut: BarCut, token: Token, rest: readonly Token[], timed: ReadonlySet<Token>): boolean {
  const previous = cut.tokens.at(-1);
  if (token.kind === "comment" || !previous) return true;
  if (!cut.silence || previous.text === "|" || timed.has(token)) return false;
  if (token.text === "|" || token.at === endOfToken(previous) || POST_EVENT.test(token.text)) return true;
  return cut.silence.lengths.length === 1 && rest.find((next) => timed.has(next) || next.text === "|")?.text === "|";
}

/** What takes no time in the bar is left out: grace notes, and the pitches that follow `\relative`. */
function withoutGraces(line: readonly Token[]): Token[] {
  let skipping: "note" | "anchor" | number | undefined;
  return line.filter(({ kind, text }, index) => {
    const skipped = skipping !== undefined;
    if (skipping === "anchor") skipping = text === "{" ? undefined : skipping;
    else if (typeof skipping === "number")
      skipping = skipping + Number(text === "{") - Number(text === "}") || undefined;
    else if (skipping && text === "{") skipping = 1;
    else if (skipping) skipping = kind === "word" && line[index + 1]?.kind === "duration" ? skipping : undefined;
    else if (kind === "mode") skipping = "anchor";
    else if (kind === "command" && GRACE.test(text)) skipping = "note";
    return !skipped;
  });
}

type Unkeyed = Omit<Segment, "key" | "notes">;

function silentBars(
  text: string,
  start: number,
  run: SilentRun,
  shape: Omit<Unkeyed, "text">,
  line: string,
): Segment[] {
  const { token, lengths, marked } = run;
  const indent = line.slice(0, line.length - line.trimStart().length);
  const whole = { word: token.text, duration: token.tail, bars: lengths.length };
  return lengths.map((length, index) => {
    const duration = lengthText(length);
    const word = token.name + duration;
    if (index > 0) {
      const silence = { word, duration, at: indent.length };
      return keyed({ ...NO_MUSIC, text: `${indent}${word} |`, endsBar: true, solid: true, joined: true, silence });
    }
    const at = token.at - start;
    const own = text.slice(0, at) + word + text.slice(at + token.text.length);
    const onsets = shape.onsets.filter(({ pitches }) => pitches.length);
    return keyed({ ...shape, onsets, text: own, silence: { word, duration, at, whole, marked } });
  });
}

export function keyed(segment: Unkeyed): Segment {
  const text = rehang(segment.text, segment, { height: 0 });
  const code = segment.endsBar ? text.replace(BAR_NUMBER, "").replace(/\|\s*$/, "") : text;
  const notes = segment.onsets.map(({ pitches, duration }) => `${pitches.join()}:${duration}`).join(" ");
  return { ...segment, key: evenly(code), notes };
}

const SPACE = new RegExp(`(${STRING})|\\s+`, "g");

function evenly(text: string): string {
  return text.replace(SPACE, (_, string) => string ?? " ").trim();
}
