// Writes into the head of each Scheme file what it needs from the others, and what they need from it.
// With --check, only lists the files whose heads are out of date.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

const WIDTH = 120;
const HEAD = /^;;; (Needs|Offers):.*\n(;;; {3}.*\n)*/gm;
const NOT_CODE = /#\\.|"(?:\\[\s\S]|[^"\\])*"|;.*|'[^\s()'`",]+/g;
const DEFINITION = /^\((?:define\*?) \(?([^\s()]+)/gm;

/** For each folder, the files outside it that its own may use. */
const FOLDERS = { "ly/library": [], "ly/export": ["ly/library/versions.scm"] };

const inFolder = (folder, ending) =>
  readdirSync(folder).flatMap((name) =>
    name.endsWith(ending) && name !== "instrument-data.scm" ? `${folder}/${name}` : [],
  );

function usedIn(form) {
  const parameters = [...form.matchAll(/\((?:lambda|define\*?) \(([^()]*)/g)].flatMap(([, names]) =>
    names.split(/\s+/),
  );
  const bound = [...form.matchAll(/\(let\*? (?:[^\s()]+ )?\(/g)].flatMap((match) =>
    boundAt(form, match.index + match[0].length),
  );
  const local = new Set([...parameters, ...bound]);
  return (form.match(/[^\s()`,@#$]+/g) ?? []).filter((word) => !local.has(word));
}

/** The names in a list of bindings that begins at `start`. */
function boundAt(form, start) {
  const names = [];
  for (let index = start, depth = 0; depth >= 0 && index < form.length; index++) {
    if (form[index] === "(" && depth++ === 0) names.push(/[^\s()]*/.exec(form.slice(index + 1))[0]);
    if (form[index] === ")") depth--;
  }
  return names;
}

function scan(path) {
  const text = readFileSync(path, "utf8");
  const code = text.replace(NOT_CODE, " ");
  const defined = [...code.matchAll(DEFINITION)].map(([, name]) => name);
  return { path, text, defined, used: new Set(code.split(/^(?=\()/m).flatMap(usedIn)) };
}

function wrapped(label, words) {
  const lines = [`;;; ${label}:`];
  for (const word of words.length ? words : ["nothing"]) {
    if (lines.at(-1).length + word.length >= WIDTH) lines.push(";;;  ");
    lines[lines.length - 1] += ` ${word}`;
  }
  return `${lines.join("\n")}\n`;
}

const folders = process.argv.slice(2).filter((argument) => argument in FOLDERS);
const everyFile = Object.keys(FOLDERS).flatMap((folder) => inFolder(folder, ".scm").map(scan));
for (const folder of folders.length ? folders : Object.keys(FOLDERS)) {
  const own = everyFile.filter(({ path }) => path.startsWith(`${folder}/`));
  const known = [...own, ...everyFile.filter(({ path }) => FOLDERS[folder].includes(path))];
  const published = new Set(
    inFolder(folder, ".ly").flatMap((path) =>
      readFileSync(path, "utf8")
        .replace(/%.*/g, "")
        .match(/[^\s()'`]+/g),
    ),
  );
  for (const file of own) {
    const others = known.filter((other) => other !== file);
    const needs = others.filter(({ defined }) =>
      defined.some((name) => file.used.has(name) && !file.defined.includes(name)),
    );
    // What another folder may use is offered whole, so that this head does not depend on that folder's code.
    const shared = Object.values(FOLDERS).flat().includes(file.path);
    const offers = file.defined.filter(
      (name) => shared || published.has(name) || others.some(({ used }) => used.has(name)),
    );
    const head =
      wrapped(
        "Needs",
        needs.map(({ path }) => basename(path, ".scm")),
      ) + wrapped("Offers", offers);
    const text = file.text.replace(HEAD, "").replace(/^(;;;.*\n)*/, (purpose) => purpose + head);
    if (text === file.text) continue;
    if (process.argv.includes("--check")) console.log(file.path);
    else writeFileSync(file.path, text);
  }
}
