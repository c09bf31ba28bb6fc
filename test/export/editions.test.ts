import { readLilyPond } from "../../src/node/lilypond/hear.ts";
import { workspace } from "../support/cli.ts";
import { spelled } from "../support/score.ts";

const ly = String.raw;
const FILES = {
  "old/duet.ly": ly`\version "2.18.2" \include "../notes/both.ily" \include "house.ily" \new Staff { \both \last }`,
  "notes/both.ily": ly`both = \partcombine { g'1 } { e'1 }`,
  "style/house.ily": ly`last = { \compressFullBarRests c'1 }`,
  "old/mended.ly": ly`\version "2.10.0"
    q = { c'2 }
    \applyMusic #unfold-repeats \repeat volta 2 { #(set-octavation 1) \q d'2 #(set-octavation 0)| }`,
  "old/octaves.ly": ly`\version "2.12.0" { #(set-octavation 1) c'''1 }`,
  "old/spoilt.ly": ly`\version "2.12.0"
    { c'4 \cresc d' \set Score.measureLength = #(ly:make-moment 4 4) e' \endcresc f' |
      \override Score.SpacingSpanner #'base-shortest-duration = #(ly:make-moment 3 16) g' a' b' c'' }`,
  // convert-ly joins the two lines of the override.
  "old/lines.ly": ly`\version "2.16.0"
    { \override Stem
        #'length = #3
      c'4 | c'4 }`,
};
const here = workspace(FILES);

describe("a file for an older LilyPond", () => {
  const warnings = [];
  let works: Awaited<ReturnType<typeof readLilyPond>>;
  beforeAll(async () => {
    const paths = ["old/duet.ly", "old/lines.ly", "old/mended.ly", "old/octaves.ly", "old/spoilt.ly"].map((name) =>
      here.path(name),
    );
    works = await readLilyPond(paths, { include: [here.path("style")] }, (warning) => warnings.push(warning));
  });

  test("is converted with all that it includes, also from a further folder", () => {
    expect(works[0][0].parts[0].voices.map(spelled).sort()).toEqual(["E4:1", "G4:1 C4:1"].sort());
  });

  test("is mended where convert-ly fails", () => {
    expect(spelled(works[2][0].parts[0].voices[0])).toBe("C4:1/2 D4:1/2 C4:1/2 D4:1/2");
    expect(works[3][0].parts[0].directions).toMatchObject([{ kind: "ottava" }]);
  });

  test("keeps its durations and its crescendo, which convert-ly would spoil", () => {
    const [{ voices, directions }] = works[4][0].parts;
    expect(voices[0].events.map(({ length }) => `${length}`)).toEqual(Array(8).fill("1/4"));
    expect(directions.map(({ at, text, end }) => `${at} ${end ?? text}`)).toEqual(["1/4 cresc.", "1/4 3/4"]);
  });

  test("is left as it is", () => {
    for (const [name, text] of Object.entries(FILES)) expect(here.read(name)).toBe(text);
    expect(here.list("old")).toEqual(["duet.ly", "lines.ly", "mended.ly", "octaves.ly", "spoilt.ly"]);
  });

  test("has its own name and lines in messages", () => {
    const check = warnings.find(({ message }) => /bar ?check/.test(message));
    expect(check.file).toBe(`${here.path("old/lines.ly")}:4`);
  });
});
