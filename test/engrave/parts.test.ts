import { engraveAll, PARTS, project, type Run, SCORE } from "./project.ts";

const BOTH = `${SCORE} ${PARTS}`;

let run: Run;
beforeAll(async () => {
  run = await engraveAll([
    project(
      "rests",
      "oboe",
      {
        time_signature: `{ \\tempo "Largo" s1*2 | s1 | \\once \\set Score.tempoHideNote = ##t \\tempo 4 = 96 s1*3 |
                           \\mark \\default s1*4 \\time 3/4 s2.*3 \\tag #'score \\mark "Conductor" s2. }`,
        oboe: `\\relative { \\tempo "Largo" c''1 | R1 | R1*3 | R1*5 | R2.*3 | R2.\\fermata }`,
      },
      { options: BOTH },
    ),
    project(
      "midbar",
      "oboe",
      { time_signature: '{ s1*3 s4 \\tempo "Vivo" s2. s1*4 }', oboe: "{ R1*8 }" },
      { options: PARTS },
    ),
    project("skipping", "oboe", {
      time_signature: `{ \\set Score.skipTypesetting = ##t \\tempo "A" s1 \\tempo "B" s1
                           \\set Score.skipTypesetting = ##f s1 \\tempo "C" s1 }`,
      oboe: "{ c''1 c'' c'' c'' }",
    }),
    project(
      "skipping-above",
      "oboe cello",
      {
        time_signature: `{ \\set Score.skipTypesetting = ##t \\tempo "A" s1 \\tempo "B" s1 \\set Score.skipTypesetting = ##f \\tempo "C" s1 }`,
        oboe: "{ c''1 c'' c'' }",
        cello: "{ c1 c c }",
      },
      { options: "#:include-score? #t #:marks-above '(cello)" },
    ),
    project(
      "repeated",
      "oboe cello",
      {
        time_signature: "{ s1 \\break \\repeat volta 2 { s1 } }",
        oboe: `{ c''1 \\quickClefCue #'cello "bass" 1 }`,
        cello: "{ c1 c }",
      },
      { options: PARTS },
    ),
    project("tags", "oboe", { oboe: "{ \\tag #'score c''1 \\tag #'part d''1 e''1 }" }, { options: BOTH }),
    project(
      "cues",
      '(violin . "I") clarinet cello piccolo percussion',
      {
        violinI: "\\relative { c''2(\\p\\< d | e4 f\\! g a~) | a1 | \\quickCue #'clarinet 1*2 }",
        clarinet: `{ \\quickCue #'(violin . "I") 1*2 | \\hideCueName \\quickClefCue #'cello "bass" 1 |
                     \\quickCue #'(violin . "I") 1 | c''1 }`,
        cello: `{ \\showCueDynamicSpan \\quickCue #'(violin . "I") 1*2 | c1 | \\quickCue #'percussion 1 | R1 }`,
        piccolo: `{ R1 \\quickCue #'(violin . "I") 1 R1*3 }`,
        percussion: "\\drummode { R1*2 \\quickCue #'cello 1 sn2 sn R1 }",
      },
      { options: BOTH },
    ),
    project(
      "pairs",
      "(oboe . (1 . 2))",
      {
        oboe1: "\\relative { e''2(\\f d) | c1\\p | e1 | R1 | e4 e e e | g,1 | R1*2 | \\acciaccatura d'8 c1~ | c1 }",
        oboe2: "\\relative { c''2(\\f b) | c1\\p | R1 | a1 | a1 | c1 | R1 R1 | R1 | f,1 }",
      },
      { options: BOTH },
    ),
    project("sung", "(soprano . (1 . 2))", {
      soprano1: "{ c''1 | e''2( d'') | c''1 }",
      "soprano1-lyrics": "\\lyricmode { a b c }",
      soprano2: "{ c''1 | R1 | a'2 a' }",
      "soprano2-lyrics": "\\lyricmode { x y z }",
    }),
    project("clefs", "(horn . (1 . 2)) (bassoon . (1 . 2))", {
      horn1: "{ c'1 R1*2 }",
      horn2: "{ c'1 R1*2 }",
      bassoon1: "{ \\clef tenor e'1 | e'1 | e'1 }",
      bassoon2: "{ R1 | c1 | R1 }",
    }),
    project(
      "unlike",
      "(flute . (1 . 2)) (oboe . (1 . 2)) (horn . (1 . 2)) (trumpet . (1 . 2))",
      {
        flute1: "{ c''1 c''1 }",
        flute2: "{ c''1 \\changeInstrument #'piccolo c''1 }",
        oboe1: "<< { e''1 e'' } \\\\ { c''1 c'' } >>",
        oboe2: "{ g'1 g' }",
        horn1: "{ \\changeInstrument #'horn-in-d fis'1 \\changeInstrument #'horn-in-e gis'1 }",
        horn2: "{ \\changeInstrument #'horn-in-d d'1 \\changeInstrument #'horn-in-e e'1 }",
        trumpet1: "{ \\partCombineApart d''1 d'' }",
        trumpet2: "{ bes'1 bes' }",
      },
      { options: `${SCORE} #:transpose? #t` },
    ),
  ]);
});

test("LilyPond has nothing to say", () => expect(run.messages).toEqual([]));

