import { statedTempo } from "../../arrange/play/tempo.ts";
import { groupBy } from "../../model/collections.ts";
import { ZERO } from "../../model/fraction.ts";
import type { BarMark, Metronome } from "../../model/marks.ts";
import { metreLength } from "../../model/metre.ts";
import type { Bar } from "../../model/score.ts";
import { barEnd } from "../../model/time.ts";
import { both, type Difference, type Side } from "../difference.ts";
import type { Timeline } from "../timeline.ts";
import { metreWords, plain, quoted, valueName } from "../words.ts";
import { type Fact, factDifferences, type Placed } from "./facts.ts";

type Tempo = Extract<BarMark, { kind: "tempo" }>;

/** What all staves share: metres, the lengths of bars, tempos, marks, bar lines and repeats. */
export function commonDifferences(timeline: Timeline): Difference[] {
  const metres = both((side) => timeline.bars[side].map(({ at, metre }) => ({ at, value: metre })));
  return [
    ...timeline.changes("metres", "metre", metres, metreWords),
    ...timeline.rows.flatMap((_, row) => lengthDifference(timeline, row)),
    ...factDifferences(
      both((side) => barFacts(timeline, side)),
      timeline,
    ),
    ...factDifferences(
      both((side) => tempoFacts(timeline, side)),
      timeline,
    ),
  ];
}

/** A bar that is as long as a changed metre needs no finding of its own. */
function lengthDifference({ bars, rows }: Timeline, row: number): Difference[] {
  const [a, b] = both((side) => bars[side][rows[row]![side] ?? -1]);
  if (!a || !b || a.length.eq(b.length) || [a, b].every((bar) => bar.length.eq(metreLength(bar.metre)))) return [];
  const message = `the bar's length changed from ${a.length.mul(4)} to ${b.length.mul(4)} quarters`;
  return [{ category: "structure", also: "rhythm", change: "changed", message, spot: { row } }];
}

function structure(kind: string, text: string): Fact {
  return { category: "structure", kind, text };
}

function barFacts(timeline: Timeline, side: Side): Placed[] {
  const bars = timeline.bars[side];
  return bars.flatMap((bar, index) => {
    const row = timeline.rowOf(side, index);
    // The last bar line ends the piece, whichever bar comes last.
    const last = index === bars.length - 1 && timeline.spotAt(timeline.end).row;
    const closing = (row: number): Placed[] =>
      closingFacts(bar).map((fact) => ({ ...fact, spot: { row, offset: ZERO }, wholeBar: true }));
    if (row === undefined) return last === false ? [] : closing(last);
    const lastOfEnding = bar.ending && (bars[index + bar.ending.bars - 1] ?? bars.at(-1)!);
    const opening: Fact[] = [
      ...(bar.repeatStart && index > 0 ? [structure("start", "the start of a repeat")] : []),
      ...(lastOfEnding
        ? [
            {
              ...structure("ending", `ending ${bar.ending!.passes.join(", ")}`),
              end: timeline.share(side, barEnd(lastOfEnding)),
            },
          ]
        : []),
    ];
    return [
      ...opening.map((fact) => ({ ...fact, spot: { row, offset: ZERO }, wholeBar: true })),
      ...bar.marks.flatMap((mark) =>
        mark.kind === "tempo" ? [] : placed(markFact(mark), mark, index, side, timeline),
      ),
      ...closing(last === false ? row : last),
    ];
  });
}

/** A sign at the very end of a bar stands on the same bar line as one at the start of the next. */
function placed(fact: Fact, mark: BarMark, index: number, side: Side, timeline: Timeline): Placed[] {
  const bar = timeline.bars[side][index]!;
  if (mark.kind === "jump") return [{ ...fact, spot: timeline.spot(side, bar.at)!, wholeBar: true }];
  return [{ ...fact, spot: timeline.spotAt(timeline.share(side, bar.at.add(mark.offset))) }];
}

function closingFacts({ repeatEnd, barline }: Bar): Fact[] {
  if (repeatEnd) return [structure("line", repeatEnd === 2 ? "repeat sign" : `repeat sign for ${repeatEnd} times`)];
  return barline && barline !== "regular"
    ? [structure("line", `${barline === "none" ? "invisible" : barline} bar line`)]
    : [];
}

function markFact(mark: Exclude<BarMark, Tempo>): Fact {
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
function tempoFacts(timeline: Timeline, side: Side): Placed[] {
  const marks = timeline.bars[side].flatMap((bar) =>
    bar.marks.flatMap((mark) => (mark.kind === "tempo" ? [{ mark, at: bar.at.add(mark.offset) }] : [])),
  );
  let speed: number | undefined;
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
    const text = plain(tempos.map((tempo) => tempo.text ?? "").join(" "));
    const words = [
      ...(text ? [quoted(text)] : []),
      ...tempos.flatMap(({ metronome }) => metronomeName(metronome)),
      ...heard,
    ];
    const spot = timeline.spot(side, group[0]!.at);
    return spot && words.length ? [{ category: "tempos", kind: "tempo", text: `tempo ${words.join(", ")}`, spot }] : [];
  });
}

function roundedSpeed(tempo: Tempo): number | undefined {
  return Math.round(statedTempo(tempo) ?? 0) || undefined;
}

function metronomeName(metronome: Metronome | undefined): string[] {
  if (!metronome) return [];
  const { unit, equals } = metronome;
  return [
    `${valueName(unit)} = ${typeof equals === "string" ? plain(equals).replaceAll("–", "-") : valueName(equals)}`,
  ];
}
