// Exports other people's LilyPond editions, validates the MusicXML, has MuseScore read it, and compares its notes
// with LilyPond's own MIDI.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { heading, LYSCORE, options, row, scratch } from "./common.mjs";
import { editionsIn, sampleOf } from "./editions/find.mjs";
import { copyDifferences, performanceDifferences, playedNotes, writtenNotes } from "./editions/notes.mjs";
import { engraves, museScoreCopies, performances, run } from "./editions/peers.mjs";

const args = options("$0 FOLDER --schema musicxml.xsd", {
  needs: 1,
  flags: {
    schema: { type: "string", demandOption: true, describe: "the MusicXML schema, beside its catalog.xml" },
    sample: { type: "number", describe: "this many editions, spread over the top folders" },
    seed: { type: "string", default: "1", describe: "of the sample" },
    largest: { type: "number", default: Infinity, describe: "leave out editions of more kilobytes of source" },
    keep: { type: "string", describe: "a folder for the exports and the other programs' answers, to be used again" },
    again: { type: "string", default: "", describe: "with --keep: export again only the names that match this" },
  },
});
const kept = resolve(args.keep ?? scratch());
const all = editionsIn(args._[0]).filter(({ bytes }) => bytes <= 1024 * args.largest);
const editions = (args.sample ? sampleOf(all, args.sample, args.seed) : all).map(exported);
const files = editions.flatMap(({ movements }) => movements);
const invalid = invalidOf(files);
const copies = museScoreCopies(files, kept);
const results = editions.map(judged);

for (const { name, faults } of results) {
  for (const [kind, fault] of Object.entries(faults)) if (fault) console.log(`${kind}: ${name}: ${fault}`);
}
const count = (test) => results.filter(test).length;
const good = (kind) => count(({ movements, faults }) => movements.length && !faults[kind]);
heading("Editions", "Count");
row("Tried", results.length);
row("Exported", `${good("export")}, in ${files.length} files`);
row(
  "Not exported, though LilyPond engraves them",
  count(({ engraved }) => engraved === "cleanly"),
);
row(
  "Not exported; LilyPond makes pages, with errors",
  count(({ engraved }) => engraved === "with errors"),
);
row(
  "Not exported; LilyPond makes no page",
  count(({ engraved }) => engraved === false),
);
row("Valid", good("schema"));
row("MuseScore holds every note", good("musescore"));
row("The notes are those of LilyPond's MIDI", good("midi"));

function exported(edition) {
  const folder = join(kept, "exported", edition.name.replace(/[/\\]/g, "_"));
  const log = join(folder, "log");
  if (!existsSync(log) || new RegExp(args.again).test(edition.name)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const [node, main] = LYSCORE;
    writeFileSync(log, run(node, [main, "export", edition.path, "-o", join(folder, "score.musicxml")]).stderr);
  }
  const names = readdirSync(folder).filter((name) => name.endsWith(".musicxml"));
  const movements = names.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).map((name) => join(folder, name));
  return { ...edition, movements, log: readFileSync(log, "utf8") };
}

/** The first complaint about each file that has one. */
function invalidOf(paths) {
  const env = { XML_CATALOG_FILES: join(dirname(resolve(args.schema)), "catalog.xml") };
  const { stderr, error } = run("xmllint", ["--nonet", "--noout", "--schema", args.schema, ...paths], { env });
  if (error) throw error;
  const lines = stderr.split("\n");
  const faulty = paths.filter((path) => !lines.includes(`${path} validates`));
  return new Map(
    faulty.map((path) => [path, lines.find((line) => line.startsWith(path))?.slice(path.length) ?? stderr]),
  );
}

function judged(edition) {
  const { movements, log } = edition;
  if (movements.length === 0) {
    const engraved = engraves(edition, kept);
    const cause = log.slice(log.indexOf("error:")).trim().split("\n", 2).at(-1).slice(-160);
    return { ...edition, engraved, faults: { export: `${cause} (LilyPond engraves it: ${engraved})` } };
  }
  const notes = movements.map(writtenNotes);
  const first = (differences) =>
    movements
      .flatMap((file, index) => differences(file, index).map((text) => `${index + 1}: ${text}`))
      .slice(0, 2)
      .join("; ");
  const played = performances(edition, kept)
    .map(playedNotes)
    .filter(({ length }) => length);
  const sounding = notes.filter(({ length }) => length);
  const faults = {
    schema: first((file) => (invalid.has(file) ? [invalid.get(file)] : [])),
    musescore: first((file, index) =>
      copies.get(file) ? copyDifferences(notes[index], writtenNotes(copies.get(file))) : ["not opened"],
    ),
    midi:
      played.length === sounding.length
        ? first((_, index) => (sounding[index] ? performanceDifferences(sounding[index], played[index]) : []))
        : `${sounding.length} movements for ${played.length} performances`,
  };
  return { ...edition, faults };
}
