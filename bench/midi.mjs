// How the time and memory of transcribing and splitting MIDI grow with the number of notes.
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { heading, LYSCORE, measure, options, row, scratch, shown } from "./common.mjs";

const args = options("$0", {
  flags: {
    notes: { type: "number", array: true, default: [25_000, 50_000, 100_000, 200_000] },
    beside: { type: "string", describe: "the dist/cli/main.js of another lyscore, whose import is timed too" },
  },
});
const SCALE = [0, 2, 4, 5, 7, 9, 11];
/** One beat's lengths, at 480 ticks a quarter. */
const RHYTHMS = [[480], [240, 240], [240, 240], [360, 120], [160, 160, 160], [120, 120, 120, 120]];
/** A track is a General MIDI program and the lowest key of each line that it plays. */
const ORCHESTRA = [73, 68, 71, 40, 40, 41].map((program) => [program, 62]);
const ENSEMBLES = {
  "12 tracks": [...ORCHESTRA, ...[70, 60, 57, 42, 42, 43].map((program) => [program, 43])],
  "one piano track": [[0, 38, 62]],
};

let seed = 1;
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

/** A tune that wanders by step, played about 15 ms off the beat. */
function line(count, lowest, channel) {
  const events = [];
  for (let [at, degree] = [480, 4]; events.length < 2 * count; ) {
    for (const length of RHYTHMS[Math.floor(random() * RHYTHMS.length)]) {
      degree = Math.abs(9 - Math.abs(9 - degree - Math.round(4 * random() - 2)));
      const key = lowest + 12 * Math.floor(degree / 7) + SCALE[degree % 7];
      const tick = Math.round(at + 30 * (random() + random() + random() - 1.5));
      const off = tick + Math.round(length * (0.85 + 0.15 * random()));
      events.push([tick, 0x90 + channel, key, 70 + Math.floor(20 * random())], [off, 0x80 + channel, key, 0]);
      at += length;
    }
  }
  return events;
}

function chunk(tag, body) {
  const head = Buffer.from(`${tag}....`);
  head.writeUInt32BE(body.length, 4);
  return Buffer.concat([head, Buffer.from(body)]);
}

function midiFile(ensemble, notes) {
  const each = notes / ensemble.flatMap(([, ...lines]) => lines).length;
  const tracks = ensemble.map(([program, ...lines], index) => {
    const channel = index < 9 ? index : index + 1;
    const events = lines.flatMap((lowest) => line(each, lowest, channel)).sort((a, b) => a[0] - b[0]);
    const body = events.flatMap(([tick, ...bytes], place) => {
      const delta = tick - (events[place - 1]?.[0] ?? 0);
      return [0x80 + (delta >> 7), delta & 0x7f, ...bytes];
    });
    return chunk("MTrk", [0, 0xc0 + channel, program, ...body, 0, 0xff, 0x2f, 0]);
  });
  return Buffer.concat([chunk("MThd", [0, 1, 0, tracks.length, 480 >> 8, 480 & 0xff]), ...tracks]);
}

heading("File", "Notes", "import", "µs a note", "split", "µs a note", ...(args.beside ? ["Its import", "Ratio"] : []));
for (const [title, ensemble] of Object.entries(ENSEMBLES)) {
  for (const notes of args.notes) {
    const file = join(scratch(), "piece.mid");
    writeFileSync(file, midiFile(ensemble, notes));
    const timed = (program, command) =>
      measure((folder) => [...program, command, file, "-o", join(folder, "out")], args);
    const [imported, split] = ["import", "split"].map((command) => timed(LYSCORE, command));
    const cells = [imported, split].flatMap((result) => [shown(result), Math.round((1e6 * result.seconds) / notes)]);
    const other = args.beside && timed([process.execPath, resolve(args.beside)], "import");
    row(title, notes, ...cells, ...(other ? [shown(other), (imported.seconds / other.seconds).toFixed(2)] : []));
  }
}
