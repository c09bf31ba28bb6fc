import type { Clef } from "../../model/clef.ts";
import type { Event } from "../../model/event.ts";
import { frac, ONE, ZERO } from "../../model/fraction.ts";
import type { Key } from "../../model/key.ts";
import { atOutset } from "../../model/outset.ts";
import { MIDDLE_C } from "../../model/pitch.ts";
import type { Change, Holding, Part, Score, Staff } from "../../model/score.ts";

/** A movement without its music: all that `score.ly` needs of it, as plain data. */
export interface Lineup extends Pick<Score, "header" | "groups" | "concert"> {
  readonly parts: readonly PartLineup[];
}

interface PartLineup extends Pick<Part, "name" | "abbreviation" | "player" | "sharesStaff" | "sharedNames"> {
  readonly instruments: readonly Pick<Holding, "key" | "transposition">[];
  readonly staves: readonly (Pick<Staff, "tuning" | "capo" | "role"> & { readonly clef: Clef; readonly key: Key })[];
  readonly plays: readonly ("pitches" | "drums")[];
}

export function lineupOf({ header, groups, concert, parts }: Score): Lineup {
  return { header, groups, concert, parts: parts.map(partLineup) };
}

function partLineup({ name, abbreviation, player, sharesStaff, sharedNames, ...part }: Part): PartLineup {
  const has = (drum: boolean): boolean =>
    part.voices.some(({ events }) => events.some(({ notes }) => notes.some((note) => Boolean(note.drum) === drum)));
  return {
    ...{ name, abbreviation, player, sharesStaff, sharedNames },
    instruments: part.instruments.map(({ value: { key, transposition } }) => ({ key, transposition })),
    staves: part.staves.map(({ clefs, keys, tuning, capo, role }) => {
      return { clef: atOutset(clefs), key: atOutset(keys), tuning, capo, role };
    }),
    plays: (["pitches", "drums"] as const).filter((kind) => has(kind === "drums")),
  };
}

/** A bar that takes a movement's place while another is generated. */
export function standIn({ parts, ...movement }: Lineup): Score {
  const bar = { at: ZERO, length: ONE, metre: { terms: [{ beats: [4], unit: 4 }] }, number: "1", marks: [] };
  return { ...movement, bars: [bar], parts: parts.map(partStandIn) };
}

function partStandIn({ instruments, staves, plays, ...names }: PartLineup): Part {
  const spread = <T>(values: readonly T[]): Change<T>[] =>
    values.map((value, index) => ({ at: frac(index, values.length), value }));
  const events = plays.map((kind, index): Event => {
    const note = { pitch: MIDDLE_C, ...(kind === "drums" && { drum: {} }) };
    return { at: frac(index, 2), length: frac(1, 2), value: { log: 1, dots: 0 }, notes: [note], marks: [] };
  });
  return {
    ...names,
    instruments: spread(instruments),
    staves: staves.map(({ clef, key, ...staff }) => ({ ...staff, clefs: spread([clef]), keys: spread([key]) })),
    voices: [{ staff: 0, events }],
    directions: [],
    harmonies: [],
    figures: [],
  };
}
