import { CLEFS, type Clef, sameClef } from "../../model/clef.ts";
import { inverse, sum } from "../../model/collections.ts";
import { type Fraction, ZERO } from "../../model/fraction.ts";
import { type Key, MODES, type Mode, OPEN_KEY, transposeKey } from "../../model/key.ts";
import { checkLimit } from "../../model/limits.ts";
import { type Metre, type MetreTerm, metreLength, simpleMetre } from "../../model/metre.ts";
import { addIntervals, type Interval, octaves, type Pitch, sameInterval, UNISON } from "../../model/pitch.ts";
import type { Change, Holding, Staff } from "../../model/score.ts";
import { byTime, inForce, tidyChanges } from "../../model/time.ts";
import { CLEF_SIGNS } from "../vocabulary.ts";
import { child, children, type Element, integerOf, isPrinted, numberOf, textOf, toNumber } from "../xml/element.ts";
import { defined, unsupported, type Warn } from "./draft.ts";
import { oneOf } from "./notations.ts";
import { pitchIn, readStep, staffIndex } from "./note.ts";

/** A change on one staff or, without `staff`, on all. */
type StaffChange<T> = Change<T> & { readonly staff: number | undefined };

const SIGNS = new Map([...inverse(CLEF_SIGNS)].map(([name, sign]) => [name.toLowerCase(), sign]));
const USUAL_LINES = { G: 2, F: 4, C: 3, percussion: 3, tab: 3, none: 3 };
const READ_ELSEWHERE = new Set(["divisions", "time", "directive", "instruments", "part-symbol", "level"]);

/** The clefs, keys and transpositions of a part, gathered in the file's order, which need not be that of time. */
export class Attributes {
  staves = 1;
  /** Whether notes are shown as slashes from here on. */
  slashes = false;
  /** From the file's pitches to sounding ones. */
  private readonly shifts: Change<Interval>[] = [];
  /** From the player's pitches to sounding ones, where a concert score tells them apart. */
  private readonly partShifts: Change<Interval>[] = [];
  private readonly clefs: StaffChange<Clef>[] = [];
  private readonly partClefs: StaffChange<Clef>[] = [];
  private readonly keys: StaffChange<Key>[] = [];
  private readonly lines: StaffChange<number>[] = [];
  private readonly tunings = new Map<number, Pitch[]>();

  get transpositionStated(): boolean {
    return this.shifts.length + this.partShifts.length > 0;
  }

  get concert(): boolean {
    return this.partShifts.length > 0;
  }

  read(attributes: Element, at: Fraction, warn: Warn): void {
    for (const element of attributes.children) {
      const staff = staffIndex(element.attributes.number);
      if (element.name === "clef") {
        this.clefs.push({ at, staff: staff ?? 0, value: readClef(element, warn) });
        this.staves = Math.max(this.staves, (staff ?? 0) + 1);
      } else if (element.name === "key") this.keys.push({ at, staff, value: readKey(element, warn) });
      else if (element.name === "staves") this.staves = Math.max(this.staves, (staffIndex(element.text) ?? 0) + 1);
      else if (element.name === "staff-details") this.readDetails(element, at, staff ?? 0, warn);
      else if (element.name === "measure-style") this.readStyle(element, warn);
      else if (element.name === "for-part") this.readForPart(element, at, staff ?? 0, warn);
      else if (element.name !== "transpose" && !READ_ELSEWHERE.has(element.name)) unsupported(element, warn);
    }
    const [shift, ...others] = children(attributes, "transpose").map((element) => readInterval(element, warn));
    if (shift) this.shifts.push({ at, value: shift });
    if (others.some((other) => !sameInterval(other, shift!))) {
      warn("lost-notes", "the staves of one part have different transpositions; the first was used for all");
    }
  }

  /** From the file's pitches to sounding ones. */
  soundingShifts(): Change<Interval>[] {
    return history(this.shifts, UNISON, sameInterval);
  }

