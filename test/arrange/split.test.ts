import fc from "fast-check";
import { mergeSharedStaves } from "../../src/arrange/staves/merge.ts";
import { faults } from "../../src/model/faults.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { part, score, spelled } from "../support/score.ts";
import { arranged, at, dynamic, said, slur, touched, words } from "./support.ts";

const split = (source, more = {}) => arranged(score([source], more));
const lines = (source) => split(source).parts.map(({ voices }) => spelled(voices[0]));
const flutes = (music, ...directions) => part("Flutes 1, 2", music, { directions });
const slursOf = ({ voices }) =>
  voices[0].events.flatMap((event) => event.marks.map((mark) => `${event.at} ${mark.edge}`));

test("chords and voices go to their players, who share the staff in the score", () => {
  const { parts, stems, warnings } = split(flutes(["E5+G5:1 | A5:2 B5", "s:1 | F5:1"]));
  expect(stems).toEqual(["flute1", "flute2"]);
  expect(parts.map(({ voices }) => voices.map(spelled))).toEqual([["G5:1 A5:1/2 B5:1/2"], ["E5:1 F5:1"]]);
  expect(parts).toMatchObject([
    { name: "Flute 1", sharesStaff: true, sharedNames: { name: "Flutes 1, 2" } },
    { name: "Flute 2" },
  ]);
  expect(warnings).toEqual([]);
});

test.each([
  ...["a 2", "a2", "à 2", "zu 2", "a due", "unis.", "1. 2.", "tutti"].map((text) => [text, "C5:1", "C5:1"]),
  ...["1.", "I.", "I", "1°", "1st", "Imo", "solo", "1. Solo"].map((text) => [text, "C5:1", "r:1"]),
  ...["2.", "II.", "2do", "Solo II"].map((text) => [text, "r:1", "C5:1"]),
])("%s says who plays", (text, first, second) => {
  const source = flutes("C5:1", words(0, text));
  expect(lines(source)).toEqual([first, second]);
  expect(split(source).warnings).toEqual([]);
});

test("a label holds over rests until the next, and leaves rests for the other player", () => {
  const source = flutes("C5:4 D5 r:2 | R | E5:4 F5 G5 A5", words(0, "1."), words("9/4", "a 2"), words("11/4", "2."));
  expect(lines(source)).toEqual([
    "C5:1/4 D5:1/4 r:1/2 r:1 E5:1/4 F5:1/4 G5:1/4 r:1/4",
    "r:1 r:1 r:1/4 F5:1/4 G5:1/4 A5:1/4",
  ]);
});

test("horns 3 and 4 answer to their own numbers, and to 1 and 2", () => {
  const source = part("Horns 3, 4", "C5:1 D5", { directions: [words(0, "4."), words(1, "1.")] });
  expect(split(source).stems).toEqual(["horn-in-c3", "horn-in-c4"]);
  expect(lines(source)).toEqual(["r:1 D5:1", "C5:1 r:1"]);
});

test("an unlabelled line after a chord goes to both, with one warning that gives the bar", () => {
  const source = flutes("C5:1 | C5+E5 | D5 | E5", words(0, "1."));
  expect(lines(source)).toEqual(["C5:1 E5:1 D5:1 E5:1", "r:1 C5:1 D5:1 E5:1"]);
  expect(split(source).warnings).toMatchObject([{ code: "ambiguous", part: "Flutes 1, 2", bar: "3" }]);
});

test("stems tell players apart only where they point the unnatural way", () => {
  const source = touched(flutes("G5:1 | D4 | G5"), [{ stem: "up" }, { stem: "down" }, { stem: "down" }]);
  expect(lines(source)).toEqual(["G5:1 r:1 G5:1", "r:1 D4:1 G5:1"]);
});

test("voices are ranked by their stems", () => {
  const source = touched(touched(flutes(["C5:1", "E5:1"]), [{ stem: "down" }]), [{ stem: "up" }], 1);
  expect(lines(source)).toEqual(["E5:1", "C5:1"]);
});

test("a tied note stays with its player", () => {
  const tieLower = (source) => {
    const [lower, upper] = source.voices[0].events[0].notes;
    return touched(source, [{ notes: [{ ...lower, tie: "next" }, upper] }]);
  };
  expect(lines(tieLower(flutes("E5+G5:1 | E5")))).toEqual(["G5:1 r:1", "E5:1~ E5:1"]);
  expect(lines(tieLower(flutes("E5+G5:1 | C5+E5")))).toEqual(["G5:1 C5:1", "E5:1~ E5:1"]);
  expect(lines(flutes("E5:1~ | C5+E5", words(0, "a 2")))).toEqual(["E5:1~ E5:1", "E5:1 C5:1"]);
});

