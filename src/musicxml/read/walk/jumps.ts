import type { Report } from "../../../model/diagnostic.ts";
import type { BarMark } from "../../../model/marks.ts";
import type { Bar } from "../../../model/score.ts";
import { defined, type Mutable } from "../defined.ts";

const GOALS = { segno: "dal-segno", coda: "to-coda" } as const;

/** Keeps the names of signs, and of the jumps to them, only where they tell several signs apart. */
export function settleJumps(bars: readonly Mutable<Bar>[], report: Report): void {
  const marks = bars.flatMap((bar) => bar.marks);
  for (const kind of ["segno", "coda"] as const) {
    const signs = marks.filter((mark) => mark.kind === kind);
    const names = new Set(signs.map((sign) => ("name" in sign ? sign.name : undefined)));
    const leads = (mark: BarMark): boolean => mark.kind === "jump" && mark.jump === GOALS[kind];
    const targets = new Set(marks.flatMap((mark) => (mark.kind === "jump" && leads(mark) && mark.target) || []));
    const tells = (name: string | undefined): string | undefined =>
      name && names.size > 1 && names.has(name) && targets.has(name) ? name : undefined;
    for (const bar of bars) {
      if (!bar.marks.length) continue;
      bar.marks = bar.marks.map((mark) => {
        if (mark.kind === kind) return defined({ ...mark, name: tells(mark.name) });
        return mark.kind === "jump" && leads(mark) ? defined({ ...mark, target: tells(mark.target) }) : mark;
      });
      if (kind === "segno" && !signs.length && bar.marks.some(leads)) {
        report({
          code: "ambiguous",
          message: "a dal segno has no sign to go to; it is played from the start",
          bar: bar.number,
        });
      }
    }
  }
}
