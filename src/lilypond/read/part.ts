import type { NonEmpty } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { sameInterval } from "../../model/pitch.ts";
import type { Bar, Evidence, Part, Player } from "../../model/score.ts";
import { barAt } from "../../model/time.ts";
import type { TimeStep } from "./context.ts";
import { figuresOf } from "./figures.ts";
import { harmoniesOf } from "./harmonies.ts";
import { musicOf } from "./music.ts";
import { holdingAt, INSTRUMENT_SETTINGS, type PartReading } from "./reading.ts";
import { nameOf, type PartContexts } from "./seating.ts";
import { history, staffOf } from "./staff.ts";

/** A project's player, as ly/export/project.scm reports them. */
interface Described {
  readonly key: string;
  readonly number: Player["number"] | false;
  readonly paired: boolean;
}

export function partOf(seat: PartContexts, bars: readonly Bar[], steps: NonEmpty<TimeStep>, report: Report): Part {
  const named = [seat.holder, ...seat.staves];
  const name = named.map((context) => nameOf(context, "instrumentName")).find(Boolean) ?? "";
  const abbreviation = named.map((context) => nameOf(context, "shortInstrumentName")).find(Boolean);
  const warn: PartReading["warn"] = (code, at, message) =>
    report({ code, message, part: name || undefined, bar: barAt(bars, at).number });
  const reading = { seat, bars, steps, warn };
  const top = seat.staves[0];
  const instruments = history(
    reading,
    top,
    top.changes(...INSTRUMENT_SETTINGS),
    (step) => holdingAt(top, step),
    (a, b) => a.key === b.key && sameInterval(a.transposition, b.transposition),
  );
  return {
    name,
    ...(abbreviation && { abbreviation }),
    ...identity(seat),
    instruments,
    staves: seat.staves.map((_, index) => staffOf(reading, index)),
    ...musicOf(reading),
    harmonies: harmoniesOf(reading),
    figures: figuresOf(reading),
  };
}

/** A project says who plays; any other file only gives evidence. */
function identity({ holder, staves }: PartContexts): Pick<Part, "player" | "sharesStaff" | "evidence"> {
  const player = holder.first("player") as Described | undefined;
  const [program, transposition] = ["midiInstrument", "instrumentTransposition"].map(
    (name) => staves[0].first(name) ?? holder.first(name),
  );
  const evidence: Evidence = {
    ...(typeof program === "number" && { program }),
    ...(transposition !== undefined && { transpositionStated: true }),
  };
  if (!player) return { evidence };
  const { key, number, paired } = player;
  return { player: number === false ? { key } : { key, number }, evidence, ...(paired && { sharesStaff: true }) };
}
