// The music of a copy of the Mutopia Project that is in the public domain or under CC BY, as MIDI files.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const KEYBOARD = /mutopiainstrument\s*=\s*"(Piano|Harpsichord|Clavichord)/;
const FREE = /^\s*(?:license|copyright|mutopiacopyright)\s*=\s*"(Public Domain|Creative Commons Attribution \d[^"]*)"/m;
/** The same music on other paper. */
const TWIN = /(^|[-_])let(ter)?[-_.]/;
const FILES_A_RUN = 20;
const SETTINGS = fileURLToPath(new URL("midi-only.ly", import.meta.url));

const textOf = (path) => readFileSync(path, "utf8");
const beside = (path) => readdirSync(dirname(path)).map((name) => join(dirname(path), name));

/** Each file that makes MIDI, with the licence and the typesetter that its own header, or its folder's, names. */
export function freePieces(root, unwanted) {
  const sources = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".ly"));
  const pieces = sources.sort().flatMap((name) => {
    const path = join(root, name);
    const text = textOf(path);
    const licence = !/ShareAlike/.test(text) && FREE.exec(text)?.[1];
    if (!licence) return [];
    const typesetter = /maintainer\s*=\s*"([^"]*)"/.exec(text)?.[1];
    const scores = text.includes("\\score") ? [path] : beside(path).filter((other) => other.endsWith(".ly"));
    return scores
      .filter((score) => textOf(score).includes("\\midi"))
      .map((score) => ({ score, licence, typesetter, keyboard: KEYBOARD.test(text) }));
  });
  const once = new Map(pieces.map((piece) => [piece.score, piece]));
  return [...once.values()].filter(({ score }) => !TWIN.test(basename(score)) && !unwanted.test(score));
}

/** Updates the sources in place, and has LilyPond write MIDI beside them. What it cannot read is left out. */
export function performAll(pieces) {
  const fresh = pieces.map(({ score }) => score).filter((score) => !existsSync(`${score}~`));
  for (let first = 0; first < fresh.length; first += FILES_A_RUN) {
    const scores = fresh.slice(first, first + FILES_A_RUN);
    const included = scores.flatMap(beside).filter((path) => /\.(ly|ily|lyi)$/.test(path));
    spawnSync("convert-ly", ["--edit", ...new Set(included)], { stdio: "ignore" });
    perform(scores);
  }
  // One file that stops LilyPond takes the rest of its run with it.
  for (const piece of pieces) if (!movementsOf(piece).length) perform([piece.score]);
}

function perform(scores) {
  spawnSync("lilypond", ["--silent", `-dinclude-settings=${SETTINGS}`, ...scores], { stdio: "ignore" });
}

/** The MIDI files of a piece's movements. */
export function movementsOf({ score }) {
  return beside(score).filter((path) => path.startsWith(`${score}-`) && path.endsWith(".midi"));
}
