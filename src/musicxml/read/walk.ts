import { type Fraction, ZERO } from "../../model/fraction.ts";
import type { FiguredBass } from "../../model/harmony.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Change } from "../../model/score.ts";
import { WHOLE } from "../../model/value.ts";
import { child, children, type Element, isPrinted, numberOf, textOf, toNumber } from "../xml/element.ts";
import { Attributes, readMetre } from "./attributes.ts";
import { readBarline, type SharedBar } from "./bar-marks.ts";
import { Cursor } from "./cursor.ts";
import { readDirection, readTopDirection, type SourceDirection } from "./direction.ts";
import { type Draft, defined, endOfDraft, type Mutable, type Run, unsupported, type Warn } from "./draft.ts";
import { readFigure, readHarmony } from "./harmony.ts";
import { readNote, type SourceNote, staffIndex } from "./note.ts";
import { joinedText } from "./text.ts";

/** Something that stands between the notes. */
export interface Placed<T> {
  readonly value: T;
  /** Where the cursor stood. */
  readonly at: Fraction;
  readonly offset: Fraction;
  /** The offset is one of time, and not of the page. */
  readonly exact: boolean;
  readonly staff: number;
  readonly voice: string | undefined;
  /** The note or rest that the file gives next in the bar, at the same time. */
  before?: Draft;
}

const LAYOUT = new Set(["link", "bookmark", "listening", "grouping"]);

/** Goes through one part bar by bar, and gives everything in it a time. */
export class PartWalk {
  readonly attributes = new Attributes();
  readonly runs: Run[] = [];
  readonly directions: Placed<SourceDirection>[] = [];
  readonly harmonies: Placed<NonNullable<ReturnType<typeof readHarmony>>>[] = [];
  readonly figures: Mutable<FiguredBass>[] = [];
  /** What the staff is called from some time on. */
  readonly names: Change<string>[] = [];
  /** For each bar, how far the part gets. */
  readonly reaches: Fraction[] = [];
  /** Whether some note has a beam. */
  beamed = false;
  private readonly cursor: Cursor;
  private bar = -1;
  private run: Run | undefined;
  private waiting: Placed<unknown>[] = [];
  private waitingFigures: Mutable<FiguredBass>[] = [];

  constructor(
    divisions: number,
    private readonly top: boolean,
  ) {
    this.cursor = new Cursor(divisions);
  }

  /** Returns the bar's one draft if that is a rest. */
  readBar(elements: readonly Element[], shared: SharedBar, warn: Warn): Draft | undefined {
    checkLimit("barElements", elements.length);
    const firstRun = this.runs.length;
    this.bar++;
    this.cursor.startBar(shared.at);
    this.interrupt();
    for (const element of elements) this.read(element, shared, warn);
    this.reaches.push(this.cursor.reach);
    const runs = this.runs.slice(firstRun);
    return runs.every(({ drafts }) => drafts.length === 1 && !drafts[0]!.heads.length) ? runs[0]?.drafts[0] : undefined;
  }

  private read(element: Element, shared: SharedBar, warn: Warn): void {
    const { name } = element;
    if (name === "note") this.note(readNote(element, warn), warn);
    else if (name === "direction" || name === "sound") this.direction(element, shared, warn);
    else if (name === "backup" || name === "forward") {
      this.cursor.jump((name === "backup" ? -1 : 1) * (numberOf(element, "duration") ?? 0));
      this.interrupt();
    } else if (name === "attributes") this.readAttributes(element, shared, warn);
    else if (name === "barline") readBarline(element, this.cursor.now.sub(shared.at), shared, warn);
    else if (name === "harmony") {
      const harmony = isPrinted(element) && readHarmony(element, warn);
      if (harmony) this.harmonies.push(this.place(element, harmony));
    } else if (name === "figured-bass") this.figuredBass(element, warn);
    else if (name === "print") {
      const value = joinedText(child(element, "part-name-display")?.children ?? [], warn);
      if (value) this.names.push({ at: this.cursor.now, value });
    } else if (!LAYOUT.has(name)) unsupported(element, warn);
  }

  private interrupt(): void {
    this.run = undefined;
    if (this.waiting.length) this.waiting = [];
    if (this.waitingFigures.length) this.waitingFigures = [];
  }

  private readAttributes(element: Element, shared: SharedBar, warn: Warn): void {
    const divisions = statedDivisions(element);
    if (divisions) this.cursor.setDivisions(divisions);
    this.attributes.read(element, this.cursor.now, warn);
    for (const time of children(element, "time")) {
      const metre = readMetre(time, warn);
      if (metre) shared.metres.push({ offset: this.cursor.now.sub(shared.at), metre, warn });
    }
    for (const directive of children(element, "directive")) this.direction(directive, shared, warn);
  }

