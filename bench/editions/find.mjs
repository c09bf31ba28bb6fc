// Which files under a folder are editions, and a sample of them.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

const texts = new Map();

function textOf(file) {
  if (!texts.has(file)) texts.set(file, readFileSync(file, "latin1").replace(/%\{[\s\S]*?%\}|%.*/g, ""));
  return texts.get(file);
}

/** A file and all that it includes. */
function filesOf(main, file = main, found = new Set()) {
  found.add(file);
  for (const [, name] of textOf(file).matchAll(/\\include\s*"([^"\n]+)"/g)) {
    const path = [file, main].map((from) => resolve(dirname(from), name)).find(existsSync);
    if (path && !found.has(path) && statSync(path).isFile()) filesOf(main, path, found);
  }
  return found;
}

/** An edition is a `.ly` file that no other includes, and that has a `\score` in it or in what it includes. */
export function editionsIn(folder) {
  const mains = readdirSync(folder, { recursive: true })
    .filter((name) => /\.ly$/i.test(name))
    .map((name) => resolve(join(folder, name)))
    .filter((path) => statSync(path).isFile())
    .sort()
    .map((path) => ({ path, name: relative(folder, path), files: [...filesOf(path)] }));
  const included = new Set(mains.flatMap(({ files }) => files.slice(1)));
  return mains
    .filter(({ path, files }) => !included.has(path) && files.some((file) => /\\score\b/.test(textOf(file))))
    .map((edition) => ({ ...edition, bytes: edition.files.reduce((total, file) => total + statSync(file).size, 0) }));
}

/** One from each top folder (in Mutopia, each composer) in turn, and never two from one folder, in a seeded order. */
export function sampleOf(editions, count, seed) {
  const lot = ({ name }) => createHash("sha1").update(`${seed} ${name}`).digest("hex");
  const shuffled = editions
    .map((edition) => ({ ...edition, lot: lot(edition) }))
    .sort((a, b) => (a.lot < b.lot ? -1 : 1));
  const apart = [...new Map(shuffled.map((edition) => [dirname(edition.path), edition])).values()];
  const taken = new Map();
  const turns = apart.map((edition) => {
    const [top] = edition.name.split(sep);
    taken.set(top, (taken.get(top) ?? 0) + 1);
    return { ...edition, turn: taken.get(top) };
  });
  // Those with many editions get a turn more often.
  const share = ({ name, turn }) => turn / Math.sqrt(taken.get(name.split(sep)[0]));
  return turns.sort((a, b) => share(a) - share(b)).slice(0, count);
}
