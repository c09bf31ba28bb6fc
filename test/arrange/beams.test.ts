import { mergeSharedStaves } from "../../src/arrange/staves/merge.ts";
import { part, score } from "../support/score.ts";
import { arranged, touched, words } from "./support.ts";

const PLACES = { "[": "begin", "-": "continue", "]": "end", "'": "flag" };
const beamed = (player, signs) =>
  touched(
    player,
    [...signs].map((sign) => (PLACES[sign] ? { beam: PLACES[sign] } : {})),
  );
const beamsOf = ({ events }) =>
  events.map(({ beam }) => Object.keys(PLACES).find((sign) => PLACES[sign] === beam) ?? ".").join("");

test("both players of a shared staff get its beams", () => {
  const { parts } = arranged(score([beamed(part("Flutes 1, 2", "C5+E5:8 C5+E5 C5+E5 C5+E5 r:2"), "[-]'")]));
  expect(parts.map(({ voices }) => beamsOf(voices[0]))).toEqual(["[-]'.", "[-]'."]);
});

test("a beam that passes from one player to the other is closed in each part", () => {
  const shared = part("Flutes 1, 2", "C5:8 D5 E5 F5 r:2", { directions: [words(0, "1."), words("3/8", "2.")] });
  const { parts } = arranged(score([beamed(shared, "[--]")]));
  expect(parts.map(({ voices }) => beamsOf(voices[0]).replaceAll(".", ""))).toEqual(["[-]", "'"]);
});

test.each([
  ["[-]'", ["[-]'."]],
  ["[][]", ["[-]'.", "[][]."]],
])("a second flute beamed %s shares the first's stems only if the beams agree", (signs, expected) => {
  const flutes = [
    beamed(part("Flute 1", "E5:8 E5 E5 E5 r:2"), "[-]'"),
    beamed(part("Flute 2", "C5:8 C5 C5 C5 r:2"), signs),
  ];
  const [merged] = mergeSharedStaves(arranged(score(flutes), { combine: true }).movements[0]).parts;
  expect(merged.voices.map(beamsOf)).toEqual(expected);
});

test("automatic beams drop the source's", () => {
  const { parts } = arranged(score([beamed(part("Flute", "C5:8 D5 E5 F5 r:2"), "[-]'")]), { beams: "auto" });
  expect(beamsOf(parts[0].voices[0])).toBe(".....");
});
