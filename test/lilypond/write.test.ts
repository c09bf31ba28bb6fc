import { concertEntry, movementContext, partContext } from "../../src/lilypond/write/part.ts";
import { writeStaves } from "../../src/lilypond/write/staff.ts";
import { fileText } from "../../src/lilypond/write/text/layout.ts";
import { noteNames } from "../../src/lilypond/write/text/note-names.ts";
import { writeTimeline } from "../../src/lilypond/write/timeline/index.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { frac } from "../../src/model/fraction.ts";
import { simpleMetre } from "../../src/model/metre.ts";
import { part, score } from "../support/score.ts";

function written(music, options = {}, index = 0) {
  const warnings = [];
  const movement = movementContext(music, options, (warning) => warnings.push(warning));
  const context = partContext(movement, music.parts[index], { stems: ["oboe"], notation: "pitched" }, concertEntry);
  const [staff] = writeStaves(context, () => ({ instruments: [], lines: 5, hasClef: (clef) => clef === CLEFS.treble }));
  return { ...staff, text: fileText(staff.music), warnings };
}

/** The part with its first voice's events changed, by index. */
function edited(player, changes) {
  const events = player.voices[0].events.map((event, index) => ({ ...event, ...changes[index] }));
  return { ...player, voices: [{ staff: 0, events }] };
}

const slur = (edge, id = 1) => ({ kind: "slur", edge, id });
const dynamic = (at, text) => ({ kind: "dynamic", at, staff: 0, text });
const timeline = (bars) =>
  writeTimeline(bars, new Map())
    .map((line) => line.trim())
    .join(" ");
const barsWith = (count, changes) =>
  score([part("", "R ".repeat(count))]).bars.map((bar, index) => ({ ...bar, ...changes[index] }));

test("a file has a bar to a line, few durations, and one rest for a run of empty bars", () => {
  const oboe = part("Oboe", "r:8 G4 G4 G4 | Eb4:2~ | Eb4 | R:1/2 R:1/2 R:1/2 | r:8 Ab5 G5 F5", {
    fifths: -3,
    directions: [dynamic(frac(1, 8), "ff")],
  });
  expect(written(score([oboe], { metre: simpleMetre(2, 4) })).text).toBe(String.raw`\relative c'' {
  \key es \major
  r8 g\ff g g |
  es2~ |
  es2 |
  R2*3 |
  r8 as' g f |  % 7
}
`);
});

test("octaves can be absolute, and names in another language", () => {
  const music = score([part("Oboe", "Bb3:2 B4+F#5")]);
  expect(written(music, { absolute: true, language: "deutsch" }).text).toContain("b2 <h' fis''> |");
  expect(() => noteNames("klingon")).toThrow(/nederlands/);
});

test("an octave transposer is entered as written, and any other at concert pitch", () => {
  const entered = (steps, semitones) =>
    written(score([part("", "C4:1", { transposition: { steps, semitones } })]), { absolute: true }).text;
  expect(entered(-7, -12)).toContain("c''1");
  expect(entered(-8, -14)).toContain(" c'1");
});

test("a mark on a held note keeps its time", () => {
  const hairpin = { kind: "hairpin", at: frac(1, 4), end: frac(3, 4), staff: 0, grow: true };
  const music = score([part("Oboe", "C5:1", { directions: [dynamic(frac(0), "p dolce"), hairpin] })]);
  expect(written(music).text).toContain(String.raw`\after 4 \< \after 2. \! c1\dynamicText "p dolce" |`);
});

test("overlapping slurs are told apart", () => {
  const marks = [[slur("start")], [slur("start", 2)], [slur("stop")], [slur("stop", 2)]];
  const oboe = edited(
    part("Oboe", "C5:4 D5 E5 F5"),
    marks.map((own) => ({ marks: own })),
  );
  expect(written(score([oboe])).text).toContain(String.raw`c4( d\=2( e) f\=2) |`);
});

