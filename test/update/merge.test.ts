import fc from "fast-check";
import { mergeFile } from "./support.ts";

/** A music file from bars with " / " between them. */
const file = (bars: string) =>
  ["\\relative c'' {", ...bars.split(" / ").map((bar) => `  ${/^[%\\]/.test(bar) ? bar : `${bar} |`}`), "}", ""].join(
    "\n",
  );

const merge = (base: string, ours: string, theirs: string) => mergeFile(file(ours), file(base), file(theirs));

test.each([
  ["neighbouring bars", "c2 / d2 / e2", "c2\\p / d2 / e2", "c2 / f2 / e2", "c2\\p / f2 / e2"],
  ["bars on both sides", "c2 / d2 / e2", "c2\\p / d2 / e2\\f", "c2 / f2 / e2", "c2\\p / f2 / e2\\f"],
  ["the same change on both sides", "c2 / d2", "c2 / e2", "c2 / e2", "c2 / e2"],
  ["a line added beside a correction", "c2 / d2", "c2 / \\break / d2", "c2 / e2", "c2 / \\break / e2"],
  ["bars that repeat", "c2 / c2 / c2 / c2", "c2 / c2\\p / c2 / c2", "c2 / c2 / d2 / c2", "c2 / c2\\p / d2 / c2"],
  [
    "a bar that becomes its neighbour's twin",
    "d2 / c2 / c2 / e2",
    "d2 / c2 / c2\\p / e2",
    "c2 / c2 / c2 / e2",
    "c2 / c2 / c2\\p / e2",
  ],
  ["a bar that the source adds", "c2 / d2 / e2", "c2 / d2 / e2\\f", "c2 / b2 / d2 / e2", "c2 / b2 / d2 / e2\\f"],
  ["a bar that the source removes", "c2 / d2 / e2", "c2 / d2 / e2\\f", "c2 / e2", "c2 / e2\\f"],
  [
    "two places in one rest",
    "R2*9 / c2",
    "R2*7 / R2\\fermata / R2 / c2",
    "R2 / d2 / R2*7 / c2",
    "R2 / d2 / R2*5 / R2\\fermata / R2 / c2",
  ],
  [
    "rests of an odd bar length",
    "R4*5*3 / c2",
    "R4*5*2 / R4*5\\fermata / c2",
    "d1 r4 / R4*5*2 / c2",
    "d1 r4 / R4*5 / R4*5\\fermata / c2",
  ],
  ["a correction that follows an edited note", "c4 g / g2", "c4 b / g2", "c4 g / d2", "c4 b / d,2"],
  ["an edit that follows a corrected note", "c4 d / e2", "c4 d / e2\\p", "c4 g / e'2", "c4 g / e'2\\p"],
  ["a chord's first note", "<c e g>2 / d2", "<c e g>2 / d2\\p", "<g e' g>2 / d'2", "<g e' g>2 / d'2\\p"],
  [
    "words that look like notes",
    "c2 / d2",
    "c2^\\markup \\italic { a b g } % f / d2",
    "c2 / f2",
    "c2^\\markup \\italic { a b g } % f / f2",
  ],
  ["accents and hairpins", "c4 g / g2", "c4-> b\\> / g2", "c4 g / d2", "c4-> b\\> / d,2"],
  [
    "a word on a long rest",
    "c2 / R2*6 / d2",
    'c2 / R2*2 / R2*4^"solo" / d2',
    "c2 / e2 / R2*6 / d2",
    'c2 / e2 / R2*2 / R2*4^"solo" / d2',
  ],
  [
    "a rest that is cut without bar checks",
    "c2 / R2*6",
    'c2 / R2*2 <>^"x" R2*4',
    "e2 / c2 / R2*6",
    'e2 / c2 / R2*2 <>^"x" R2*4',
  ],
  ["two bars on a line", "c2 / d2 / e2", "c2\\p | d2 / e2", "c2 / f2 / e2", "c2\\p / f2 / e2"],
  ["a duration that was left out", "c2 / d2", "c2 / d\\p", "c4 c / d2", "c4 c / d2\\p"],
  [
    "a command before a bar that moves",
    "c2 / d2",
    "c2 / \\clef alto / d2",
    "c2 / e2 / d2",
    "c2 / e2 / \\clef alto / d2",
  ],
  ["a break after a bar that stays", "c2 / d2", "c2 / \\break / d2", "c2 / e2 / d2", "c2 / \\break / e2 / d2"],
  ["spacing alone", "c4 d / e2", "c4    d / e2", "c4 f / e2", "c4 f / e2"],
])("merges %s", (_, base, ours, theirs, merged) => {
  expect(merge(base, ours, theirs)).toEqual({ text: file(merged), conflicts: [] });
});