test("a tie that a label hands to the other player is warned of", () => {
  const source = flutes("C5:1~ | C5", words(0, "1."), words(1, "2."));
  expect(lines(source)).toEqual(["C5:1 r:1", "r:1 C5:1"]);
  expect(split(source).warnings).toMatchObject([{ message: expect.stringContaining("a tie"), bar: "1" }]);
});

test("tuplets and graces stay whole", () => {
  const tuplets = [{ id: 0, actual: 3, normal: 2 }];
  const third = (index) => ({ at: frac(index, 3), length: frac(1, 3), tuplets });
  const source = touched(flutes("B4+D5:2 C5+E5 D5+F5 E5+G5"), [
    { length: ZERO, grace: "slashed" },
    third(0),
    third(1),
    third(2),
  ]);
  expect(lines(source)).toEqual(["D5:0 E5:1/3 F5:1/3 G5:1/3", "B4:0 C5:1/3 D5:1/3 E5:1/3"]);
});

test("a slur goes to those who play both of its ends", () => {
  const source = touched(flutes(["C5+E5:2 D5+F5 | C5+E5 G5", "s:1 | s:2 B4"]), [
    slur("start"),
    slur("stop"),
    slur("start"),
    slur("stop"),
  ]);
  expect(split(source).parts.map(slursOf)).toEqual([
    ["0 start", "1/2 stop", "1 start", "3/2 stop"],
    ["0 start", "1/2 stop"],
  ]);
});

test("words and dynamics go to whom they concern, and a level is restated for a player who missed it", () => {
  const directions = [
    words(0, "1. dolce"),
    dynamic(0, "p"),
    words("1/2", "con sord."),
    words(1, "a 2"),
    dynamic(2, "f"),
  ];
  expect(split(flutes("C5:1 D5 E5", ...directions)).parts.map(said)).toEqual([
    ["0 dolce", "0 p", "1/2 con sord.", "2 f"],
    ["1/2 con sord.", "1 p", "2 f"],
  ]);
});

test("with two voices, a dynamic above is the first player's, and one below alone is for both", () => {
  const directions = [dynamic(0, "f", { placement: "above" }), dynamic(0, "p"), dynamic(1, "mf", { voice: 0 })];
  expect(split(flutes(["E5:1 E5", "C5:1 C5"], ...directions)).parts.map(said)).toEqual([
    ["0 f", "1 mf"],
    ["0 p", "1 mf"],
  ]);
});

test("a resting player sees the other's fermata", () => {
  const fermata = { marks: [{ kind: "fermata", shape: "normal" }] };
  const { parts } = split(touched(flutes("C5:1 | D5:2 E5", words(0, "1."), words("3/2", "a 2")), [fermata, fermata]));
  expect(parts[1].voices[0].events).toMatchObject([
    { barRest: true, ...fermata },
    { notes: [], ...fermata },
    { marks: [] },
  ]);
});

test("three players make a pair and a single", () => {
  const { parts, warnings } = split(part("3 Trombones", "C3+E3+G3:1 | C3+G3"));
  expect(parts.map(({ voices }) => spelled(voices[0]))).toEqual(["G3:1 G3:1", "E3:1 G3:1", "C3:1 C3:1"]);
  expect(parts.map(({ sharesStaff }) => sharesStaff)).toEqual([true, undefined, undefined]);
  expect(warnings).toMatchObject([{ bar: "2" }]);
});

test("no note is lost where there are more notes or voices than players", () => {
  const { parts, warnings } = split(flutes(["C5+E5+G5:1 | A5", "s:1 | F5", "s:1 | D5"]));
  expect(parts.map(({ voices }) => voices.map(spelled))).toEqual([["G5:1 A5:1"], ["C5+E5:1 F5:1", "D5:1"]]);
  expect(warnings.map(({ bar }) => bar)).toEqual(["1", "2"]);
});

