import { readFileSync } from "node:fs";
import { arrange } from "../../src/arrange/index.ts";
import { generateProject } from "../../src/lilypond/project/index.ts";
import { writeLilyPond } from "../../src/lilypond/write/single-file.ts";
import { noteNames } from "../../src/lilypond/write/text/note-names.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { frac } from "../../src/model/fraction.ts";
import { ARTICULATIONS, ORNAMENTS, TECHNIQUES } from "../../src/model/marks.ts";
import { fromStart } from "../../src/model/time.ts";
import { readMusicXml } from "../../src/musicxml/read/index.ts";
import { engrave } from "../support/lilypond.ts";
import { events, part, score } from "../support/score.ts";

const ignore = () => {};
const B_FLAT = { steps: -1, semitones: -2 };
const project = (movements, options = {}) =>
  generateProject(arrange(movements, {}, ignore), { name: "work", ...options }, ignore);
const single = (music, options = {}) => writeLilyPond(arrange([music], {}, ignore)[0], options, ignore);
const voiced = (player, changes) => ({
  ...player,
  voices: [{ staff: 0, events: player.voices[0].events.map((event, index) => ({ ...event, ...changes[index] })) }],
});

test("the sample overture engraves a transposed score, every part and MIDI, without a warning", async () => {
  const overture = readMusicXml(readFileSync("samples/overture.musicxml"), ignore);
  const result = await engrave(project([overture]));
  expect(result.messages).toEqual([]);
  expect(Object.keys(result.books).filter((name) => name.startsWith("work-"))).toHaveLength(14);
  const [clarinet] = result.books["work-clarinet-in-b-flat1"];
  expect(clarinet.notes()).toMatch(/^C5 C5 C5 C5 D5 C5 A4 /);
  expect(clarinet.values("KeySignature")[0]).toBe("-1");
  expect(result.books["work-horn-in-e-flat2"][0].notes()).toMatch(/^C5 C5 G4 C5 G4 E4 /);
  expect(result.books.work[0].notes("contrabass")).toMatch(/^Eb3 Eb3 Bb2 /);
  const basses = result.midi("work.midi").tracks.at(-1);
  expect(basses.notes[0].noteNumber).toBe(39);
});

