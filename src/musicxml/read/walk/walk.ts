import { type Fraction, ZERO } from "../../../model/fraction.ts";
import type { FiguredBass } from "../../../model/harmony.ts";
import { checkLimit } from "../../../model/limits.ts";
import { metreLength } from "../../../model/metre.ts";
import type { Change } from "../../../model/score.ts";
import { WHOLE } from "../../../model/value.ts";
import { child, children, type Element, isPrinted, numberOf, textOf, toNumber } from "../../xml/element.ts";
import { defined, type Mutable } from "../defined.ts";
import { type BetweenNotes, type EventDraft, endOfDraft, type NoteDraft, UNDEALT, type VoiceRun } from "../draft.ts";
import { readDirection, readTopDirection, type SourceDirection, type SourcePoint } from "../elements/direction.ts";
import { readFigure, readHarmony, type SourceHarmony } from "../elements/harmony.ts";
import { readMetre } from "../elements/metre.ts";
import { readNote, type SourceNote, staffIndex } from "../elements/note.ts";
import { footnotesOf, joinedText } from "../elements/text.ts";
import { warnOfUnused } from "../elements/unused.ts";
import { unsupported, type Warn } from "../warn.ts";
import { Attributes, isAdditional, readClef } from "./attributes.ts";
import { isSecondText, readBarline, type SharedBar } from "./bar-marks.ts";
import { Cursor } from "./cursor.ts";
import { divisionsOf, hasRoom, impliedDivisions } from "./durations.ts";
import { multiRestBars } from "./multi-rests.ts";

const LAYOUT = new Set(["link", "bookmark", "listening", "grouping"]);

/** Goes through one part bar by bar, and gives everything in it a time. */
export class PartWalk {
  readonly attributes = new Attributes();
  readonly runs: VoiceRun[] = [];
  readonly directions: BetweenNotes<SourceDirection>[] = [];
  readonly harmonies: BetweenNotes<SourceHarmony>[] = [];
  readonly figures: Mutable<FiguredBass>[] = [];
  /** What the staff is called from some time on. */
  readonly names: Change<string>[] = [];
  /** For each bar, how far the part gets. */
  readonly reaches: Fraction[] = [];
  /** The bars under a multi-bar rest that have no note, by index. */
  readonly resting = new Set<number>();
  /** The sounds that `<instrument-change>` gives the player. */
  readonly sounds: Change<string>[] = [];
  /** Whether some note has a beam. */
  beamed = false;
  private readonly cursor: Cursor;
  private bar = -1;
  /** How many more bars the multi-bar rest lasts. */
  private restBars = 0;
  private run: VoiceRun | undefined;
  private waiting: BetweenNotes<unknown>[] = [];
  private waitingFigures: Mutable<FiguredBass>[] = [];

  private elements: readonly Element[] = [];
  /** Whether the bar's divisions have been held against its notes. */
  private checked = false;
  /** Whether the bar's stated durations leave some of it free, once that has been asked. */
  private roomy: boolean | undefined;

  /** `divisions` are those in force, if the file has any. */
  constructor(
    private divisions: number | undefined,
    private readonly top: boolean,
  ) {
    this.cursor = new Cursor(divisions ?? 1);
  }

  /** Returns the bar's one draft if that is a rest. */
  readBar(elements: readonly Element[], shared: SharedBar, warn: Warn): EventDraft | undefined {
    checkLimit("barElements", elements.length);
    const firstRun = this.runs.length;
    this.bar++;
    this.elements = elements;
    this.checked = false;
    this.roomy = undefined;
    this.cursor.setDivisions(this.divisions ?? 1);
    this.cursor.startBar(shared.at);
    this.interrupt();
    for (const element of elements) this.read(element, shared, warn);
    this.reaches.push(this.cursor.reach);
    const runs = this.runs.slice(firstRun);
    if (this.restBars > 0) this.countRest(runs, warn);
    return runs.every(({ drafts }) => drafts.length === 1 && !drafts[0].heads.length) ? runs[0]?.drafts[0] : undefined;
  }

