import type { Event, Note } from "../../../model/event.ts";
import type { LineStyle, Mark, SignName } from "../../../model/marks.ts";
import { quoted } from "../../quote.ts";
import { FERMATAS, HEAD_STYLES, LINE_STYLES, SIGNS } from "../../vocabulary.ts";
import type { PartContext } from "../context.ts";
import { alterationText } from "../text/spelling.ts";

const SHORTHANDS: Partial<Record<SignName, string>> = {
  accent: "->",
  marcato: "-^",
  staccato: "-.",
  staccatissimo: "-!",
  tenuto: "--",
  portato: "-_",
  stopped: "-+",
};

const ARPEGGIOS = { up: "\\arpeggioArrowUp", down: "\\arpeggioArrowDown", bracket: "\\arpeggioBracket" };
const SLUR_LINES: Partial<Record<LineStyle, string>> = { dashed: "\\slurDashed", dotted: "\\slurDotted" };

/** These stand between two notes, and not on one. */
export function isPause(mark: Mark): boolean {
  return mark.kind === "sign" && (mark.name === "breath" || mark.name === "caesura");
}

/** A mark's post-event. Slurs and trill lines need the voice's state, and are written there. */
export function markText(mark: Mark, tablature: boolean): string {
  const text = shownText(mark, tablature);
  return mark.hidden && text ? `${isPause(mark) ? "" : "-"}\\unseen ${text}` : text;
}

function shownText(mark: Mark, tablature: boolean): string {
  switch (mark.kind) {
    case "sign":
      return SHORTHANDS[mark.name] ?? `\\${SIGNS[mark.name]}`;
    case "ornament-accidental":
      return `${mark.placement === "below" ? "_" : ""}\\ornamentAccidental #${alterationText(mark.alter)} `;
    case "fermata":
      return `${mark.placement === "below" ? "_" : ""}\\${FERMATAS[mark.shape]}`;
    case "fingering":
      return /^\d$/.test(mark.text) ? `-${mark.text} ` : `\\finger ${quoted(mark.text)}`;
    case "pluck":
      return `\\rightHandFinger ${quoted(mark.text)}`;
    case "string":
      return `\\${mark.number} `;
    case "fret":
      return tablature ? "" : `\\onFret #${mark.number} `;
    case "bend":
      return `\\bendBy #${alterationText(2 * mark.semitones)} `;
    case "arpeggio":
      return "\\arpeggio";
    case "glissando":
      return mark.edge === "stop" ? "" : `${lineTweak(mark.line, "solid")}\\glissando`;
    case "hammer-on":
      return mark.edge === "stop" ? "" : "\\hammered";
    case "pull-off":
      return mark.edge === "stop" ? "" : "\\pulled";
    case "pictogram":
    case "slur":
    case "trill-line":
      return "";
  }
}

export function lineTweak(line: LineStyle | undefined, usual: LineStyle): string {
  return line && line !== usual ? `-\\tweak style #'${LINE_STYLES[line]} ` : "";
}

/** What must be set before an event for its marks to look right. */
export function preparations(event: Event, { stems, notation }: PartContext): string[] {
  const commands: string[] = [];
  for (const mark of event.marks) {
    if (mark.kind === "slur" && mark.line && SLUR_LINES[mark.line] && mark.edge === "start") {
      commands.push(`\\once ${SLUR_LINES[mark.line]}`);
    }
    if (mark.kind !== "arpeggio") continue;
    if (mark.style !== "plain") commands.push(`\\once ${ARPEGGIOS[mark.style]}`);
    if (mark.across && stems.length > 1) commands.push("\\once \\set PianoStaff.connectArpeggios = ##t");
  }
  if (event.notes.some((note) => note.accidental === "editorial"))
    commands.push("\\once \\set suggestAccidentals = ##t");
  if (event.stem === "none" && notation !== "tablature") commands.push("\\once \\omit Stem");
  return commands;
}

export function headTweak(head: Note["head"]): string {
  if (!head) return "";
  return HEAD_STYLES[head] ? `\\tweak style #'${HEAD_STYLES[head]} ` : `\\head #'${head} `;
}

export function noteTweaks(note: Note): string {
  const colour = note.colour ? `\\tweak color ${quoted(note.colour)} ` : "";
  return colour + (note.parentheses ? "\\parenthesize " : "");
}

export function tieText(note: Note): string {
  const onward = note.tie === "next" ? "~" : note.tie ? "\\laissezVibrer" : "";
  return note.tiedFromRepeat ? `\\repeatTie${onward}` : onward;
}
