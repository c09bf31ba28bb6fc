import { formatMessage } from "../../src/node/lilypond/run.ts";
import { engrave } from "../support/lilypond.ts";
import { engraveAll, project, type Run, SCORE } from "./project.ts";

const CASES = [
  ["key", "obeo", {}, SCORE, /^key\/score.ly:4:\d+: unknown instrument obeo; did you mean oboe\?$/],
  ["crook", "clarinet-in-bflat", {}, SCORE, /did you mean clarinet-in-b-flat\?/],
  ["item", "(oboe 1 2)", {}, SCORE, /\(oboe 1 2\) is not an item.*\(oboe \. \(1 \. 2\)\)/],
  ["group", '(Staffgroup "x" oboe)', {}, SCORE, /unknown group Staffgroup; did you mean StaffGroup\?/],
  ["keyword", "oboe", {}, "#:include-part? #t", /unknown keyword #:include-part\?; did you mean #:include-parts\?/],
  ["value", "oboe", {}, '#:score-size "big"', /#:score-size must be a size in points/],
  ["format", "oboe", {}, "#:format 2", /later lyscore/],
  [
    "change",
    "oboe",
    { oboe: "{ c'1\n\\changeInstrument #'englishhorn c'1 }" },
    SCORE,
    /^change\/m\/oboe.ly:2:1: .*english-horn\?/,
  ],
  [
    "cue",
    "oboe (flute . 1)",
    { oboe: "{ \\quickCue #'(flute . 3) 1 }" },
    SCORE,
    /^cue\/m\/oboe.ly:1:3: .*no player flute3.*flute1\?/,
  ],
  [
    "syntax",
    "oboe",
    { oboe: "{ c'1\n  \\nonsense }" },
    SCORE,
    /^syntax\/m\/oboe.ly:2:3: unknown (escaped string|command)/,
  ],
];

let run: Run;
beforeAll(async () => {
  run = await engraveAll(CASES.map(([name, ensemble, music, options]) => project(name, ensemble, music, { options })));
});

test.each(CASES)("a mistake in the %s gets a plain message", (name, _ensemble, _music, _options, expected) => {
  const [first] = run.messages.filter(({ file }) => file?.startsWith(`${name}/`));
  expect(first.severity).toBe("error");
  expect(formatMessage(first)).toMatch(expected);
});

test("nothing is engraved, and no backtrace shown", () => {
  expect([run.ok, run.books]).toEqual([false, {}]);
  expect(run.log).not.toMatch(/Guile|Backtrace/);
});

test("a Scheme error is shown with its reason", async () => {
  const { messages } = await engrave({ "score.ly": '\\version "2.24.0"\n#(no-such-procedure)\n' });
  expect(messages.map(formatMessage)).toEqual([expect.stringMatching(/^score.ly:2:2: .*no-such-procedure/)]);
});
