import { statedTempo } from "../../arrange/play/tempo.ts";
import { groupBy } from "../../model/collections.ts";
import { ZERO } from "../../model/fraction.ts";
import type { BarMark, Metronome, Swing } from "../../model/marks.ts";
import { metreLength } from "../../model/metre.ts";
import type { Bar } from "../../model/score.ts";
import { barEnd } from "../../model/time.ts";
import { type Both, both, type Difference, SIDES, type Side } from "../difference.ts";
import type { Timeline } from "../timeline.ts";
import { metreWords, passesName, plain, quoted, valueName } from "../words.ts";
import { type Fact, factDifferences, type PlacedFact } from "./facts.ts";
import { orderDifference } from "./order.ts";

type PrintedTempo = Extract<BarMark, { kind: "tempo" }>;

const ROUTE_SIGN = /^(the start of a repeat|repeat sign|ending|segno sign|coda sign|da capo|dal segno|to coda|fine)/;

function leads({ repeatStart, repeatEnd, ending, marks }: Bar): boolean {
  return (
    Boolean(repeatStart || repeatEnd || ending) || marks.some(({ kind }) => ["segno", "coda", "jump"].includes(kind))
  );
}

/** What all staves share: metres, the lengths of bars, tempos, marks, bar lines and repeats. */
export function commonDifferences(timeline: Timeline): Difference[] {
  const facts = both((side) => barFacts(timeline, side));
  // A changed sign, or a bar that came or went with its signs, tells of a changed order already.
  const signs = both((side) => facts[side].filter(({ text }) => ROUTE_SIGN.test(text)));
  const loneSigns = SIDES.some((side) =>
    timeline.bars[side].some(
      (bar, index) =>
        timeline.rowOf(side, index) === undefined && (leads(bar) || timeline.bars[side][index + 1]?.ending),
    ),
  );
  const explained = loneSigns || factDifferences(signs, timeline).length > 0;
  const metres = both((side) => timeline.bars[side].map(({ at, metre }) => ({ at, value: metre })));
  return [
    ...timeline.changes("metres", "metre", metres, metreWords),
    ...timeline.rows.flatMap((indices, row) =>
      lengthDifference(
        both((side) => timeline.bars[side][indices[side] ?? -1]),
        row,
      ),
    ),
    ...factDifferences(facts, timeline),
    ...(explained ? [] : orderDifference(timeline)),
    ...factDifferences(
      both((side) => tempoFacts(timeline, side)),
      timeline,
    ),
  ];
}

/** A bar that is as long as a changed metre needs no finding of its own. */
function lengthDifference([a, b]: Both<Bar | undefined>, row: number): Difference[] {
  if (!a || !b || a.length.eq(b.length) || [a, b].every((bar) => bar.length.eq(metreLength(bar.metre)))) return [];
  const message = `the bar's length changed from ${a.length.mul(4)} to ${b.length.mul(4)} quarters`;
  return [{ category: "structure", also: "rhythm", change: "changed", message, spot: { row } }];
}

function structure(kind: string, text: string): Fact {
  return { category: "structure", kind, text };
}

function barFacts(timeline: Timeline, side: Side): PlacedFact[] {
  const bars = timeline.bars[side];
  return bars.flatMap((bar, index) => {
    const row = timeline.rowOf(side, index);
    // The last bar line ends the piece, whichever bar comes last.
    const last = index === bars.length - 1 && timeline.spotAt(timeline.end).row;
    const closing = (row: number): PlacedFact[] =>
      closingFacts(bar).map((fact) => ({ ...fact, spot: { row, offset: ZERO }, wholeBar: true }));
    if (row === undefined) return last === false ? [] : closing(last);
    const lastOfEnding = bar.ending && bars.slice(index, index + bar.ending.bars).at(-1);
    const opening: Fact[] = [
      ...(bar.repeatStart && !bar.repeatStartHidden && index > 0 ? [structure("start", "the start of a repeat")] : []),
      ...(lastOfEnding
        ? [
            {
              ...structure("ending", `ending ${bar.ending?.passes.join(", ")}`),
              end: timeline.share(side, barEnd(lastOfEnding)),
            },
          ]
        : []),
    ];
    return [
      ...opening.map((fact) => ({ ...fact, spot: { row, offset: ZERO }, wholeBar: true })),
      ...bar.marks.flatMap((mark) =>
        mark.kind === "tempo" ? [] : placed(markFact(mark), mark, bar, row, timeline, side),
      ),
      ...closing(last === false ? row : last),
    ];
  });
}

