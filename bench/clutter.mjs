// How cluttered the notation of MIDI files is, in lyscore's result and in MuseScore's, and how far each moved the notes.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { filesIn, heading, installed, options, row, scratch } from "./common.mjs";
import { movement, playedNotes, readNotation } from "./notation.mjs";

const args = options("$0 FILE|DIR...", {
  needs: 1,
  flags: {
    cache: { type: "string", describe: "a folder in which MuseScore's results are kept between runs" },
    library: { type: "string", describe: "the dist/index.js of another lyscore, to measure in place of this one" },
  },
});
/** Onsets count as equally true within so many milliseconds a note. */
const AS_TRUE = 5;
const KINDS = ["ties", "tuplets", "rests", "voices"];

const { convert } = await import(args.library ? pathToFileURL(resolve(args.library)) : "../dist/index.js");
const museScore = installed("mscore4", "mscore3", "musescore3", "mscore", "musescore");
const cache = args.cache ?? scratch();
mkdirSync(cache, { recursive: true });

function byMuseScore(file) {
  const output = join(cache, `${basename(file)}.musicxml`);
  if (!existsSync(output) && museScore) {
    spawnSync(museScore, ["-o", output, file], { env: { ...process.env, QT_QPA_PLATFORM: "offscreen" } });
  }
  return existsSync(output) ? readFileSync(output, "utf8") : undefined;
}

function figuresOf(xml, played) {
  const { clutter, notes } = readNotation(xml);
  const kinds = KINDS.map((kind) => clutter[kind] / played.length);
  return { kinds, total: kinds.reduce((a, b) => a + b), moved: movement(played, notes) };
}

function cells({ kinds, total, moved }) {
  return [total.toFixed(3), kinds.map((share) => share.toFixed(2)).join(" "), moved.toFixed(1)];
}

function mean(figures) {
  const of = (read) => figures.reduce((total, one) => total + read(one), 0) / figures.length;
  return {
    kinds: KINDS.map((_, index) => of(({ kinds }) => kinds[index])),
    total: of(({ total }) => total),
    moved: of(({ moved }) => moved),
  };
}

const columns = (tool) => [`${tool}: clutter a note`, KINDS.join(", "), "moved, ms"];
heading("File", ...columns("lyscore"), ...columns("MuseScore"), "");
const results = [];
for (const file of filesIn(args._, /\.(midi?|kar)$/i)) {
  const bytes = readFileSync(file);
  const peer = byMuseScore(file);
  if (!peer) {
    row(basename(file), "MuseScore gave no result");
    continue;
  }
  const played = playedNotes(bytes);
  const ours = figuresOf(new TextDecoder().decode(await convert(bytes, "musicxml", { onWarning() {} })), played);
  const theirs = figuresOf(peer, played);
  const clean = ours.total <= theirs.total;
  const faithful = ours.moved <= theirs.moved + AS_TRUE;
  results.push({ ours, theirs, clean, faithful });
  const verdict = [!clean && "more clutter", !faithful && "moved more"].filter(Boolean).join(", ");
  row(basename(file), ...cells(ours), ...cells(theirs), verdict);
}
row("Mean", ...cells(mean(results.map(({ ours }) => ours))), ...cells(mean(results.map(({ theirs }) => theirs))), "");
const count = (test) => results.filter(test).length;
console.log(
  `\nOf ${results.length} files, ${count(({ clean }) => clean)} have no more clutter than in MuseScore,`,
  `${count(({ faithful }) => faithful)} have onsets as true (within ${AS_TRUE} ms a note),`,
  `and ${count(({ clean, faithful }) => clean && faithful)} have both.`,
);
