import { ZERO } from "../../src/model/fraction.ts";
import { part, score } from "../support/score.ts";
import { arranged, dynamic } from "./support.ts";

const marksOf = (piece) =>
  arranged(piece, { marks: true }).movements[0].bars.flatMap(({ number, marks }) =>
    marks.filter(({ kind }) => kind === "rehearsal").map(({ text }) => `${text}${number}`),
  );
const withBars = (piece, changes) => ({ ...piece, bars: piece.bars.map((bar, i) => ({ ...bar, ...changes[i] })) });

test("marks stand at an entry, a new section and a new tempo", () => {
  const violin = part("Violin", "G4:1 ".repeat(64));
  const flute = part("Flute", "R ".repeat(13) + "G5:1 ".repeat(51), { directions: [dynamic(13, "f")] });
  const changes = { 31: { barline: "double" }, 50: { marks: [{ kind: "tempo", text: "Presto", offset: ZERO }] } };
  expect(marksOf(withBars(score([flute, violin]), changes))).toEqual(["A14", "B33", "C51"]);
});

test("featureless music gets a mark every sixteen bars, with no letter I", () => {
  const marks = marksOf(score([part("Violin", "G4:1 ".repeat(170))]));
  expect(marks.slice(0, 2)).toEqual(["A17", "B33"]);
  expect(marks.slice(7)).toEqual(["H129", "J145", "K161"]);
});

test("a source's own marks are left alone", () => {
  const piece = score([part("Violin", "G4:1 ".repeat(64))]);
  expect(marksOf(withBars(piece, { 4: { marks: [{ kind: "rehearsal", text: "X", offset: ZERO }] } }))).toEqual(["X5"]);
});
