// Simulates performances of the gathered scores, and writes what the networks hear of them beside the right answers.
import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import yargs from "yargs";
import { sources } from "../sources.mjs";
import { chance, countOf, isHeldOut, periodOf, simulate } from "./simulate.mjs";

const args = yargs(process.argv.slice(2))
  .usage("$0 scores.json FOLDER")
  .options({
    beat: { type: "number", default: 60_000, describe: "performances for the beat network" },
    bars: { type: "number", default: 60_000, describe: "performances for the bar network" },
    hands: { type: "number", default: 30_000, describe: "performances for the hands network" },
  })
  .demandCommand(2)
  .strictOptions()
  .parseSync();
const [scoresFile, folder] = args._;
const { attacksOf, cuesOf, barCuesOf, handCuesOf, tempoCues, periodClass, countAnswer, gaitAnswer, ...answers } =
  await sources(...["playing", "cues", "bar-cues", "hand-cues", "answers"].map((name) => `midi/beat/${name}`));
const { BAR_QUESTIONS, FIRST_BEAT, LEVELS, QUESTIONS, STEPS } = answers;

/** A lesson has so many rows. A cue is stored as a byte, in this many parts of one. */
const ROWS = { beat: 192, bars: 80, hands: 128 };
const CUE_SCALE = 24;
const NO_ANSWER = -1;
const TUNE_EVERY = 12;
const MISCOUNTS = 0.004;
/** Music for keyboard alone is what people record. */
const SHARES = {
  mutopia: 0.2,
  chopin: 0.1,
  polish: 0.1,
  lieder: 0.15,
  quartets: 0.25,
  "mutopia ensemble": 0.1,
  "polish ensemble": 0.1,
};

function beatLesson(passage, seed) {
  const { strokes, pedal, chords, count, period } = simulate(passage, seed, ROWS.beat + 8);
  const attacks = attacksOf(strokes);
  const luck = chance(-seed);
  const told = luck.odds(0.55) ? period * luck.factor(0.1) : undefined;
  const cues = cuesOf({ attacks, pedal }).map((row, index) => row.concat(tempoCues(told, attacks, index)));
  let chord = 0;
  let before;
  const answers = attacks.map((attack) => {
    while (chords[chord + 1]?.time < attack.time + 0.05) chord++;
    const beat = attack.strokes.find((stroke) => stroke.beat !== undefined)?.beat;
    const joined = beat !== undefined && beat === before;
    before = beat ?? before;
    return rightAnswers(beat, joined, chords[chord], count, Math.sqrt(period * chords[chord].period));
  });
  return { cues, answers };
}

function rightAnswers(beat, joined, chord, count, period) {
  const steps = (beat ?? chord.beat) * STEPS;
  const isOnStep = beat !== undefined && Math.abs(steps - Math.round(steps)) < 0.08;
  const bar = count.beats * STEPS;
  const place = ((Math.round(steps) % bar) + bar) % bar;
  const classOf = (seconds, classes) => Math.max(0, Math.min(classes - 1, Math.round(periodClass(seconds))));
  const answers = {
    step: isOnStep ? place % STEPS : STEPS,
    beat: FIRST_BEAT[count.beats] + Math.floor(place / STEPS),
    downbeat: Number(isOnStep && place === 0),
    joined: Number(joined),
    count: countAnswer(count),
    period: classOf(period, QUESTIONS.period),
    bar: classOf(period * count.beats, QUESTIONS.bar),
  };
  return Object.keys(QUESTIONS).map((question) => answers[question]);
}

/** How long a found beat is, in the composer's: mostly the same, but at times a part, a group, or a cross-rhythm. */
function foundBeat({ beats, compound }, period, luck) {
  const part = compound ? 1 / 3 : 1 / 2;
  const group = beats === 3 ? 3 : 2;
  const cross = compound ? 2 / 3 : 3 / 2;
  const length = luck.pick([1, 1, 1, 1, 1, 1, part, part, part, part, group, group, group, cross]);
  return length * period > 0.24 * luck.factor(0.2) && length * period < 1.8 * luck.factor(0.3) ? length : 1;
}

