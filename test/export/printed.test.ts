import { writeMusicXml } from "../../src/musicxml/write/index.ts";
import { lilypondCases } from "./cases.ts";

const reads = lilypondCases();
const ly = String.raw;
const SIGNS = { begin: "[", continue: "-", end: "]", flag: "f" };
const beams = (events) => events.map(({ beam, beamsAfter }) => (SIGNS[beam] ?? ".") + (beamsAfter ?? "")).join("");
const marks = (events) => events.flatMap((event) => event.marks.map(({ name, kind }) => name ?? kind)).join(" ");
const jumps = ({ bars }) => bars.map((bar) => bar.marks.map(({ jump, kind }) => jump ?? kind).join());

describe("beams", () => {
  reads(
    "follow the metre, and stop at a rest or a breath",
    ly`{ c'8 8 8 8 8 r8 c'8 8 | 8 8 8 \breathe 8 2 }`,
    ({ events }) => expect(beams(events)).toBe("[--]f.[][-]f."),
  );

  reads(
    "follow the file's settings",
    ly`{ \time 2,3 5/8 c'8 8 8 8 8 | \autoBeamOff 8 8[ r8 8] 8 | \autoBeamOn 8 8 8\noBeam 8 8 }`,
    ({ events }) => expect(beams(events)).toBe("[][-]f[-]f[]f[]"),
  );

  reads("of grace notes stand inside another", ly`{ c'8[ \grace { d'16 e' } f'8] r2. }`, ({ events }) =>
    expect(beams(events)).toBe("[[]]."),
  );

  reads(
    "keep breaks in their secondary beams, and their feathering",
    ly`{ c'16[ \set stemRightBeamCount = 1 d' \set stemLeftBeamCount = 1 e' f']
         \override Beam.grow-direction = #RIGHT c'16[ d' e' f'] r2 }`,
    ({ events }) => {
      expect(beams(events)).toBe("[-1-][--].");
      expect(events[4].feather).toBe("accelerando");
    },
  );

  reads("are flags with no engraver", ly`\new Voice \with { \remove Auto_beam_engraver } { c'8 8 4 2 }`, ({ events }) =>
    expect(beams(events)).toBe("ff.."),
  );
});

describe("what the file hides", () => {
  reads(
    "is left out, and what follows is kept",
    ly`{ \once \hide Slur c'4( d') \once \omit Script e'\trill \once \omit Fingering <f'-1> |
         \once \hide TextScript c'4^"unseen" \once \omit Hairpin d'\< e'\!( f')-. }`,
    ({ events, part }) => {
      expect(marks(events)).toBe("slur staccato slur");
      expect(part.directions).toEqual([]);
    },
  );

  reads(
    "includes all that has no engraver",
    ly`\score { { \key g \major c'2\p( d') | e'1 }
         \layout { \context { \Voice \remove Slur_engraver \remove Dynamic_engraver }
                   \context { \Staff \remove Time_signature_engraver \remove Key_engraver \remove Bar_engraver } } }`,
    ({ events, part, score }) => {
      expect([marks(events), part.directions]).toEqual(["", []]);
      expect(score.bars[0]).toMatchObject({ barline: "none", metre: { symbol: "hidden" } });
      expect(part.staves[0].keys[0].value).toMatchObject({ fifths: 1, hidden: true });
    },
  );

  reads(
    "is not what another context engraves",
    ly`\new Staff \with { \consists Slur_engraver } \new Voice \with { \remove Slur_engraver } { c'2( d') }`,
    ({ events }) => expect(marks(events)).toBe("slur slur"),
  );
});

reads("a stated side is kept", ly`{ \dynamicUp \slurDown c''2\p( d''_\f) | e''1-"below" }`, ({ events, part }) => {
  expect(part.directions.map(({ placement }) => placement)).toEqual(["above", "below", "below"]);
  expect(events[0].marks).toMatchObject([{ placement: "below" }]);
});

