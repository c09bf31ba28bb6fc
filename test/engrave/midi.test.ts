import { engraveAll, MIDI, project, type Run } from "./project.ts";

const SCALE = "\\relative { c'1 d e f g }";
const BARS = new Map([60, 62, 64, 65, 67].map((key, index) => [key, index + 1]));
const commands = (list) => `\\set Score.repeatCommands = #'(${list})`;
const FORMS = {
  plain: ["{ s1 \\repeat volta 3 { s1 } s1*3 }", "1222345"],
  endings: ["{ \\repeat volta 3 { s1 \\alternative { \\volta 1,2 { s1 } \\volta 3 { s1 } } } s1*2 }", "12121345"],
  older: ["{ \\repeat volta 2 { s1*2 } \\alternative { { s1 } { s1 } } s1 }", "1231245"],
  nested: ["{ \\repeat volta 2 { \\repeat volta 2 { s1 } s1 } s1*3 }", "112112345"],
  commands: [
    `{ s1 ${commands('(volta "1.")')} s1 ${commands('(volta #f) end-repeat (volta "2.")')} s1
       ${commands("(volta #f)")} s1 ${commands("start-repeat")} s1 ${commands("end-repeat")} }`,
    "1213455",
  ],
  capo: ['{ \\repeat volta 2 { s1 } s1 \\jump "Fine" s1*3 \\jump "D.C. al Fine" }', "11234512"],
  coda: ['{ s1 \\segnoMark 1 s1 \\jump "To Coda" s1*2 \\jump "D.S. al Coda" \\codaMark 1 s1 }', "123425"],
  segno: ["{ \\repeat segno 2 { s1*2 \\volta 2 \\fine \\volta 1 { s1*3 } } }", "1234512"],
};
const TUTTI = `piccolo flute oboe english-horn clarinet bassoon soprano-saxophone alto-saxophone tenor-saxophone
  baritone-saxophone horn trumpet trombone tuba timpani violin viola cello contrabass`.split(/\s+/);

let run: Run;
beforeAll(async () => {
  const options = { options: MIDI };
  run = await engraveAll([
    ...Object.entries(FORMS).map(([name, [form]]) =>
      project(name, "flute", { time_signature: form, flute: SCALE }, options),
    ),
    project(
      "pedal",
      "piano",
      {
        time_signature: "{ s1 \\repeat volta 2 { s1 } }",
        "piano-left": "<< { c1\\sustainOn c1 } \\new Voice { s1 s2 s\\sustainOff } >>",
      },
      options,
    ),
    project("shaker", "percussion", { percussion: "\\drummode { sticks2 shaker }" }, options),
    project("own", "flute", { flute: "\\relative { \\repeat volta 2 { c'1 } \\repeat percent 2 { d } }" }, options),
    project(
      "pitch",
      "piccolo clarinet contrabass horn",
      {
        time_signature: "{ \\repeat volta 2 { \\tempo 4 = 60 s1 \\repeat volta 2 { s1 \\tempo 4 = 120 s1 } } }",
        piccolo: "{ c''1 R1*2 }",
        clarinet: "{ c''1 \\quickCue #'horn 1 R1 }",
        "clarinet-chords": "\\chordmode { c1 }",
        contrabass: "{ c1 R1*2 }",
        horn: "{ \\changeInstrument #'horn-in-c c''1 \\changeInstrument #'horn-in-f c''1 R1 }",
      },
      { options: `${MIDI} #:transpose? #t` },
    ),
    project(
      "tutti",
      `${TUTTI.join(" ")} percussion`,
      { ...Object.fromEntries(TUTTI.map((key) => [key, "{ c'1 }"])), percussion: "\\drummode { sn1 }" },
      options,
    ),
    project(
      "two",
      "flute",
      { "a/flute": "{ c'1 }", "b/flute": "{ d'1 }" },
      { ...options, movements: '("a" ()) ("b" ())' },
    ),
  ]);
});

const keys = (track) => track.notes.map((note) => note.noteNumber);
const bars = (name) =>
  keys(run.midi(`${name}.midi`).tracks[0])
    .map((key) => BARS.get(key))
    .join("");

test("LilyPond has nothing to say, and makes no pages", () => {
  expect(run.messages).toEqual([]);
  expect(Object.values(run.books).flat()).toEqual([]);
});

test.each(Object.entries(FORMS))("repeats that time_signature.ly alone holds are played: %s", (name, [, heard]) => {
  expect(bars(name)).toBe(heard);
});

test("repeats in a player's own file are played", () => expect(bars("own")).toBe("1122"));

test("the drums of General MIDI 2 are heard", () => {
  expect(run.midi("shaker.midi").tracks.map(keys)).toEqual([[31, 82]]);
});

test("octave transposers sound in their true octave; cues and chord names are silent", () => {
  expect(run.midi("pitch.midi").tracks.map(keys)).toEqual([
    [84, 84],
    [72, 72],
    [36, 36],
    [60, 72, 72, 60, 72, 72],
  ]);
});

test("a repeat goes back to the tempo that was in force there", () => {
  const tempos = run.midi("pitch.midi").events.filter((event) => event.type === "setTempo");
  const at = (beat) => 60e6 / tempos.findLast((event) => event.at <= beat).microsecondsPerBeat;
  expect([4, 8, 12, 16].map(at)).toEqual([60, 120, 60, 120]);
});

test("a pedal is released by any voice of its staff, and once only", () => {
  const pedal = run.midi("pedal.midi").events.filter((event) => event.controllerType === 64);
  expect(pedal.map(({ at, value }) => [at, value])).toEqual([
    [0, 127],
    [6, 0],
  ]);
});

test("twenty staves fit the channels, with one sound to each and the drums on their own", () => {
  const { tracks } = run.midi("tutti.midi");
  expect(tracks).toHaveLength(20);
  expect(tracks.filter((track) => track.notes[0].channel === 9)).toEqual([tracks.at(-1)]);
  const uses = tracks.slice(0, -1).map(({ programs: [{ channel, programNumber }] }) => [channel, programNumber]);
  expect(new Set(uses.map(String)).size).toBe(new Set(uses.map(([channel]) => channel)).size);
});

test("each of several movements has a file, named by its folder", () => {
  expect(["two-a.midi", "two-b.midi"].map((name) => keys(run.midi(name).tracks[0]))).toEqual([[60], [62]]);
});