/** A sign at the very end of a bar stands on the same bar line as one at the start of the next. */
function placed(fact: Fact, mark: BarMark, bar: Bar, row: number, timeline: Timeline, side: Side): PlacedFact[] {
  if (mark.kind === "jump") return [{ ...fact, spot: { row, offset: ZERO }, wholeBar: true }];
  return [{ ...fact, spot: timeline.spotAt(timeline.share(side, bar.at.add(mark.offset))) }];
}

function closingFacts({ repeatEnd, barline }: Bar): Fact[] {
  if (repeatEnd) return [structure("line", repeatEnd === 2 ? "repeat sign" : `repeat sign for ${repeatEnd} times`)];
  return barline && barline !== "regular"
    ? [structure("line", `${barline === "none" ? "invisible" : barline} bar line`)]
    : [];
}

function markFact(mark: Exclude<BarMark, PrintedTempo>): Fact {
  switch (mark.kind) {
    case "rehearsal":
      return structure(mark.kind, `rehearsal mark ${quoted(mark.text)}`);
    case "segno":
    case "coda":
      return structure("sign", `${mark.kind} sign`);
    case "jump":
      return structure(mark.kind, `${mark.jump.replace("-", " ")} ${quoted(mark.text)}`);
    case "fermata":
      return { category: "articulations", kind: mark.kind, text: `${mark.shape} fermata over the bar line` };
    case "barline":
      return structure(mark.kind, `${mark.style} line inside the bar`);
  }
}

/** One fact for all the tempo marks at a time. A speed that is only heard counts where it is a new one. */
function tempoFacts(timeline: Timeline, side: Side): PlacedFact[] {
  const marks = timeline.bars[side].flatMap((bar) =>
    bar.marks.flatMap((mark) => (mark.kind === "tempo" ? [{ mark, at: bar.at.add(mark.offset) }] : [])),
  );
  let speed: number | undefined;
  let swinging = STRAIGHT;
  return [...groupBy(marks, ({ at }) => `${at}`).values()].flatMap((group) => {
    const tempos = group.map(({ mark }) => mark);
    const printed = tempos.flatMap(({ metronome }) =>
      metronome ? [roundedSpeed({ kind: "tempo", offset: ZERO, metronome })] : [],
    );
    const before = speed;
    const now = tempos.map(roundedSpeed).findLast(Boolean);
    speed = now ?? speed;
    const heard =
      now && !printed.includes(now) && (now !== before || printed.length) ? [`played at ${now} quarters a minute`] : [];
    const feel = tempos.flatMap(({ swing }) => (swing ? [swingName(swing)] : [])).at(-1) ?? swinging;
    const swung = feel === swinging ? [] : [feel];
    swinging = feel;
    const text = plain(tempos.map((tempo) => tempo.text ?? "").join(" "));
    const words = [
      ...(text ? [quoted(text)] : []),
      ...tempos.flatMap(({ metronome }) => metronomeName(metronome)),
      ...heard,
      ...swung,
      ...tempos.flatMap(({ passes }) => (passes ? [passesName(passes)] : [])),
    ];
    const spot = timeline.spot(side, group[0].at);
    return spot && words.length ? [{ category: "tempos", kind: "tempo", text: `tempo ${words.join(", ")}`, spot }] : [];
  });
}

const STRAIGHT = "straight";

function swingName({ first, second, unit }: Swing): string {
  return first === second ? STRAIGHT : `swung ${first}:${second} in ${unit}ths`;
}

function roundedSpeed(tempo: PrintedTempo): number | undefined {
  return Math.round(statedTempo(tempo) ?? 0) || undefined;
}

function metronomeName(metronome: Metronome | undefined): string[] {
  if (!metronome) return [];
  const { unit, equals } = metronome;
  return [
    `${valueName(unit)} = ${typeof equals === "string" ? plain(equals).replaceAll("–", "-") : valueName(equals)}`,
  ];
}
