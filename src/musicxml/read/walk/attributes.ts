import { CLEFS, type Clef, sameClef } from "../../../model/clef.ts";
import { inverse } from "../../../model/collections.ts";
import { type Fraction, ZERO } from "../../../model/fraction.ts";
import { type Key, keyAlter, MODES, type Mode, OPEN_KEY, transposeKey } from "../../../model/key.ts";
import type { Metre } from "../../../model/metre.ts";
import { addIntervals, type Interval, octaves, sameInterval, UNISON } from "../../../model/pitch.ts";
import type { Change, Holding, Staff } from "../../../model/score.ts";
import { byTime, inForce, tidyChanges } from "../../../model/time.ts";
import { CLEF_SIGNS } from "../../vocabulary.ts";
import { child, children, type Element, integerOf, isPrinted, numberOf, textOf, toNumber } from "../../xml/element.ts";
import { defined } from "../defined.ts";
import { readMeasureStyle, type StyledStretch } from "../elements/measure-style.ts";
import { readStep, staffIndex } from "../elements/note.ts";
import { StaffDetails } from "../elements/staff-details.ts";
import { unsupported, type Warn } from "../warn.ts";

/** A change on one staff or, without `staff`, on all. */
type StaffChange<T> = Change<T> & { readonly staff: number | undefined };

const SIGNS = new Map([...inverse(CLEF_SIGNS)].map(([name, sign]) => [name.toLowerCase(), sign]));
const USUAL_LINES = { G: 2, F: 4, C: 3, percussion: 3, tab: 3, none: 3 };
const READ_ELSEWHERE = new Set(["divisions", "time", "directive", "instruments", "part-symbol", "level", "footnote"]);
const STEPS = [0, 1, 2, 3, 4, 5, 6];

export type Transposition = Pick<Holding, "transposition" | "doubled">;

const AT_PITCH: Transposition = { transposition: UNISON };

/** The clefs, keys and transpositions of a part, gathered in the file's order, which need not be that of time. */
export class Attributes {
  staves = 1;
  readonly stretches: StyledStretch[] = [];
  readonly metres: StaffChange<Metre>[] = [];
  /** From the file's pitches to sounding ones. */
  private readonly shifts: StaffChange<Transposition>[] = [];
  /** From the player's pitches to sounding ones, where a concert score tells them apart. */
  private readonly partShifts: StaffChange<Transposition>[] = [];
  private readonly clefs: StaffChange<Clef>[] = [];
  private readonly partClefs: StaffChange<Clef>[] = [];
  private readonly keys: StaffChange<Key>[] = [];
  private readonly details: StaffDetails[] = [];

  get transpositionStated(): boolean {
    return this.shifts.length + this.partShifts.length > 0;
  }

  get concert(): boolean {
    return this.partShifts.length > 0;
  }

  read(attributes: Element, at: Fraction, warn: Warn): void {
    for (const element of attributes.children) {
      const { name } = element;
      const staff = staffIndex(element.attributes.number);
      if (name === "clef") {
        if (!isAdditional(element)) this.clefs.push({ at, staff: staff ?? 0, value: readClef(element, warn) });
        this.staves = Math.max(this.staves, (staff ?? 0) + 1);
      } else if (name === "key") this.addKey(element, at, staff, warn);
      else if (name === "transpose") this.shifts.push({ at, staff, value: readTransposition(element, warn) });
      else if (name === "staves") this.staves = Math.max(this.staves, (staffIndex(element.text) ?? 0) + 1);
      else if (name === "staff-details") this.detailsOf(staff ?? 0).read(element, at, warn);
      else if (name === "measure-style") readMeasureStyle(element, at, this.stretches);
      else if (name === "for-part") this.readForPart(element, at, staff, warn);
      else if (!READ_ELSEWHERE.has(name)) unsupported(element, warn);
    }
  }

  detailsOf(staff: number): StaffDetails {
    this.details[staff] ??= new StaffDetails();
    return this.details[staff];
  }

  /** From the file's pitches to sounding ones. */
  soundingShifts(staff: number): Change<Interval>[] {
    const shifts = onStaff(this.shifts, staff).map(({ at, value }) => ({ at, value: value.transposition }));
    return history(shifts, UNISON, sameInterval);
  }

  /** The player's, as the staff states them. */
  transpositions(staff: number): Change<Transposition>[] {
    const same = (a: Transposition, b: Transposition): boolean =>
      sameInterval(a.transposition, b.transposition) && a.doubled === b.doubled;
    return history(onStaff(this.concert ? this.partShifts : this.shifts, staff), AT_PITCH, same);
  }

  /** Takes back the transpositions that say again what the top staff's octave clef says. Whether there was one. */
  dropClefOctaves(): boolean {
    const clefs = this.clefsOf(0, CLEFS.treble);
    let dropped = false;
    for (const [index, { at, staff, value }] of this.shifts.entries()) {
      const { octave } = inForce(clefs, at);
      if (!octave || !sameInterval(value.transposition, octaves(octave))) continue;
      this.shifts[index] = { at, staff, value: { ...value, transposition: UNISON } };
      dropped = true;
    }
    return dropped;
  }

