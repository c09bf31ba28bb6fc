import { arrange } from "../../src/arrange/index.ts";
import { generateProject } from "../../src/lilypond/project/index.ts";
import { faults } from "../../src/model/faults.ts";
import { ZERO } from "../../src/model/fraction.ts";
import { readLilyPond } from "../../src/node/lilypond/hear.ts";
import { PIECES } from "../notation/pieces.ts";
import { workspace } from "../support/cli.ts";
import { part, score } from "../support/score.ts";

const quietly = () => {};
const added = [1, 4, 9].map((number) => ({ action: "add", number, alter: 0 }));
const kindless = { at: ZERO, staff: 0, root: { step: 0, alter: 0 }, kind: "other", degrees: added, text: "quartal" };
const pieces = { ...PIECES, "a chord of no kind": score([part("Flute", "C5:1", { harmonies: [kindless] })]) };
const names = Object.keys(pieces);
const sources = Object.values(pieces).map((piece) => arrange([piece], { split: false }, quietly));
const here = workspace();
const warnings = [];
let works: Awaited<ReturnType<typeof readLilyPond>>;

/** All that the source states must come back. The export may add what LilyPond decides, such as beams. */
function musicOf({ header, bars, parts }) {
  const music = parts.map(({ instruments, staves, voices, directions, harmonies }) => ({
    instruments: instruments.map(({ value: { transposition, doubled } }) => ({ transposition, doubled })),
    staves: staves.map((staff) => ({ ...staff, keys: staff.keys.map(({ value }) => value.hidden ?? false) })),
    events: voices.map(({ events }) =>
      events.map((event) => ({ ...event, marks: event.marks.filter(({ kind }) => kind !== "string") })),
    ),
    directions,
    harmonies,
  }));
  return JSON.parse(JSON.stringify({ header, bars, music }));
}

beforeAll(async () => {
  for (const [index, movements] of sources.entries()) {
    for (const [file, text] of generateProject(movements, { name: "piece" }, quietly))
      here.write(`${index}/${file}`, text);
  }
  const folders = names.map((_, index) => here.path(`${index}`));
  works = await readLilyPond(folders, {}, (warning) => warnings.push(warning));
}, 120_000);

test.each(names.map((name, index) => [name, index]))("%s comes back from a project", (_, index) => {
  const [back] = works[index];
  expect(musicOf(back)).toMatchObject(musicOf(sources[index][0]));
  expect(faults(back)).toEqual([]);
  expect(warnings.filter(({ file }) => file.startsWith(here.path(`${index}/`)))).toEqual([]);
});
