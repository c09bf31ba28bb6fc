import type { Ensemble } from "./schema.ts";

const several = (count: number, instrument: string) => ({ instrument, count });
const paired = (instrument: string, count = 2) => ({ instrument, count, combine: true });
const strings = [several(2, "violin"), "viola", "cello", "contrabass"];

/** The ensembles that `new` knows by name. */
export const ENSEMBLES: Readonly<Record<string, Ensemble>> = {
  "string-quartet": { players: strings.slice(0, -1) },
  "string-orchestra": { players: strings },
  "wind-quintet": { players: [{ group: "bracket", players: ["flute", "oboe", "clarinet", "horn", "bassoon"] }] },
  "brass-quintet": { players: [several(2, "trumpet"), "horn", "trombone", "tuba"] },
  "choir-with-piano": { players: ["soprano", "alto", "tenor", "bass", "piano"] },
  "classical-orchestra": {
    players: [
      ...["flute", "oboe", "clarinet", "bassoon", "horn", "trumpet"].map((key) => paired(key)),
      "timpani",
      ...strings,
    ],
  },
  "romantic-orchestra": {
    players: [
      ...["piccolo", paired("flute"), paired("oboe"), "english-horn", paired("clarinet"), "bass-clarinet"],
      ...[paired("bassoon"), "contrabassoon"],
      ...[paired("horn", 4), paired("trumpet", 3), paired("trombone"), "bass-trombone", "tuba"],
      ...["timpani", several(2, "percussion"), "harp", ...strings],
    ],
  },
  "concert-band": {
    players: [
      ...["piccolo", paired("flute"), "oboe", "bassoon", several(3, "clarinet"), "bass-clarinet"],
      ...[paired("alto-saxophone"), "tenor-saxophone", "baritone-saxophone"],
      ...[several(3, "trumpet"), paired("horn", 4), paired("trombone"), "bass-trombone", "euphonium", "tuba"],
      ...["contrabass", "timpani", "glockenspiel", several(2, "percussion")],
    ],
  },
  "big-band": {
    players: [
      {
        group: "bracket",
        players: [several(2, "alto-saxophone"), several(2, "tenor-saxophone"), "baritone-saxophone"],
      },
      { group: "bracket", players: [several(4, "trumpet")] },
      { group: "bracket", players: [several(3, "trombone"), "bass-trombone"] },
      ...["guitar", "piano", "contrabass", "drum-set"],
    ],
  },
};
