import { unfold } from "../../src/arrange/play/unfold.ts";
import { frac, ONE, ZERO } from "../../src/model/fraction.ts";
import { simpleMetre } from "../../src/model/metre.ts";

const JUMPS = { DC: "da-capo", DS: "dal-segno", to: "to-coda", fine: "fine" };

/** Bars from words such as "|:A", "[1.2B:|3" and "C+fine"; "$" is a segno and "@" a coda sign.
 * "$x$" names a sign, and ">x" leads to it; "/1.2" are a jump's passes; "!" repeats again after a jump. */
function bars(line: string) {
  return line.split(" ").map((word, index) => {
    const [, passes] = /\[([\d.]+)/.exec(word) ?? [];
    const [repeat, times] = /:\|(\d*)/.exec(word) ?? [];
    const [, jump, target, turns] = /\+(\w+)(?:>(\w))?(?:\/([\d.]+))?/.exec(word) ?? [];
    const [, name] = /[$@]([a-z])[$@]/.exec(word) ?? [];
    return {
      at: frac(index),
      length: ONE,
      metre: simpleMetre(4, 4),
      number: /[A-Z]/.exec(word)[0],
      repeatStart: word.includes("|:"),
      repeatEnd: repeat && Number(times || 2),
      repeatAfterJump: word.includes("!"),
      ending: passes && { passes: passes.split(".").map(Number), bars: 1 },
      marks: [
        ...(word.includes("$") ? [{ kind: "segno", offset: ZERO, name }] : []),
        ...(word.includes("@") ? [{ kind: "coda", offset: ZERO, name }] : []),
        ...(jump
          ? [
              {
                kind: "jump",
                jump: JUMPS[jump],
                text: jump,
                offset: ONE,
                target,
                passes: turns?.split(".").map(Number),
              },
            ]
          : []),
      ],
    };
  });
}

test.each([
  ["A B", "AB"],
  ["A |:B C:| D", "ABCBCD"],
  ["A:|3 B", "AAAB"],
  ["A:| B:|", "AABB"],
  ["|:A |:B:| C:|", "ABBCABBC"],
  ["|:A [1B:| [2C D", "ABACD"],
  ["|:A [1.2B:| [3C", "ABABAC"],
  ["|:A [1.3B:| [2C:| [4D", "ABACABAD"],
  ["|:A [1B:| C", "ABAC"],
  ["|:A [1B C:| [2D", "ABCAD"],
  ["A [1B:| [2C D [1E:| [2F", "ABACDEDF"],
  ["|:A [1B:| |:[2C D:|", "ABACDCD"],
  ["|:A |:B [1C:| [2D E:|", "ABCBDEABCBDE"],
  ["A B+fine C+DC", "ABCAB"],
  ["|:A:|+fine |:B:|+DC", "AABBA"],
  ["|:A [1B:| [2C+fine D+DC", "ABACDAC"],
  ["A $B+to C+DS @D", "ABCBD"],
  ["A $B @C+DS @|:D:|", "ABCBDD"],
  ["A B+DC |:C:|", "ABABCC"],
  ["A [1B+DC [2C", "ABAC"],
  ["A+DS", "AA"],
  ["|:A+to B:| C @D", "ABAD"],
  ["|:A+to B:|3 @C", "ABABAC"],
  ["|:A+to B:| C+DC @D", "ABABCAD"],
  ["|:A:|! B+DC", "AABAAB"],
  ["|:A [1B:|! [2C+fine D+DC", "ABACDABAC"],
  ["|:A+fine/3 B:|4", "ABABA"],
  ["$A B+DS/1.2 C", "ABABABC"],
  ["A $x$B $y$C D+DS>x", "ABCDBCD"],
  ["$A+to>y B+DS @x@C @y@D", "ABAD"],
])("%s is played as %s", (line, expected) => {
  const played = unfold(bars(line));
  expect(played.map((bar) => bar.number).join("")).toBe(expected);
  expect(played.map((bar) => bar.at)).toEqual(played.map((_, index) => frac(index)));
});

test("repeats that multiply past the limit are refused", () => {
  expect(() => unfold(bars("|:A |:B |:C:|999 D:|999 E:|999"))).toThrow(/limit of 200,000 bars/);
});
