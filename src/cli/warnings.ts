import { groupBy } from "../model/collections.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { advised } from "./advice.ts";
import { counted, oneLine } from "./text.ts";

const PLACES_SHOWN = 4;

/** One line for each cause in each file, naming the first places and counting the rest. */
export function warningLines(diagnostics: readonly Diagnostic[]): string[] {
  const groups = groupBy(diagnostics, (diagnostic) => JSON.stringify([diagnostic.file, advised(diagnostic)]));
  return [...groups.values()].map((repeats) => {
    const [first] = repeats;
    const count = repeats.length > 1 ? ` (${counted(repeats.length, "time")})` : "";
    return oneLine([first.file, places(repeats), advised(first) + count].filter(Boolean).join(": "));
  });
}

/** "Oboe 1, bars 3, 7; Viola, bar 12; …" */
function places(repeats: readonly Diagnostic[]): string {
  const distinct = [...groupBy(repeats, ({ part, bar }) => JSON.stringify([part, bar])).values()];
  const shown = distinct.slice(0, PLACES_SHOWN).map((same) => same[0]);
  const byPart = [...groupBy(shown, ({ part }) => part)].map(([part, list]) => {
    const bars = list.flatMap(({ bar }) => bar ?? []);
    return [part, bars.length && `${bars.length > 1 ? "bars" : "bar"} ${bars.join(", ")}`].filter(Boolean).join(", ");
  });
  return byPart.filter(Boolean).join("; ") + (distinct.length > PLACES_SHOWN ? " and elsewhere" : "");
}
