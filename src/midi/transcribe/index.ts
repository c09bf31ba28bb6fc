import { groupBy } from "../../model/collections.ts";
import type { DiagnosticCode, Report } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Bar, Score } from "../../model/score.ts";
import { type MidiOptions, type MidiPlayer, playersOf, tracksOf } from "../players/index.ts";
import type { Sequence } from "../read/sequence.ts";
import { type Frame, layBars, trimBars } from "./bars.ts";
import type { Choices } from "./choices.ts";
import { barsOf, metresOf, scoreKeys } from "./conductor.ts";
import { type Passage, pressings } from "./directions.ts";
import { parseKey } from "./keys.ts";
import { underlay } from "./lyrics.ts";
import { lastBy, lastEnd, type Placed, QUARTER } from "./notes.ts";
import { type Draft, writePart } from "./part.ts";
import { type Performance, placeNotes } from "./rhythm.ts";
import { spell } from "./spelling.ts";
import { strandsOf, unitsOf } from "./staves.ts";
import { summarise } from "./summary.ts";
import { withoutUnisons } from "./unisons.ts";
import { separateVoices } from "./voices.ts";

/** One strand of a player's music, on the grid. */
interface Placing extends Performance {
  readonly player: MidiPlayer;
  readonly placed: readonly Placed[];
  readonly doubled: readonly Placed[];
  readonly feel: Choices["timing"];
}

const MOST_VOICES = 4;

export function transcribe(
  sequence: Sequence,
  options: MidiOptions,
  report: Report,
): { score: Score; choices: Choices } {
  const controls = options.midi ?? {};
  const players = playersOf(sequence, options);
  const { placings, frames } = placeAll(sequence, players, options);
  const bars = barsOf(
    sequence,
    frames,
    placings.some((placing) => placing.controls.swing),
  );
  const pitched = placings.filter(({ drums }) => !drums);
  const notes = pitched.flatMap(({ placed }) => placed);
  const { keys, from } = scoreKeys(sequence, players, { notes, frames, asked: controls.key });
  const drafts = [...groupBy(placings, ({ player }) => player)].map(([player, own]): Draft => {
    const { key } = own[0]!.controls;
    const staves = [...groupBy(own, ({ staff }) => staff).values()].map((strands) =>
      strands.flatMap((strand) => separateVoices(strand.placed, frames, strand.controls.voices ?? MOST_VOICES)),
    );
    warnOfLosses(own, sequence, { frames, bars }, report);
    return { player, staves, pedals: own[0]!.pedals, keys: key ? [{ at: 0, ...parseKey(key) }] : keys };
  });
  const paper = {
    frames,
    bars,
    pitches: spellAll(drafts),
    lyrics: underlay(
      sequence.lyrics.map((word) => ({ ...word, at: unitsOf(sequence, word.tick) })),
      drafts.map(({ player, staves }) => ({
        tracks: tracksOf(player).map(({ number }) => number),
        notes: staves[0]![0]!,
      })),
    ),
    dynamic: new Set(placings.flatMap(({ placed }) => placed.map(({ played }) => played.velocity))).size > 1,
  };
  const parts = drafts.map((draft) => writePart(draft, paper, report));
  const title = players.some(({ name }) => name === sequence.title) ? undefined : sequence.title;
  const { rights } = sequence;
  const score = {
    header: { ...(title && { title }), ...(rights && { rights }) },
    bars,
    parts,
    groups: [],
    unordered: true,
  };
  const feels = placings.map(({ feel }) => feel);
  return { score, choices: summarise(score, { sequence, players, controls, key: { ...keys[0]!, from }, feels }) };
}

function placeAll(sequence: Sequence, players: readonly MidiPlayer[], { midi = {} }: MidiOptions) {
  const strands = players.flatMap((player) => {
    const pedals = pedalsOf(player, sequence);
    return strandsOf(player, sequence).map((strand) => ({ ...strand, player, pedals, drums: player.drums }));
  });
  const laid = layBars(
    metresOf(sequence),
    strands.flatMap(({ notes }) => notes),
    midi,
  );
  checkLimit("staffBars", laid.length * strands.length);
  const placings = placeNotes(strands, laid, QUARTER / sequence.ticksPerQuarter).map(
    ({ notes, feel }, index): Placing => {
      const { notes: placed, doubled } = withoutUnisons(notes);
      return { ...strands[index]!, placed, doubled, feel };
    },
  );
  const first = Math.min(...placings.map(({ placed }) => placed[0]?.at ?? Infinity));
  const end = Math.max(...placings.map(({ placed }) => lastEnd(placed)));
  return { placings, frames: trimBars(laid, end, midi.pickup === undefined ? first : undefined) };
}

function pedalsOf(player: MidiPlayer, sequence: Sequence): Passage[] {
  const { family, base } = player.instrument;
  const track = tracksOf(player).find(({ sustain }) => sustain.some(({ value }) => value));
  if (!track || (family !== "keyboard" && base !== "vibraphone")) return [];
  const changes = track.sustain.map(({ tick, value }) => ({ at: unitsOf(sequence, tick), down: value }));
  return pressings(changes, unitsOf(sequence, sequence.end));
}

/** Players who have one key are spelled together, since each is the others' context. */
function spellAll(drafts: readonly Draft[]) {
  const pitched = drafts.filter(({ player }) => !player.drums);
  const byKey = [...groupBy(pitched, ({ keys }) => JSON.stringify(keys)).values()];
  return new Map(
    byKey.flatMap((group) => [
      ...spell(
        group.flatMap(({ staves }) => staves.flat()),
        group[0]!.keys,
      ),
    ]),
  );
}

function warnOfLosses(
  placings: readonly Placing[],
  sequence: Sequence,
  { frames, bars }: { frames: readonly Frame[]; bars: readonly Bar[] },
  report: Report,
): void {
  const { player } = placings[0]!;
  const warn = (code: DiagnosticCode, times: readonly number[], message: string): void => {
    for (const at of times)
      report({ code, message, part: player.label, bar: bars[Math.max(0, lastBy(frames, at))]!.number });
  };
  const tracks = tracksOf(player);
  const switches = tracks.flatMap(({ notes }) => notes.filter(({ key }) => key < player.lowestNote));
  warn(
    "lost-notes",
    switches.map(({ tick }) => unitsOf(sequence, tick)),
    "a note far below the instrument's range was taken for a key switch, and left out. If the instrument is wrong, use --map",
  );
  warn(
    "repaired",
    placings.flatMap(({ doubled }) => doubled.map(({ at }) => at)),
    "a key is struck twice at one time, and is written once",
  );
  const bent = new Set(
    tracks.flatMap(({ bends }) =>
      bends.map((tick) => frames[Math.max(0, lastBy(frames, unitsOf(sequence, tick)))]!.at),
    ),
  );
  warn("unsupported", [...bent], "a pitch bend is not written");
  if (placings.some(({ feel }) => feel === "free")) {
    const message =
      "the notes were played freely, with no relation to the file's beat, so their rhythm will be hard to read. Record to a click, or fit the tempo map to the playing in your sequencer";
    report({ code: "free-timing", message, part: player.label });
  }
}