test("voices turn their stems only where they share the staff", () => {
  const { text } = written(score([part("Oboe", ["C5:1 | E5:1 | C5:1", "s:1 | C4:1"])]));
  expect(text).toMatch(/c1 \|\s+\\voiceOne e1 \|\s+\\oneVoice c1 \|/);
  expect(text).toMatch(/\\new Voice = "oboe-2" \\relative c' \{\s+s1 \|\s+\\voiceTwo c1 \|/);
});

test("a clef change waits for another staff's grace notes", () => {
  const graced = edited(part("Flute", "C5:1 D5:8 C5:8"), {
    1: { grace: "plain", length: frac(0) },
    2: { at: frac(1) },
  });
  const plain = part("Bassoon", "C4:1 C3:1");
  plain.staves[0].clefs.push({ at: frac(1), value: CLEFS.bass });
  expect(written(score([graced, plain]), {}, 1).text).toContain(String.raw`\clef bass \grace s8 c,1 |`);
});

test("lyrics follow slurs, unless the source sings through them", () => {
  const sung = (second) => {
    const changes = [
      { marks: [slur("start")], lyrics: [{ verse: 0, text: "Glo", hyphen: true }] },
      { marks: [slur("stop")], lyrics: second },
      { lyrics: [{ verse: 0, text: 'a"1' }] },
    ];
    return written(score([edited(part("Alto", "C5:4 D5 E5:2"), changes)])).verses[0].lines;
  };
  expect(sung(undefined)).toEqual([String.raw`Glo -- "a\"1"  % 1`]);
  expect(sung([{ verse: 0, text: "ri" }])).toEqual([
    String.raw`\set ignoreMelismata = ##t`,
    String.raw`Glo -- ri "a\"1"  % 1`,
  ]);
});

test("a pitch that no accidental shows is rounded, with a warning that names the bar", () => {
  const oboe = edited(part("Oboe", "C5:1 C5:1"), { 1: { notes: [{ pitch: { step: 0, octave: 5, alter: 0.4 } }] } });
  const { text, warnings } = written(score([oboe]));
  expect(text).toContain("cih1");
  expect(warnings).toMatchObject([{ code: "lost-notes", part: "Oboe", bar: "2" }]);
});

test("usual repeats are nested, and unusual ones keep their signs", () => {
  const ending = (pass) => ({ passes: [pass], bars: 1 });
  expect(
    timeline(
      barsWith(4, { 1: { repeatStart: true }, 2: { ending: ending(1), repeatEnd: 2 }, 3: { ending: ending(2) } }),
    ),
  ).toMatch(/\\repeat volta 2 \{ s1 \|.* \\alternative \{ \\volta 1 \{ s1 .*\} \\volta 2 \{ s1 .*\} \} \}/);
  const open = timeline(barsWith(2, { 1: { repeatStart: true } }));
  expect(open).toContain("repeatCommands = #'(start-repeat)");
  expect(open).not.toContain("volta");
});

test("a bar of another length is counted so, and the metre's length returns", () => {
  expect(timeline(barsWith(3, { 1: { length: frac(5, 4) } }))).toMatch(
    /\\barLength 4\*5 s4\*5 \|.*\\barLength 1 s1 \|/,
  );
});

test("an unpitched note under a pitched clef keeps its line, with a warning", () => {
  const player = part("Oboe", "C5:2 B4");
  const [note] = player.voices[0].events[1].notes;
  const { text, warnings } = written(score([edited(player, { 1: { notes: [{ ...note, drum: {} }] } })]));
  expect(text).toMatch(/c2 b \|/);
  expect(warnings).toMatchObject([{ code: "unsupported", bar: "1", message: expect.stringMatching(/unpitched/) }]);
});

test("words and a line that begin together on one side are one sign", () => {
  const line = { kind: "line", at: frac(0), end: frac(1, 2), staff: 0, line: "dashed", placement: "below" };
  const words = (text, italic) => ({ kind: "words", at: frac(0), staff: 0, text, italic });
  const { text } = written(
    score([part("Oboe", "C5:2 B4", { directions: [words("solo"), words("cresc.", true), line] })]),
  );
  expect(text).toContain('c2-\\labelled "cresc." _\\startTextSpan^"solo" b\\stopTextSpan');
});