reads(
  "so is that of a tie or a tuplet, unless it only follows the voice",
  ly`{ c''4^~ 4 \tieDown 4~ 4 | \tupletUp \tuplet 3/2 { 4 4 4 } \voiceTwo \tuplet 3/2 { 4~ 4 4 } }`,
  ({ events, score }) => {
    expect(
      writeMusicXml(score, {}, () => {})
        .match(/<(tied|tuplet) type="start"[^>]*/g)
        .map((tag) => tag.match(/over|under|above|below/)?.[0]),
    ).toEqual(["over", "under", "above", undefined, undefined]);
    expect([0, 2, 7].map((index) => events[index].notes[0].tiePlacement)).toEqual(["above", "below", undefined]);
    expect([4, 7].map((index) => events[index].tuplets[0].placement)).toEqual(["above", undefined]);
  },
);

reads(
  "a suggested accidental is editorial where LilyPond prints one",
  ly`{ \key g \major \set suggestAccidentals = ##t fis'4 cis' cis' f' }`,
  ({ events }) =>
    expect(events.map(({ notes }) => notes[0].accidental)).toEqual([undefined, "editorial", undefined, "editorial"]),
);

reads(
  "a last bar line outside the staves makes no further staff",
  ly`{ \new PianoStaff << \new Staff { c''1 } \new Staff { e'1 } >> \bar "|." }`,
  ({ score }) => expect(score).toMatchObject({ bars: [{ barline: "final" }], parts: [{ staves: [{}, {}] }] }),
);

reads(
  "words that lead no line get none",
  ly`{ \override DynamicTextSpanner.dash-period = #-1 c'2\cresc d'\! }`,
  ({ part }) => expect(part.directions).toMatchObject([{ kind: "words", text: "cresc." }]),
);

reads(
  "a chord that chordChanges hides is left out",
  ly`<< \chords { \set chordChanges = ##t c2 c g1 } { c'1 1 } >>`,
  ({ part }) => expect(part.harmonies.map(({ at }) => `${at}`)).toEqual(["0", "1"]),
);

reads(
  "a line of dynamics keeps its words on its own side, in italics",
  ly`<< \new Dynamics s1_\p \new Staff c'1 \new Dynamics s1^"dolce" >>`,
  ({ part }) =>
    expect(part.directions).toMatchObject([
      { placement: "above" },
      { text: "dolce", italic: true, placement: "below" },
    ]),
);

reads("string 0 is an open string", ly`{ <e'\0>2 g'\3 }`, ({ events }) =>
  expect(marks(events)).toBe("open-string string"),
);

describe("ties", () => {
  const ties = (events) =>
    events.map(({ notes }) => notes.map((note) => note.tie ?? (note.tiedFromRepeat ? "from" : "-")).join());

  reads("wait for their notes", ly`{ \set tieWaitForNote = ##t c'4~ e'~ <c' e' g'>2 }`, ({ events }) =>
    expect(ties(events)).toEqual(["later", "next", "from,-,-"]),
  );

  reads("pass grace notes", ly`{ c'2~ \grace d'8 c'2 }`, ({ events }) =>
    expect(ties(events)).toEqual(["later", "-", "from"]),
  );

  reads(
    "and slurs cross the staves of any group, which are then one part",
    ly`\new StaffGroup << \new Staff = "u" { c''2( \change Staff = "d" g)~ \change Staff = "u" g1 }
         \new Staff = "d" { s1*2 } \new Staff { e'1 1 } >>`,
    ({ score, events }) => {
      expect(score.parts.map(({ staves }) => staves.length)).toEqual([2, 1]);
      expect(score.groups).toMatchObject([{ first: 0, last: 1 }]);
      expect([marks(events), ...ties(events)]).toEqual(["slur slur", "-", "next", "-"]);
    },
  );
});

