import { WHOLE } from "../notes.ts";
import type { BarSpot } from "./points.ts";

/** For each time, how many lines begin a note there. A small table for each whole note is quicker than one for all. */
export class Company {
  private readonly tables: Map<number, number>[] = [];

  /** Counts a line in, or with −1 out again. */
  count(spots: readonly BarSpot[], by: 1 | -1): void {
    spots.forEach(({ at }, index) => {
      if (index > 0 && at === spots[index - 1]?.at) return;
      const whole = Math.floor(at / WHOLE);
      while (this.tables.length <= whole) this.tables.push(new Map());
      this.tables[whole]?.set(at - whole * WHOLE, this.at(at) + by);
    });
  }

  at(time: number): number {
    const whole = Math.floor(time / WHOLE);
    return this.tables[whole]?.get(time - whole * WHOLE) ?? 0;
  }
}
