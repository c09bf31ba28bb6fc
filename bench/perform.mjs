// The time to transcribe playing that had no click: beside MuseScore's, and as a take grows to an hour.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseMidi, writeMidi } from "midi-file";
import { filesIn, heading, installed, LYSCORE, measure, options, row, scratch, shown } from "./common.mjs";

const args = options("$0 FILE.mid...", {
  needs: 1,
  flags: { minutes: { type: "number", array: true, default: [15, 30, 60], describe: "lengths of the long takes" } },
});
const files = filesIn(args._, /\.midi?$/).filter((file) => basename(file) !== "midi_score.mid");
const musescore = installed("mscore3", "musescore3", "mscore", "musescore");
/** At a sequencer's untouched 120 quarters a minute, and 480 ticks a quarter. */
const TICKS_A_SECOND = 960;
const PAUSE = 5;

const convert = (file) => measure((folder) => [...LYSCORE, "convert", file, "-o", join(folder, "out.musicxml")], args);
const peer = (file) =>
  measure((folder) => [musescore, "-f", file, "-o", join(folder, "out.musicxml")], {
    ...args,
    env: { QT_QPA_PLATFORM: "offscreen" },
  });

/** A file's notes and controllers, with their times in seconds. It is taken to have one tempo. */
function eventsOf(file) {
  const { header, tracks } = parseMidi(readFileSync(file));
  const quarter = (tracks.flat().find(({ type }) => type === "setTempo")?.microsecondsPerBeat ?? 500_000) / 1e6;
  const timed = tracks.flatMap((track) => {
    let tick = 0;
    return track.map((event) => {
      tick += event.deltaTime;
      return { ...event, time: (tick * quarter) / header.ticksPerBeat };
    });
  });
  return timed.filter(({ type }) => /^(note|controller)/.test(type)).sort((a, b) => a.time - b.time);
}

/** The files one after another, over and over. */
function longTake(minutes) {
  const pieces = files.map(eventsOf);
  const events = [];
  for (let index = 0, start = 0; start < 60 * minutes; index++) {
    for (const event of pieces[index % pieces.length]) {
      events.push({ ...event, channel: 0, tick: Math.round(TICKS_A_SECOND * (start + event.time)) });
    }
    start = events.at(-1).tick / TICKS_A_SECOND + PAUSE;
  }
  const track = events.map((event, index) => ({ ...event, deltaTime: event.tick - (events[index - 1]?.tick ?? 0) }));
  const end = { deltaTime: 0, type: "endOfTrack", meta: true };
  const file = join(scratch(), "take.mid");
  writeFileSync(file, Buffer.from(writeMidi({ header: { format: 0, ticksPerBeat: 480 }, tracks: [[...track, end]] })));
  const notes = events.filter(({ type }) => type === "noteOn").length;
  return { file, notes, length: Math.round(events.at(-1).tick / TICKS_A_SECOND / 60) };
}

if (musescore) {
  heading("File", "lyscore", "MuseScore", "Ratio of time", "Ratio of CPU time");
  for (const file of files) {
    const ours = convert(file);
    const theirs = peer(file);
    const ratios = ["seconds", "cpu"].map((what) => (ours[what] / theirs[what]).toFixed(2));
    row(basename(file), shown(ours), shown(theirs), ...ratios);
  }
  console.log();
}
heading("Minutes", "Notes", "lyscore", "µs a note", "µs of CPU time a note");
for (const { file, notes, length } of args.minutes.map(longTake)) {
  const result = convert(file);
  row(length, notes, shown(result), ...[result.seconds, result.cpu].map((time) => Math.round((1e6 * time) / notes)));
}
