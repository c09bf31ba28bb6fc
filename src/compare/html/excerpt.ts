import { excerpt } from "../../arrange/staves/excerpt.ts";
import type { Direction } from "../../model/marks.ts";
import type { Part, Score } from "../../model/score.ts";

/** What a picture shows beyond one nameless bar. */
export interface Framing {
  /** How many bars, from the first. */
  readonly bars?: number;
  /** What stands before each part's staff. */
  readonly names?: readonly string[];
}

/** Cuts bars out of a score, to be pictured. */
export class Excerpts {
  constructor(private readonly score: Score) {}

  /** Those parts in that bar, with `changed` notes and directions in `colour` and all others black. */
  cut(
    chosen: readonly number[],
    index: number,
    changed: ReadonlySet<unknown>,
    colour: string,
    { bars = 1, names = [] }: Framing = {},
  ): Score {
    const parts = chosen.flatMap((part) => this.score.parts[part] ?? []);
    const cut = excerpt({ header: {}, bars: this.score.bars, groups: [], parts }, index, index + bars - 1, {
      event: (event) => ({
        ...event,
        notes: event.notes.map((note) => ({ ...note, colour: changed.has(note) ? colour : undefined })),
      }),
      direction: (direction) => (changed.has(direction) ? { ...direction, ...{ colour } } : direction),
    });
    return {
      ...cut,
      bars: cut.bars.map((bar, place) => ({ ...bar, number: `${place + 1}` })),
      parts: cut.parts.map((part, place) => bare(part, names[place] ?? "")),
    };
  }
}

/** The colour that `cut` gave a direction. */
export function colourOf(direction: Direction): string | undefined {
  return "colour" in direction && typeof direction.colour === "string" ? direction.colour : undefined;
}

/** The player's own music on a staff of its own, without cues or the names of instruments. */
function bare({ instruments, staves, voices, directions, harmonies, figures }: Part, name: string): Part {
  return {
    name,
    instruments: instruments.map(({ at, value }) => ({ at, value: { transposition: value.transposition } })),
    staves,
    voices: voices.filter(({ cue }) => !cue),
    directions: directions.map((direction) => ({ ...direction, voice: undefined, grace: undefined })),
    harmonies,
    figures,
  };
}
