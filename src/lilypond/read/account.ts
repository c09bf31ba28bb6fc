import { Fraction } from "../../model/fraction.ts";
import type { Placement } from "../../model/marks.ts";
import type { Pitch } from "../../model/pitch.ts";
import type { NoteValue } from "../../model/value.ts";
import { Context, type Step } from "./context.ts";
import type { Markup } from "./markup.ts";

/** One of LilyPond's stream events, with its properties under their own names. */
export interface LyEvent {
  readonly class: string;
  readonly duration?: NoteValue & { readonly length: string };
  readonly pitch?: Pitch;
  readonly text?: Markup;
  readonly direction?: number;
  readonly articulations?: readonly LyEvent[];
  /** Each is a property's name or path, followed by its value. */
  readonly tweaks?: readonly (readonly unknown[])[];
  readonly [property: string]: unknown;
}

export interface Heard {
  readonly step: Step;
  readonly context: Context;
  readonly event: LyEvent;
}

export type Fields = Readonly<Record<string, Markup | undefined>>;

/** What stands around a score's music. */
interface Preface {
  readonly bookHeader: Fields;
  readonly header: Fields;
  /** False for a score that only makes MIDI. */
  readonly printed: boolean;
  /** For a project's movement: whether its score is in C. */
  readonly concert?: boolean;
  /** The tempo that its `\midi` block sets, in whole notes a minute. */
  readonly midiTempo?: string | false;
}

/** All that ly/export.scm tells of one score. */
export interface Account extends Preface {
  /** The first is the Score context. */
  readonly contexts: Context[];
  readonly steps: Step[];
  /** In time order. */
  readonly heard: Heard[];
}

type Line =
  | ["score", Preface]
  | ["context", number, number, string, string, string[]]
  | ["step", string, boolean, string, boolean, number, number, [number, number], string]
  | ["set", number, string, unknown?]
  | ["end"]
  | [number, LyEvent];

/** The scores of one file. */
export function parseAccounts(text: string): Account[] {
  const accounts: Account[] = [];
  for (const line of text.split("\n")) {
    if (!line) continue;
    const record = JSON.parse(line) as Line;
    if (record[0] === "score") {
      accounts.push({ ...record[1], contexts: [], steps: [], heard: [] });
    } else if (record[0] !== "end") {
      enter(accounts.at(-1)!, record);
    }
  }
  return accounts;
}

function enter({ contexts, steps, heard }: Account, record: Exclude<Line, ["score" | "end", ...unknown[]]>): void {
  if (record[0] === "context") {
    const [, number, parent, type, name, kinds] = record;
    contexts.push(new Context(number, type, name, new Set(kinds), contexts[parent]));
  } else if (record[0] === "step") {
    const [, at, grace, position, timing, barCount, barNumber, signature, barLength] = record;
    steps.push({
      index: steps.length,
      at: Fraction.parse(at),
      grace,
      position: Fraction.parse(position),
      timing,
      barCount,
      barNumber,
      signature,
      barLength: Fraction.parse(barLength),
    });
  } else if (record[0] === "set") {
    const [, context, name, value] = record;
    const isContext = name === "parent" || name === "associatedVoiceContext";
    contexts[context]!.set(name, steps.at(-1)!, isContext ? contexts[value as number] : value);
  } else {
    heard.push({ step: steps.at(-1)!, context: contexts[record[0]]!, event: record[1] });
  }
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
  const [grob, property, ...keys] = path.split(".");
  return keys.reduce(lookUp, context.get(`${grob}.${property}`, step));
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

export function placementOf({ direction }: LyEvent): Placement | undefined {
  return direction ? (direction > 0 ? "above" : "below") : undefined;
}