test("only what is printed breaks a multi-bar rest", () => {
  const [part] = run.books["rests-oboe"];
  expect(part.timed("MultiMeasureRest")).toEqual(["5@1", "4@6", "3@10", "1@49/4"]);
  expect(run.books.rests[0].all("MultiMeasureRest")).toHaveLength(13);
});

test("a bar with a mark inside it stands alone among rests", () => {
  expect(run.books["midbar-oboe"][0].timed("MultiMeasureRest")).toEqual(["3@0", "1@3", "4@4"]);
});

test("a proof that skips the opening starts with the tempo in force", () => {
  expect(run.books.skipping[0].timed("MetronomeMark")).toEqual(["B@2", "C@3"]);
  expect(run.books["skipping-above"][0].timed("MetronomeMark")).toEqual(["C@2", "C@2"]);
});

test("a part has the tempos, marks and fermatas", () => {
  const [part] = run.books["rests-oboe"];
  expect(["MetronomeMark", "RehearsalMark"].map((name) => part.values(name))).toEqual([["Largo"], ["A"]]);
  expect(part.all("MultiMeasureRestScript")).toHaveLength(1);
});

test("tags choose between score and part, in time_signature.ly too", () => {
  expect([run.books.tags[0].notes(), run.books["tags-oboe"][0].notes()]).toEqual(["C5 E5", "D5 E5"]);
  expect(run.books.rests[0].values("RehearsalMark")).toEqual(["A", "Conductor"]);
});

describe("cues", () => {
  const part = (stem) => run.books[`cues-${stem}`][0];
  test("are transposed for the reader, to the octave", () => {
    expect(part("clarinet").cues()).toBe("D5 E5 F#5 G5 A5 B5 D3");
    expect(part("piccolo").cues()).toBe("E4 F4 G4 A4");
  });
  test("are rests in the score", () => {
    expect(run.books.cues[0].cues()).toBe("");
    expect(run.books.cues[0].all("MultiMeasureRest", "clarinet")).toHaveLength(4);
  });
  test("may be mutual: a source's own cues count as rests", () => {
    expect(part("violinI").timed("NoteHead").slice(-2)).toEqual(["A5@2", "C5@4"]);
  });
  test("are labelled at their first note, unless the name is hidden", () => {
    expect(part("clarinet").timed("TextScript")).toEqual([expect.stringMatching(/^V.* I@0$/)]);
    expect(part("violinI").timed("TextScript")).toEqual([expect.stringMatching(/^Cl.*@4$/)]);
  });
  test("may have a clef of their own, and get one on a drum staff", () => {
    expect(part("clarinet").timed("CueClef")).toEqual(["clefs.F@2"]);
    expect(part("percussion").timed("CueClef")).toEqual(["clefs.F@2"]);
  });
  test("may change clef at a repeat sign that begins a line", () => {
    expect(run.books["repeated-oboe"][0].timed("CueClef")).toEqual(["clefs.F@1"]);
  });
  test("show hairpins on request, and never half a slur or tie", () => {
    expect(["clarinet", "cello"].map((stem) => part(stem).all("Hairpin").length)).toEqual([0, 1]);
    expect(["Slur", "Tie"].map((name) => part("piccolo").all(name).length)).toEqual([0, 0]);
    expect(part("cello").all("Slur")).toHaveLength(1);
  });
  test("quote a drum's rhythm", () => expect(part("cello").cues()).toMatch(/snare snare$/));
});

describe("a pair", () => {
  test("shares a staff in the score, with a part each", () => {
    expect(run.books.pairs[0].staves()).toEqual(["oboe1"]);
    expect(run.books["pairs-oboe2"][0].notes()).toBe("C5 B4 C5 A4 A4 C5 F4");
  });
  test("shows every note of both, a unison once", () => {
    expect(run.books.pairs[0].timed("NoteHead").sort().join(" ")).toBe(
      "A4@3 A4@4 B4@1/2 C5@0 C5@1 C5@5 C5@8 C5@9 D5@1/2 D5@8 E5@0 E5@17/4 E5@19/4 E5@2 E5@4 E5@9/2 F4@9 G4@5",
    );
  });
  test("says who plays, and prints shared dynamics and rests once", () => {
    const [score] = run.books.pairs;
    expect(score.timed("CombineTextScript")).toEqual(["a 2@1", "1.@2", "2.@3"]);
    expect(score.values("DynamicText")).toEqual(["f", "p"]);
    expect(score.all("MultiMeasureRest").map(({ at }) => at)).toEqual(["6", "7", "8"]);
  });
  test("keeps each player's words under their own notes", () => {
    expect(run.books.sung[0].staves()).toEqual(["soprano1"]);
    expect(run.books.sung[0].timed("LyricText").sort().join(" ")).toBe("a@0 b@1 c@2 x@0 y@2 z@5/2");
  });
  test("takes the clef of the lower player who is playing", () => {
    expect(run.books.clefs[0].timed("Clef", "bassoon1")).toEqual(["clefs.C@0", "clefs.F@1", "clefs.C@2"]);
  });
  test("has a staff each where the instruments differ or a file has several voices", () => {
    const [score] = run.books.unlike;
    expect(score.staves().sort()).toEqual(["flute1", "flute2", "horn1", "oboe1", "oboe2", "trumpet1"]);
    expect(score.notes("horn1")).toBe("C5 E5 C5 E5");
  });
  test("obeys LilyPond's own \\partCombine commands", () => {
    expect(run.books.unlike[0].all("Stem", "trumpet1")).toHaveLength(4);
  });
});
