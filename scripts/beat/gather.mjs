// Gathers freely licensed scores into one file of passages, from which performances are simulated.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import yargs from "yargs";
import { sources } from "../sources.mjs";
import { kernMovement } from "./kern.mjs";
import { freePieces, movementsOf, performAll } from "./mutopia.mjs";

const args = yargs(process.argv.slice(2))
  .usage("$0 --mutopia DIR --chopin DIR --polish DIR --lieder DIR --quartets DIR -o scores.json")
  .options({
    mutopia: { type: "string", describe: "the folder ftp of MutopiaProject/MutopiaProject; it is written to" },
    chopin: { type: "string", describe: "the folder kern of pl-wnifc/humdrum-chopin-first-editions" },
    polish: { type: "string", describe: "a copy of pl-wnifc/humdrum-polish-scores" },
    lieder: { type: "string", describe: "a copy of OpenScore/Lieder" },
    quartets: { type: "string", describe: "a copy of OpenScore/StringQuartets" },
    output: { type: "string", alias: "o", demandOption: true },
  })
  .strict()
  .parseSync();
const { readSequence, readMusicXml, tempoMap, midiKey } = await sources(
  "midi/read/sequence",
  "musicxml/read/index",
  "arrange/play/tempo",
  "model/pitch",
);

/** Hymns and arrangements of orchestral music; then the works of which real performances serve for measuring. */
const UNWANTED =
  /Traditional|Verdi|Sousa|Concerto|BWV846|BWV858|10-02|^010.*-00[23]\.krn|^038|MomentsNo3|KV(309|331|457)/;
const FEWEST_BARS = 8;
const FEWEST_NOTES = 80;
const MOST_ENSEMBLE_NOTES = 1200;
/** What LilyPond and the tempo map give where a score states no tempo. */
const UNSTATED_TEMPO = { mutopia: 60, openScore: 120 };
const ignore = () => {};

// A movement has `notes`, `bars` and `tempos`, with times in quarters. A note's `hand` is 0 for the right, 1 for the
// left, and missing where the music is not for two hands.

function mutopiaMovement(path) {
  const { tracks, tempos, ticksPerQuarter } = readSequence(readFileSync(path), ignore);
  const staves = [...new Set(tracks.map(({ number }) => number))];
  const notes = tracks.flatMap(({ notes, number }) =>
    notes.map(({ tick, end, key }) => ({
      at: tick / ticksPerQuarter,
      length: (end - tick) / ticksPerQuarter,
      key,
      hand: staves.length === 2 ? staves.indexOf(number) : undefined,
    })),
  );
  const lines = readFileSync(path.replace(/midi$/, "bars"), "utf8").trim().split("\n");
  const bars = lines
    .map((line) => line.split(" ").map(Number))
    .map(([at, count, unit]) => ({ at: 4 * at, count, unit }));
  const stated = tempos.filter(({ value }) => Math.abs(value - UNSTATED_TEMPO.mutopia) > 0.01);
  return { notes, bars, tempos: stated.map(({ tick, value }) => ({ at: tick / ticksPerQuarter, value })) };
}

function openScoreMovement(path) {
  const score = readMusicXml(readFileSync(path), ignore);
  const quarters = (time) => 4 * time.toNumber();
  const notes = score.parts.flatMap(({ voices, staves }) =>
    voices.flatMap(({ events, staff }) => voiceNotes(events, staves.length === 2 ? staff : undefined, quarters)),
  );
  // The second half of a bar that a repeat sign splits begins no bar; nor does a pickup.
  const bars = score.bars.flatMap(({ at, length, metre }, index) => {
    const [{ beats, unit }] = metre.terms;
    const missing = beats[0] / unit - length.toNumber();
    const leadsIn = missing > 0 && (index === 0 || Math.abs(score.bars[index - 1].length.toNumber() - missing) < 1e-6);
    return leadsIn ? [] : [{ at: quarters(at), count: beats[0], unit }];
  });
  const stated = tempoMap(score.bars).filter(({ value }) => value !== UNSTATED_TEMPO.openScore);
  return { notes, bars, tempos: stated.map(({ at, value }) => ({ at: quarters(at), value })) };
}

function voiceNotes(events, hand, quarters) {
  const tied = new Map();
  return events.flatMap(({ at, length, notes, marks, grace }) =>
    (grace ? [] : notes).flatMap(({ pitch, tie }) => {
      const key = Math.round(midiKey(pitch));
      const held = tied.get(key);
      const note = held ?? { at: quarters(at), length: 0, key, hand };
      // As in LilyPond's MIDI, a staccato halves the note.
      note.length += quarters(length) / (marks.some(({ name }) => name?.startsWith("staccat")) ? 2 : 1);
      tied.set(key, tie === "next" ? note : undefined);
      return held ? [] : [note];
    }),
  );
}

