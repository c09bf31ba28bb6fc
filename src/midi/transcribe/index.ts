import { groupBy } from "../../model/collections.ts";
import type { Report } from "../../model/diagnostic.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Pitch } from "../../model/pitch.ts";
import type { Header, Score } from "../../model/score.ts";
import { type MidiOptions, type MidiPlayer, playersOf, tracksOf } from "../players/index.ts";
import type { Sequence } from "../read/sequence.ts";
import type { Choices } from "./choices.ts";
import { type Frame, layBars, trimBars } from "./conductor/bars.ts";
import { barsOf, metresOf, scoreKeys } from "./conductor/index.ts";
import { underlay } from "./expression/lyrics.ts";
import { lastEnd, type PlacedNote, QUARTER } from "./notes.ts";
import { type Paper, type PlayerMusic, writePart } from "./part.ts";
import { type KeyChange, parseKey } from "./pitch/keys.ts";
import { spell } from "./pitch/spelling.ts";
import { type PlacedLayer, placeNotes } from "./rhythm/index.ts";
import { summarise } from "./summary.ts";
import { layersOf, unitsOf } from "./texture/layers.ts";
import { separateVoices } from "./texture/voices.ts";
import { warnOfChanges } from "./warnings.ts";

export interface Transcription {
  readonly score: Score;
  readonly choices: Choices;
}

const MOST_VOICES = 4;

export function transcribe(sequence: Sequence, options: MidiOptions, report: Report): Transcription {
  const { midi: controls = {} } = options;
  const players = playersOf(sequence, options);
  const played = players.flatMap((player) => layersOf(player, sequence));
  const struck = played.flatMap(({ notes }) => notes);
  const laid = layBars(metresOf(sequence), struck, controls);
  checkLimit("staffBars", laid.length * played.length);
  const layers = placeNotes(played, laid, QUARTER / sequence.ticksPerQuarter);
  const first = Math.min(...layers.map(({ placed }) => placed[0]?.at ?? Infinity));
  const end = Math.max(...layers.map(({ placed }) => lastEnd(placed)));
  const frames = trimBars(laid, end, controls.pickup === undefined ? first : undefined);
  const notes = layers.flatMap(({ player, placed }) => (player.drums ? [] : placed));
  const { keys, from } = scoreKeys(sequence, players, { notes, frames, asked: controls.key });
  const drafts = [...groupBy(layers, ({ player }) => player).values()].map((own) => draftOf(own, frames, keys));
  const paper = paperFor(sequence, layers, drafts, frames);
  for (const layer of layers) warnOfChanges(layer, sequence, paper, report);
  const parts = drafts.map((draft) => writePart(draft, paper, report));
  const score = { header: headerOf(sequence, players), bars: paper.bars, parts, groups: [], unordered: true };
  const feels = layers.map(({ feel }) => feel);
  return { score, choices: summarise(score, { sequence, players, controls, key: { ...keys[0]!, from }, feels }) };
}

function draftOf(layers: readonly PlacedLayer[], frames: readonly Frame[], keys: readonly KeyChange[]): PlayerMusic {
  const { player, pedals, controls } = layers[0]!;
  const staves = [...groupBy(layers, ({ staff }) => staff).values()].map((own) =>
    own.flatMap((layer) => separateVoices(layer.placed, frames, layer.controls.voices ?? MOST_VOICES)),
  );
  return { player, staves, pedals, keys: controls.key ? [{ at: 0, ...parseKey(controls.key) }] : keys };
}

function paperFor(
  sequence: Sequence,
  layers: readonly PlacedLayer[],
  drafts: readonly PlayerMusic[],
  frames: readonly Frame[],
): Paper {
  const words = sequence.lyrics.map((word) => ({ ...word, at: unitsOf(sequence, word.tick) }));
  const singers = drafts.map(({ player, staves }) => ({
    tracks: tracksOf(player).map(({ number }) => number),
    notes: staves[0]![0]!,
  }));
  const swing = layers.some(({ controls }) => controls.swing);
  const velocities = new Set(layers.flatMap(({ notes }) => notes.map(({ velocity }) => velocity)));
  let heads = 0;
  return {
    frames,
    bars: barsOf(sequence, frames, swing),
    pitches: spellAll(drafts),
    lyrics: underlay(words, singers),
    dynamic: velocities.size > 1,
    count(more) {
      heads += more;
      checkLimit("midiHeads", heads);
    },
  };
}

/** Players who have one key are spelled together, since each is the others' context. */
function spellAll(drafts: readonly PlayerMusic[]): Map<PlacedNote, Pitch> {
  const pitched = drafts.filter(({ player }) => !player.drums);
  const pitches = [...groupBy(pitched, ({ keys }) => JSON.stringify(keys)).values()].map((group) => {
    const lines = group.flatMap(({ staves }) => staves.flat());
    return spell(lines, group[0]!.keys);
  });
  return pitches.length === 1 ? pitches[0]! : new Map(pitches.flatMap((some) => [...some]));
}

function headerOf({ title, rights }: Sequence, players: readonly MidiPlayer[]): Header {
  const isTitle = title && players.every(({ name }) => name !== title);
  return { ...(isTitle && { title }), ...(rights && { rights }) };
}
