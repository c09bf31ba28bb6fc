import { pitchName } from "../../src/model/pitch.ts";
import { spelled } from "../support/score.ts";
import { lilypondCases } from "./cases.ts";

const reads = lilypondCases();
const ly = String.raw;
const marksOf = (event) => event.marks.map((mark) => mark.name ?? [mark.kind, mark.edge].join(" ").trim()).join();
const timed = (directions) =>
  directions.map(({ kind, at, end, text }) => [kind, text, end ? `${at}-${end}` : `${at}`].filter(Boolean).join(" "));

describe("notes", () => {
  reads(
    "note names, variables, functions and transposition are resolved",
    ly`\language "deutsch" motif = \relative { h4 b } twice = #(define-music-function (m) (ly:music?) #{ $m $m #})
       \transpose c d \twice \motif`,
    ({ voice }) => expect(spelled(voice)).toBe("C♯4:1/4 C4:1/4 C♯4:1/4 C4:1/4"),
  );

  reads("q and bare durations repeat the chord", "{ <e' f'>4 q4 8 8 d'4\\rest }", ({ voice, events }) => {
    expect(spelled(voice)).toBe("E4+F4:1/4 E4+F4:1/4 E4+F4:1/8 E4+F4:1/8 r:1/4");
    expect(pitchName(events[4].restPosition)).toBe("D4");
  });

  reads(
    "unfolded and percent repeats, and tremolos of three notes, are written out",
    ly`{ \repeat unfold 2 c'4 \repeat percent 2 { d'4 } \repeat percent 2 e'1 \repeat tremolo 2 { c'16 d' e' } }`,
    ({ events }) => expect(events.map(({ notes }) => pitchName(notes[0].pitch)[0]).join("")).toBe("CCDDEECDECDE"),
  );

  reads("tremolos keep their strokes", ly`{ c'2:32 \repeat tremolo 4 { c'16 e' } \repeat tremolo 4 g'16 }`, (it) => {
    expect(spelled(it.voice)).toBe("C4:1/2 C4:1/4 E4:1/4 G4:1/4");
    expect(it.events.map(({ tremolo }) => tremolo)).toEqual([
      { strokes: 3 },
      { strokes: 2, pair: "first" },
      { strokes: 2, pair: "second" },
      { strokes: 2 },
    ]);
  });

  reads(
    "tuplets nest and are grouped",
    ly`{ \tuplet 3/2 4 { c'8 8 8 8 8 8 } \tuplet 3/2 { 2 \tuplet 5/4 { 16 16 16 16 16 } } }`,
    ({ events }) => {
      expect(events.map(({ tuplets }) => tuplets.map(({ id }) => id).join("")).join(" ")).toBe(
        "1 1 1 2 2 2 3 34 34 34 34 34",
      );
      expect(events[7]).toMatchObject({ length: { n: 1, d: 30 }, tuplets: [{ actual: 3 }, { actual: 5, normal: 4 }] });
    },
  );

  reads(
    "graces of each kind",
    ly`{ \acciaccatura d'8 c'4 \grace e'16 c'4 \afterGrace c'2 { b16 c' } d'1 }`,
    ({ events }) => {
      expect(events.map(({ grace, at }) => `${grace ?? "-"} ${at}`).join()).toBe(
        "slashed 0,- 0,plain 1/4,- 1/4,- 1/2,after 1,after 1,- 1",
      );
      expect(events.slice(0, 2).map(marksOf)).toEqual(["slur start", "slur stop"]);
    },
  );

  reads("a note over a bar line is tied, and a long rest cut", ly`{ \time 3/4 c'2 d'2( e'2) R2.*2 }`, ({ voice }) =>
    expect(spelled(voice)).toBe("C4:1/2 D4:1/4~ D4:1/4 E4:1/2 r:3/4 r:3/4"),
  );

  reads(
    "a tuplet of grace notes ends with them",
    ly`{ \grace \tuplet 3/2 { c'16 d' e' } f'4 \tuplet 3/2 { \grace g'8 a'4 4 4 } }`,
    ({ events }) => expect(events.map(({ tuplets }) => tuplets?.[0].id ?? 0).join("")).toBe("11102222"),
  );

  reads("a note of no length is reported", "{ c'4*0 d'1 }", (_, warnings) =>
    expect(warnings).toMatchObject([{ code: "lost-notes" }]),
  );

  reads(
    "a hairpin outlasts the polyphony in which it begins",
    ly`{ << c''2\< \\ c'2 >> d'2\f R1^\markup \fermata }`,
    ({ part, events }) => {
      expect(timed(part.directions)).toEqual(["hairpin 0-1/2", "dynamic f 1/2"]);
      expect(marksOf(events[2])).toBe("fermata");
    },
  );

  reads("a footnote is kept", ly`{ \footnote #'(1 . 1) "ossia" c'1 }`, ({ part }) =>
    expect(part.directions).toMatchObject([{ kind: "footnote", text: "ossia" }]),
  );

  reads("a chord's tie holds only the notes that go on", "{ <c' e'>2~ <c' g'> }", ({ events }) =>
    expect(events[0].notes.map(({ tie }) => tie)).toEqual(["next", undefined]),
  );

  reads("a tie that leads nowhere is reported", "{ c'2~ d' }", (_, warnings) =>
    expect(warnings).toMatchObject([{ code: "repaired", bar: "1" }]),
  );

  reads(
    "heads, colours, accidentals and hidden notes",
    ly`{ \xNote c'4 \tweak color #red \parenthesize d'? <e'\harmonic a'!> \hideNotes f' }`,
    ({ events }) =>
      expect(events).toMatchObject([
        { notes: [{ head: "cross" }] },
        { notes: [{ colour: "#ff0000", parentheses: true, accidental: "cautionary" }] },
        { notes: [{ head: "diamond" }, { accidental: "forced" }] },
        { hidden: true },
      ]),
  );

  reads("drums keep their sound, line and head", ly`\drums { bd4 <sn hh> }`, ({ events }) => {
    const notes = events.flatMap((event) => event.notes);
    expect(notes.map(({ drum, pitch, head }) => [drum.key, pitchName(pitch), head])).toEqual([
      [36, "F4", undefined],
      [38, "C5", undefined],
      [42, "E5", "cross"],
    ]);
  });

  reads("tablature has strings and frets", ly`\new TabStaff { g4\4 <a c'> }`, ({ part, events }) => {
    expect(part.staves[0].tuning.map(pitchName).join(" ")).toBe("E2 A2 D3 G3 B3 E4");
    expect(events[0].marks).toEqual([
      { kind: "string", number: 4 },
      { kind: "fret", number: 5 },
    ]);
    expect(events[1].notes.map(({ marks }) => marks.map(({ number }) => number))).toEqual([
      [3, 2],
      [2, 1],
    ]);
  });
});

