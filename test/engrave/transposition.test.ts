import { engraveAll, PARTS, project, type Run, SCORE } from "./project.ts";

const TRANSPOSED = `${SCORE} #:transpose? #t`;
const ESTABLISHED = {
  "C4 clefs.G": "piccolo flute oboe trumpet-in-c violin",
  "C4 clefs.C": "viola",
  "C4 clefs.F": "bassoon contrabassoon trombone bass-trombone tuba timpani cello contrabass",
  "D4 clefs.G": "clarinet-in-b-flat soprano-saxophone",
  "G4 clefs.G": "english-horn horn",
  "A4 clefs.G": "alto-saxophone",
  "D5 clefs.G": "tenor-saxophone bass-clarinet",
  "A5 clefs.G": "baritone-saxophone",
};
const CROOKS = {
  "A4 clefs.G": "horn-in-e-flat",
  "Eb4 clefs.G": "clarinet-in-a",
  "Bb3 clefs.G": "trumpet-in-d",
  "D5 clefs.G": "horn-in-b-flat-basso",
  "C4 clefs.G": "horn-in-c",
};
const rows = (table) => Object.entries(table).flatMap(([shown, keys]) => keys.split(" ").map((key) => [key, shown]));
const ALL = [...rows(ESTABLISHED), ...rows(CROOKS)];

let run: Run;
beforeAll(async () => {
  run = await engraveAll([
    project("keys", ALL.map(([key]) => key).join(" "), Object.fromEntries(ALL.map(([key]) => [key, "{ c'1 }"])), {
      options: `${TRANSPOSED} #:score-size 8`,
    }),
    project(
      "concert",
      "clarinet-in-b-flat bass-clarinet baritone-saxophone flute",
      {
        "clarinet-in-b-flat": "{ \\key es \\major es'1 }",
        "bass-clarinet": "{ \\clef treble c1 }",
        "baritone-saxophone": "{ c1 }",
        flute: "{ \\key gis \\major gis'1 }",
      },
      { options: `${SCORE} ${PARTS}` },
    ),
    project(
      "signatures",
      "(clarinet . 1) (clarinet . 2) (clarinet . 3) horn",
      {
        clarinet1: "{ \\key fis \\major fis'1 \\key f \\major f'1 }",
        clarinet2: "{ \\key b \\major b'1 b'1 }",
        clarinet3: "{ \\key beses \\major beses'1 beses'1 }",
        horn: "{ f'1 f'1 }",
      },
      { options: TRANSPOSED },
    ),
    project(
      "shared",
      "alto-saxophone",
      { time_signature: "{ \\key f \\major s1 }", "alto-saxophone": "{ f'1 }" },
      { options: PARTS },
    ),
    project(
      "changes",
      "clarinet horn (flute . 2) piano",
      {
        "piano-right": "{ c''1 R1 \\changeInstrument #'celesta c''1 }",
        "piano-left": "{ c1 R1 \\changeInstrument #'celesta c1 }",
        clarinet: `<< { \\key c \\major <c'' e''>2 q | R1 | \\changeInstrument #'clarinet-in-a q1 }
                      \\new Voice { \\voiceTwo s1*2 c'1 } >>`,
        "clarinet-chords": "\\chordmode { c1 s1 c1 }",
        horn: "{ \\changeInstrument #'horn-in-e-flat es'1 R1 \\changeInstrument #'horn-in-c c''1 }",
        flute2: "{ c''1 R1 \\changeInstrument #'bassoon c1 }",
      },
      { options: PARTS },
    ),
    project(
      "custom",
      "pipe pipe-in-a drone shawm",
      { tube: "{ c'1 }", "pipe-in-a": "{ c'1 }", drone: "{ c1 }", shawm: "{ c'1 }" },
      {
        options: TRANSPOSED,
        preamble: `
\\addCustomInstrumentDefinition "pipe"
  #(treble-clef-instrument \`((instrumentName . "Pipe") (instrumentTransposition . ,#{ f' #})))
  #\`((key . "tube") (staff-generator . ,staff-creator))
\\addCustomInstrumentDefinition "drone" #(bass-clef-instrument '((instrumentName . "Drone"))) #'()
\\addCustomInstrumentDefinition "shawm" #'((instrumentName . "Shawm")) #'((based-on . english-horn))`,
      },
    ),
  ]);
});

