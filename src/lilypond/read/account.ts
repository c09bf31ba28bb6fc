import { isNonEmpty, type NonEmpty, runs } from "../../model/collections.ts";
import { Fraction, ZERO } from "../../model/fraction.ts";
import type { Placement } from "../../model/marks.ts";
import type { Pitch } from "../../model/pitch.ts";
import type { NoteValue } from "../../model/value.ts";
import { LyContext, type TimeStep } from "./context.ts";
import type { LyMarkup } from "./text/markup.ts";

/** One of LilyPond's stream events, with its properties under their own names. */
export interface LyEvent {
  readonly class: string;
  readonly duration?: NoteValue & { readonly length: string };
  readonly pitch?: Pitch;
  readonly text?: LyMarkup;
  readonly direction?: number;
  readonly articulations?: readonly LyEvent[];
  /** Each is a property's name or path, followed by its value. */
  readonly tweaks?: readonly (readonly unknown[])[];
  readonly [property: string]: unknown;
}

export interface Heard {
  readonly step: TimeStep;
  readonly context: LyContext;
  readonly event: LyEvent;
}

export type Fields = Readonly<Record<string, LyMarkup | undefined>>;

/** What stands around a score's music. */
interface Preface {
  readonly bookHeader: Fields;
  readonly header: Fields;
  /** False for a score that only makes MIDI. */
  readonly printed: boolean;
  /** By type of context. */
  readonly engravers: Readonly<Record<string, readonly string[] | undefined>>;
  /** For a project's movement: whether its score is in C. */
  readonly concert?: boolean;
  /** The tempo that its `\midi` block sets, in whole notes a minute. */
  readonly midiTempo?: string | false;
}

/** All that ly/export tells of one score. */
export interface Account extends Preface {
  readonly score: LyContext;
  readonly steps: NonEmpty<TimeStep>;
  /** In time order. */
  readonly heard: readonly Heard[];
  /** It is a project's movement, whose words are words and whose players are known. */
  readonly project: boolean;
  /** The markups that follow it in its book. */
  readonly texts: readonly LyMarkup[];
}

type AccountRecord =
  | ["score", Preface]
  | ["context", number, number, string, string, string[]]
  | ["step", string, boolean, string, boolean, number, number, [number, number]]
  | ["set", number, string, unknown?]
  | ["beam", number, [step: number, left: number, right: number][]]
  | ["text", LyMarkup]
  | ["end"]
  | [number, LyEvent];

/** The scores of one file that take any time, and the markups before the first. */
export function parseAccounts(text: string): { accounts: Account[]; preamble: LyMarkup[] } {
  const records = JSON.parse(`[${text.trim().replaceAll("\n", ",")}]`) as AccountRecord[];
  const sections = runs(records, (_, record) => record[0] !== "score");
  const accounts = sections.flatMap(([head, ...rest]) => (head[0] === "score" ? accountOf(head[1], rest) : []));
  return { accounts, preamble: sections.flatMap((section) => (section[0][0] === "score" ? [] : textsIn(section))) };
}

function textsIn(records: readonly AccountRecord[]): LyMarkup[] {
  // The lines of a markup list stand one below the other.
  return records.flatMap((record) => (record[0] === "text" ? [{ command: "column-markup", args: [record[1]] }] : []));
}

function accountOf(preface: Preface, records: readonly AccountRecord[]): Account[] {
  const contexts: LyContext[] = [];
  const steps: TimeStep[] = [];
  const heard: Heard[] = [];
  for (const record of records) {
    const step = steps.at(-1);
    if (record[0] === "context") {
      const [, number, parent, type, name, kinds] = record;
      contexts.push(new LyContext(number, type, name, new Set(kinds), contexts[parent], preface.engravers[type] ?? []));
    } else if (record[0] === "step") {
      steps.push(stepOf(record, steps.length));
    } else if (step && record[0] === "set") {
      const [, context, name, value] = record;
      const isContext = name === "parent" || name === "associatedVoiceContext";
      contexts[context]?.set(name, step, isContext ? contexts[value as number] : value);
    } else if (record[0] === "beam") {
      const stems = record[2].flatMap(([index, left, right]) =>
        steps[index] ? [{ step: steps[index], left, right }] : [],
      );
      contexts[record[1]]?.beams.push(stems);
    } else if (step && typeof record[0] === "number") {
      const context = contexts[record[0]];
      if (context) heard.push({ step, context, event: record[1] });
    }
  }
  const [score] = contexts;
  // A `\bar` after the staves have closed makes one more, which is never printed.
  const end = steps.at(-1)?.at;
  for (const context of contexts) {
    const born = context.history("parent")[0]?.step;
    if (context.is("Staff") && end?.gt(ZERO) && born?.at.eq(end) && !born.grace) context.disown();
  }
  const project = preface.concert !== undefined;
  return score && isNonEmpty(steps) ? [{ ...preface, score, steps, heard, project, texts: textsIn(records) }] : [];
}

function stepOf(record: Extract<AccountRecord, { 0: "step" }>, index: number): TimeStep {
  const [, at, grace, position, timing, barCount, barNumber, signature] = record;
  return {
    index,
    at: Fraction.parse(at),
    grace,
    position: Fraction.parse(position),
    timing,
    barCount,
    barNumber,
    signature,
  };
}

export function lengthOf(event: LyEvent): Fraction {
  return Fraction.parse(event.duration?.length ?? "0");
}

export function starts(event: LyEvent): boolean {
  return event["span-direction"] === -1;
}

/** A layout property such as "NoteHead.style", from the event's own tweaks or else from its context. */
export function layout({ event, context, step }: Heard, path: string): unknown {
  const own = tweak(event, path);
  if (own !== undefined) return own;
  const dot = path.indexOf(".", path.indexOf(".") + 1);
  if (dot < 0) return context.get(path, step);
  const keys = path.slice(dot + 1).split(".");
  return keys.reduce(lookUp, context.get(path.slice(0, dot), step));
}

export function tweak(event: LyEvent, path: string): unknown {
  const entry = event.tweaks?.find(([name]) => tweakPath(name, event, path) === path);
  return entry && entryValue(entry);
}

/** A tweak that names no grob is for the one that its event makes, and not for a note's stem or flag. */
function tweakPath(name: unknown, event: LyEvent, wanted: string): string {
  const names = [name].flat().filter((key) => key !== true);
  const own = event.class === "note-event" ? "NoteHead" : wanted.slice(0, wanted.indexOf("."));
  return (/^[A-Z]/.test(`${names[0]}`) ? names : [own, ...names]).join(".");
}

/** Finds a key in one of Scheme's association lists. */
export function lookUp(list: unknown, key: string): unknown {
  const entry = Array.isArray(list) ? list.find((item) => item?.[0] === key) : undefined;
  return entry && entryValue(entry);
}

/** A pair whose value is a list is a longer list. */
function entryValue([, ...rest]: readonly unknown[]): unknown {
  return rest.length === 1 && !Array.isArray(rest[0]) ? rest[0] : rest;
}

export function isInvisible(heard: Heard, grob: string): boolean {
  return layout(heard, `${grob}.transparent`) === true || layout(heard, `${grob}.stencil`) === false;
}

export function placementOf({ direction }: Pick<LyEvent, "direction">): Placement | undefined {
  return direction ? (direction > 0 ? "above" : "below") : undefined;
}
