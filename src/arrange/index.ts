import { refersTo } from "../instruments/map.ts";
import { defaultRegistry, type Registry } from "../instruments/registry.ts";
import { oneLine } from "../instruments/words.ts";
import { unbeamed } from "../model/beams.ts";
import { zip } from "../model/collections.ts";
import type { Report } from "../model/diagnostic.ts";
import { playerOf } from "../model/outset.ts";
import type { Score } from "../model/score.ts";
import { type Seating, type SeatingOptions, seatMovement } from "./cast/chairs.ts";
import { named } from "./cast/names.ts";
import { castPlayers } from "./cast/players.ts";
import { familyGroups } from "./ensemble/groups.ts";
import { combine } from "./staves/combine.ts";
import { withCues } from "./staves/cues.ts";
import { withRehearsalMarks } from "./staves/rehearsal.ts";

export interface ArrangeOptions extends SeatingOptions {
  /** Pair wind and brass players on shared staves in the score. */
  readonly combine?: boolean;
  /** Put a cue before each entry that follows a long rest. */
  readonly cues?: boolean;
  /** Add rehearsal marks to a movement that has none. */
  readonly marks?: boolean;
  /** "auto" leaves the beams to the engraver. */
  readonly beams?: "source" | "auto";
}

/** Casts the movements of one work: every part gets a player, and every holding its exact key. */
export function arrange(movements: readonly Score[], options: ArrangeOptions, report: Report): Score[] {
  return arrangeWork(movements, options, report).map(({ score }) => score);
}

/** As `arrange`, with the chair that each part came from. A project's movements are cast already, and have none. */
export function arrangeWork(movements: readonly Score[], options: ArrangeOptions, report: Report): Seating[] {
  const { registry = defaultRegistry } = options;
  if (movements.every(({ parts }) => parts.every((part) => part.player))) {
    return movements.map((score) => ({ score: finished(score, false, options, registry), chairs: [] }));
  }
  warnOfIdleEntries(movements, options, report);
  const seatings = movements.map((score) => seatMovement(score, { ...options, registry }, report));
  const players = castPlayers(
    seatings.map(({ chairs }) => chairs),
    registry,
  );
  return zip(seatings, players).map(
    ([
      {
        score: { unordered = false, ...score },
        chairs,
      },
      cast,
    ]) => {
      const parts = zip(chairs, cast).map(([chair, player]) => ({
        ...named(chair, player, registry, unordered ? chairs : undefined),
        player,
      }));
      return { score: finished({ ...score, parts }, score.groups.length === 0, options, registry), chairs };
    },
  );
}

function finished(cast: Score, ungrouped: boolean, options: ArrangeOptions, registry: Registry): Score {
  const instruments = cast.parts.map((part) => registry.get(playerOf(part).key));
  const combined = options.combine ? combine(cast, instruments) : cast;
  const grouped = ungrouped ? { ...combined, groups: familyGroups(combined.parts, instruments) } : combined;
  const beamed = options.beams === "auto" ? withoutBeams(grouped) : grouped;
  const marked = options.marks ? withRehearsalMarks(beamed) : beamed;
  return options.cues ? withCues(marked) : marked;
}

function withoutBeams(score: Score): Score {
  const parts = score.parts.map((part) => {
    return { ...part, voices: part.voices.map((voice) => ({ ...voice, events: voice.events.map(unbeamed) })) };
  });
  return { ...score, parts };
}

/** A misspelled name in a map would else change nothing, in silence. */
function warnOfIdleEntries(movements: readonly Score[], { map }: ArrangeOptions, report: Report): void {
  for (const entry of map?.keys() ?? []) {
    const used = movements.some(({ parts, unordered }) => {
      return parts.some(({ name }, index) => refersTo(entry, name, index)) || (unordered && /^track \d+$/i.test(entry));
    });
    const names = [
      ...new Set(
        movements.flatMap(({ parts }) => parts.map(({ name }, index) => `"${oneLine(name) || `#${index + 1}`}"`)),
      ),
    ];
    const message = `no part is named "${entry}", so its mapping is unused. The parts are ${names.join(", ")}`;
    if (!used) report({ code: "unknown-instrument", message });
  }
}