  private countRest(runs: readonly VoiceRun[], warn: Warn): void {
    this.restBars--;
    if (runs.every(({ drafts }) => drafts.every(({ heads }) => !heads.length))) this.resting.add(this.bar);
    else if (this.resting.has(this.bar - 1) && this.attributes.staves === 1 && !runs.some(({ cue }) => cue)) {
      warn("ambiguous", "a multi-bar rest has fewer bars than its number says; the bars were followed");
      this.restBars = 0;
    }
  }

  /** Whether the last bar can be cut at that time, with no note held across it. */
  canCut(time: Fraction): boolean {
    const across = (draft: EventDraft): boolean => draft.at.lt(time) && endOfDraft(draft).gt(time);
    return !this.lastRuns().some(({ drafts }) =>
      drafts.some((draft) => across(draft) && (draft.heads.length || draft.sources[0]?.ratio)),
    );
  }

  /** Makes two bars of the last. A rest across the cut is left out, for its halves to be filled with rests. */
  cut(time: Fraction): void {
    const old = this.lastRuns();
    this.runs.length -= old.length;
    const keep = (run: VoiceRun, [first, ...others]: EventDraft[]): unknown =>
      first && this.runs.push({ ...run, drafts: [first, ...others] });
    for (const run of old)
      keep(
        run,
        run.drafts.filter((draft) => draft.at.lt(time) && endOfDraft(draft).le(time)),
      );
    for (const run of old) {
      const late = run.drafts.filter(({ at }) => at.ge(time));
      for (const draft of late) draft.bar++;
      keep(run, late);
    }
    const reach = this.reaches.pop() ?? time;
    this.reaches.push(reach.min(time), reach.max(time));
    this.resting.add(this.bar).add(++this.bar);
  }

  private lastRuns(): VoiceRun[] {
    return this.runs.slice(this.runs.findLastIndex(({ drafts }) => drafts[0].bar !== this.bar) + 1);
  }

  private read(element: Element, shared: SharedBar, warn: Warn): void {
    const { name } = element;
    if (name === "note") this.note(readNote(element, warn), warn);
    else if (name === "direction" || name === "sound") this.direction(element, shared, warn);
    else this.readOther(element, shared, warn);
  }

  private readOther(element: Element, shared: SharedBar, warn: Warn): void {
    const { name } = element;
    if (name === "attributes" || name === "barline") warnOfUnused(element, warn);
    this.addPoints(element, footnotesOf(element, warn));
    if (name === "backup" || name === "forward") {
      if (!this.checked) this.checkDivisions(undefined, warn);
      this.cursor.jump((name === "backup" ? -1 : 1) * (numberOf(element, "duration") ?? 0));
      this.interrupt();
    } else if (name === "attributes") this.readAttributes(element, shared, warn);
    else if (name === "barline") readBarline(element, this.cursor.now.sub(shared.at), shared, warn);
    else if (name === "harmony") {
      const chords = isPrinted(element) ? readHarmony(element, warn) : [];
      for (const chord of chords) this.harmonies.push(this.place(element, chord));
    } else if (name === "figured-bass") this.figuredBass(element, warn);
    else if (name === "print") {
      const value = joinedText(child(element, "part-name-display")?.children ?? [], warn);
      if (value) this.names.push({ at: this.cursor.now, value });
    } else if (!LAYOUT.has(name)) unsupported(element, warn);
  }

  private addPoints(element: Element, points: SourcePoint[], staff?: number): void {
    if (points.length) this.directions.push(this.place(element, { points, edges: [], shared: [] }, staff));
  }

  private interrupt(): void {
    this.run = undefined;
    if (this.waiting.length) this.waiting = [];
    if (this.waitingFigures.length) this.waitingFigures = [];
  }

