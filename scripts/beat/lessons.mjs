// Simulates performances of the gathered scores, and writes what the networks hear of them beside the right answers.
import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import yargs from "yargs";
import { sources } from "../sources.mjs";
import { chance, isHeldOut, simulate } from "./simulate.mjs";

const args = yargs(process.argv.slice(2))
  .usage("$0 scores.json FOLDER")
  .options({
    beat: { type: "number", default: 20_000, describe: "performances for the beat network" },
    hands: { type: "number", default: 6000, describe: "performances for the hands network" },
  })
  .demandCommand(2)
  .strictOptions()
  .parseSync();
const [scoresFile, folder] = args._;
const { attacksOf, cuesOf, handCuesOf, hintCues, periodClass, sameCount, COUNTS, QUESTIONS, STEPS } = await sources(
  ...["playing", "cues", "hand-cues", "answers"].map((name) => `midi/beat/${name}`),
);

/** A lesson has so many rows. A cue is stored as a byte, in this many parts of one. */
const ROWS = 192;
const CUE_SCALE = 24;
const NO_ANSWER = -1;
/** Music for keyboard alone is what people record. */
const SHARES = { mutopia: 0.5, chopin: 0.2, lieder: 0.15, quartets: 0.15 };

function beatLesson(passage, seed) {
  const { strokes, pedal, chords, count, period } = simulate(passage, seed, ROWS + 24);
  const attacks = attacksOf(strokes);
  const luck = chance(-seed);
  const told = luck.pick([[], [], [], ["count"], ["period"], ...Array(3).fill(["count", "period"])]);
  const hint = {
    count: told.includes("count") ? count : undefined,
    period: told.includes("period") ? period * luck.factor(0.1) : undefined,
  };
  const cues = cuesOf({ attacks, pedal }).map((row, index) => row.concat(hintCues(hint, attacks, index)));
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
    beat: { 2: 0, 3: 2, 4: 5 }[count.beats] + Math.floor(place / STEPS),
    downbeat: Number(isOnStep && place === 0),
    joined: Number(joined),
    count: COUNTS.findIndex((one) => sameCount(one, count)),
    period: classOf(period, QUESTIONS.period),
    bar: classOf(period * count.beats, QUESTIONS.bar),
  };
  return Object.keys(QUESTIONS).map((question) => answers[question]);
}

function handsLesson(passage, seed) {
  const notes = passage.notes.filter(([, , , hand]) => hand >= 0);
  const { strokes, timeOf } = simulate({ ...passage, notes }, seed, ROWS * 0.7);
  // The hands are parted after the beat is found, when the notes of a chord have one time.
  const attacks = attacksOf(strokes.map((one) => (one.beat === undefined ? one : { ...one, time: timeOf(one.beat) })));
  return { cues: handCuesOf(attacks), answers: attacks.flatMap((attack) => attack.strokes.map(({ hand }) => [hand])) };
}

/** Draws passages by their source's share, and long ones more often than short. */
function drawer(passages, luck) {
  const urns = Object.entries(SHARES).map(([source, share]) => {
    const own = passages.filter((passage) => passage.source === source);
    return { share, urn: own.flatMap((one) => Array(Math.ceil(Math.min(one.notes.length, 3000) / 400)).fill(one)) };
  });
  const shares = urns.flatMap(({ share, urn }) => (urn.length ? Array(share * 20).fill(urn) : []));
  return () => luck.pick(luck.pick(shares));
}

function writeLessons(name, passages, total, lessonOf) {
  const draw = drawer(passages, chance(total));
  const file = join(folder, `${name}.bin`);
  rmSync(file, { force: true });
  let width;
  for (let seed = 1; seed <= total; seed++) {
    const { cues, answers } = lessonOf(draw(), seed);
    width = cues[0].length + answers[0].length;
    const bytes = new Int8Array(ROWS * width);
    for (let row = 0; row < ROWS; row++) {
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
  const learnt = passages.filter((passage) => !isHeldOut(passage));
  const width = writeLessons(name, learnt, args[name], lessonOf);
  writeLessons(`${name}-held-out`, passages.filter(isHeldOut), 400, lessonOf);
  writeFileSync(join(folder, `${name}.json`), JSON.stringify({ rows: ROWS, width, scale: CUE_SCALE, questions }));
}

function isForTwoHands({ notes }) {
  const keysOf = (hand) => notes.filter((note) => note[3] === hand).map((note) => note[2]);
  const middle = (keys) => keys.sort((a, b) => a - b)[keys.length >> 1];
  return keysOf(0).length > 40 && keysOf(1).length > 40 && middle(keysOf(0)) > middle(keysOf(1));
}

const passages = JSON.parse(readFileSync(scoresFile, "utf8")).filter(({ count }) =>
  [2, 3, 4, 6, 9, 12].includes(count),
);
mkdirSync(folder, { recursive: true });
writeCourse("beat", passages, beatLesson, QUESTIONS);
writeCourse("hands", passages.filter(isForTwoHands), handsLesson, { hand: 2 });