test("movements share the work's header, and a silent player's file says so", () => {
  const header = (movementTitle) => ({ header: { title: "Suite", composer: "Anon.", movementTitle } });
  const files = project([
    score([part("Flute", "C5:1"), part("Viola", "C4:1")], header("Prelude")),
    score([part("Viola", "D4:1")], header(undefined)),
  ]);
  expect(files.get("score.ly")).toMatch(/'\(\(title "Suite"\)\s+\(composer "Anon."\)\)/);
  expect(files.get("score.ly")).toMatch(
    /\("movement-1" \(\(piece "Prelude"\)\)\)\s+\("movement-2" \(\(piece "2."\)\)\)/,
  );
  expect(files.get("movement-2/flute.ly")).toBe("% Flute: tacet\n");
});

test("unknown instruments, odd numbers of staves and unnameable concert pitches are printed as written", async () => {
  const staff = (clef) => ({ clefs: fromStart(clef), keys: fromStart({ kind: "fifths", fifths: 0 }) });
  const tripleFlat = { notes: [{ pitch: { step: 2, alter: -3, octave: 4 } }] };
  const stated = { evidence: { transpositionStated: true } };
  const music = score([
    part('Zq "#{x', "Bb4:1", { transposition: B_FLAT, fifths: -2, ...stated }),
    voiced(part("Clarinet", "C4:1", { transposition: B_FLAT, fifths: -2, ...stated }), [tripleFlat]),
    part("Piano", [], {
      staves: [staff(CLEFS.treble), staff(CLEFS.alto), staff(CLEFS.bass)],
      voices: ["E5:1", "E4:1", "E3:1"].map((line, index) => ({ staff: index, events: events(line) })),
    }),
  ]);
  const { messages, books } = await engrave(project([music], { language: "english" }));
  expect(messages).toEqual([]);
  expect(books.work[0].notes().split(" ").sort()).toEqual(["C5", "E3", "E4", "E5", "Fbb4"]);
  expect(books.work[0].values("InstrumentName")).toContain('Zq "#{x');
  expect(books.work[0].values("Clef", "piano-middle")).toEqual(["clefs.C"]);
});

describe("a single file", () => {
  const signs = [...ARTICULATIONS, ...ORNAMENTS, ...TECHNIQUES];
  const heads = ["cross", "plus", "inverted-triangle", "square", "slashed", "back-slashed", "circled", "cluster"];
  const marked = voiced(
    part("Violin", "C5:4 ".repeat(4 * Math.ceil(signs.length / 4))),
    signs.map((name, index) => ({
      marks: [{ kind: "sign", name }],
      notes: [{ pitch: { step: 0, alter: 0, octave: 5 }, head: heads[index] }],
    })),
  );
  const hairpin = { kind: "hairpin", at: frac(0), end: frac(1), staff: 0, grow: true };
  const words = Array.from({ length: 127 }, (_, index) => ({
    kind: "words",
    at: frac(index + 1, 128),
    staff: 0,
    text: `${index}`,
  }));
  const held = part("Clarinet", "Bb4:1 | R", {
    transposition: B_FLAT,
    fifths: -2,
    directions: [hairpin, ...words, { kind: "dynamic", at: frac(127, 128), staff: 0, text: "sf" }],
  });
  const closing = part("Piano", "C5:1", {
    directions: [
      { kind: "pedal", pedal: "sustain", at: frac(0), end: frac(1), staff: 0 },
      { kind: "line", line: "dashed", at: frac(0), end: frac(1), staff: 0 },
      { kind: "words", text: "attacca", at: frac(1), staff: 0 },
    ],
  });
  let result: Awaited<ReturnType<typeof engrave>>;

  beforeAll(async () => {
    const files = {
      "signs.ly": single(score([marked])),
      "closing.ly": single(score([closing])),
      "held.ly": single(score([held])),
      "concert.ly": single(score([held]), { concert: true }),
    };
    result = await engrave(files, { main: Object.keys(files) });
  });

  test("carries the commands that it needs, and draws every sign", () => {
    expect(result.messages).toEqual([]);
    const drawn = ["Script", "TextScript", "BreathingSign", "BendAfter", "Fingering"].flatMap((name) =>
      result.books.signs[0].all(name),
    );
    expect(drawn).toHaveLength(signs.length);
    expect(result.folder.read("held.ly")).not.toContain("spiccato");
  });

  test("prints what stands on the last bar line", () => {
    expect(result.books.closing[0].timed("TextScript")).toEqual(["attacca@255/256"]);
    expect(result.books.closing[0].all("SustainPedal")).toHaveLength(2);
  });

  test("is transposed or in C", () => {
    expect([result.books.held[0].notes(), result.books.concert[0].notes()]).toEqual(["C5", "Bb4"]);
  });

  test("holds any number of marks on one note, each at its time", () => {
    const timed = result.books.held[0].timed("TextScript");
    expect(timed).toEqual(expect.arrayContaining(["0@1/128", "63@1/2"]));
    expect(timed).toHaveLength(127);
    expect(result.books.held[0].timed("DynamicText")).toEqual(["sf@127/128"]);
  });
});

test("LilyPond reads every note name of every language as the pitch that was meant", async () => {
  const languages = "nederlands english deutsch italiano français español português catalan vlaams suomi norsk svenska";
  const pitches = [0, 1, 2, 3, 4, 5, 6].flatMap((step) =>
    [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((quarters) => ({ step, alter: quarters / 2 })),
  );
  const show = `#(define (show music) (display (map (lambda (pitch) (+ (* 100 (ly:pitch-notename pitch)) (* 4 (ly:pitch-alteration pitch)))) (music-pitches music))) (newline))`;
  const lines = languages
    .split(" ")
    .map((name) => `\\language "${name}" #(show #{ { ${pitches.map(noteNames(name)).join(" ")} } #})`);
  const { stdout, messages } = await engrave({ "score.ly": ['\\version "2.24.0"', show, ...lines].join("\n") });
  expect(messages).toEqual([]);
  const expected = `(${pitches.map(({ step, alter }) => 100 * step + 2 * alter).join(" ")})`;
  expect(stdout.trim().split("\n")).toEqual(lines.map(() => expected));
});
