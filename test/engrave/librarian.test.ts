import { execFileSync } from "node:child_process";
import { playerNamed } from "../../src/arrange/cast/player-named.ts";
import { formatMessage } from "../../src/node/lilypond/run.ts";
import { withSlipsNamed } from "../../src/node/lilypond/slips.ts";
import { workspace } from "../support/cli.ts";
import { engraveAll, MIDI, PARTS, project, type Run, SCORE } from "./project.ts";

const TRANSPOSED = `${SCORE} #:transpose? #t`;
const notated = (entry, note) => `\\withMusicProperty notation #'(${entry}) ${note}`;

let run: Run;
beforeAll(async () => {
  run = await engraveAll([
    project(
      "as",
      "(horn . 1) bassoon contrabass",
      {
        time_signature: "{ s1*4 }",
        horn1:
          "{ \\changeInstrument #'horn-in-e-flat es'1 \\quickCue #'bassoon 1 \\changeInstrument #'horn-in-c c''1 c'1 }",
        bassoon: "{ \\key c \\minor c1 c,1 \\clef tenor \\key c \\major g'1 R1 }",
        contrabass: "{ c1 R1*3 }",
      },
      {
        options: `${PARTS} #:extra-parts '((horn1 horn-in-f) (horn1 alto-saxophone) (bassoon bass-clarinet) (contrabass tuba))`,
      },
    ),
    project(
      "names",
      `(StaffGroup "horns" (horn . 1)) stand-in (clarinet-in-b-flat . (1 . 2)) timpani`,
      {
        horn1: "{ \\changeInstrument #'horn-in-d d'1 }",
        "trumpet-in-c": "{ c''1 }",
        "clarinet-in-b-flat1": "{ c''1 }",
        "clarinet-in-b-flat2": "{ a'1 }",
        timpani: "{ c1 }",
      },
      {
        preamble: `\\addCustomInstrumentDefinition "stand-in" #'() #'((based-on . soprano-saxophone) (key . "trumpet-in-c"))`,
        options: `${TRANSPOSED} #:group-names '(("horns" "Corni in Es"))
          #:names '((horn1 "E♭ Horn 1") (trumpet-in-c "Tromba") (timpani "Pauken in C, G")
                    (clarinet-in-b-flat1 "Klarinette I in B") (clarinet-in-b-flat2 "Klarinette II in B"))`,
      },
    ),
    project("doubling", "flute", { flute: `{ c''1 R1 \\changeInstrument #'piccolo c''1^"Picc." }` }),
    project("octave", "guitar", {
      guitar: "{ \\changeInstrument #'guitar-alto c'1 \\changeInstrument #'guitar c''1 }",
    }),
    project(
      "pair",
      "(oboe . (1 . 2)) flute",
      { oboe1: "{ e''1 \\barRepeat { e''1 } }", oboe2: "{ c''1 g'2 a' }", flute: "{ \\quickCue #'(oboe . 2) 1 c''1 }" },
      { options: `${SCORE} ${PARTS} #:names '((oboe2 "Second Oboe" ""))` },
    ),
    project(
      "marks",
      "flute violin",
      { time_signature: '{ \\tempo "Lento" s1 \\mark \\default s1 }', flute: "{ c''1 1 }", violin: "{ c''1 1 }" },
      { options: `${SCORE} #:marks-above '(violin)` },
    ),
    project("slips", "flute oboe viola", {
      time_signature: '{ \\partial 4 s4 s1*8 \\bar "|." }',
      flute: "{ r4 R1*7 }",
      oboe: "{ r4 R1*9 }",
      viola: '{ \\include "theme.ly" \\quickCue #\'cello 1*8 }',
      "viola-lyrics": "% none yet",
      theme: "r4",
      cello: "{ r4 c1*8 }",
      obeo: "{ c1 }",
      old: "% nothing",
    }),
    project("brace", "flute oboe", {
      flute: '\\relative {\n  c1^"}" % }\n  \\tuplet 3/2 { c4 d e }\n',
      oboe: "c1 |\n}",
    }),
    project("markers", "flute", {
      flute: "{ c1 |\n<<<<<<< your edit\n d1 |\n=======\n e1 |\n>>>>>>> the new source\n}",
    }),
    project(
      "heard",
      "flute oboe",
      {
        time_signature: "{ \\repeat volta 2 { s1 } }",
        flute: `{ c''4 ${notated("(silent)", "d''4")} ${notated("(passes 2)", "e''4")} f''4 }`,
        oboe: "{ \\set Staff.notation = #'(role ossia) c'1 }",
      },
      { options: MIDI },
    ),
  ]);
});

const said = (name) =>
  withSlipsNamed(run.messages, run.folder.path())
    .filter(({ file }) => file?.startsWith(`${name}/`))
    .map(formatMessage);

