// Has MuseScore and lyscore read the same MusicXML files, and lists where their notes differ. A round trip cannot see
// a misreading, since both of its sides share one reader. MuseScore's reading is taken from the regular MusicXML that
// it writes, by the few lines below, which share nothing with lyscore.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { read } from "../dist/index.js";
import { filesIn, heading, installed, options, row, scratch } from "./common.mjs";

const BATCH = 40;
const BATCH_MILLISECONDS = 300_000;
/** In whole notes. MuseScore rounds tuplets to its ticks. */
const TOLERANCE = 1 / 400;
const SEMITONES = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };

const { _: paths, cache } = options("$0 FOLDER...", {
  needs: 1,
  flags: {
    cache: { type: "string", default: join(tmpdir(), "lyscore-second-opinion"), describe: "keeps MuseScore's results" },
  },
});
const musescore = installed("mscore3", "musescore3", "mscore4", "mscore", "musescore");
if (!musescore) throw new Error("MuseScore is not installed. On Debian, it is the package musescore3.");

/** Converts what the cache lacks. MuseScore stops at the first file that it cannot read, which gets an empty result. */
function convert(jobs) {
  const list = join(scratch(), "jobs.json");
  const env = { ...process.env, QT_QPA_PLATFORM: "offscreen" };
  const undone = () => jobs.filter(({ out }) => !existsSync(out)).slice(0, BATCH);
  for (let batch = undone(); batch.length; batch = undone()) {
    writeFileSync(list, JSON.stringify(batch));
    spawnSync(musescore, ["-f", "-j", list], {
      env,
      stdio: "ignore",
      timeout: BATCH_MILLISECONDS,
      killSignal: "SIGKILL",
    });
    const failed = batch.find(({ out }) => !existsSync(out));
    if (failed) writeFileSync(failed.out, "");
  }
}

/** For each part, for each bar, the notes as `{ at, length, key }`. Grace notes take no time, and drums have no key. */
function theirNotes(xml) {
  return (xml.match(/<part id=.*?<\/part>/gs) ?? []).map((part) => {
    let whole = 4;
    let shift = 0;
    return (part.match(/<measure .*?<\/measure>/gs) ?? []).map((measure) => {
      const notes = [];
      let now = 0;
      let at = 0;
      for (const [element, name] of measure.matchAll(/<(note|backup|forward|attributes)[ >].*?<\/\1>/gs)) {
        const text = (tag) => new RegExp(`<${tag}>([^<]*)`).exec(element)?.[1];
        const number = (tag) => Number(text(tag) ?? 0);
        if (text("divisions")) whole = 4 * number("divisions");
        if (text("chromatic")) shift = number("chromatic") + 12 * number("octave-change");
        const length = number("duration") / whole;
        if (!element.includes("<chord/>")) {
          at = now;
          now += name === "backup" ? -length : length;
        }
        const key = text("step") && 12 * (number("octave") + 1) + SEMITONES[text("step")] + number("alter") + shift;
        if (key !== undefined || element.includes("<unpitched")) notes.push({ at, length, key });
      }
      return notes;
    });
  });
}

function ourNotes({ parts, bars }) {
  const number = ({ n, d }) => n / d;
  return parts.map(({ voices }) => {
    const byBar = bars.map(() => []);
    for (const { events } of voices) {
      let index = 0;
      for (const { at, length, notes, grace, silent } of events) {
        if (silent) continue;
        while (grace !== "after" && bars[index + 1] && number(bars[index + 1].at) <= number(at)) index++;
        for (const { pitch, drum } of notes) {
          const key = drum ? undefined : 12 * (pitch.octave + 1) + Object.values(SEMITONES)[pitch.step] + pitch.alter;
          byBar[index].push({ at: number(at) - number(bars[index].at), length: number(length), key });
        }
      }
    }
    return byBar;
  });
}

const near = (a, b) => Math.abs(a - b) < TOLERANCE;
const isSame = (a, b) => a.key === b.key && near(a.at, b.at) && near(a.length, b.length);
const without = (notes, others) => notes.filter((note) => !others.some((other) => isSame(note, other)));

/** What the notes that only one side has differ in. */
function kindOf(ours, theirs) {
  const all = [...ours, ...theirs];
  const paired = (alike) => ours.every((note) => theirs.some((other) => alike(note, other)));
  if (all.every(({ length }) => length === 0)) return "grace notes";
  if (!ours.length) return "only MuseScore has notes";
  if (!theirs.length) return "only lyscore has notes";
  if (paired((a, b) => near(a.at, b.at) && near(a.length, b.length))) return "pitch";
  return paired((a, b) => a.key === b.key && near(a.at, b.at)) ? "length" : "time";
}

function shown(notes) {
  const short = (value) => Number(value.toFixed(3));
  const first = notes.slice(0, 3).map(({ at, length, key }) => `${key ?? "drum"} at ${short(at)} for ${short(length)}`);
  return first.join(", ") + (notes.length > first.length ? "…" : "");
}

/** The kind of the first difference, its place, and each side's notes there. */
function difference(score, theirs) {
  const ours = ourNotes(score);
  if (ours.length !== theirs.length) return ["number of parts", "", ours.length, theirs.length];
  const differing = ours.flatMap((part, index) =>
    Array.from({ length: Math.max(part.length, theirs[index].length) }, (_, bar) => {
      const own = part[bar] ?? [];
      const other = theirs[index][bar] ?? [];
      return { index, bar, onlyOurs: without(own, other), onlyTheirs: without(other, own) };
    }).filter(({ onlyOurs, onlyTheirs }) => onlyOurs.length + onlyTheirs.length),
  );
  if (!differing.length) return undefined;
  const [{ index, bar, onlyOurs, onlyTheirs }] = differing;
  const place = `part ${index + 1}, bar ${score.bars[bar]?.number ?? bar + 1} (${differing.length} in all)`;
  return [kindOf(onlyOurs, onlyTheirs), place, shown(onlyOurs), shown(onlyTheirs)];
}

async function verdict({ in: file, out }) {
  const theirs = theirNotes(readFileSync(out, "utf8"));
  try {
    const score = await read(readFileSync(file), { onWarning() {} });
    return theirs.length ? difference(score, theirs) : ["only lyscore reads it", "", "", ""];
  } catch (error) {
    return [error.name === "LyscoreError" ? "lyscore refuses it" : "lyscore crashes", "", error.message, ""];
  }
}

mkdirSync(cache, { recursive: true });
const jobs = filesIn(paths, /\.(xml|musicxml|mxl)$/i).map((file) => ({
  in: resolve(file),
  out: resolve(cache, `${createHash("sha1").update(readFileSync(file)).digest("hex")}.musicxml`),
}));
convert(jobs);

const counts = new Map();
heading("File", "Difference", "First place", "lyscore", "MuseScore");
for (const job of jobs) {
  const found = await verdict(job);
  if (found) row(basename(job.in), ...found);
  const kind = found?.[0] ?? "the same notes";
  counts.set(kind, (counts.get(kind) ?? 0) + 1);
}
console.log();
heading("Result", `Files, of ${jobs.length}`);
for (const [kind, count] of [...counts].sort((a, b) => b[1] - a[1])) row(kind, count);
process.exitCode = counts.has("lyscore crashes") ? 1 : 0;