describe("voices", () => {
  reads("passages of polyphony join into two voices", ly`{ c'2 << e'2 \\ c'2 >> d'2 << f'2 \\ d'2 >> }`, ({ part }) =>
    expect(part.voices.map(spelled)).toEqual(["C4:1/2 E4:1/2 D4:1/2 F4:1/2", "C4:1/2 D4:1/2"]),
  );

  reads("notes that overlap in one voice are all kept", ly`\new Voice << { c''1 } { e'2 f' } >>`, ({ part }) =>
    expect(part.voices.map(spelled)).toEqual(["C5:1", "E4:1/2 F4:1/2"]),
  );

  reads("\\partCombine keeps both parts whole", ly`\partCombine { c''2 e'' g''1 } { c''2 c'' R1 }`, ({ part }) =>
    expect(part.voices.map(spelled)).toEqual(["C5:1/2 E5:1/2 G5:1", "C5:1/2 C5:1/2 r:1"]),
  );

  reads(
    "a piano is one part, with changes of staff and its own row of dynamics",
    ly`\new PianoStaff \with { instrumentName = "Piano" } <<
         \new Staff = "up" { c''2 \change Staff = "down" c2 } \new Dynamics { s2\p s\sustainOn <>\sustainOff }
         \new Staff = "down" { \clef bass c,1 } >>`,
    ({ score, part, events }) => {
      expect(score.parts.map(({ name }) => name)).toEqual(["Piano"]);
      expect(part.staves.map(({ clefs }) => clefs[0].value.sign)).toEqual(["G", "F"]);
      expect(events.map(({ staff }) => staff)).toEqual([undefined, 1]);
      expect(timed(part.directions)).toEqual(["dynamic p 0", "pedal 1/2-1"]);
    },
  );

  reads(
    "a cue is a silent voice, and a quote is played",
    ly`\addQuote "a" { c''2 d'' e''1 } \new Voice { \cueDuring "a" #UP R1 \quoteDuring "a" s1 }`,
    ({ part }) =>
      expect(part.voices.map((voice) => [voice.cue, spelled(voice)])).toEqual([
        [undefined, "r:1 E5:1"],
        [true, "C5:1/2 D5:1/2"],
      ]),
  );

  reads("the score's tag is kept", ly`{ \tag #'part c'1 \tag #'score d'1 \tag #'other e'1 }`, ({ voice }) =>
    expect(spelled(voice)).toBe("D4:1 E4:1"),
  );

  reads(
    "a file's own choice of tag is obeyed",
    ly`\new Staff \keepWithTag #'part { \tag #'part c'1 \tag #'score d'1 }`,
    ({ voice }) => expect(spelled(voice)).toBe("C4:1"),
  );
});

