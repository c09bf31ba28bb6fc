import type { BarMark, Metronome } from "../../../model/marks.ts";
import { QUARTER, valueLength } from "../../../model/value.ts";
import { quoted } from "../../quote.ts";
import { BAR_LINES, FERMATAS } from "../../vocabulary.ts";
import { spaced } from "../text/layout.ts";
import { markup, schemeList, textMarkup } from "../text/markup.ts";
import { valueText } from "../text/spelling.ts";

type TempoIndication = Extract<BarMark, { kind: "tempo" }>;

/** The commands for all the marks of one time. LilyPond takes one of a kind at a time, so their texts are joined. */
export function markCommands(marks: readonly BarMark[]): string[] {
  const tempos = marks.filter((mark) => mark.kind === "tempo");
  const texts = (kind: BarMark["kind"]): string[] =>
    marks.flatMap((mark) => (mark.kind === kind && "text" in mark ? (mark.text ?? []) : []));
  const jumps = texts("jump");
  const letters = texts("rehearsal");
  return [
    ...(jumps.length ? [`\\jump ${markup({ text: jumps.join("\n") })}`] : []),
    ...new Set(marks.flatMap(signCommand)),
    ...(letters.length ? [`\\mark ${markup({ text: letters.join(" "), enclosure: "box" })}`] : []),
    ...tempoCommand(tempos),
    ...marks.flatMap(heardDetails),
  ];
}

function signCommand(mark: BarMark): string[] {
  switch (mark.kind) {
    case "segno":
    case "coda":
      return [`\\${mark.kind}Mark 1`];
    case "fermata":
      return [`\\textEndMark \\markup \\musicglyph "scripts.u${FERMATAS[mark.shape]}"`];
    case "barline":
      return [`\\bar ${quoted(BAR_LINES[mark.style])}`];
    case "tempo":
    case "rehearsal":
    case "jump":
      return [];
  }
}

/** What decides how a mark is played, and is not printed. */
function heardDetails(mark: BarMark): string[] {
  const details: (string | 0 | undefined)[] = [];
  if (mark.kind === "tempo") {
    const { swing, passes, quartersPerMinute: speed } = mark;
    details.push(swing && `\\swing #${swing.first} #${swing.second} #${swing.unit}`);
    details.push(passes && speed && `\\tempoOnPasses ${schemeList(passes)} #${speed}`);
  } else if (mark.kind === "jump") {
    details.push(mark.target && `\\jumpTarget #'${mark.jump} ${quoted(mark.target)}`);
    details.push(mark.passes && `\\jumpPasses #'${mark.jump} ${schemeList(mark.passes)}`);
  } else if (mark.kind === "segno" || mark.kind === "coda") {
    details.push(mark.name && `\\signName #'${mark.kind} ${quoted(mark.name)}`);
  }
  return details.flatMap((detail) => detail || []);
}

function tempoCommand(tempos: readonly TempoIndication[]): string[] {
  const text = tempos.flatMap((tempo) => tempo.text || []).join(" ");
  const metronomes = tempos.flatMap((tempo) => tempo.metronome ?? []);
  const [metronome] = metronomes;
  const count = metronome && metronomes.length === 1 && !tempos.some(({ passes }) => passes) && plainCount(metronome);
  const heard = tempos.findLast((tempo) => tempo.quartersPerMinute && !tempo.passes)?.quartersPerMinute;
  if (count && agrees(metronome, heard))
    return [spaced("\\tempo", text && markup({ text }), `${valueText(metronome.unit)} = ${count}`)];
  const printed = [...(text ? [textMarkup({ text })] : []), ...metronomes.map(metronomeMarkup)];
  const words = metronomes.length ? `\\markup { ${printed.join(" ")} }` : text && markup({ text });
  if (!heard) return words ? [`\\tempo ${words}`] : [];
  return [spaced("\\once \\set Score.tempoHideNote = ##t \\tempo", words, `4 = ${Math.max(1, Math.round(heard))}`)];
}

/** The count as `\tempo` takes it: a whole number, or a range of them. */
function plainCount({ equals }: Metronome): string | false {
  return (
    typeof equals === "string" && /^[1-9]\d{0,3}([-–][1-9]\d{0,3})?$/.test(equals) && equals.replace(/[-–]/, " - ")
  );
}

function agrees({ unit, equals }: Metronome, quartersPerMinute: number | undefined): boolean {
  const printed = Number(equals) * valueLength(unit).div(valueLength(QUARTER)).toNumber();
  return !quartersPerMinute || !(Math.abs(printed - quartersPerMinute) >= 1);
}

function metronomeMarkup({ unit, equals, parentheses }: Metronome): string {
  const body =
    typeof equals === "string"
      ? `\\metronome {${valueText(unit)}} ${quoted(equals)}`
      : `\\metricModulation {${valueText(unit)}} {${valueText(equals)}}`;
  return parentheses ? `\\parenthesize ${body}` : body;
}
