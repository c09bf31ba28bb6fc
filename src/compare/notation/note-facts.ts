import type { Event, Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Mark } from "../../model/marks.ts";
import { midiKey } from "../../model/pitch.ts";
import type { Bar } from "../../model/score.ts";
import { counted } from "../../model/text.ts";
import { passesName, pictogramName, quoted } from "../words.ts";
import type { Fact } from "./facts.ts";

/** For the mark that starts a slur or a line, the shared time at which it stops. */
export type Ends = (start: Mark) => Fraction | undefined;

/** What holds for every note of an event, or for a rest. */
export function eventFacts(event: Event, ends: Ends): Fact[] {
  const facts = event.marks.flatMap((mark) => markFacts(mark, ends));
  if (event.tremolo) {
    const { strokes, pair } = event.tremolo;
    facts.push(articulation("tremolo", `${pair ? "two-note " : ""}tremolo of ${counted(strokes, "stroke")}`));
  }
  if (event.grace === "slashed") facts.push(articulation("slash", "the grace note's slash"));
  if (event.hidden && event.notes.length) facts.push({ category: "notes", kind: "hidden", text: "“not printed”" });
  if (event.silent) facts.push({ category: "notes", kind: "silent", text: "“not played”" });
  for (const { verse, text, hyphen, wordless } of event.lyrics ?? []) {
    const syllable = quoted(`${text.replaceAll("‿", " ")}${hyphen ? "-" : ""}`);
    facts.push({
      category: "lyrics",
      kind: `verse ${verse}`,
      text: `${verse ? `verse ${verse + 1} ` : ""}${wordless ?? "lyric"} ${syllable}`,
    });
  }
  return facts;
}

export function extenderFact(verse: number, end: Fraction): Fact {
  return { category: "lyrics", kind: `extender ${verse}`, text: `${verse ? `verse ${verse + 1} ` : ""}extender`, end };
}

/** What holds for one note of a chord alone. `next` is the voice's next event. */
export function noteFacts(note: Note, next: Event | undefined, bar: Bar): Fact[] {
  const facts = note.marks?.flatMap((mark) => markFacts(mark, () => undefined)) ?? [];
  if (note.tie) {
    // A tie to a note that has changed is read as let-ring, and that note is a finding already.
    const broken = note.tie === "let-ring" && next?.notes.some(({ pitch }) => midiKey(pitch) === midiKey(note.pitch));
    facts.push({
      category: "ties",
      kind: "tie",
      text: broken ? "let-ring tie" : note.tie === "later" ? "tie to a later note" : "tie",
    });
  }
  if (note.tiedFromRepeat && isJumpedTo(bar))
    facts.push({ category: "ties", kind: "into", text: "tie from the repeat" });
  if (note.head) facts.push(articulation("head", `${note.head === "none" ? "invisible" : note.head} note head`));
  if (note.headText) facts.push(articulation("head text", `${quoted(note.headText)} in the note head`));
  if (note.passes) facts.push({ category: "notes", kind: "passes", text: `“${passesName(note.passes)}”` });
  if (note.parentheses) facts.push(articulation("parentheses", "the note's pair of parentheses"));
  return facts;
}

function isJumpedTo(bar: Bar): boolean {
  return Boolean(bar.ending || bar.repeatStart) || bar.marks.some(({ kind }) => kind === "segno" || kind === "coda");
}

function articulation(kind: string, text: string): Fact {
  return { category: "articulations", kind, text };
}

function markFacts(mark: Mark, ends: Ends): Fact[] {
  const hidden = mark.hidden ? "unprinted " : "";
  if (!("edge" in mark)) return [articulation(mark.kind, hidden + markName(mark))];
  if (mark.edge === "stop") return [];
  const { kind } = mark;
  const text = "line" in mark && mark.line && mark.line !== "solid" ? `${mark.line} ${kind}` : kind;
  return [{ category: kind === "slur" ? "slurs" : "lines", kind, text: hidden + text, end: ends(mark) }];
}

function markName(mark: Exclude<Mark, { edge: string }>): string {
  switch (mark.kind) {
    case "sign":
      return mark.name;
    case "ornament-accidental":
      return `the ornament's accidental (${mark.alter > 0 ? "+" : ""}${mark.alter})`;
    case "fermata":
      return mark.shape === "normal" ? "fermata" : `${mark.shape} fermata`;
    case "fingering":
    case "pluck":
      return `${mark.kind} ${quoted(mark.text)}`;
    case "string":
    case "fret":
      return `${mark.kind} ${mark.number}`;
    case "bend":
      return [`${mark.phase ? `${mark.phase}-` : ""}bend by ${counted(mark.semitones, "semitone")}`, mark.withBar]
        .join(" ")
        .trim();
    case "pictogram":
      return pictogramName(mark);
    case "arpeggio":
      return mark.style === "plain" ? "arpeggio" : `arpeggio (${mark.style})`;
  }
}
