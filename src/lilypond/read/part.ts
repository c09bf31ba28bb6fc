import type { Report } from "../../model/diagnostic.ts";
import { sameInterval } from "../../model/pitch.ts";
import type { Bar, Evidence, Holding, Part, Player } from "../../model/score.ts";
import { barAt } from "../../model/time.ts";
import type { Account } from "./account.ts";
import type { TimeStep } from "./context.ts";
import { musicOf } from "./music.ts";
import { entriesOf } from "./notation.ts";
import { holdingAt, INSTRUMENT_SETTINGS, type PartReading } from "./reading.ts";
import { nameOf, type PartContexts } from "./seating.ts";
import { history, staffOf } from "./staff.ts";
import { figuresOf } from "./text/figures.ts";
import { harmoniesOf } from "./text/harmonies.ts";

/** A project's player, as ly/export/project.scm reports them. */
interface Described {
  readonly key: string;
  readonly number: Player["number"] | false;
  readonly paired: boolean;
}

export function partOf(
  seat: PartContexts,
  bars: readonly Bar[],
  { steps, project }: Account,
  evidence: Evidence,
  report: Report,
): Part {
  const named = [seat.holder, ...seat.staves];
  const name = named.map((context) => nameOf(context, "instrumentName")).find(Boolean) ?? "";
  const abbreviation = named.map((context) => nameOf(context, "shortInstrumentName")).find(Boolean);
  const warn: PartReading["warn"] = (code, at, message) =>
    report({ code, message, part: name || undefined, bar: barAt(bars, at).number });
  const reading = { seat, bars, steps, project, warn };
  const top = seat.staves[0];
  const doublings = entriesOf<[string]>(seat.heard, "doubled");
  const holding = (step: TimeStep): Holding => {
    const [doubled] = doublings.findLast(({ item }) => item.step.at.le(step.at))?.args ?? [];
    return { ...holdingAt(top, step), ...((doubled === "below" || doubled === "above") && { doubled }) };
  };
  const instruments = history(
    reading,
    top,
    [...top.changes(...INSTRUMENT_SETTINGS), ...doublings.map(({ item }) => item.step)],
    holding,
    (a, b) => a.key === b.key && sameInterval(a.transposition, b.transposition) && a.doubled === b.doubled,
  );
  const staves = seat.staves.map((_, index) => staffOf(reading, index));
  return {
    name,
    ...(abbreviation && { abbreviation }),
    ...identity(seat),
    evidence,
    instruments,
    staves,
    ...musicOf(reading, staves),
    harmonies: harmoniesOf(reading),
    figures: figuresOf(reading),
  };
}

/** A project says who plays; any other file only gives evidence. */
function identity({ holder }: PartContexts): Pick<Part, "player" | "sharesStaff"> {
  const player = holder.first("player") as Described | undefined;
  if (!player) return {};
  const { key, number, paired } = player;
  return { player: number === false ? { key } : { key, number }, ...(paired && { sharesStaff: true }) };
}
