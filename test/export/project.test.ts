import { clefName } from "../../src/model/clef.ts";
import { faults } from "../../src/model/faults.ts";
import { readLilyPond } from "../../src/node/lilypond/hear.ts";
import { workspace } from "../support/cli.ts";
import { spelled } from "../support/score.ts";
import { PROJECT } from "./project.ts";

const here = workspace(PROJECT);
const warnings = [];
let [first, second, inParts] = [];
const player = (score, stem) => score.parts.find(({ player }) => `${player.key}${player.number ?? ""}` === stem);

beforeAll(async () => {
  const read = async (tag) => (await readLilyPond([here.path("old")], { tag }, (warning) => warnings.push(warning)))[0];
  [first, second] = await read("score");
  [inParts] = await read("part");
});

test("an old project is read whole, and nothing is created in it", () => {
  expect(warnings).toEqual([]);
  expect([first, second, inParts].flatMap(faults)).toEqual([]);
  expect(here.list()).toEqual(Object.keys(PROJECT).sort());
  expect(first.header).toEqual({ title: "Sextet", movementTitle: "I. Adagio" });
  expect(first.bars.map(({ metre, repeatEnd }) => [metre.terms[0].beats[0], repeatEnd])).toEqual([
    [3, undefined],
    [3, 2],
  ]);
});

test("players, pairs and groups come from the specification", () => {
  expect(first.parts.map(({ player, sharesStaff }) => ({ ...player, sharesStaff }))).toEqual([
    { key: "oboe", number: 1, sharesStaff: true },
    { key: "oboe", number: 2 },
    { key: "clarinet" },
    { key: "serpentone" },
    { key: "piano" },
    { key: "contrabass", number: "I" },
  ]);
  expect(first.groups).toMatchObject([{ first: 0, last: 3, symbol: "bracket", name: "Fiati" }]);
  expect(player(first, "oboe1").name).toBe("Hautbois");
});

test("a player with no music has no part, and their partner a staff of their own", () => {
  expect(second.parts).toMatchObject([{ player: { key: "oboe", number: 1 } }]);
  expect(second.parts[0].sharesStaff).toBeUndefined();
});

test("notes sound as entered, but in the true octave, through changes of instrument", () => {
  const clarinet = player(first, "clarinet");
  expect(spelled(clarinet.voices[0])).toBe("C4:3/4 C3:3/4");
  expect(clarinet.instruments.map(({ at, value }) => [`${at}`, value.key, value.transposition.semitones])).toEqual([
    ["0", "clarinet-in-a", -3],
    ["3/4", "bass-clarinet", -14],
  ]);
  expect(spelled(player(first, "contrabassI").voices[0])).toBe("C2:3/4 D2:3/4");
});

test("a custom instrument has its transposition and the player's clef", () => {
  const { instruments, staves } = player(first, "serpentone");
  expect(instruments[0].value.transposition).toEqual({ steps: -1, semitones: -2 });
  expect(clefName(staves[0].clefs[0].value)).toBe("tenor");
  expect(staves[0].keys[0].value).toEqual({ kind: "open" });
});

test("a keyboard's own clef holds from its first grace note, and companion files are read", () => {
  const piano = player(first, "piano");
  expect(piano.staves.map(({ clefs }) => clefName(clefs[0].value))).toEqual(["treble", "alto"]);
  expect(piano.harmonies).toMatchObject([{ kind: "minor", staff: 0 }]);
  expect(player(first, "contrabassI").figures).toMatchObject([{ figures: [{ number: 6 }] }]);
  expect(player(first, "oboe1").voices[0].events[0].lyrics).toEqual([{ verse: 0, text: "la" }]);
});

test("a cue is a rest in the score, and cue notes in the part", () => {
  const voices = (score) => player(score, "oboe2").voices.map((voice) => [voice.cue, spelled(voice)]);
  expect(voices(first)).toEqual([[undefined, "r:3/4 E5:3/4"]]);
  expect(voices(inParts)).toEqual([
    [undefined, "r:3/4 F5:3/4"],
    [true, "G5:3/4"],
  ]);
});
