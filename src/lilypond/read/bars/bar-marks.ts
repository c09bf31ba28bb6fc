import { groupBy, inverse } from "../../../model/collections.ts";
import type { Report } from "../../../model/diagnostic.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { BarMark, Direction, Jump } from "../../../model/marks.ts";
import type { Bar } from "../../../model/score.ts";
import { barAt, barEnd, byTime, indexAt } from "../../../model/time.ts";
import { FERMATAS } from "../../vocabulary.ts";
import type { Account, Heard, LyEvent } from "../account.ts";
import { entriesOf } from "../notation.ts";
import { isPrinted } from "../printed.ts";
import {
  argsOf,
  DRAWING_LOST,
  hasDrawing,
  hasMusic,
  type LyMarkup,
  MUSIC_LOST,
  plainText,
  styledText,
} from "../text/markup.ts";
import { type BarLines, repeatCount } from "./bar-lines.ts";
import { tempoMarks, type Unplaced, unprintedTempos } from "./tempo.ts";

type Found = (Unplaced | Direction)[];

const FERMATA_SHAPES = inverse(FERMATAS);

const JUMPS: readonly (readonly [RegExp, Jump])[] = [
  [/\bD\.\s?C\b|^D ?C\b|\bda capo\b/i, "da-capo"],
  [/\bD\.\s?S\b|^DS\b|\bdal segno\b/i, "dal-segno"],
  [/\b(to|al|alla)\s+(coda\b|𝄌)/i, "to-coda"],
  [/^\W?fine\W*$/i, "fine"],
];

/** The bars with their marks, and the texts for the whole score, which the model keeps with the top part. */
export function withBarMarks(
  account: Account,
  bars: readonly Bar[],
  lines: BarLines,
  report: Report,
): { bars: Bar[]; words: Direction[] } {
  const found = [
    ...account.heard.flatMap((heard) =>
      marksOf(heard, account, lines)
        .filter(() => isPrinted(heard))
        .map((mark) => ({ at: timeOf(heard, bars), mark })),
    ),
    ...unprintedTempos(account),
    ...innerLines(bars, lines),
  ];
  for (const { event, step } of account.heard) {
    const lost = /mark|tempo|jump|label/.test(event.class) && hasDrawing(event.text) && !signs(event.text);
    if (event.class.includes("mark") && hasMusic(event.text))
      report({ code: "lost-notes", message: MUSIC_LOST, bar: barAt(bars, step.at).number });
    if (lost) report({ code: "unsupported", message: DRAWING_LOST, bar: barAt(bars, step.at).number });
  }
  const distinct = [...groupBy(found, ({ at, mark }) => `${at} ${JSON.stringify(mark)}`).values()].map(([one]) => one);
  const marks = new Map<Bar, BarMark[]>();
  const words: Direction[] = [];
  for (const { at, mark } of qualified(distinct, account.heard).sort(byTime)) {
    if ("text" in mark && mark.text === "") continue;
    if ("staff" in mark) {
      words.push(mark);
      continue;
    }
    const closes = (mark.kind === "jump" || mark.kind === "fermata") && barAt(bars, at).at.eq(at);
    const owner = (closes && bars[indexAt(bars, at) - 1]) || barAt(bars, at);
    const own = marks.get(owner) ?? [];
    if (mark.kind === "jump" && own.some((other) => other.kind === "jump" && other.jump === mark.jump)) continue;
    marks.set(owner, [...own, { ...mark, offset: at.sub(owner.at) }]);
  }
  return { bars: bars.map((bar) => ({ ...bar, marks: marks.get(bar) ?? [] })), words };
}

/** A jump that is typed on a note is taken at the end of that note's bar. */
function timeOf({ event, step }: Heard, bars: readonly Bar[]): Fraction {
  return event.class === "typed-jump-event" ? barEnd(barAt(bars, step.at)) : step.at;
}

interface TimedMark {
  readonly at: Fraction;
  readonly mark: Found[number];
}

/** Adds what ly/notation says of a mark beside it: names, passes and swing. */
function qualified(found: readonly TimedMark[], heard: readonly Heard[]): TimedMark[] {
  const all = [...found];
  const amend = ({ step: { at } }: Heard, name: string, fields: object): void => {
    const index = all.findIndex(
      ({ at: time, mark }) => time.eq(at) && (mark.kind === "jump" ? mark.jump : mark.kind) === name,
    );
    const known = all[index];
    if (known) all[index] = { at, mark: { ...known.mark, ...fields } };
    else if (name === "tempo") all.push({ at, mark: { kind: "tempo", ...fields } });
  };
  const said = heard.filter(({ event }) => event.class === "notation");
  for (const {
    item,
    args: [first, second, unit],
  } of entriesOf(said, "swing"))
    amend(item, "tempo", { swing: { first, second, unit } });
  for (const {
    item,
    args: [passes, quartersPerMinute],
  } of entriesOf(said, "tempo-passes"))
    amend(item, "tempo", { passes, quartersPerMinute });
  for (const [entry, field] of [
    ["sign-name", "name"],
    ["jump-target", "target"],
    ["jump-passes", "passes"],
  ] as const) {
    for (const {
      item,
      args: [name, value],
    } of entriesOf<[string, unknown]>(said, entry))
      amend(item, name, { [field]: value });
  }
  return all;
}