test("bar numbers that the source moves do not conflict with an edit", () => {
  const base = "c2 |\nd2 |  % 5\ne2 |\n";
  const ours = "c2 |\nd2\\p |  % 5\ne2 |\n";
  const theirs = "b2 |\nc2 |  % 5\nd2 |\ne2 |\n";
  expect(mergeFile(ours, base, theirs).text).toBe("b2 |\nc2 |  % 5\nd2\\p |\ne2 |\n");
});

test("one bar changed on both sides is marked, and found by its place", () => {
  const { text, conflicts } = merge("R2*3 / c2 / d2", "R2*3 / c2 / d2\\p", "R2*3 / c2 / e2");
  expect(text).toContain("  c2 |\n<<<<<<< your edit\n  d2\\p |\n=======\n  e2 |\n>>>>>>> the new source\n}");
  expect(conflicts).toMatchObject([{ line: 4, bar: "5" }]);
});

test.each([
  ["a bar that is removed", "c2 / d2 / e2", "c2 / d2\\p / e2", "c2 / e2", /has removed/],
  ["a command before it", "c2 / d2 / e2", "c2 / \\clef alto / d2 / e2", "c2 / e2", /has removed/],
  [
    "one of like bars, when one is added",
    "c2 / d2 / d2 / e2",
    "c2 / d2\\p / d2 / e2",
    "c2 / d2 / d2 / d2 / e2",
    /uncertain/,
  ],
  ["a rest that grows", "c2 / R2*4 / e2", "c2 / R2*2 / R2\\fermata / R2 / e2", "c2 / R2*5 / e2", /uncertain/],
  ["a bar that both add to a rest", "c2 / R2*4 / e2", "c2 / R2*5 / e2", "c2 / R2*2 / d2 / R2*2 / e2", /both/],
  [
    "a second voice, when a bar is added",
    "c2 / d2",
    "\\f << { / c2 / d2 / \\f } \\\\ { a2 | b2 | } >>",
    "c2 / e2 / d2",
    /both/,
  ],
])("an edit of %s is a conflict", (_, base, ours, theirs, message) => {
  expect(merge(base, ours, theirs).conflicts).toMatchObject([{ message: expect.stringMatching(message) }]);
});

test("either side of a conflict leaves the following notes in their octave", () => {
  const { text } = merge("c2 / e2 / f2", "d2 / e2 / f2", "g2 / e'2 / f2");
  expect(text).toContain("<<<<<<< your edit\n  d2 |\n  e2 |\n=======\n  g2 |\n  e'2 |\n>>>>>>> the new source\n  f2 |");
});

test("changes to different bars all arrive, in their octaves", () => {
  const relative = (heights: number[]) =>
    heights
      .map((height, index) => {
        const octaves = Math.round((height - (heights[index - 1] ?? 14)) / 7);
        return `${"cdefgab"[height % 7]}${(octaves < 0 ? "," : "'").repeat(Math.abs(octaves))}2`;
      })
      .join(" / ");
  const bar = fc.tuple(fc.nat(25), fc.nat(25), fc.constantFrom("ours", "theirs", "none", "none", "none"));
  const property = fc.property(fc.array(bar, { minLength: 1, maxLength: 30 }), (bars) => {
    const version = (...sides: string[]) =>
      relative(bars.map(([old, now, side]) => (sides.includes(side) ? now : old)));
    expect(merge(version(), version("ours"), version("theirs")).text).toBe(file(version("ours", "theirs")));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a side's text comes through untouched when the other has no change", () => {
  const word = fc.constantFrom(
    ..."c d' e,, R2*3 s2 | \n \n { } < > % %{ %} \" \\relative \\markup #( ) \\key".split(" "),
  );
  const text = fc.array(word, { maxLength: 40 }).map((words) => words.join(" "));
  const base = file("c2 / R2*4 / d2");
  const property = fc.property(text, (edited) => {
    expect(mergeFile(edited, base, base).text).toBe(edited);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