describe("a part for another instrument", () => {
  test("has the same sounds in one transposition, cues included, and no changes of crook", () => {
    const [part] = run.books["as-horn1-as-horn-in-f"];
    expect([part.notes(), part.cues()]).toEqual(["Bb4 G4 G3", "G2"]);
    expect(part.values("TextScript").join()).not.toMatch(/muta|in C/);
    expect(part.values("KeySignature").filter(Number)).toEqual([]);
    expect(run.books["as-horn1"][0].notes()).toBe("C5 C5 C4");
  });

  test("gets the key signatures that a horn goes without, and a clef for a low cue", () => {
    const [part] = run.books["as-horn1-as-alto-saxophone"];
    expect(part.notes()).toBe("C5 A4 A3");
    expect(part.timed("KeySignature").at(-1)).toBe("3@2");
    expect(part.values("CueClef")).toEqual(["clefs.F"]);
  });

  test("reads the new instrument's clef and octave", () => {
    const [clarinet] = run.books["as-bassoon-as-bass-clarinet"];
    expect([clarinet.notes(), clarinet.values("Clef")]).toEqual(["D4 D3 A5", ["clefs.G"]]);
    expect(run.books["as-contrabass-as-tuba"][0].notes()).toBe("C2");
  });

  test("warns of notes out of range, by bar", () => {
    expect(said("as")).toEqual([
      expect.stringMatching(
        /^as\/m\/horn1.ly:1:\d+: horn1 has 1 note out of the range of the Alto Saxophone, in bar 4$/,
      ),
    ]);
  });
});

test("a name never contradicts its notes, and a pair is named once", () => {
  const names = run.books.names[0].values("InstrumentName").map((name) => name.trim());
  expect(names.filter(Boolean).sort()).toEqual([
    "Corni in D",
    "Horn 1 in D",
    "Klarinette I, II in B",
    "Pauken in C, G",
    "Soprano Saxophone",
  ]);
});

test("a new instrument that the file names itself is not named again", () => {
  expect(run.books.doubling[0].values("TextScript").sort()).toEqual(["Picc.", "muta in Piccolo"]);
});

test("another octave of notation is no crook, and is told only where it changes", () => {
  expect(run.books.octave[0].timed("TextScript")).toEqual(["written an octave higher from here@1"]);
});

test("a repeat sign is for the part, and not for a shared staff", () => {
  const signs = (name) => run.books[name][0].all("PercentRepeat").length;
  expect([signs("pair"), signs("pair-oboe1")]).toEqual([0, 1]);
});

test("a cue from a player with no short name has the instrument's", () => {
  expect(run.books["pair-flute"][0].values("TextScript")).toEqual(["Ob. 2"]);
});

test("#:marks-above repeats tempos and rehearsal marks on that staff", () => {
  const [score] = run.books.marks;
  expect(score.timed("MetronomeMark", "violin")).toEqual(["Lento@0"]);
  expect([score.timed("RehearsalMark"), score.all("MetronomeMark").length]).toEqual([["A@1", "A@1"], 2]);
  expect(said("marks")).toEqual([]);
});

describe("slips in editing", () => {
  test("a file of the wrong length, and one that nobody uses, are warned of", () => {
    expect(said("slips")).toEqual([
      "slips/m/obeo.ly:1:1: no player in score.ly uses this file, so it is not engraved; the nearest is oboe.ly",
      "slips/m/flute.ly:1:1: Flute has 7 bars in m, where time_signature.ly has 8 bars",
      "slips/m/oboe.ly:1:1: Oboe has 9 bars in m, where time_signature.ly has 8 bars",
    ]);
  });

  test("an odd brace is named in its own file", () => {
    expect(said("brace")).toEqual([
      "brace/m/flute.ly:1:11: this { is never closed; a } is missing after it",
      "brace/m/oboe.ly:2:1: this } closes nothing; a { is missing before it",
    ]);
  });

  test("conflict markers get one plain error", () => {
    expect(said("markers")).toEqual([
      expect.stringMatching(/^markers\/m\/flute.ly:2:1: a conflict is not settled here/),
    ]);
  });
});

test("MIDI leaves out what is only seen, and plays a note in its own pass", () => {
  const keys = run.midi("heard.midi").tracks.map(({ notes }) => notes.map(({ noteNumber }) => noteNumber));
  expect(keys).toEqual([[72, 77, 72, 76, 77]]);
});