describe("marks", () => {
  reads(
    "signs stand on their notes",
    ly`{ c'4-.\fermata d'\prall \breathe e'\glissando f'-3 \after 2 \turn g'1 }`,
    ({ events }) =>
      expect(events.map(marksOf)).toEqual([
        "staccato,fermata",
        "inverted-mordent,breath",
        "glissando start",
        "glissando stop,fingering",
        "delayed-turn",
      ]),
  );

  reads(
    "slurs and trill lines are paired",
    ly`{ c'4\(( d')( e')\startTrillSpan f' g'1\)\stopTrillSpan }`,
    ({ events }) =>
      expect(events.map(marksOf)).toEqual([
        "slur start,slur start",
        "slur stop,slur start",
        "slur stop,trill,trill-line start",
        "trill-line stop",
        "slur stop",
      ]),
  );

  reads(
    "dynamics, lines and words have their times",
    ly`{ c'2\p\< d'\f\> \after 2 \! e'1 \ottava 1 c'''2\cresc d'''\ff \ottava 0 c'1^\markup { \bold molto \concat { a \flat } } }`,
    ({ part }) =>
      expect(timed(part.directions)).toEqual([
        "dynamic p 0",
        "hairpin 0-1/2",
        "dynamic f 1/2",
        "hairpin 1/2-3/2",
        "words cresc. 2",
        "line 2-5/2",
        "ottava 2-3",
        "dynamic ff 5/2",
        "words molto a♭ 3",
      ]),
  );

  reads(
    "lyrics follow slurs, ties and verses",
    ly`{ c'4( d') e'~ e' f'2 g' } \addlyrics { Ky -- ri __ e~e "1" } \addlyrics { \set stanza = "2." a _ b }`,
    ({ events }) =>
      expect(events.map(({ lyrics }) => lyrics)).toEqual([
        [
          { verse: 0, text: "Ky", hyphen: true },
          { verse: 1, text: "2.\u00a0a" },
        ],
        undefined,
        [{ verse: 0, text: "ri", extend: true }],
        undefined,
        [
          { verse: 0, text: "e‿e" },
          { verse: 1, text: "b" },
        ],
        [{ verse: 0, text: "1" }],
      ]),
  );

  reads("chord names become kinds and degrees", ly`<< \chords { c4:m7/g d:7.9- bes:sus4 r } { c'1 } >>`, ({ part }) =>
    expect(part.harmonies).toMatchObject([
      { root: { step: 0 }, kind: "minor-seventh", degrees: [], bass: { step: 4 } },
      { root: { step: 1 }, kind: "dominant", degrees: [{ action: "add", number: 9, alter: -1 }] },
      { root: { step: 6, alter: -1 }, kind: "suspended-fourth" },
      { kind: "none" },
    ]),
  );

  reads(
    "fret diagrams go with their chord names",
    ly`\include "predefined-guitar-fretboards.ly"
       << \chords { d2 e:m a } \new FretBoards \chordmode { d2 } { d'2 e'^\markup \fret-diagram-terse "o;2-1;2;o;o;x;"
       a'^\markup \fret-diagram "h:5;6-x;5-o;4-2-1;" } >>`,
    ({ part }) =>
      expect(
        part.harmonies.map(({ diagram }) =>
          diagram.dots
            .map(({ string, fret }) => `${string}:${fret}`)
            .sort()
            .join(" "),
        ),
      ).toEqual(["1:2 2:3 3:2 4:0", "2:0 3:0 4:2 5:2 6:0", "4:2 5:0"]),
  );

  reads("figures", ly`<< { c1 } \figures { <6 4+>2 <_! 5/> } >>`, ({ part }) =>
    expect(part.figures.map(({ figures }) => figures)).toEqual([
      [{ number: 6 }, { number: 4, alter: 1 }],
      [{ alter: 0 }, { number: 5, stroke: "slash" }],
    ]),
  );

  reads(
    "what has no place in the model is reported by part and bar",
    ly`\new Staff \with { instrumentName = "Lute" } { c'1 d'2\signumcongruentiae e'^\markup \draw-circle #1 #0.1 ##f }`,
    (_, warnings) =>
      expect(warnings).toMatchObject([
        { code: "unsupported", part: "Lute", bar: "2", message: expect.stringContaining("signumcongruentiae") },
        { code: "unsupported", part: "Lute", bar: "2", message: expect.stringContaining("drawing") },
      ]),
  );
});
