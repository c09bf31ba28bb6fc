import type { Event, Note } from "../../../model/event.ts";
import type { LineStyle, Mark, Placement, SignName } from "../../../model/marks.ts";
import { type Pictogram, pictogramWords } from "../../../model/pictogram.ts";
import { quoted } from "../../quote.ts";
import { BENDS, FERMATAS, HEAD_STYLES, isPause, LINE_STYLES, SIGNS } from "../../vocabulary.ts";
import type { PartContext } from "../context.ts";
import { schemeList } from "../text/markup.ts";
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

/** The families that notation-signs.ly draws. The others are printed as words. */
const DRAWN_FAMILIES: ReadonlySet<Pictogram["family"]> = new Set([
  "harmon-mute",
  "hole",
  "arrow",
  "damp",
  "damp-all",
  "eyeglasses",
  "staff-divide",
] as const);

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
      return fingeringText(mark.text);
    case "pluck":
      return `\\rightHandFinger ${quoted(mark.text)}`;
    case "string":
      return `\\${mark.number} `;
    case "fret":
      return tablature ? "" : `\\onFret #${mark.number} `;
    case "bend":
      return `${mark.withBar ? `-\\withBar ${quoted(mark.withBar)} ` : ""}\\${BENDS[mark.phase ?? "plain"]} #${alterationText(2 * mark.semitones)} `;
    case "pictogram":
      return pictogramText(mark);
    case "arpeggio":
      return "\\arpeggio";
    case "glissando":
      return mark.edge === "stop" ? "" : `${lineTweak(mark.line, "solid")}\\glissando`;
    case "hammer-on":
      return mark.edge === "stop" ? "" : "\\hammered";
    case "pull-off":
      return mark.edge === "stop" ? "" : "\\pulled";
    case "slur":
    case "trill-line":
      return "";
  }
}

/** The font of fingerings has figures and little else. */
function fingeringText(text: string): string {
  if (/^\d$/.test(text)) return `-${text} `;
  return `\\finger ${/^[\d+,.-]*$/.test(text) ? "" : "\\markup \\normal-text "}${quoted(text)}`;
}

export function pictogramText(sign: Pictogram & { readonly placement?: Placement }): string {
  const { family, name, detail, placement } = sign;
  const values = (detail ? [name ?? "", detail] : name ? [name] : []).map(quoted);
  const command = DRAWN_FAMILIES.has(family) ? "\\pictogram" : `\\inWords ${quoted(pictogramWords(sign))}`;
  return `${placement === "below" ? "_" : ""}${command} ${schemeList([family, ...values])} `;
}

export function lineTweak(line: LineStyle | undefined, usual: LineStyle): string {
  return line && line !== usual ? `-\\tweak style #'${LINE_STYLES[line]} ` : "";
}

/** Whether an event may need preparations for anything but its marks. */
export function needsPreparing({ notes, stem }: Event): boolean {
  return stem === "none" || notes.some(isEditorial);
}

function isEditorial({ accidental }: Note): boolean {
  return accidental === "editorial";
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
  if (event.notes.some(isEditorial)) commands.push("\\once \\set suggestAccidentals = ##t");
  if (event.stem === "none" && !isSlash(event) && notation !== "tablature") commands.push("\\once \\omit Stem");
  return commands;
}

export function headTweak(head: Note["head"]): string {
  if (!head) return "";
  return HEAD_STYLES[head] ? `\\tweak style #'${HEAD_STYLES[head]} ` : `\\head #'${head} `;
}

export function noteTweaks(note: Note): string {
  const colour = note.colour ? `\\tweak color ${quoted(note.colour)} ` : "";
  const passes = note.passes ? `\\onPasses ${schemeList(note.passes)} ` : "";
  const text = note.headText ? `\\headText ${quoted(note.headText)} ` : "";
  return passes + colour + (note.parentheses ? "\\parenthesize " : "") + text;
}

/** A slash without a stem, which asks the player to improvise. */
export function isSlash({ silent, stem, notes }: Event): boolean {
  return Boolean(silent) && stem === "none" && notes.every(({ head }) => head === "slash");
}

/** `awaited` says that a tie from an earlier note reaches this one. */
export function tieText(note: Note, awaited: boolean): string {
  const onward = note.tie === "let-ring" ? "\\laissezVibrer" : note.tie ? "~" : "";
  return note.tiedFromRepeat && !awaited ? `\\repeatTie${onward}` : onward;
}
