import { clefName, middleC, parseClef } from "../../src/model/clef.ts";
import { faults } from "../../src/model/faults.ts";
import { Fraction, frac } from "../../src/model/fraction.ts";
import { keyAlter, respelling, tonic, transposeKey } from "../../src/model/key.ts";
import { beatsOf, restPieces, simpleMetre } from "../../src/model/metre.ts";
import { parsePitch, pitchName, transpose } from "../../src/model/pitch.ts";
import { exactValue } from "../../src/model/value.ts";
import { part, score } from "../support/score.ts";

const TONE_UP = { steps: 1, semitones: 2 };
const key = (fifths) => ({ kind: "fifths", fifths });

test("fractions are exact, and refuse what they cannot hold", () => {
  expect(frac(1, 12).mul(3).add(frac(3, 4))).toEqual(frac(1));
  expect(`${frac(2, -8)}`).toBe("-1/4");
  expect(() => frac(0.5)).toThrow(RangeError);
});

test.each([
  ["Bb3", "C4"],
  ["E4", "F♯4"],
  ["B#4", "C𝄪5"],
])("%s is spelled %s a tone higher", (from, to) => {
  expect(pitchName(transpose(parsePitch(from), TONE_UP))).toBe(to);
});

test("keys transpose, and turn round the circle past seven sharps", () => {
  const written = transposeKey(key(6), TONE_UP);
  expect(written).toEqual(key(8));
  expect(transposeKey(written, respelling(written))).toEqual(key(-4));
  expect(pitchName(tonic(-3, "minor"))).toBe("C");
  expect([0, 1, 2, 3, 4, 5, 6].map((step) => keyAlter(key(-3), step))).toEqual([0, 0, -1, 0, 0, -1, -1]);
  expect([0, 1, 2, 3, 4, 5, 6].map((step) => keyAlter(key(8), step))).toEqual([1, 1, 1, 2, 1, 1, 1]);
});

test("clefs have names and place middle C", () => {
  expect(clefName(parseClef("treble_8"))).toBe("treble_8");
  expect(["treble", "treble_8", "tenor", "bass"].map((name) => middleC(parseClef(name)))).toEqual([-6, 1, 2, 6]);
});

test("a length has one value or none", () => {
  expect(exactValue(frac(7, 16))).toEqual({ log: 2, dots: 2 });
  expect(exactValue(frac(5, 16))).toBeUndefined();
});

test.each([
  [4, 4, "1/8", "7/8", "1/8 1/4 1/2"],
  [3, 4, "1/4", "1/2", "1/4 1/4"],
  [6, 8, "1/8", "5/8", "1/8 1/8 3/8"],
  [4, 4, "1/12", "5/12", "1/6 1/4"],
])("in %i/%i, silence from %s for %s shows the beats", (beats, unit, offset, length, rests) => {
  const pieces = restPieces(simpleMetre(beats, unit), Fraction.parse(offset), Fraction.parse(length));
  expect(pieces.map((piece) => piece.length).join(" ")).toBe(rests);
});

test("uneven metres are beaten in twos and threes", () => {
  expect(beatsOf(simpleMetre(7, 8)).join(" ")).toBe("1/4 1/4 3/8");
});

test("faults names what a writer could not rely on", () => {
  expect(faults(score([part("Oboe", "C4:2 D4~ | D4:1")]))).toEqual([]);
  expect(faults(score([part("Oboe", "C4:2~ D4:1")]))).toEqual([
    "Oboe: a tie leads nowhere in bar 1 at 0",
    "Oboe: an event crosses the bar line in bar 1 at 1/2",
  ]);
});