describe("signs typed as text", () => {
  reads(
    "jumps are taken at the end of their bar",
    ly`{ g'2^"Fine" \bar "||" 2 | a'1_\markup \italic "Menuetto D.C. al Fine" }`,
    (it) => expect(jumps(it.score)).toEqual(["fine", "", "da-capo"]),
  );

  reads("other words stay words", ly`{ g'1^"play on D.S. only" | a'1_"Ped." }`, ({ score, part }) => {
    expect(jumps(score)).toEqual(["", ""]);
    expect(part.directions.map(({ kind }) => kind)).toEqual(["words", "words"]);
  });

  reads(
    "pedals and ornaments",
    ly`{ g'4_\markup \musicglyph "pedal.Ped" a'_\markup \musicglyph "pedal.*"
         b'^\markup \column { \flat \musicglyph "scripts.turn" } c''^"tr" }`,
    ({ events, part }) => {
      expect(part.directions.map(({ kind, at, end }) => `${kind} ${at} ${end}`)).toEqual(["pedal 0 1/4"]);
      expect(marks(events)).toBe("turn ornament-accidental trill");
    },
  );
});

describe("around the music", () => {
  reads(
    "a verse keeps its number in a passing voice",
    ly`<< \new Staff << \new Voice = "a" { c''2 d'' } \new Voice = "b" { s2 g' } >>
          \new Lyrics \lyricsto "a" { one two } \new Lyrics \lyricsto "a" { \set associatedVoice = "b" un deux } >>`,
    ({ part }) => expect(part.voices[1].events[0].lyrics).toEqual([{ verse: 1, text: "deux" }]),
  );

  reads(
    "verses follow their score, and a heading leads its own",
    ly`\score { c'1 } \markup \fill-line { \column { "2. a" b } \column { "3. c" d } } \markup "Trio" \score { d'1 }`,
    ({ movements }) =>
      expect(movements.map(({ header }) => header)).toEqual([
        { afterword: ["2. a\nb\n3. c\nd"] },
        { credits: ["Trio"] },
      ]),
  );

  reads("music in a markup is warned of", ly`{ c'1^\markup \score { d'1 } } \markup \score { e'1 }`, (_, warnings) =>
    expect(warnings).toMatchObject([{ code: "lost-notes" }, { code: "lost-notes", bar: "1" }]),
  );

  reads("percent signs stand for their notes", ly`{ \repeat percent 3 { c'2 d' } \repeat percent 4 e'4 }`, ({ part }) =>
    expect(part.directions.map(({ at, end, period, bars }) => `${at} ${end} ${period} ${bars}`)).toEqual([
      "1 3 1 1",
      "13/4 4 1/4 undefined",
    ]),
  );
});

describe("instruments", () => {
  reads(
    "a score for MIDI tells of each staff, though it stands first",
    ly`up = { c''2 d'' } low = { \clef bass e2 f }
       \score { << \new Staff \with { midiInstrument = "cello" } \low \new Staff \with { midiInstrument = "oboe" } \up >>
                \midi { \tempo 4 = 50 } }
       \score { << \new Staff \up \new Staff \low >> }`,
    ({ score }) => {
      expect(score.parts.map(({ evidence }) => evidence.program)).toEqual([68, 42]);
      expect(score.bars[0].marks).toMatchObject([{ quartersPerMinute: 50 }]);
    },
  );

  reads(
    "an organ has its pedal staff, and its singer has not",
    ly`\header { instrument = "Voice and Organ" }
       << \new Staff { c''1 } \addlyrics { la }
          \new PianoStaff << \new Staff { c''1 } \new Staff { e'1 } >> \new Staff { \clef bass c1 } >>`,
    ({ score }) =>
      expect(score.parts.map(({ evidence, staves }) => `${evidence.instrumentName} ${staves.length}`)).toEqual([
        "Voice 1",
        "Organ 3",
      ]),
  );
});

describe("an error that cannot change the music is a warning", () => {
  for (const [place, source] of Object.entries({
    "a layout": ly`\score { c'1 \layout { indent = #(/ 4 staff-space) } }`,
    "a header": ly`\header { title = "{" tagline = "a" + "b" } { c'1 }`,
    "a setting of the beams": ly`{ #(override-auto-beam-setting '(end * * * *) 1 4) c'1 }`,
  })) {
    reads(`in ${place}`, source, ({ events }, warnings) => {
      expect(events).toHaveLength(1);
      expect(warnings[0].message).toMatch(/does not change the music/);
    });
  }
});