/** The stretches of whole bars in one metre, each with its upbeat. Their times count from the first bar line. */
function passagesOf({ notes, bars, tempos }) {
  const stretches = [];
  for (const bar of bars) {
    const last = stretches.at(-1);
    const end = bar.at + (4 * bar.count) / bar.unit;
    if (last?.count === bar.count && last.unit === bar.unit && Math.abs(last.end - bar.at) < 1e-3) last.end = end;
    else stretches.push({ ...bar, end });
  }
  return stretches.flatMap(({ at, end, count, unit }, index) => {
    const bar = (4 * count) / unit;
    const until = Math.min(end, stretches[index + 1]?.at ?? Infinity);
    const own = notes.filter((note) => note.at >= (index ? at - 1e-3 : at - bar) && note.at < until - 1e-3);
    if (until - at < FEWEST_BARS * bar || own.length < FEWEST_NOTES) return [];
    if (isOutOfStep(own, at, bar)) return [];
    const tempo = tempos.findLast((change) => change.at <= at + 2 * bar)?.value;
    const rows = own.map((note) => [note.at - at, note.length, note.key, note.hand ?? -1].map((x) => +x.toFixed(4)));
    return [{ count, unit, tempo, notes: rows.sort((a, b) => a[0] - b[0] || a[2] - b[2]) }];
  });
}

/** Where the long notes so clearly avoid the bar lines, the source has miscounted. */
function isOutOfStep(notes, start, bar) {
  const weights = new Map();
  for (const { at, length } of notes) {
    const place = Math.round(12 * (at - start + bar)) % (12 * bar);
    weights.set(place, (weights.get(place) ?? 0) + length);
  }
  return Math.max(...weights.values()) > 1.6 * (weights.get(0) ?? 0);
}

function passagesIn(source, root, path, read) {
  try {
    return passagesOf(read(path)).map((passage) => ({ source, name: relative(root, path), ...passage }));
  } catch (error) {
    console.error(`${path}: ${error.message}`);
    return [];
  }
}

function fromMutopia(root) {
  const pieces = freePieces(root, UNWANTED);
  performAll(pieces);
  return pieces.flatMap(({ licence, typesetter, keyboard, ...piece }) =>
    movementsOf(piece)
      .flatMap((path) => passagesIn("mutopia", root, path, mutopiaMovement))
      .map((passage) => ({ ...passage, licence, typesetter, ensemble: !keyboard })),
  );
}

function fromOpenScore(source, root) {
  const names = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".mxl"));
  return names.sort().flatMap((name) => passagesIn(source, root, join(root, name), openScoreMovement));
}

/** One edition of each piece: the first that has a metronome mark, or else the last. */
function fromChopin(root) {
  const editions = new Map();
  for (const name of readdirSync(root).sort()) {
    const text = readFileSync(join(root, name), "utf8");
    const piece = `op${name.slice(0, 3)}-${/-(\d{3})\.krn$/.exec(name)?.[1] ?? "001"}`;
    const movement = UNWANTED.test(name) ? undefined : kernMovement(text);
    if (movement?.notes.length && !editions.get(piece)?.movement.tempos.length) editions.set(piece, { name, movement });
  }
  return [...editions].flatMap(([piece, { name, movement }]) =>
    passagesOf(movement).map((passage) => ({ source: "chopin", name: `${piece}/${name}`, ...passage })),
  );
}

/** The music whose composer is known, since the rest is nearly all short dances; and none in mensural notation's values. */
function fromPolishScores(root) {
  const names = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".krn") && !/anonim/.test(name));
  return names.sort().flatMap((name) => {
    const text = readFileSync(join(root, name), "utf8");
    const passages = passagesIn("polish", root, join(root, name), () => kernMovement(text));
    return passages
      .filter(({ unit }) => unit > 1)
      .map(({ notes, ...passage }) => {
        const ensemble = !text.includes("*Ipiano") || notes.some(([, , , hand]) => hand < 0);
        // Its folder is to be its own, as for the other works.
        const folder = `${basename(name, ".krn")}/`;
        return { ...passage, name: folder, ensemble, notes: ensemble ? notes.slice(0, MOST_ENSEMBLE_NOTES) : notes };
      });
  });
}

const passages = [
  ...(args.chopin ? fromChopin(args.chopin) : []),
  ...(args.mutopia ? fromMutopia(args.mutopia) : []),
  ...(args.polish ? fromPolishScores(args.polish) : []),
  ...(args.lieder ? fromOpenScore("lieder", args.lieder) : []),
  ...(args.quartets ? fromOpenScore("quartets", args.quartets) : []),
];
const distinct = new Map(passages.map((passage) => [JSON.stringify(passage.notes.slice(0, FEWEST_NOTES)), passage]));
writeFileSync(args.output, JSON.stringify([...distinct.values()]));
console.log(`${distinct.size} passages`);
