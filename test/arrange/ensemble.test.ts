import { ENSEMBLES, emptyWork } from "../../src/arrange/ensemble/empty.ts";
import { ensembleSchema } from "../../src/arrange/ensemble/schema.ts";
import { defaultRegistry } from "../../src/instruments/registry.ts";
import { faults } from "../../src/model/faults.ts";
import { stemOf } from "../../src/model/score.ts";

const work = (description) => emptyWork(ensembleSchema.parse(description), defaultRegistry);
const stems = ({ parts }) => parts.map(({ player }) => stemOf(player));

test.each(Object.keys(ENSEMBLES))("the %s is a well-formed score of named players", (name) => {
  const [score] = work(ENSEMBLES[name]);
  expect(faults(score)).toEqual([]);
  expect(new Set(score.parts.map((part) => part.name)).size).toBe(score.parts.length);
  expect(score.groups.length).toBeGreaterThan(0);
});

test("a description gives its players, groups and movements", () => {
  const [first, second] = work({
    title: "Serenade",
    players: [
      { group: "square", name: "Corni", players: [{ instrument: "horn-in-d", count: 2, combine: true }] },
      "piano",
    ],
    movements: [{ title: "Menuet", metre: "3/4", key: "Bm", bars: 3, tempo: "Grazioso" }, { key: "Bb" }],
  });
  expect(stems(first)).toEqual(["horn-in-d1", "horn-in-d2", "piano"]);
  expect(first.parts).toMatchObject([
    { name: "Horn 1 in D", sharesStaff: true },
    { sharesStaff: false },
    { staves: [{}, {}] },
  ]);
  expect(first).toMatchObject({
    header: { title: "Serenade", movementTitle: "Menuet" },
    groups: [{ first: 0, last: 1, name: "Corni" }],
  });
  expect(first.bars.map(({ at }) => `${at}`)).toEqual(["0", "3/4", "3/2"]);
  expect([first, second].map(({ parts }) => parts[2].staves[0].keys[0].value.fifths)).toEqual([2, -2]);
});

test("the string quartet has the format's usual players, and a wrong key is refused", () => {
  expect(stems(work(ENSEMBLES["string-quartet"])[0])).toEqual(["violinI", "violinII", "viola", "cello"]);
  expect(() => work({ players: ["voila"] })).toThrow('"viola"');
});