function barsLesson(passage, seed) {
  const luck = chance(-seed);
  const count = countOf(passage);
  const length = foundBeat(count, periodOf(passage, seed), luck);
  const { strokes, pedal, chords, timeOf } = simulate(passage, seed, 2 * ROWS.beat, ROWS.bars * length);
  const first = Math.floor(chords[0].beat / length);
  const last = Math.floor(chords.at(-1).beat / length + 2e-3);
  // Now and then a beat is lost, or counted twice.
  const beats = [];
  for (let beat = first; beat <= last; beat++) {
    if (!beats.length || !luck.odds(MISCOUNTS)) beats.push(beat);
    if (luck.odds(MISCOUNTS)) beats.push(beat + 0.5);
  }
  const edges = [...beats, last + 1];
  const attacks = attacksOf(strokes).flatMap((attack) => {
    const played = attack.strokes.find((stroke) => stroke.beat !== undefined)?.beat / length;
    const index = beats.findLastIndex((beat) => beat <= played + 2e-3);
    if (index < 0) return [];
    const steps = Math.round((STEPS * (played - beats[index])) / (edges[index + 1] - beats[index]));
    return [{ attack, beat: index + Math.min(STEPS - 1, steps) / STEPS }];
  });
  // A bar of more than four is counted in its halves, or in the composer's beats.
  const whole = Math.round(12 * (count.beats / length)) / 12;
  const bar = whole in FIRST_BEAT ? whole : { 6: count.compound ? 3 : 2, 8: 4, 9: 3, 12: 3 }[whole];
  const level = LEVELS.find((one) => Math.abs(one * length - 1) < 0.01);
  const answersFor = (beat) => [
    bar ? FIRST_BEAT[bar] + (Math.floor(beat + 12 * bar) % bar) : NO_ANSWER,
    length === 1 ? Number(count.compound) : length === 3 || length < 1 ? Number(length === 3) : NO_ANSWER,
    gaitAnswer(level, count),
  ];
  const times = edges.map((edge) => timeOf(edge * length));
  return { cues: barCuesOf(attacks, times, pedal), answers: beats.map(answersFor) };
}

function handsLesson(passage, seed) {
  const notes = passage.notes.filter(([, , , hand]) => hand >= 0);
  const { strokes, timeOf } = simulate({ ...passage, notes }, seed, 90);
  // The hands are parted after the beat is found, when the notes of a chord have one time.
  const attacks = attacksOf(strokes.map((one) => (one.beat === undefined ? one : { ...one, time: timeOf(one.beat) })));
  return { cues: handCuesOf(attacks), answers: attacks.flatMap((attack) => attack.strokes.map(({ hand }) => [hand])) };
}

/** Draws passages by their source's share, and long ones more often than short. */
function drawer(passages, luck) {
  const urns = Object.entries(SHARES).map(([source, share]) => {
    const own = passages.filter((passage) => `${passage.source}${passage.ensemble ? " ensemble" : ""}` === source);
    return { share, urn: own.flatMap((one) => Array(Math.ceil(Math.min(one.notes.length, 3000) / 400)).fill(one)) };
  });
  const shares = urns.flatMap(({ share, urn }) => (urn.length ? Array(share * 20).fill(urn) : []));
  return () => luck.pick(luck.pick(shares));
}

/** The top line alone, as one who plays a tune would record it. */
function tuneOf(passage) {
  const upper = passage.notes.filter(([, , , hand]) => hand !== 1);
  const notes = upper.filter(([at, , key], index) => upper[index + 1]?.[0] !== at && key >= 60);
  return notes.length > 60 ? { ...passage, notes } : passage;
}

function writeLessons(name, passages, total, rows, lessonOf) {
  const draw = drawer(passages, chance(total));
  const file = join(folder, `${name}.bin`);
  rmSync(file, { force: true });
  let width;
  for (let seed = total; seed < 2 * total; seed++) {
    const { cues, answers } = lessonOf(seed % TUNE_EVERY || name.startsWith("hands") ? draw() : tuneOf(draw()), seed);
    width = cues[0].length + answers[0].length;
    const bytes = new Int8Array(rows * width);
    for (let row = 0; row < rows; row++) {
      const scaled = cues[row]?.map((cue) => Math.max(-127, Math.min(127, Math.round(cue * CUE_SCALE)))) ?? [];
      bytes.set(scaled, row * width);
      bytes.set(answers[row] ?? answers[0].map(() => NO_ANSWER), row * width + cues[0].length);
    }
    appendFileSync(file, bytes);
  }
  return width;
}

function writeCourse(name, passages, lessonOf, questions) {
  if (!args[name]) return;
  const rows = ROWS[name];
  const learnt = passages.filter((passage) => !isHeldOut(passage));
  const width = writeLessons(name, learnt, args[name], rows, lessonOf);
  writeLessons(`${name}-held-out`, passages.filter(isHeldOut), 300, rows, lessonOf);
  writeFileSync(join(folder, `${name}.json`), JSON.stringify({ rows, width, scale: CUE_SCALE, questions }));
}

function isForTwoHands({ notes, ensemble }) {
  if (ensemble) return false;
  const keysOf = (hand) => notes.filter((note) => note[3] === hand).map((note) => note[2]);
  const middle = (keys) => keys.sort((a, b) => a - b)[keys.length >> 1];
  return keysOf(0).length > 40 && keysOf(1).length > 40 && middle(keysOf(0)) > middle(keysOf(1));
}

const passages = JSON.parse(readFileSync(scoresFile, "utf8")).filter(({ count }) =>
  [2, 3, 4, 6, 9, 12].includes(count),
);
mkdirSync(folder, { recursive: true });
writeCourse("beat", passages, beatLesson, QUESTIONS);
writeCourse("bars", passages, barsLesson, BAR_QUESTIONS);
writeCourse("hands", passages.filter(isForTwoHands), handsLesson, { hand: 2 });
