import { runs } from "../../model/collections.ts";
import type { DiagnosticCode, Report } from "../../model/diagnostic.ts";
import { tracksOf } from "../players/index.ts";
import type { Sequence } from "../read/sequence.ts";
import { isGrace, lastBy, type PlacedNote } from "./notes.ts";
import type { Paper } from "./part.ts";
import type { PlacedLayer } from "./rhythm/index.ts";
import { unitsOf } from "./texture/layers.ts";

const WARNINGS = {
  switches: [
    "lost-notes",
    "a note far below the instrument's range was taken for a key switch, and left out. If the instrument is wrong, use --map",
  ],
  bends: ["unsupported", "a pitch bend is not written"],
  doubled: ["repaired", "a key is struck twice at one time, and is written once"],
  crushed: ["ambiguous", "notes too quick for the shortest value are written as a chord. To part them, use --shortest"],
  tremolos: ["ambiguous", "very quick repetitions are written as a tremolo. To write them out, use --shortest 64"],
} as const satisfies Record<string, readonly [DiagnosticCode, string]>;

const FREE =
  "the notes were played freely, with no relation to the file's beat, so their rhythm will be hard to read. " +
  "Record to a click, or fit the tempo map to the playing in your sequencer";

/** Tells of all that a layer's notation leaves out or changes, beyond moving notes to the grid. */
export function warnOfChanges(layer: PlacedLayer, sequence: Sequence, { frames, bars }: Paper, report: Report): void {
  const { player, placed, doubled, feel, leads } = layer;
  const barOf = (at: number): string => bars[Math.max(0, lastBy(frames, at))]!.number;
  const barOfTick = (tick: number): string => barOf(unitsOf(sequence, tick));
  const warn = (kind: keyof typeof WARNINGS, places: Iterable<string>): void => {
    const [code, message] = WARNINGS[kind];
    for (const bar of places) report({ code, message, part: player.label, bar });
  };
  const barsOf = (notes: readonly PlacedNote[]): string[] => notes.map(({ at }) => barOf(at));
  const tracks = leads ? tracksOf(player) : [];
  const switches = tracks.flatMap(({ notes }) => notes.filter(({ key }) => key < player.lowestNote));
  warn(
    "switches",
    switches.map(({ tick }) => barOfTick(tick)),
  );
  warn("bends", new Set(tracks.flatMap(({ bends }) => bends.map(barOfTick))));
  warn("doubled", barsOf(doubled));
  warn("crushed", player.drums ? [] : barsOf(crushed(placed)));
  warn("tremolos", new Set(barsOf(placed.filter(({ played }) => played.tremolo))));
  if (feel === "free") report({ code: "free-timing", message: FREE, part: player.label });
}

/** One note of each chord whose notes were not held together. */
function crushed(notes: readonly PlacedNote[]): PlacedNote[] {
  const held = notes.filter((note) => !isGrace(note) && note.played.end > note.played.at);
  return runs(held, (a, b) => a.at === b.at).flatMap((chord) => {
    const released = Math.min(...chord.map(({ played }) => played.end));
    return chord.find(({ played }) => played.at >= released) ?? [];
  });
}
