// Feeds lyscore damaged copies of the samples for a bounded time. Each must end in a result or a refusal.
// A crash or a hang is kept in out/fuzz/, to be cut down into a test.
import { fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { filesIn, LYSCORE, options, scratch } from "../bench/common.mjs";

const PATIENCE_MS = 30_000;
const TARGETS = ["project", "project", "musicxml", "mid", "ly"];
const NUMBERS = ["0", "-1", "1", "2", "3", "7", "0.5", "-0.25", "13", "99", "1000", "99999999999", "1e308", "NaN", ""];
const WORDS = ["", " ", "constructor", "__proto__", '"', "\\", "#(exit)", "%{", "}", "../x", "start", "stop", "𝄞"];

const args = options("$0 [FILE|DIR...] [--seconds N] [--seed N]", {
  flags: {
    seconds: { type: "number", default: 60, describe: "how long to go on" },
    seed: { type: "number", default: Date.now() % 1e6, describe: "repeats an earlier run" },
    lilypond: { type: "boolean", describe: "damage LilyPond files too, which is slow" },
  },
});

let state = args.seed + 1;
function random(below) {
  state = (state * 48271) % 2147483647;
  return state % below;
}
const pick = (items) => items[random(items.length)];

function replaceOne(text, pattern, change) {
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return text;
  const { 0: found, index } = pick(matches);
  return text.slice(0, index) + change(found, () => pick(matches)[0]) + text.slice(index + found.length);
}

const ELEMENT = () =>
  pick([
    /<([\w-]+)\b[^>/]*>[^<]*<\/\1>|<[\w-]+\b[^>]*\/>/g,
    /<(note|direction|attributes|barline|backup|notations)\b[\s\S]*?<\/\1>/g,
    /<(measure|score-part|part-group)\b[\s\S]*?<\/\1>/g,
  ]);

/** These leave XML and JSON well-formed, so that the damage gets past the parser. */
const TEXT_DAMAGE = [
  (text) => replaceOne(text, /(?<=[>" ])-?\d+(?=[<",\n])/g, () => pick(NUMBERS)),
  (text) => replaceOne(text, /(?<=>)[^<\s][^<]*(?=<)|(?<=="|: ")[^"]*/g, (_, other) => pick([other(), pick(WORDS)])),
  (text) => replaceOne(text, ELEMENT(), () => ""),
  (text) => replaceOne(text, ELEMENT(), (found) => found + found),
  (text) => replaceOne(text, ELEMENT(), (found, other) => found + other()),
  (text) => replaceOne(text, ELEMENT(), (_, other) => other()),
];

const BYTE_DAMAGE = [
  (text) => replaceOne(text, /./gs, () => String.fromCharCode(random(256))),
  (text) => replaceOne(text, /./gs, () => String.fromCharCode(random(128))),
  (text) => replaceOne(text, /.{1,9}/gs, (found, other) => pick(["", other(), found + found])),
];

function damaged(path) {
  let text = readFileSync(path, "latin1");
  if (random(40) === 0) return Buffer.from(text.slice(0, random(text.length)), "latin1");
  const kinds = /\.(musicxml|xml|json)$/.test(path) && random(12) ? TEXT_DAMAGE : BYTE_DAMAGE;
  for (let count = 1 + random(kinds === TEXT_DAMAGE ? 12 : 4); count > 0; count--) text = pick(kinds)(text);
  return Buffer.from(text, "latin1");
}

function lyscore(...words) {
  return spawnSync(LYSCORE[0], [LYSCORE[1], ...words], { encoding: "utf8", timeout: PATIENCE_MS });
}

let worker;

/** Scores go to one of the batch's workers, which saves a start for each. */
async function convertScore(input, output) {
  worker ??= fork(fileURLToPath(new URL("../dist/cli/worker.js", import.meta.url)), { serialization: "advanced" });
  const to = pick(TARGETS);
  worker.send(["convert", { input, output, to, options: { cues: !random(4), combine: !random(4) } }]);
  const ended = new AbortController();
  const timer = setTimeout(() => worker.kill("SIGKILL"), PATIENCE_MS);
  const [outcome] = await Promise.race(
    ["message", "exit"].map((event) => once(worker, event, { signal: ended.signal })),
  );
  ended.abort();
  clearTimeout(timer);
  if (!outcome || typeof outcome !== "object") worker = undefined;
  return worker
    ? /internal error: .*/.exec(outcome.error ?? "")?.[0].concat(` (to ${to})`)
    : `hang or death (to ${to})`;
}

function readJson(input, output, score) {
  const runs = [
    ["new", input, "-o", output],
    ...["--mapping", "--instruments"].map((flag) => ["inspect", score, flag, input]),
  ];
  const failed = runs
    .map((words) => lyscore(...words))
    .find((run) => ![0, 2].includes(run.status) || /internal error/.test(run.stderr));
  return failed && (/internal error: .*/.exec(failed.stderr)?.[0] ?? "hang or death");
}

const samples = filesIn(args._.length ? args._ : ["samples"], /\.(musicxml|xml|mxl|mid|json)$/);
const scores = samples.filter((path) => /\.(musicxml|xml)$/.test(path));
const derived = scores.flatMap((score) =>
  ["mid", ...(args.lilypond ? ["ly"] : []), ...(score === scores[0] ? ["mxl"] : [])].flatMap((format) => {
    const path = join(scratch(), `sample.${format}`);
    return lyscore("convert", score, "-o", path).status === 0 ? [path] : [];
  }),
);

const findings = new Map();
let tried = 0;
for (const end = Date.now() + 1000 * args.seconds; Date.now() < end; tried++) {
  const sample = pick([...samples, ...scores, ...derived]);
  const folder = scratch();
  const bytes = damaged(sample);
  const input = join(folder, `in${extname(sample)}`);
  const output = join(folder, "out");
  writeFileSync(input, bytes);
  const finding = sample.endsWith(".json") ? readJson(input, output, scores[0]) : await convertScore(input, output);
  const kind = finding?.replace(/\d+/g, "N");
  if (finding && !findings.has(kind)) {
    findings.set(kind, join("out", "fuzz", `${args.seed}-${tried}${extname(sample)}`));
    mkdirSync(join("out", "fuzz"), { recursive: true });
    writeFileSync(findings.get(kind), bytes);
    console.log(`${findings.get(kind)}: ${finding}`);
  }
  rmSync(folder, { recursive: true });
}
worker?.disconnect();
console.log(`seed ${args.seed}: ${tried} damaged files, ${findings.size} kinds of crash or hang`);
process.exitCode = findings.size ? 1 : 0;