test("LilyPond has nothing to say", () => expect(run.messages).toEqual([]));

test.each(ALL)("%s shows concert middle C as %s", (key, shown) => {
  const [score] = run.books.keys;
  expect(`${score.notes(key)} ${score.values("Clef", key)[0]}`).toBe(shown);
});

test("a score in C is at concert pitch, and its parts are transposed all the same", () => {
  const [score] = run.books.concert;
  const [part] = run.books["concert-clarinet-in-b-flat"];
  expect([score.notes("clarinet-in-b-flat"), score.values("KeySignature", "clarinet-in-b-flat")[0]]).toEqual([
    "Eb4",
    "-3",
  ]);
  expect([part.notes(), part.values("KeySignature")[0]]).toEqual(["F4", "-1"]);
});

test("low transposing instruments have the bass clef in a score in C", () => {
  const [score] = run.books.concert;
  expect(["bass-clarinet", "baritone-saxophone"].map((key) => score.values("Clef", key)[0])).toEqual([
    "clefs.F",
    "clefs.F",
  ]);
  expect(run.books["concert-bass-clarinet"][0].values("Clef")[0]).toBe("clefs.G");
});

describe("key signatures", () => {
  const shown = (staff) => [
    run.books.signatures[0].notes(staff),
    run.books.signatures[0].values("KeySignature", staff)[0],
  ];
  test("eight sharps become four flats, and the notes follow until the next key", () => {
    expect(shown("clarinet1")).toEqual(["Ab4 G4", "-4"]);
  });
  test("eight sharps that no transposition has caused stay", () => {
    expect(run.books.concert[0].notes("flute")).toBe("G#4");
  });
  test("seven sharps or flats stay as they are", () => {
    expect(shown("clarinet2")).toEqual(["C#5 C#5", "7"]);
    expect(shown("clarinet3")).toEqual(["Cb5 Cb5", "-7"]);
  });
  test("a player without one stays without", () => {
    expect(run.books.signatures[0].values("KeySignature", "horn").filter((sharps) => sharps !== "0")).toEqual([]);
  });
  test("one in time_signature.ly is transposed for each staff", () => {
    expect(run.books["shared-alto-saxophone"][0].values("KeySignature")[0]).toBe("2");
  });
});

describe("\\changeInstrument", () => {
  test("transposes every voice and the chord names from there on, and restates the key", () => {
    const [part] = run.books["changes-clarinet"];
    expect(part.notes().split(" ").sort()).toEqual(["D5", "D5", "Eb4", "Eb5", "F#5", "F#5", "G5"]);
    expect(part.timed("KeySignature")).toEqual(["2@0", "-3@2"]);
    expect(part.values("ChordName").map((name) => name[0])).toEqual(["D", "E"]);
  });
  test("warns the player in the rest before, and names the crook at the entry", () => {
    expect(run.books["changes-horn"][0].timed("TextScript")).toEqual(["in E♭@0", "muta in C@1", "in C@2"]);
    expect(run.books["changes-horn"][0].notes()).toBe("C5 C5");
  });
  test("leaves a keyboard's hands their clefs, and is announced once", () => {
    const [part] = run.books["changes-piano"];
    expect(part.timed("Clef", "piano-left")).toEqual(["clefs.F@0"]);
    expect(part.values("TextScript")).toEqual(["muta in Celesta", "Celesta"]);
  });
  test("brings the new instrument's clef and name", () => {
    const [part] = run.books["changes-flute2"];
    expect(part.timed("Clef").at(-1)).toBe("clefs.F@2");
    expect(part.values("TextScript")).toEqual(["muta in Bassoon", "Bassoon"]);
  });
});

test("custom instruments have their own file, name, clef and transposition, take crooks, and inherit", () => {
  const [score] = run.books.custom;
  expect(["tube", "pipe-in-a", "drone", "shawm"].map(score.notes)).toEqual(["F4", "Eb4", "C3", "G4"]);
  expect(score.values("Clef", "drone")[0]).toBe("clefs.F");
  expect(score.values("InstrumentName").filter(Boolean).sort()).toEqual(["Drone", "Pipe", "Pipe in A", "Shawm"]);
});