  private note(source: SourceNote, warn: Warn): void {
    const { cursor } = this;
    if (source.beam) this.beamed = true;
    const previous = source.chord ? this.run?.drafts.at(-1) : undefined;
    const inChord = previous?.heads.length && !previous.sources[0]!.grace === !source.grace;
    if (source.chord && previous && source.kind === "rest") return;
    const length = source.grace ? ZERO : inChord && !source.duration ? previous.length : cursor.lengthOf(source);
    if (inChord) this.joinChord(previous, source, length);
    else if (previous) this.offshoot(this.draft(source, previous.at, length, previous.staff), source);
    else if (length.isZero() && source.kind === "rest") return;
    else {
      if (length.isZero() && !source.grace) warn("repaired", "a note without a duration became a grace note");
      this.append(this.draft(source, cursor.now, length, 0), source);
      if (!source.grace) cursor.advance(cursor.ticksOf(source), length);
    }
  }

  private draft(source: SourceNote, at: Fraction, length: Fraction, usualStaff: number): Draft {
    const staff = source.staff ?? usualStaff;
    if (staff >= this.attributes.staves) this.attributes.staves = staff + 1;
    return {
      at,
      length,
      value: source.value ?? WHOLE,
      grace: length.isZero() ? (source.grace ?? "plain") : undefined,
      tuplets: undefined,
      tremolo: undefined,
      beam: undefined,
      sources: [source],
      heads: source.kind === "rest" ? [] : [{ source, pitch: source.pitch! }],
      bar: this.bar,
      staff,
      barRest: false,
      slashed: this.attributes.slashes,
      edges: undefined,
      lane: undefined,
    };
  }

  private append(draft: Draft, { voice = "", cue }: SourceNote): void {
    if (this.run?.voice !== voice || this.run.cue !== cue) {
      this.run = { voice, cue, offshoot: false, drafts: [] };
      this.runs.push(this.run);
    }
    this.run.drafts.push(draft);
    while (this.waiting.length) this.waiting.pop()!.before = draft;
    if (draft.grace || !this.waitingFigures.length) return;
    for (const figures of this.waitingFigures.splice(0)) {
      figures.staff = draft.staff;
      if (figures.length.isZero()) figures.length = endOfDraft(draft).sub(figures.at);
    }
  }

  /** Notes that cannot share a stem with the chord's first note share one with each other. */
  private joinChord(first: Draft, source: SourceNote, length: Fraction): void {
    const offshoots: Draft[] = [];
    for (let index = this.runs.length - 1; this.runs[index]?.offshoot; index--) {
      if (!this.runs[index]!.drafts[0]!.at.eq(first.at) || first.grace) break;
      offshoots.push(this.runs[index]!.drafts[0]!);
    }
    const staff = source.staff ?? first.staff;
    const chord = [first, ...offshoots].find(({ sources: [other], ...draft }) => {
      return (
        draft.length.eq(length) && draft.staff === staff && other!.hidden === source.hidden && other!.cue === source.cue
      );
    });
    checkLimit("chord", (chord?.heads.length ?? 0) + offshoots.length + 1);
    chord?.sources.push(source);
    chord?.heads.push({ source, pitch: source.pitch! });
    if (!chord) this.offshoot(this.draft(source, first.at, length, staff), source);
  }

  private offshoot(draft: Draft, { cue }: SourceNote): void {
    this.runs.push({ voice: this.run!.voice, cue, offshoot: true, drafts: [draft] });
  }

  private place<T>(element: Element, value: T): Placed<T> {
    const offset = child(element, "offset");
    const placed = {
      value,
      at: this.cursor.now,
      offset: offset ? this.cursor.length(toNumber(offset.text) ?? 0) : ZERO,
      exact: offset?.attributes.sound === "yes" || element.name === "sound",
      staff: staffIndex(textOf(element, "staff")) ?? 0,
      voice: textOf(element, "voice"),
    };
    this.waiting.push(placed);
    return placed;
  }

  private direction(element: Element, shared: SharedBar, warn: Warn): void {
    const placed = this.place(element, (this.top ? readTopDirection : readDirection)(element, warn));
    const { points, edges, shared: marks } = placed.value;
    if (points.length || edges.length) this.directions.push(placed);
    for (const value of marks) shared.marks.push({ ...placed, value, part: this });
  }

  /** Several stacks before one note follow each other. */
  private figuredBass(element: Element, warn: Warn): void {
    const before = this.waitingFigures.at(-1);
    const figures: Mutable<FiguredBass> = defined({
      at: before ? before.at.add(before.length) : this.cursor.now,
      length: this.cursor.length(Math.max(0, numberOf(element, "duration") ?? 0)),
      staff: 0,
      figures: children(element, "figure").map((figure) => readFigure(figure, warn)),
      parentheses: element.attributes.parentheses === "yes" || undefined,
    });
    this.waitingFigures.push(figures);
    if (isPrinted(element) && figures.figures.some((figure) => Object.keys(figure).length)) this.figures.push(figures);
  }
}

export function statedDivisions(attributes: Element): number | undefined {
  const divisions = numberOf(attributes, "divisions") ?? 0;
  return divisions >= 0.001 ? divisions : undefined;
}