  private readAttributes(element: Element, shared: SharedBar, warn: Warn): void {
    const divisions = statedDivisions(element);
    if (divisions) this.cursor.setDivisions(divisions);
    this.divisions = divisions ?? this.divisions;
    this.attributes.read(element, this.cursor.now, warn);
    for (const time of children(element, "time")) {
      const metre = readMetre(time, warn);
      if (!metre) continue;
      shared.metres.push({ offset: this.cursor.now.sub(shared.at), metre });
      this.attributes.metres.push({ at: this.cursor.now, staff: staffIndex(time.attributes.number), value: metre });
    }
    for (const clef of children(element, "clef").filter((other) => isAdditional(other) && isPrinted(other))) {
      this.addPoints(clef, [{ kind: "clef", clef: readClef(clef, warn) }], staffIndex(clef.attributes.number));
    }
    this.restBars = multiRestBars(element) ?? this.restBars;
    for (const directive of children(element, "directive")) this.direction(directive, shared, warn);
  }

  private note(source: SourceNote, warn: Warn): void {
    const { cursor } = this;
    if (source.beam) this.beamed = true;
    const previous = source.chord ? this.run?.drafts.at(-1) : undefined;
    const inChord = previous?.heads.length && !previous.sources[0]?.grace === !source.grace;
    if (source.chord && previous && source.kind === "rest") return;
    if (!this.checked && !source.grace) this.checkDivisions(source, warn);
    const uncounted =
      source.duration === 0 && !source.grace && !source.chord && this.hasRoom() ? source.notated : undefined;
    const alike = inChord && lastsAlike(source, previous);
    const length = source.grace ? ZERO : alike ? previous.length : (uncounted ?? cursor.lengthOf(source));
    if (inChord) this.joinChord(previous, source, length);
    else if (previous) this.offshoot(this.draft(source, previous.at, length, previous.staff), source);
    else if (length.isZero() && source.kind === "rest") return;
    else {
      if (length.isZero() && !source.grace) warn("repaired", "a note without a duration became a grace note");
      if (uncounted) warn("repaired", "a note without a duration was given that of its value");
      this.append(this.draft(source, cursor.now, length, 0), source);
      if (uncounted) cursor.advanceUncounted(length);
      else if (!source.grace) cursor.advance(cursor.ticksOf(source), length);
    }
  }

  /** The length of the metre in force, in quarters. */
  private quarters(): number | undefined {
    const metre = this.attributes.metres.at(-1)?.value;
    return metre && metre.symbol !== "free" ? 4 * metreLength(metre).toNumber() : undefined;
  }

  private hasRoom(): boolean {
    this.roomy ??= hasRoom(this.elements, this.cursor.divisions, this.quarters());
    return this.roomy;
  }

  /** A bar that begins with a note that agrees with the divisions is not looked into. */
  private checkDivisions(first: SourceNote | undefined, warn: Warn): void {
    this.checked = true;
    if (first && (divisionsOf(first) ?? this.cursor.divisions) === this.cursor.divisions) return;
    const implied = impliedDivisions(this.elements, this.divisions, this.quarters());
    if (!implied || implied.divisions === this.cursor.divisions) return;
    warn("repaired", "the divisions are missing or do not fit the notes; the notes' values were followed");
    this.cursor.setDivisions(implied.divisions);
    if (implied.lasting) this.divisions = implied.divisions;
  }