  /** `names` are what the source calls the instrument, wherever it names another. */
  holdings(names: readonly Change<string>[], end: Fraction): Change<Holding>[] {
    const shifts = history(this.concert ? this.partShifts : this.shifts, UNISON, sameInterval);
    const changes = [
      ...shifts.map(({ at, value }) => ({ at, value: { transposition: value } })),
      ...names.map(({ at, value }) => ({ at, value: { transposition: inForce(shifts, at), name: value } })),
    ];
    return tidyChanges<Holding>(changes, () => false).filter(({ at }) => at.lt(end));
  }

  /** The keys as the file has them. */
  writtenKeys(staff: number): Change<Key>[] {
    return history(onStaff(this.keys, staff), OPEN_KEY, sameKey);
  }

  staff(staff: number, end: Fraction, usualClef: Clef): Staff {
    const shifts = this.soundingShifts();
    const written = this.writtenKeys(staff);
    const keys = [...written, ...shifts].map(({ at }) => ({
      at,
      value: transposeKey(inForce(written, at), inForce(shifts, at)),
    }));
    const clefs = history(onStaff([...this.clefs, ...this.partClefs], staff), usualClef, sameClef);
    const lines = history(onStaff(this.lines, staff), 5, Object.is).filter(({ at }) => at.lt(end));
    return defined({
      clefs: clefs.filter(({ at }) => at.lt(end)),
      keys: tidyChanges(keys, sameKey).filter(({ at }) => at.lt(end)),
      lines: lines.some(({ value }) => value !== 5) ? lines : undefined,
      tuning: clefs.some(({ value }) => value.sign === "tab") ? this.tunings.get(staff) : undefined,
    });
  }

  private readDetails(details: Element, at: Fraction, staff: number, warn: Warn): void {
    const lines = integerOf(details, "staff-lines");
    if (lines !== undefined) this.lines.push({ at, staff, value: Math.max(0, Math.min(lines, 32)) });
    const strings = children(details, "staff-tuning").sort(
      (a, b) => (toNumber(a.attributes.line) ?? 0) - (toNumber(b.attributes.line) ?? 0),
    );
    const tuning = strings.flatMap((string) => pitchIn(string, "tuning-") ?? []);
    if (tuning.length && !this.tunings.has(staff)) this.tunings.set(staff, tuning);
    if (numberOf(details, "capo")) unsupported(child(details, "capo")!, warn);
  }

  private readStyle(style: Element, warn: Warn): void {
    for (const { name, attributes } of style.children) {
      if (name === "slash") this.slashes = attributes.type === "start";
      else if (name !== "multiple-rest" && attributes.type !== "stop") {
        warn("unsupported", `<${name}> is not supported: the notes that it stands for are written out`);
      }
    }
  }

  private readForPart(forPart: Element, at: Fraction, staff: number, warn: Warn): void {
    const clef = child(forPart, "part-clef");
    const shift = child(forPart, "part-transpose");
    if (clef) this.partClefs.push({ at, staff, value: readClef(clef, warn) });
    if (shift) this.partShifts.push({ at, value: readInterval(shift, warn) });
  }
}

function onStaff<T>(changes: readonly StaffChange<T>[], index: number): Change<T>[] {
  return changes.filter(({ staff }) => (staff ?? index) === index).map(({ at, value }) => ({ at, value }));
}

function history<T>(changes: readonly Change<T>[], first: T, same: (a: T, b: T) => boolean): Change<T>[] {
  return tidyChanges([{ at: ZERO, value: first }, ...changes.toSorted(byTime)], same);
}

function sameKey(a: Key, b: Key): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function readClef(clef: Element, warn: Warn): Clef {
  const sign = SIGNS.get(textOf(clef, "sign")?.toLowerCase() ?? "");
  if (!sign) warn("unsupported", `the clef "${textOf(clef, "sign") ?? ""}" was replaced by a treble clef`);
  if (!sign) return CLEFS.treble;
  if (sign === "percussion" || sign === "tab" || sign === "none") return { sign, line: 3, octave: 0 };
  const [line = 0, octave = 0] = [integerOf(clef, "line"), integerOf(clef, "clef-octave-change")];
  return { sign, line: line >= 1 && line <= 5 ? line : USUAL_LINES[sign], octave: Math.max(-3, Math.min(3, octave)) };
}

