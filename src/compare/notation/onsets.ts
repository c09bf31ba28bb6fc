import { type Fraction, frac } from "../../model/fraction.ts";
import type { Direction } from "../../model/marks.ts";
import type { Bar, Part } from "../../model/score.ts";
import { byTime, endOfBars, indexAt } from "../../model/time.ts";

type Moments = readonly { readonly at: Fraction }[];

/** How far before a note a line may stop, to leave room for it. */
const CLEARANCE = frac(1, 8);

/** Takes the layout out of where a part's lines begin and end. */
export class Onsets {
  private all: Moments | undefined;
  private readonly notes = new Map<number, Moments>();

  constructor(
    private readonly part: Part,
    private readonly bars: readonly Bar[],
  ) {}

  /** An octave line is the notes under it. Another line that stops just short of a note or rest reaches it. */
  endOf({ kind, end, staff }: Extract<Direction, { end: Fraction }>): Fraction {
    if (kind === "ottava") return this.noteFrom(end, staff);
    this.all ??= [...this.bars, ...this.part.voices.flatMap((voice) => voice.events)].sort(byTime);
    const next = this.first(this.all, end);
    return next.sub(end).le(CLEARANCE) ? next : end;
  }

  /** When the staff's next note begins, from that time on. */
  noteFrom(time: Fraction, staff: number): Fraction {
    const notes =
      this.notes.get(staff) ??
      this.part.voices
        .flatMap((voice) =>
          voice.events.filter((event) => event.notes.length && (event.staff ?? voice.staff) === staff),
        )
        .sort(byTime);
    this.notes.set(staff, notes);
    return this.first(notes, time);
  }

  private first(items: Moments, time: Fraction): Fraction {
    const index = indexAt(items, time);
    return items[index]?.at.eq(time) ? time : (items[index + 1]?.at ?? endOfBars(this.bars));
  }
}
