// Merges each pair of wind or brass players onto one staff, splits the staff again, and counts the notes that return.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { sources } from "../scripts/sources.mjs";
import { filesIn, heading, options, row } from "./common.mjs";

const { _: paths } = options("$0 FOLDER|FILE…\n\nMusicXML scores with a staff for each player.", { needs: 1 });
const { arrange, mergeSharedStaves, readMusicXml, writeMusicXml, stemOf, pitchName } = await sources(
  "arrange/index",
  "arrange/staves/merge",
  "musicxml/read/index",
  "musicxml/write/index",
  "model/score",
  "model/pitch",
);

const quiet = () => {};
const playedEvents = (part) => part.voices.flatMap((voice) => (voice.cue ? [] : voice.events));
const FACTS = {
  notes: (part) =>
    playedEvents(part).flatMap(({ at, length, notes }) =>
      notes.map((note) => `${at} ${length} ${pitchName(note.pitch)}`),
    ),
  dynamics: (part) => part.directions.filter(({ kind }) => kind === "dynamic").map(({ at, text }) => `${at} ${text}`),
  slurs: (part) =>
    playedEvents(part).flatMap(({ at, marks }) =>
      marks.filter(({ kind }) => kind === "slur").map(({ edge }) => `${at} ${edge}`),
    ),
};

/** For each kind of fact: how many the players had, how many they got back, and how many they got that were not theirs. */
function counts(players, result) {
  return Object.values(FACTS).flatMap((factsOf) => {
    const [had, got] = [
      players,
      players.map((part) => result.find((other) => stemOf(other.player) === stemOf(part.player))),
    ].map(
      (parts) => new Set(parts.flatMap((part, index) => (part ? factsOf(part).map((fact) => `${index} ${fact}`) : []))),
    );
    const returned = [...had].filter((fact) => got.has(fact)).length;
    return [had.size, returned, got.size - returned];
  });
}

/** The merged score goes through MusicXML, so the splitter has nothing that a file would not tell it. */
function roundTrip(file) {
  const [score] = arrange([readMusicXml(readFileSync(file), quiet)], { combine: true }, quiet);
  const merged = mergeSharedStaves(score);
  const players = score.parts.filter((part) => !merged.parts.includes(part));
  const xml = new TextEncoder().encode(writeMusicXml(merged, {}, quiet));
  const [result] = arrange([readMusicXml(xml, quiet)], {}, quiet);
  return [players.length / 2, ...counts(players, result.parts)];
}

function show(name, [pairs, ...figures]) {
  const share = (part, whole) => (whole ? `${(Math.floor((1e4 * part) / whole) / 100).toFixed(2)}%` : "");
  const kinds = Object.keys(FACTS).map((_, index) => figures.slice(3 * index, 3 * index + 3));
  row(name, pairs, ...kinds.flatMap(([had, returned, foreign]) => [had, share(returned, had), foreign]));
}

heading("Score", "Pairs", ...Object.keys(FACTS).flatMap((kind) => [kind, "returned", "added"]));
const results = filesIn(paths, /\.(mxl|xml|musicxml)$/i).map((file) => {
  const result = roundTrip(file);
  show(basename(file), result);
  return result;
});
show(
  "All",
  results.reduce((total, result) => total.map((count, index) => count + result[index])),
);
