import { CLEFS } from "../../src/model/clef.ts";
import { part, score } from "../support/score.ts";
import { arranged, at, words } from "./support.ts";

const rests = (bars) => "R ".repeat(bars);
const tune = part("Violin", "E5:4 G5 A5 B5 ".repeat(11));
const drone = part("Viola", "C4:4 C4 C4 C4 ".repeat(11));
const cuesOf = (reader, others = [drone, tune]) => arranged(score([reader, ...others]), { cues: true }).parts[0].cues;

test("the two bars before an entry quote the line that stands out", () => {
  expect(cuesOf(part("Oboe", `${rests(10)} C5:1`))).toEqual([{ at: at(8), length: at(2), source: { key: "violin" } }]);
});

test("a short rest, or one that no entry follows, gets none", () => {
  expect(cuesOf(part("Oboe", `${rests(3)} C5:1 ${rests(7)}`))).toBeUndefined();
  expect(cuesOf(part("Oboe", `C5:1 ${rests(10)}`))).toBeUndefined();
});

test("a cue far from the reader's staff has a clef of its own", () => {
  expect(cuesOf(part("Tuba", `${rests(10)} C2:1`, { clef: CLEFS.bass }))).toMatchObject([{ clef: CLEFS.treble }]);
});

test("a line that is easier to read is preferred, and an octave clef is the last resort", () => {
  const high = part("Piccolo", "E7:4 G7 A7 B7 ".repeat(11));
  const reader = part("Oboe", `${rests(10)} C5:1`);
  expect(cuesOf(reader, [high, tune])).toMatchObject([{ source: { key: "violin" } }]);
  expect(cuesOf(reader, [high])).toMatchObject([{ clef: { sign: "G", octave: 2 } }]);
});

test("it comes from the last bars in which anyone plays, and keeps clear of the reader's own directions", () => {
  const early = part("Violin", `${"E5:2 G5 ".repeat(9)} R R`);
  expect(cuesOf(part("Oboe", `${rests(10)} C5:1`), [early])).toMatchObject([{ at: at(7), length: at(2) }]);
  const told = part("Oboe", `${rests(10)} C5:1`, { directions: [words(8, "muta")] });
  expect(cuesOf(told)).toMatchObject([{ at: at(9), length: at(1) }]);
});
