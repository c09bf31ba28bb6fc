import type { MidiControls, TrackControls } from "../../instruments/midi-controls.ts";
import { defaultRegistry } from "../../instruments/registry.ts";
import { groupBy, type NonEmpty, zip } from "../../model/collections.ts";
import type { Diagnostic, Report } from "../../model/diagnostic.ts";
import type { Fraction } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Header, Part, Score } from "../../model/score.ts";
import { handsByEar } from "../beat/hands.ts";
import { followBeat } from "../beat/index.ts";
import { findGrid } from "../grid/index.ts";
import { type MidiOptions, type MidiPlayer, playersOf, tracksOf } from "../players/index.ts";
import { withPercussionists } from "../players/percussion.ts";
import { isOfABand } from "../players/programs.ts";
import type { Sequence } from "../read/sequence.ts";
import type { Choices } from "./choices.ts";
import { barLineFor, type Frames, layBars, trimBars } from "./conductor/bars.ts";
import { barsOf, metresOf, scoreKeys } from "./conductor/index.ts";
import { underlay } from "./expression/lyrics.ts";
import { concatenated, lastEnd, QUARTER, SIXTEENTH, toFraction, unitsOf } from "./notes.ts";
import { type Paper, type PlayerMusic, writePart } from "./part.ts";
import { type KeyChange, parseKey } from "./pitch/keys.ts";
import { spell } from "./pitch/spelling.ts";
import { type PlacedLayer, placeNotes, type Ruling } from "./rhythm/index.ts";
import { findSwing } from "./rhythm/swing.ts";
import { type Groundwork, summarise, valuesOf } from "./summary.ts";
import { separateHands } from "./texture/hands.ts";
import { type Layer, layersOf } from "./texture/layers.ts";
import { joinPassages } from "./texture/ringing.ts";
import { separateVoices } from "./texture/voices.ts";
import { warnOfChanges, warnOfPulse } from "./warnings.ts";

interface Transcription {
  readonly score: Score;
  /** Worked out when asked for. */
  readonly choices: () => Choices;
}

/** A band's players and whole sections read chords rather than voices. */
const MOST_VOICES = { chordal: 2, other: 4 };
const SECTIONS = ["strings", "brass", "choir"];

export function transcribe(source: Sequence, options: MidiOptions, report: Report): Transcription {
  const groundwork = prepare(source, options);
  let warnings: Diagnostic[] = [];
  const notated = (limited: ReadonlySet<MidiPlayer>): Transcription => {
    warnings = [];
    return notate(groundwork, limited, (warning) => warnings.push(warning));
  };
  // Limits bind only the players who would else pass them, so that stating what is found anyway changes nothing.
  const limited = new Set<MidiPlayer>();
  let result = notated(limited);
  while (true) {
    const beyond = zip(groundwork.players, result.score.parts).filter(
      ([player, part]) => !limited.has(player) && player.bundles.some(({ controls }) => passes(part, controls)),
    );
    if (beyond.length === 0) break;
    for (const [player] of beyond) limited.add(player);
    result = notated(limited);
  }
  for (const warning of warnings) report(warning);
  return result;
}

function passes(part: Part, { shortest, tuplets, voices }: TrackControls): boolean {
  if (!shortest && !tuplets && !voices) return false;
  const found = valuesOf(part);
  const allowed = (actual: number): boolean => !tuplets || tuplets.some((one) => actual === one || actual === 2 * one);
  return (
    found.shortest > (shortest ?? Infinity) || found.voices > (voices ?? Infinity) || !found.tuplets.every(allowed)
  );
}

/** Finds the grid or the beat, the players, the bars and the swing. */
function prepare(source: Sequence, options: MidiOptions): Groundwork {
  const { midi: controls = {}, registry = defaultRegistry } = options;
  const grid = findGrid(source, controls);
  const { sequence, pulse } = (!grid.tempo && followBeat(grid.sequence, controls)) || { sequence: grid.sequence };
  const players = withPercussionists(playersOf(sequence, options), sequence.ticksPerQuarter, registry);
  const band = players.some(({ instrument }) => isOfABand(instrument));
  const findHands = pulse ? handsByEar : separateHands;
  const layers = players.flatMap((player) => layersOf(player, sequence, findHands, band && players.length > 1));
  // A beat that was followed has the asked metre and pickup already.
  const frames = framesFor(sequence, layers, pulse ? {} : controls);
  checkLimit("staffBars", frames.length * layers.length);
  const swinging = layers.filter((layer) => layer.controls.swing ?? !pulse);
  const asked = layers.some((layer) => layer.controls.swing);
  const swung = findSwing(
    swinging.map(({ notes }) => notes),
    frames,
    asked,
  );
  const ruling: Ruling = {
    frames,
    swung,
    tick: QUARTER / sequence.ticksPerQuarter,
    followed: pulse !== undefined,
    band,
  };
  return { controls, grid, sequence, pulse, players, layers, ruling };
}

