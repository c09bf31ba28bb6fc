import { runs } from "../../model/collections.ts";
import type { Diagnostic, Report } from "../../model/diagnostic.ts";
import type { Pulse } from "../beat/index.ts";
import { tracksOf } from "../players/index.ts";
import type { Sequence } from "../read/sequence.ts";
import { isWritable } from "./expression/glides.ts";
import { beginTogether, isGrace, lastBy, type PlacedNote, unitsOf } from "./notes.ts";
import type { Paper } from "./part.ts";
import type { PlacedLayer } from "./rhythm/index.ts";

const TAP = { goal: "To give the beats by tapping", option: "beats" };

const WARNINGS = {
  switches: {
    code: "lost-notes",
    message: "a note far below the instrument's range was taken for a key switch, and left out",
    remedy: { goal: "If the instrument is wrong", option: "map" },
  },
  bends: { code: "unsupported", message: "a pitch bend is not written" },
  doubled: { code: "repaired", message: "a key is struck twice at one time, and is written once" },
  crushed: {
    code: "ambiguous",
    message: "notes too quick for the shortest value are written as a chord",
    remedy: { goal: "To part them", option: "shortest" },
  },
  tremolos: {
    code: "ambiguous",
    message: "very quick repetitions are written as a tremolo",
    remedy: { goal: "To write them out", option: "shortest", value: "64" },
  },
  glissandos: {
    code: "ambiguous",
    message: "a quick sweep over the keys is written as a glissando between its first and last",
    remedy: { goal: "To write every key", option: "asPlayed" },
  },
  unswung: {
    code: "ambiguous",
    message: 'notes that were played straight stand under the word "Swing"',
    remedy: { goal: "To write swing as triplets", option: "noSwing" },
  },
  free: {
    code: "free-timing",
    message: "the notes were played freely, with no relation to the file's beat, so their rhythm will be hard to read",
    remedy: TAP,
  },
} as const satisfies Record<string, Diagnostic>;

function barNumber({ frames, bars }: Paper, at: number): string | undefined {
  return bars[Math.max(0, lastBy(frames, at))]?.number;
}

/** Tells of all that a layer's notation leaves out or changes, beyond moving notes to the grid. */
export function warnOfChanges(layer: PlacedLayer, sequence: Sequence, paper: Paper, report: Report): void {
  const { player, placed, doubled, feel, leads, unswung } = layer;
  const warn = (kind: keyof typeof WARNINGS, times: readonly number[], each: "note" | "bar"): void => {
    const bars = times.map((at) => barNumber(paper, at));
    for (const bar of each === "bar" ? new Set(bars) : bars) report({ ...WARNINGS[kind], part: player.label, bar });
  };
  const timesOf = (notes: readonly PlacedNote[]): number[] => notes.map(({ at }) => at);
  const tracks = leads && player.lowestNote ? tracksOf(player) : [];
  const switches = tracks.flatMap(({ notes }) => notes.filter(({ key }) => key < player.lowestNote));
  const isLost = (note: PlacedNote): boolean =>
    note.played.glide !== undefined && (isGrace(note) || !isWritable(note.played.glide, player.instrument));
  warn(
    "switches",
    switches.map(({ tick }) => unitsOf(sequence, tick)),
    "note",
  );
  warn("bends", timesOf(placed.filter(isLost)), "bar");
  warn("doubled", timesOf(doubled), "note");
  warn("crushed", player.drums ? [] : timesOf(crushed(placed)), "note");
  warn("tremolos", timesOf(placed.filter(({ played }) => played.tremolo)), "bar");
  warn("glissandos", timesOf(placed.filter(({ played }) => played.glissando === "start")), "bar");
  warn("unswung", unswung, "bar");
  if (feel === "free") report({ ...WARNINGS.free, part: player.label });
}

/** Tells that the beat was found by ear, and where to proofread it. */
export function warnOfPulse({ from, metre, tempo, doubts }: Pulse, paper: Paper, report: Report): void {
  const message = `played without a click: the beat was found from the ${from} (${metre}, ${tempo})`;
  report({ code: "free-timing", message });
  const doubtful = paper.frames.filter((frame) => doubts.some(({ at, end }) => frame.at < end && at < frame.end));
  for (const { at } of doubtful) {
    const bar = barNumber(paper, at);
    report({ code: "ambiguous", message: "the beat is in doubt here, so proofread the rhythm", remedy: TAP, bar });
  }
}

/** One note of each chord whose notes were not held together. */
function crushed(notes: readonly PlacedNote[]): PlacedNote[] {
  const isApart = (note: PlacedNote, index: number): boolean =>
    notes[index + 1]?.at === note.at && notes[index + 1]?.played.at !== note.played.at;
  if (!notes.some(isApart)) return [];
  const held = notes.filter((note) => !isGrace(note) && note.played.end > note.played.at);
  return runs(held, beginTogether).flatMap((chord) => {
    const released = chord.reduce((first, { played }) => Math.min(first, played.end), Infinity);
    return chord.find(({ played }) => played.at >= released) ?? [];
  });
}
