import fc from "fast-check";
import { diff } from "../../src/compare/index.ts";
import { faults } from "../../src/model/faults.ts";
import { CHANGES, copy, withBarInserted } from "./changes.ts";
import { richScores, settings } from "./scores.ts";

test("a generated score is well formed, and no different from itself with its parts and voices reversed", () => {
  const property = fc.property(richScores, (score) => {
    expect(faults(score)).toEqual([]);
    const parts = copy(score.parts).map((part) => ({ ...part, voices: part.voices.toReversed() }));
    expect(diff(score, { ...score, parts: parts.toReversed() }).findings).toEqual([]);
  });
  fc.assert(property, settings(100));
});

test.each(Object.entries(CHANGES))("a changed %s is one finding, in its bar", (name, change) => {
  const property = fc.property(richScores, fc.nat(), (score, choice) => {
    const changed = copy(score);
    const expected = change(changed, (items) => items[choice % items.length]);
    fc.pre(Boolean(expected));
    // An octave line or an extender is known by the notes under it, so it shrinks with the loss of one.
    const ignore = name === "lost note" ? ["lines", "lyrics"] : [];
    expect(diff(score, changed, { ignore }).findings).toMatchObject([expected]);
    expect(diff(changed, score, { ignore }).findings).toMatchObject([expected]);
  });
  fc.assert(property, settings(30));
});

test("an inserted bar is one finding", () => {
  const property = fc.property(richScores, fc.nat(), (score, choice) => {
    fc.pre(score.bars.length > 1);
    const longer = withBarInserted(score, 1 + (choice % (score.bars.length - 1)));
    expect(diff(score, longer).findings).toMatchObject([{ category: "structure", change: "added", bar: "new" }]);
    expect(diff(longer, score).findings).toMatchObject([{ category: "structure", change: "removed", bar: "new" }]);
  });
  fc.assert(property, settings(60));
});
