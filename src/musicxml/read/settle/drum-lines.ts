import { best, groupBy } from "../../../model/collections.ts";
import { diatonic, pitchAt } from "../../../model/pitch.ts";
import type { Staff } from "../../../model/score.ts";
import { linesAt } from "../../../model/time.ts";
import type { VoiceRun } from "../draft.ts";

/** The lowest and the middle line of five, in steps above middle C. */
const BOTTOM = 2;
const MIDDLE = 6;

/** MusicXML places unpitched notes from the bottom line of their staff, and the model from its middle. */
export function centreDrums(runs: readonly VoiceRun[], staves: readonly Staff[]): void {
  staves.forEach((staff, index) => {
    if (!staff.lines) return;
    const drafts = runs.flatMap((run) => run.drafts.filter((draft) => draft.staff === index));
    for (const [lines, some] of groupBy(drafts, ({ at }) => linesAt(staff, at))) {
      const heads = some.flatMap((draft) => draft.heads.filter((head) => head.drum));
      if (!heads.length || !lines) continue;
      const centre = lines === 1 ? singleLine(heads.map(({ pitch }) => diatonic(pitch))) : BOTTOM + lines - 1;
      for (const head of heads) head.pitch = pitchAt(diatonic(head.pitch) + MIDDLE - centre);
    }
  });
}

/** Programs disagree on which pitch a single line stands for, so it is found among the notes. */
function singleLine(steps: readonly number[]): number {
  const groups = groupBy(steps, (step) => step);
  const used = [...groups.keys()];
  const among = (line: number): boolean => Math.min(...used) <= line + 1 && Math.max(...used) >= line - 1;
  const usual = best(groups.values(), (group) => group.length)?.[0] ?? BOTTOM;
  return used.length > 1 ? ([BOTTOM, MIDDLE].find(among) ?? usual) : usual;
}
