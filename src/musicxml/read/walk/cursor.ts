import { type Fraction, frac, ZERO } from "../../../model/fraction.ts";
import { checkLimit } from "../../../model/limits.ts";
import type { SourceNote } from "../elements/note.ts";

/** Divisions may be decimals; this many parts of one are told apart. */
const FINENESS = 1000;
/** With this many divisions to a quarter, a few more or less are rounding and not rhythm. */
const FINE_DIVISIONS = 96;
/** Sibelius steps back and forth by a division or two inside a tuplet. A step up to a 256th note may be such a nudge. */
const NUDGES_A_QUARTER = 64;
const NEARBY = [0, -1, 1, -2, 2, -3, 3, -4, 4];

/** The place in a part. A file counts in whole divisions, and rounds; the cursor knows the exact time that it means. */
export class Cursor {
  /** From the start of the movement. */
  now = ZERO;
  /** The furthest that it has been in this bar. */
  reach = ZERO;
  private start = ZERO;
  private ticks = 0;
  private rounded = false;
  private lengths = new Map<number, Fraction>();
  private readonly visited = new Map<number, Fraction>();

  constructor(public divisions: number) {}

  startBar(at: Fraction): void {
    this.start = this.now = this.reach = at;
    this.ticks = 0;
    this.rounded = false;
    this.visited.clear();
    this.visited.set(0, at);
  }

  setDivisions(divisions: number): void {
    if (divisions === this.divisions) return;
    this.ticks *= divisions / this.divisions;
    this.divisions = divisions;
    this.lengths = new Map();
    this.visited.clear();
    this.visited.set(0, this.start).set(this.ticks, this.now);
  }

  /** The length of so many divisions. */
  length(ticks: number): Fraction {
    let length = this.lengths.get(ticks);
    if (!length) {
      checkLimit("barLength", Math.abs(ticks) / this.divisions / 4);
      length = frac(Math.round(ticks * FINENESS), 4 * Math.round(this.divisions * FINENESS));
      this.lengths.set(ticks, length);
    }
    return length;
  }

  /** How many divisions a note takes: as it says, or else as its value says. */
  ticksOf({ duration, notated }: SourceNote): number {
    return Math.max(0, duration ?? (notated?.toNumber() ?? 0) * 4 * this.divisions);
  }

  /** A tuplet's exact length where its duration was rounded, and otherwise the duration's. */
  lengthOf(note: SourceNote): Fraction {
    const { duration, notated, ratio } = note;
    if (notated && duration === undefined) return notated;
    if (notated && ratio && duration) {
      const error = Math.abs((4 * this.divisions * notated.n) / notated.d - duration);
      this.rounded ||= error > 0;
      if (error < (this.divisions >= 24 ? 2 : 1)) return notated;
    }
    return this.length(this.ticksOf(note));
  }

  advance(ticks: number, length: Fraction): void {
    this.arrive(this.ticks + ticks, this.now.add(length));
  }

  /** For a note that takes time although the file counts none for it, so that a `<backup>` does not either. */
  advanceUncounted(length: Fraction): void {
    this.now = this.now.add(length);
    this.reach = this.reach.max(this.now);
  }

  /** For `<backup>` and `<forward>`. */
  jump(by: number): void {
    const ticks = Math.max(0, this.ticks + by);
    const backOrNudge = by <= this.divisions / NUDGES_A_QUARTER;
    const mayMiss = this.divisions >= FINE_DIVISIONS && (backOrNudge || this.rounded);
    const near = mayMiss ? NEARBY.find((miss) => this.visited.has(ticks + miss)) : 0;
    this.rounded ||= Boolean(near);
    this.arrive(ticks, this.visited.get(ticks + (near ?? 0)) ?? this.start.add(this.length(ticks)));
  }

  private arrive(ticks: number, time: Fraction): void {
    this.ticks = ticks;
    this.now = time;
    this.reach = this.reach.max(time);
    this.visited.set(ticks, time);
  }
}
