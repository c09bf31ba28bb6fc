import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { parseMidi } from "midi-file";
import { runLilyPond } from "../../src/node/lilypond/run.ts";
import { workspace } from "./cli.ts";

/** What was drawn in one movement. A grob has a `name`, `staff`, `context`, `at` (such as "3/4") and `value`. */
function movementOf(grobs) {
  const all = (name: string, staff?: string) =>
    grobs.filter((grob) => grob.name === name && (staff === undefined || grob.staff === staff));
  const heads = (staff, cue) => all("NoteHead", staff).filter((head) => (head.context === "CueVoice") === cue);
  const spaced = (found) => found.map((grob) => grob.value).join(" ");
  return {
    all,
    values: (name: string, staff?: string) => all(name, staff).map((grob) => grob.value),
    /** Each as "value@time". */
    timed: (name: string, staff?: string) => all(name, staff).map((grob) => `${grob.value}@${grob.at}`),
    /** Written pitches, such as "C4 F#4 Bb3". */
    notes: (staff?: string) => spaced(heads(staff, false)),
    cues: (staff?: string) => spaced(heads(staff, true)),
    staves: () => all("StaffSymbol").map((grob) => grob.staff),
  };
}

function booksOf(stdout: string) {
  const books = {};
  let movements = [];
  let grobs = [];
  for (const line of stdout.split("\n")) {
    const [name, staff, context, at, value] = line.split("\t");
    if (name === "book") movements = books[staff] ??= [];
    else if (name === "score") {
      grobs = [];
      movements.push(movementOf(grobs));
    } else if (at) grobs.push({ name, staff, context, at, value });
  }
  return books;
}

/** Each track that has notes, with times in quarter notes. */
function tracksOf(bytes) {
  const { header, tracks } = parseMidi(bytes);
  const timed = tracks.map((track) => {
    let ticks = 0;
    return track.map((event) => {
      ticks += event.deltaTime;
      return { ...event, at: ticks / header.ticksPerBeat };
    });
  });
  const heard = timed.map((events) => ({
    name: events.find((event) => event.type === "trackName")?.text,
    notes: events.filter((event) => event.type === "noteOn" && event.velocity),
    programs: events.filter((event) => event.type === "programChange"),
  }));
  return { tracks: heard.filter((track) => track.notes.length), events: timed.flat() };
}

/**
 * Writes the files (path to text) into a scratch folder, and runs real LilyPond there once, on the `main` files.
 * `books[name][movement]` tells what was drawn. With `pdf`, pages are written too, and `text` reads them.
 */
export async function engrave(files, { main = ["score.ly"], pdf = false, args = [] } = {}) {
  const folder = workspace(files instanceof Map ? Object.fromEntries(files) : files);
  const flags = [`-dinclude-settings=${resolve("test/support/observe.ly")}`, ...(pdf ? [] : ["-dno-print-pages"])];
  const result = await runLilyPond([...flags, ...args, ...main], { cwd: folder.path() });
  return {
    ...result,
    folder,
    books: booksOf(result.stdout),
    text: (name: string) => execFileSync("pdftotext", ["-layout", folder.path(name), "-"], { encoding: "utf8" }),
    midi: (name: string) => tracksOf(folder.bytes(name)),
  };
}