  /** The keys as the file has them. */
  writtenKeys(staff: number): Change<Key>[] {
    return history(onStaff(this.keys, staff), OPEN_KEY, sameKey);
  }

  clefsOf(staff: number, usual: Clef): Change<Clef>[] {
    return history(onStaff([...this.clefs, ...this.partClefs], staff), usual, sameClef);
  }

  staff(staff: number, end: Fraction, usualClef: Clef): Staff {
    const shifts = this.soundingShifts(staff);
    const written = this.writtenKeys(staff);
    const clefs = this.clefsOf(staff, usualClef);
    const signed = clefs.some(({ value }) => value.sign !== "tab" && value.sign !== "percussion");
    const keys = [...written, ...shifts].map(({ at }) => {
      const key = transposeKey(inForce(written, at), inForce(shifts, at));
      return { at, value: signed ? key : defined({ ...key, hidden: undefined }) };
    });
    const details = this.detailsOf(staff);
    const lines = history(details.lines, 5, Object.is).filter(({ at }) => at.lt(end));
    return defined({
      clefs: clefs.filter(({ at }) => at.lt(end)),
      keys: tidyChanges(keys, sameKey).filter(({ at }) => at.lt(end)),
      lines: lines.some(({ value }) => value !== 5) ? lines : undefined,
      tuning: clefs.some(({ value }) => value.sign === "tab") ? details.tuning : undefined,
      capo: details.capo || undefined,
    });
  }

  /** Programs hide a signature that they only say again, and an empty one has nothing to hide. */
  private addKey(element: Element, at: Fraction, staff: number | undefined, warn: Warn): void {
    const value = readKey(element, warn);
    if (isPrinted(element)) {
      this.keys.push({ at, staff, value });
      return;
    }
    const before = this.keys.findLast((other) => (other.staff ?? staff) === (staff ?? other.staff))?.value ?? OPEN_KEY;
    const changes = STEPS.some((step) => keyAlter(before, step) !== keyAlter(value, step));
    this.keys.push({ at, staff, value: changes || before.hidden ? { ...value, hidden: true } : value });
  }

  private readForPart(forPart: Element, at: Fraction, staff: number | undefined, warn: Warn): void {
    const clef = child(forPart, "part-clef");
    const shift = child(forPart, "part-transpose");
    if (clef) this.partClefs.push({ at, staff: staff ?? 0, value: readClef(clef, warn) });
    if (shift) this.partShifts.push({ at, staff, value: readTransposition(shift, warn) });
  }
}

export function isAdditional(clef: Element): boolean {
  return clef.attributes.additional === "yes";
}

export function onStaff<T>(changes: readonly StaffChange<T>[], index: number): Change<T>[] {
  return changes.filter(({ staff }) => (staff ?? index) === index).map(({ at, value }) => ({ at, value }));
}

export function history<T>(changes: readonly Change<T>[], first: T, same: (a: T, b: T) => boolean): Change<T>[] {
  return tidyChanges([{ at: ZERO, value: first }, ...changes.toSorted(byTime)], same);
}

function sameKey(a: Key, b: Key): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export function readClef(clef: Element, warn: Warn): Clef {
  const sign = SIGNS.get(textOf(clef, "sign")?.toLowerCase() ?? "");
  if (!sign) warn("unsupported", `the clef "${textOf(clef, "sign") ?? ""}" was replaced by a treble clef`);
  if (!sign) return CLEFS.treble;
  if (sign === "percussion" || sign === "tab" || sign === "none") return { sign, line: 3, octave: 0 };
  const line = integerOf(clef, "line") ?? 0;
  const octave = integerOf(clef, "clef-octave-change") ?? 0;
  return { sign, line: line >= 1 && line <= 5 ? line : USUAL_LINES[sign], octave: Math.max(-3, Math.min(3, octave)) };
}

function readKey(key: Element, warn: Warn): Key {
  const fifths = integerOf(key, "fifths");
  const mode = textOf(key, "mode")?.toLowerCase() ?? "";
  if (fifths === undefined) {
    const alters = children(key, "key-alter").map(({ text }) => toNumber(text) ?? 0);
    const alterations = children(key, "key-step").flatMap(({ text }, index) => {
      const step = readStep(text.trim());
      const alter = alters[index] ?? 0;
      return step === undefined || Math.abs(alter) > 4 ? [] : [{ step, alter }];
    });
    return alterations.length ? { kind: "custom", alterations } : OPEN_KEY;
  }
  if (Math.abs(fifths) > 21) warn("unsupported", "a key signature of more than 21 sharps or flats was left out");
  if (Math.abs(fifths) > 21 || (mode === "none" && fifths === 0)) return OPEN_KEY;
  return { kind: "fifths", fifths, ...(Object.hasOwn(MODES, mode) && { mode: mode as Mode }) };
}

function readTransposition(element: Element, warn: Warn): Transposition {
  const double = child(element, "double");
  const doubled = double && (double.attributes.above === "yes" ? "above" : "below");
  return defined({ transposition: readInterval(element, warn), doubled });
}

function readInterval(element: Element, warn: Warn): Interval {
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