  private draft(source: SourceNote, at: Fraction, length: Fraction, usualStaff: number): EventDraft {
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
      heads: headsOf(source),
      bar: this.bar,
      staff,
      barRest: false,
      edges: undefined,
      lane: UNDEALT,
    };
  }

  private append(draft: EventDraft, { voice = "", cue }: SourceNote): void {
    if (this.run?.voice !== voice || this.run.cue !== cue) {
      this.run = { voice, cue, offshoot: false, drafts: [draft] };
      this.runs.push(this.run);
    } else this.run.drafts.push(draft);
    for (let placed = this.waiting.pop(); placed; placed = this.waiting.pop()) placed.before = draft;
    if (draft.grace || !this.waitingFigures.length) return;
    for (const figures of this.waitingFigures.splice(0)) {
      figures.staff = draft.staff;
      if (figures.length.isZero()) figures.length = endOfDraft(draft).sub(figures.at);
    }
  }

  /** Notes that cannot share a stem with the chord's first note share one with each other. */
  private joinChord(first: EventDraft, source: SourceNote, length: Fraction): void {
    const offshoots: EventDraft[] = [];
    for (let index = this.runs.length - 1, run = this.runs[index]; run?.offshoot; run = this.runs[--index]) {
      if (!run.drafts[0].at.eq(first.at) || first.grace) break;
      offshoots.push(run.drafts[0]);
    }
    const staff = source.staff ?? first.staff;
    const chord = [first, ...offshoots].find(({ sources: [other], ...draft }) => {
      return (
        draft.length.eq(length) && draft.staff === staff && other?.hidden === source.hidden && other.cue === source.cue
      );
    });
    checkLimit("chord", (chord?.heads.length ?? 0) + offshoots.length + 1);
    chord?.sources.push(source);
    chord?.heads.push(...headsOf(source));
    if (!chord) this.offshoot(this.draft(source, first.at, length, staff), source);
  }

  private offshoot(draft: EventDraft, { cue }: SourceNote): void {
    this.runs.push({ voice: this.run?.voice ?? "", cue, offshoot: true, drafts: [draft] });
  }

  private place<T>(element: Element, value: T, staff?: number): BetweenNotes<T> {
    const offset = child(element, "offset");
    const placed = {
      value,
      at: this.cursor.now,
      offset: offset ? this.cursor.length(toNumber(offset.text) ?? 0) : ZERO,
      exact: offset?.attributes.sound === "yes" || element.name === "sound",
      staff: staff ?? staffIndex(textOf(element, "staff")) ?? 0,
      voice: textOf(element, "voice"),
    };
    this.waiting.push(placed);
    return placed;
  }

  private direction(element: Element, shared: SharedBar, warn: Warn): void {
    const placed = this.place(element, (this.top ? readTopDirection : readDirection)(element, warn));
    const { points, edges, shared: marks, jumpWords, heardApart, repeatsFromHere } = placed.value;
    const sound = element.name === "sound" ? element : child(element, "sound");
    if (points.length || edges.length) this.directions.push(placed);
    for (const value of marks) {
      if (jumpWords && isSecondText(value, shared)) this.addPoints(element, [jumpWords]);
      else shared.marks.push({ ...placed, value, part: this, worded: jumpWords !== undefined });
    }
    if (heardApart && sound) shared.marks.push({ ...this.place(sound, heardApart), part: this });
    if (repeatsFromHere) shared.unprintedRepeat ??= placed.at;
    const taken = textOf(child(sound, "instrument-change"), "instrument-sound");
    if (taken) this.sounds.push({ at: placed.at, value: taken });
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

function headsOf(source: SourceNote): NoteDraft[] {
  const { kind, pitch } = source;
  return kind === "rest" || !pitch ? [] : [{ source, pitch, written: pitch }];
}

/** Sibelius leaves the dot or the tuplet out of the duration of a chord's further notes, so their value decides. */
function lastsAlike({ duration, value, ratio }: SourceNote, chord: EventDraft): boolean {
  if (!duration) return true;
  const first = chord.sources[0];
  if (!value || value.log !== first?.value?.log || value.dots !== first.value.dots) return false;
  return Boolean(first.notated?.eq(chord.length)) && (!ratio || ratio.actual === first.ratio?.actual);
}

export function statedDivisions(attributes: Element): number | undefined {
  const divisions = numberOf(attributes, "divisions") ?? 0;
  return divisions >= 0.001 ? divisions : undefined;
}