function readKey(key: Element, warn: Warn): Key {
  const [fifths, mode = ""] = [integerOf(key, "fifths"), textOf(key, "mode")?.toLowerCase()];
  if (fifths === undefined) {
    const alters = children(key, "key-alter").map(({ text }) => toNumber(text) ?? 0);
    const alterations = children(key, "key-step").flatMap(({ text }, index) => {
      const [step, alter = 0] = [readStep(text.trim()), alters[index]];
      return step === undefined || Math.abs(alter) > 4 ? [] : [{ step, alter }];
    });
    return alterations.length ? { kind: "custom", alterations } : OPEN_KEY;
  }
  if (Math.abs(fifths) > 21) warn("unsupported", "a key signature of more than 21 sharps or flats was left out");
  if (Math.abs(fifths) > 21 || (mode === "none" && fifths === 0)) return OPEN_KEY;
  return { kind: "fifths", fifths, ...(Object.hasOwn(MODES, mode) && { mode: mode as Mode }) };
}

function readInterval(element: Element, warn: Warn): Interval {
  if (child(element, "double")) unsupported(child(element, "double")!, warn);
  const semitones = numberOf(element, "chromatic") ?? 0;
  const usual = Math.sign(semitones) * Math.round((Math.abs(semitones) * 7) / 12) || 0;
  const stated = integerOf(element, "diatonic") ?? usual;
  const steps = Math.abs(stated - usual) <= 1 ? stated : usual;
  if (steps !== stated)
    warn("repaired", "a transposition's steps contradict its semitones; the semitones were followed");
  const interval = addIntervals({ steps, semitones }, octaves(integerOf(element, "octave-change") ?? 0));
  if (Math.abs(interval.semitones) <= 60) return interval;
  warn("lost-notes", "a transposition of more than five octaves was left out");
  return UNISON;
}

/** Undefined if the time signature makes no sense. */
export function readMetre(time: Element, warn: Warn): Metre | undefined {
  if (child(time, "senza-misura")) return { ...simpleMetre(4, 4), symbol: "free" };
  if (child(time, "interchangeable")) unsupported(child(time, "interchangeable")!, warn);
  const units = children(time, "beat-type");
  const terms = children(time, "beats").map(({ text }, index) => readTerm(text, units[index]?.text));
  if (!terms.length || terms.length > 64 || !terms.every((term) => term !== undefined)) {
    warn("unsupported", "a time signature that cannot be read was left out");
    return undefined;
  }
  checkLimit("barLength", sum(terms.map(({ beats, unit }) => sum(beats) / unit)));
  const symbol = isPrinted(time) ? oneOf(time.attributes.symbol, "common", "cut", "single-number") : "hidden";
  const signFits = terms.length === 1 && terms[0]!.beats.length === 1 && metreLength({ terms }).d === 1;
  return defined({ terms, symbol: signFits || (symbol !== "common" && symbol !== "cut") ? symbol : undefined });
}

/** A half beat, as in 2.5/4, is counted in the next smaller unit. */
function readTerm(beatsText: string, unitText: string | undefined): MetreTerm | undefined {
  const counts = beatsText.split("+").map((count) => toNumber(count) ?? 0);
  const scale = counts.every(Number.isInteger) ? 1 : 2;
  const beats = counts.map((count) => count * scale);
  const unit = (toNumber(unitText) ?? 0) * scale;
  const sound = [...beats, unit].every((count) => Number.isInteger(count) && count > 0);
  return sound && unit <= 1024 && (sum(beats) <= 1024 || sum(beats) / unit > 1000) ? { beats, unit } : undefined;
}