function marksOf(heard: Heard, account: Account, lines: BarLines): Found {
  const { event, step } = heard;
  const words = (): Found => [{ kind: "words", at: step.at, staff: 0, placement: "above", ...styledText(event.text) }];
  switch (event.class) {
    case "tempo-change-event":
      return tempoMarks(heard);
    case "rehearsal-mark-event":
      return [{ kind: "rehearsal", text: plainText(event.text) }];
    case "ad-hoc-mark-event":
      return (!argsOf(event.text, "box") && signs(event.text)) || [{ kind: "rehearsal", text: plainText(event.text) }];
    case "text-mark-event":
      return repeatCount(event) && lines.get(`${step.at}`)?.repeatEnd ? [] : (signs(event.text) ?? words());
    case "section-label-event":
      return words();
    case "ad-hoc-jump-event":
    case "typed-jump-event":
      return jumps(event.text) ?? words();
    case "segno-mark-event":
      return [{ kind: "segno" }];
    case "articulation-event":
    case "multi-measure-articulation-event":
      return signpostOn(event);
    case "bar-event":
      return `${event["bar-type"]}`.includes("S") ? [{ kind: "segno" }] : [];
    case "coda-mark-event":
      return codaMark(heard, account);
    case "fine-event":
      return event["fine-folded"] ? [{ kind: "jump", jump: "fine", text: "Fine" }] : [];
    case "dal-segno-event":
      return dalSegno(event, account);
    default:
      return [];
  }
}

/** `\segno` and `\coda` on a note are marks for the whole score. */
export function signpostOn(event: LyEvent): Found {
  const type = event["articulation-type"];
  return type === "segno" ? [{ kind: "segno" }] : type === "coda" || type === "varcoda" ? [{ kind: "coda" }] : [];
}

/** Before LilyPond had commands for these, they were written as marks. */
function signs(markup: LyMarkup | undefined): Found | undefined {
  const glyph = /^scripts\.[ud](\w*fermata)$/.exec(`${argsOf(markup, "musicglyph")?.[0]}`)?.[1];
  const text = plainText(markup);
  if (glyph || text === "𝄐") return [{ kind: "fermata", shape: FERMATA_SHAPES.get(glyph ?? "") ?? "normal" }];
  if (text === "𝄋" || text === "𝄌") return [{ kind: text === "𝄋" ? "segno" : "coda" }];
  return jumps(markup);
}

/** Each line of the text may be a jump of its own. */
function jumps(markup: LyMarkup | undefined): Found | undefined {
  const jumpIn = (text: string): Found =>
    JUMPS.filter(([pattern]) => pattern.test(text))
      .slice(0, 1)
      .map(([, jump]) => ({ kind: "jump", jump, text }));
  const whole = plainText(markup);
  const lines = whole.split("\n").map(jumpIn);
  const found = lines.every((line) => line.length) ? lines.flat() : jumpIn(whole);
  return found.length ? found : undefined;
}

/** `\repeat segno` puts a coda sign where its endings part, and the coda itself follows the D.S. */
function codaMark({ event, step }: Heard, { heard }: Account): Found {
  const returning = event.label ? undefined : heard.findLast((other) => other.event.class === "dal-segno-event");
  return [returning?.step.at.gt(step.at) ? { kind: "jump", jump: "to-coda", text: "To Coda" } : { kind: "coda" }];
}

function dalSegno(event: LyEvent, { heard }: Account): Found {
  const fromStart = event["repeat-body-start-moment"] === "0";
  const coda = event["alternative-number"] !== undefined;
  const until = coda ? " al Coda" : heard.some((other) => other.event["fine-folded"]) ? " al Fine" : "";
  const jump = {
    kind: "jump",
    jump: fromStart ? "da-capo" : "dal-segno",
    text: (fromStart ? "D.C." : "D.S.") + until,
  } as const;
  return coda ? [jump, { kind: "coda" }] : [jump];
}

function innerLines(bars: readonly Bar[], lines: BarLines): { at: Fraction; mark: Unplaced }[] {
  return [...lines.values()].flatMap(({ at, style }) => {
    const bar = barAt(bars, at);
    const inside = bar.at.lt(at) && at.sub(bar.at).lt(bar.length);
    return inside && style && style !== "none" ? [{ at, mark: { kind: "barline", style } }] : [];
  });
}
