// Transcribes simulated performances of the works that the networks never learnt from, or real ones from match files,
// and tells how well.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import yargs from "yargs";
import { sources } from "../sources.mjs";
import { figuresOf, means, rightPlace } from "./figures.mjs";
import { matched } from "./matches.mjs";
import { recorded } from "./record.mjs";
import { chance, isHeldOut, simulate, timeOf } from "./simulate.mjs";

const args = yargs(process.argv.slice(2))
  .usage("$0 scores.json | FILE.match...")
  .options({
    every: { type: "number", default: 1, describe: "take only every so many" },
    chords: { type: "number", default: 800, describe: "the longest simulated performance" },
    seed: { type: "number", default: 0 },
    given: { choices: ["tempo", "metre", "beats"], array: true, default: [], describe: "controls to set" },
    save: { type: "string", describe: "a folder for the MIDI files" },
  })
  .demandCommand(1)
  .strictOptions()
  .parseSync();
const { transcribeMidi, midiKey, metreLength, groupBy, best } = await sources(
  "midi/read/index",
  ...["pitch", "metre", "collections"].map((name) => `model/${name}`),
);
/** How far a tap strays, in seconds, and how far a guess at the tempo does, as a share. */
const TAP_ERROR = 0.03;
const TEMPO_ERROR = 0.08;

/** Every note that is struck, with its place in its bar. */
function writtenNotes({ bars, parts }) {
  const quarters = (time) => 4 * time.toNumber();
  const notes = parts[0].voices.flatMap(({ events, staff }) =>
    events.flatMap(({ at, notes, grace }, index) => {
      const bar = bars.findLast((one) => one.at.cmp(at) <= 0);
      const [{ beats, unit }] = bar.metre.terms;
      const length = quarters(metreLength(bar.metre));
      const offset = quarters(at.sub(bar.at)) + (bar === bars[0] ? length - quarters(bar.length) : 0);
      const beat = (beats[0] > 3 && beats[0] % 3 === 0 ? 12 : 4) / unit;
      const tied = (events[index - 1]?.notes ?? []).flatMap(({ pitch, tie }) => (tie === "next" ? midiKey(pitch) : []));
      const keys = notes.map(({ pitch }) => midiKey(pitch)).filter((key) => !tied.includes(key));
      return keys.map((key) => ({ key, at: quarters(at) - (grace ? 0.01 : 0), offset, length, beat, staff }));
    }),
  );
  return notes.sort((a, b) => a.at - b.at);
}

/** Pairs each key's strokes with its notes in order; or, where they differ in number, by the strokes around them. */
function paired(strokes, notes) {
  const written = groupBy(notes, ({ key }) => key);
  const pairs = new Map();
  for (const [key, own] of groupBy(strokes, (stroke) => stroke.key)) {
    if (own.length === written.get(key)?.length)
      own.forEach((stroke, index) => void pairs.set(stroke, written.get(key)[index]));
  }
  const sure = [...pairs];
  return strokes.map((stroke) => {
    if (pairs.has(stroke)) return { stroke, found: pairs.get(stroke) };
    const [, { at }] = best(sure, ([other]) => -Math.abs(other.time - stroke.time));
    return { stroke, found: best(written.get(stroke.key) ?? notes, (note) => -Math.abs(note.at - at)) };
  });
}

function controlsFor({ chords, period, metre }, luck) {
  const first = Math.ceil(chords[0].beat);
  const taps = Array.from(
    { length: chords.at(-1).beat - first + 1 },
    (_, beat) => timeOf(chords, first + beat) + luck.normal(TAP_ERROR),
  );
  const all = {
    tempo: (60 / period) * luck.factor(TEMPO_ERROR),
    metre,
    beats: taps.sort((a, b) => a - b),
  };
  return Object.fromEntries(args.given.map((control) => [control, all[control]]));
}

function measured(performance, index) {
  const bytes = recorded(performance);
  if (args.save) writeFileSync(join(args.save, `${index}.mid`), bytes);
  const { score } = transcribeMidi(bytes, { midi: controlsFor(performance, chance(index)) }, () => {});
  const judged = paired(performance.strokes, writtenNotes(score)).filter(({ stroke }) => stroke.beat !== undefined);
  const places = judged.map(({ stroke, found }) => ({ right: rightPlace(stroke.beat, performance.count), found }));
  const hands = judged.filter(({ stroke, found }) => stroke.hand === found.staff).length / judged.length;
  return { ...figuresOf(places, performance.count.compound), hands };
}

const show = (figures) =>
  Object.entries(figures)
    .map(([name, value]) => `${name} ${value.toFixed(3)}`)
    .join("  ");
function simulated(file) {
  const passages = JSON.parse(readFileSync(file, "utf8"));
  return passages
    .filter((passage) => isHeldOut(passage) && !passage.ensemble && passage.notes.every(([, , , hand]) => hand >= 0))
    .map((passage, index) => ({
      ...simulate(passage, -1 - index - 1000 * args.seed, args.chords),
      metre: `${passage.count}/${passage.unit}`,
      name: passage.name,
    }));
}

const performances = args._.flatMap((file) =>
  file.endsWith(".match") ? { ...matched(readFileSync(file, "utf8")), name: basename(file) } : simulated(file),
).filter((_, index) => index % args.every === 0);
if (args.save) mkdirSync(args.save, { recursive: true });
const rows = performances.map((performance, index) => {
  const figures = measured(performance, index);
  console.log(`${index}  ${show(figures)}  ${performance.metre} ${performance.name}`);
  return figures;
});
console.log(`${rows.length} performances: ${show(means(rows))}`);