function framesFor(sequence: Sequence, layers: readonly Layer[], { metre, pickup }: MidiControls): Frames {
  const notes = concatenated(layers.map((layer) => layer.notes));
  const metres = metresOf(sequence);
  const found = layBars(metres, notes, { metre });
  if (pickup === undefined) return found;
  const first = Math.min(...layers.map((layer) => layer.notes[0]?.at ?? Infinity));
  const barLine = barLineFor(pickup, found, first + SIXTEENTH / 4);
  return barLine === undefined ? found : layBars(metres, notes, { metre, pickup: barLine });
}

function notate(groundwork: Groundwork, limited: ReadonlySet<MidiPlayer>, report: Report): Transcription {
  const { controls, sequence, pulse, players, ruling } = groundwork;
  const layers = placeNotes(groundwork.layers, ruling, ({ player }) => limited.has(player));
  const at = Math.min(...layers.map(({ placed }) => placed[0]?.at ?? Infinity));
  const end = Math.max(...layers.map(({ placed }) => lastEnd(placed)));
  const frames = trimBars(ruling.frames, { at, end }, pulse ? "0" : controls.pickup);
  const notes = concatenated(layers.map(({ player, placed }) => (player.drums ? [] : placed)));
  const { keys, from } = scoreKeys(sequence, players, { notes, frames, asked: controls.key });
  const drafts = [...groupBy(layers, ({ player }) => player)].map(([player, own]) =>
    draftOf(own, { ...ruling, frames }, keys, limited.has(player)),
  );
  spellAll(drafts);
  const paper = paperFor(groundwork, drafts, frames);
  if (pulse) warnOfPulse(pulse, paper, report);
  for (const layer of layers) warnOfChanges(layer, sequence, paper, report);
  const parts = drafts.map((draft) => writePart(draft, paper, report));
  const score = {
    header: headerOf(sequence, players, controls.title),
    bars: paper.bars,
    parts,
    groups: [],
    unordered: true,
  };
  return { score, choices: () => summarise(score, groundwork, { layers, keys, from }) };
}

function draftOf(
  layers: NonEmpty<PlacedLayer>,
  { frames, band }: Ruling,
  keys: NonEmpty<KeyChange>,
  limited: boolean,
): PlayerMusic {
  const [{ player, pedals, controls }] = layers;
  const staves = [...groupBy(layers, ({ staff }) => staff).values()].map((own) =>
    own.flatMap(({ placed, controls: { voices, asPlayed } }) => {
      const chordal = !asPlayed && (band || SECTIONS.includes(player.instrument.base));
      const usual = chordal ? Math.max(MOST_VOICES.chordal, voices ?? 0) : MOST_VOICES.other;
      return separateVoices(placed, frames, (limited && voices) || usual, chordal);
    }),
  );
  const ringing = joinPassages(layers.flatMap((layer) => layer.ringing).sort((a, b) => a.at - b.at));
  return {
    player,
    staves,
    pedals,
    ringing,
    keys: controls.key ? [{ at: frames[0].at, ...parseKey(controls.key) }] : keys,
  };
}

function paperFor(
  { sequence, layers, ruling, pulse }: Groundwork,
  drafts: readonly PlayerMusic[],
  frames: Frames,
): Paper {
  const words = sequence.lyrics.map((word) => ({ ...word, at: unitsOf(sequence, word.tick) }));
  const singers = drafts.map(({ player, staves }) => ({
    tracks: tracksOf(player).map(({ number }) => number),
    notes: staves[0]?.[0] ?? [],
    sings: Boolean(player.clues.lyrics),
  }));
  const velocity = layers.find(({ notes }) => notes.length > 0)?.notes[0]?.velocity;
  const fractions = new Map<number, Fraction>();
  let heads = 0;
  return {
    frames,
    bars: barsOf(sequence, frames, ruling.swung, pulse?.marks),
    lyrics: underlay(words, singers),
    dynamic: layers.some(({ notes }) => notes.some((note) => note.velocity !== velocity)),
    fraction(units) {
      let fraction = fractions.get(units);
      if (!fraction) {
        fraction = toFraction(units);
        fractions.set(units, fraction);
      }
      return fraction;
    },
    count(more) {
      heads += more;
      checkLimit("midiHeads", heads);
    },
  };
}

/** Players who have one key are spelled together, since each is the others' context. */
function spellAll(drafts: readonly PlayerMusic[]): void {
  const pitched = drafts.filter(({ player }) => !player.drums);
  for (const group of groupBy(pitched, ({ keys }) => JSON.stringify(keys)).values()) {
    const lines = group.flatMap(({ staves }) => staves.flat());
    spell(lines, group[0].keys);
  }
}

function headerOf({ title: stated, rights }: Sequence, players: readonly MidiPlayer[], asked?: string): Header {
  const title = asked ?? (players.some(({ name }) => name === stated) ? undefined : stated);
  return { ...(title && { title }), ...(rights && { rights }) };
}