test("the source's cue notes reach both parts", () => {
  const source = flutes(["R | C5+E5:1", "G4:1"]);
  const { parts } = split({ ...source, voices: source.voices.with(1, { ...source.voices[1], cue: true }) });
  expect(parts.map(({ voices }) => voices.filter(({ cue }) => cue).map(spelled))).toEqual([["G4:1"], ["G4:1"]]);
});

test.each([
  ["Oboi", "C5+E5:1", ["Oboe 1", "Oboe 2"]],
  ["Flauti", "C5+E5:1", ["Flauto 1", "Flauto 2"]],
  ["2 Fagotte", "C4:1", ["Fagott 1", "Fagott 2"]],
  ["Flutes", "C5:1", ["Flutes"]],
  ["Flute", "C5+E5:1", ["Flute"]],
  ["Flutes 1", "C5+E5:1", ["Flutes 1"]],
  ["Violins 1, 2", "C5+E5:1", ["Violins 1, 2"]],
])("%s playing %s is %j", (name, music, names) => {
  expect(split(part(name, music)).parts.map((player) => player.name)).toEqual(names);
});

test("groups lend their names, and grow with their players", () => {
  const group = (first, last, symbol, name) => ({ first, last, symbol, barlines: true, name });
  const groups = [group(0, 2, "bracket", "Winds"), group(0, 0, "none", "1\n2"), group(1, 2, "brace", "Trombones")];
  const source = score([part("Flutes", "C5+E5:1"), part("1\n2", "C4+E4:1"), part("3", "C3:1")], { groups });
  const result = arranged(source);
  expect(result.parts.map(({ name }) => name)).toEqual([
    "Flute 1",
    "Flute 2",
    "Trombone 1",
    "Trombone 2",
    "Trombone 3",
  ]);
  expect(result.groups).toEqual([group(0, 4, "bracket", "Winds"), group(2, 4, "brace")]);
  expect(arranged(source, { split: false }).parts.map(({ name }) => name)).toEqual([
    "Flutes 1, 2",
    "Trombones 1, 2",
    "Trombone 3",
  ]);
});

describe("merging", () => {
  const combined = (upper, lower) => arranged(score([upper, lower]), { combine: true }).movements[0];

  test("each passage gets the plainest texture", () => {
    const upper = part("Oboe 1", "C5:1 | E5 | E5 | R | C5", { directions: [dynamic(0, "p"), dynamic(4, "f")] });
    const lower = part("Oboe 2", "C5:1 | C5 | R | D5 | E5", { directions: [dynamic(0, "p")] });
    const [staff] = mergeSharedStaves(combined(upper, lower)).parts;
    expect(staff.name).toBe("Oboe 1, 2");
    expect(staff.voices.map(spelled)).toEqual(["C5:1 C5+E5:1 E5:1 D5:1 C5:1", "E5:1"]);
    expect(said(staff)).toEqual(["0 a 2", "0 p", "2 1.", "3 2.", "4 f"]);
    expect(staff.directions.at(-1)).toMatchObject({ at: at(4), voice: 0, placement: "above" });
  });

  test("a player's odd second voice stays, beside two voices that say who is who", () => {
    const [staff] = mergeSharedStaves(
      combined(part("Oboe 1", ["C5:1 | G5", "s:1 | E5"]), part("Oboe 2", "C5:1 | R")),
    ).parts;
    expect(staff.voices.map(spelled)).toEqual(["C5:1 G5:1", "r:1", "E5:1"]);
  });

  test("splitting undoes it", () => {
    const bar = fc.constantFrom(
      "R",
      "C5:1",
      "E5:1",
      "C5:2 D5",
      "E5:2 F5",
      "r:2 G5",
      "E5:2~ E5:4 r",
      "D5:1~ D5",
      "G5:2 r",
    );
    const line = fc.array(bar, { minLength: 1, maxLength: 8 }).map((bars) => bars.join(" "));
    const notes = ({ voices }) =>
      spelled(voices[0])
        .split(" ")
        .flatMap((text, index) => (text.startsWith("r") ? [] : `${voices[0].events[index].at} ${text}`));
    const property = fc.property(line, line, (high, low) => {
      const source = combined(part("Oboe 1", high), part("Oboe 2", low));
      const merged = mergeSharedStaves(source);
      expect(faults(merged)).toEqual([]);
      const { player: _, ...staff } = merged.parts[0];
      const { parts, warnings } = arranged({ ...merged, parts: [staff] });
      expect(parts.map(notes)).toEqual(source.parts.map(notes));
      expect(warnings).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