describe("build --bars", () => {
  const w = workspace(
    project(
      "song",
      "soprano",
      {
        "ii/time_signature":
          '{ \\time 3/4 \\tempo "Lento" \\partial 4 s4 s2.*3 \\set Score.currentBarNumber = 104 s2.*5 }',
        "ii/soprano": `\\relative c' { c4 \\key a \\major \\clef alto d( e fis) gis2.~ gis4 a8( b) cis4
          d2. e4( d cis) R2.*2 b2. }`,
        "ii/soprano-lyrics": "\\lyricmode { up one two three more four five eight }",
      },
      { options: PARTS, movements: '("i" ()) ("ii" ((piece "Second")))' },
    ),
  );

  test("engraves those bars alone, with their numbers, clef, key and words, under a name of their own", () => {
    w.ok(
      "build",
      "song",
      "--part",
      "Soprano",
      "--as",
      "Clarinet in A",
      "--bars",
      "105-106",
      "--movement",
      "2",
      "--strict",
    );
    const name = "song-soprano-as-clarinet-in-a-movement-2-bars-105-106.pdf";
    expect(w.list("song/out")).toEqual([".lyscore/build.json", name]);
    const text = execFileSync("pdftotext", [w.path(`song/out/${name}`), "-"], { encoding: "utf8" });
    expect(text).toContain("Clarinet in A (for Soprano) (bars 105–106 only)");
    expect(text.match(/\b(up|one|two|three|more|four|five|eight|Lento|Second|10\d)\b/g).sort()).toEqual([
      "105",
      "105",
      "106",
      "Second",
      "five",
    ]);
  });

  test("draws the clef, key signature and metre that are in force", () => {
    w.ok("build", "song", "--part", "soprano.ly", "--bars", "104", "--movement", "2", "--format", "PDF", "--strict");
    const fonts = w.read("song/out/song-soprano-movement-2-bar-104.pdf");
    expect(fonts).toMatch(/clefs\.C/);
    expect(fonts).toMatch(/accidentals\.sharp/);
    expect(fonts).not.toMatch(/clefs\.G|rests\./);
  });

  test.each([
    [["--bars", "50-60", "--movement", "2"], "there is no bar 50; ii has bars 0 to 108"],
    [["--bars", "1-2"], "there are 2 movements"],
    [["--bars", "9-2"], "Give the first and the last bar"],
    [["--as", "oboe"], "--as needs --part"],
  ])("refuses %j", (flags, message) => {
    const { status, stderr } = w.run("build", "song", ...flags);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("a player is named as people type", () => {
  const players = [
    { id: "horn-in-e-flat1", name: "Corno I in Es" },
    { id: "horn-in-e-flat2", name: "Corno II in Es" },
    { id: "horn-in-e-flat1-as-horn-in-f", name: "Horn 1 in F" },
    { id: "clarinet-in-b-flat", name: "Clarinet in B♭" },
    { id: "bass-clarinet", name: "Bass Clarinet" },
    { id: "violinI", name: "Violin I" },
    { id: "violinII", name: "Violin II" },
    { id: "piano", name: "Piano" },
  ];

  test.each([
    ["Violin I", "violinI"],
    ["violin1", "violinI"],
    ["violinii", "violinII"],
    ["2nd Violins", "violinII"],
    ["movement-1/violinI.ly", "violinI"],
    ["piano-left.ly", "piano"],
    ["Horn1", "horn-in-e-flat1"],
    ["corno 2", "horn-in-e-flat2"],
    ["Horn 1 in F", "horn-in-e-flat1-as-horn-in-f"],
    ["Bb clarinet", "clarinet-in-b-flat"],
    ["clarinet", "clarinet-in-b-flat"],
  ])("%s is %s", (text, id) => expect(playerNamed(text, players)).toBe(id));

  test("what is ambiguous or unknown lists the choices", () => {
    expect(() => playerNamed("horn", players)).toThrow("may mean horn-in-e-flat1 or horn-in-e-flat2;");
    expect(() => playerNamed("violin3", players)).toThrow(/no player "violin3"; did you mean violinI\?.*piano$/);
  });
});

test("each Scheme file's head says what it needs and offers", () => {
  const args = ["scripts/scheme-heads.mjs", "--check", "ly/library"];
  expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toBe("");
});

describe("build --bars stops safely", () => {
  // LilyPond crashes only once the garbage is collected.
  const collecting = "\\override NoteHead.before-line-breaking = #(lambda (head) (gc))";
  const w = workspace({
    ...project("triplets", "flute", {
      flute: `{ \\once ${collecting} ${"\\tuplet 3/2 { c''2 d'' e'' } ".repeat(5)} }`,
    }),
    ...project("endings", "flute", {
      time_signature: "{ \\repeat volta 2 { s1 } \\alternative { \\volta 1 { s1*3 } \\volta 2 { s1*2 } } s1*2 }",
      flute: `{ \\once ${collecting} ${"c''1 ".repeat(8)} }`,
    }),
  });

  test.each(["triplets", "endings"])("among %s", (name) => {
    w.ok("build", name, "--score", "--bars", "1-2", "--strict");
    expect(w.list(`${name}/out`)).toContain(`${name}-bars-1-2.pdf`);
  });
});
