import {
  attributes,
  backup,
  forward,
  grace,
  key,
  notations,
  note,
  notes,
  readBars,
  slur,
  tie,
  times,
  voice,
} from "./xml.ts";

const STAVES = attributes("<staves>2</staves>");

/** Each span of a voice as "start..stop". */
function spans({ events }) {
  const ends = events.flatMap(({ at, marks }) => marks.filter(({ edge }) => edge).map(({ id }) => ({ id, at })));
  return [...new Set(ends.map(({ id }) => id))].map((id) => times(ends.filter((end) => end.id === id)).join(".."));
}

describe("voices", () => {
  test("notes that overlap in one voice, or have none, go to a further voice", () => {
    expect(readBars(notes("C5 D5", 24) + backup(36) + note("E4", 24)).lines).toEqual(["C5:1/2 D5:1/2", "E4:1/2"]);
  });

  test("a gap is an invisible rest, as is a hidden rest", () => {
    const { events, warnings } = readBars(
      forward(12) + note("C4") + note("r", 12, "", 'print-object="no"') + forward(12),
    );
    expect([times(events), warnings]).toEqual([["1/4"], []]);
  });

  test("a voice's number may be used again on another staff", () => {
    const { part, lines } = readBars(STAVES + note("C5", 48, voice(1)) + backup(48) + note("C3", 48, voice(1, 2)));
    expect([lines, part.voices.map(({ staff }) => staff)]).toEqual([
      ["C5:1", "C3:1"],
      [0, 1],
    ]);
  });

  test("a voice may cross to another staff", () => {
    const { part, events } = readBars(STAVES + notes("C3 G3 C4", 12, voice(1, 2)) + note("G4", 12, voice(1)));
    expect([part.voices[0].staff, events.map(({ staff }) => staff)]).toEqual([1, [undefined, undefined, undefined, 0]]);
  });

  test("a chord's notes part where their length, visibility or staff differs", () => {
    const chord = note("C5", 24) + note("+E5", 24) + notes("+G4 +A4") + note("+C6", 24, "", 'print-object="no"');
    const { part, lines } = readBars(STAVES + chord + note("+C3", 24, "<staff>2</staff>") + note("r", 24));
    expect(lines).toEqual(["C5+E5:1/2 r:1/2", "G4+A4:1/4", "C6:1/2", "C3:1/2"]);
    expect(part.voices.map(({ events }) => events[0].hidden)).toEqual([undefined, undefined, true, undefined]);
  });

  test("cue notes stand apart, over real rests; notes that are only small are played", () => {
    const { part, lines } = readBars(
      notes("G5 A5", 12, "<cue/>") + note("C4", 24, '<type size="cue">half</type>'),
      note("B5", 48, "<cue/>"),
    );
    expect(lines).toEqual(["r:1/2 C4:1/2 r:1", "G5:1/4 A5:1/4 B5:1"]);
    expect([part.voices[1].cue, part.voices[0].events[1].small]).toEqual([true, true]);
  });

  test("grace notes lead to the next note, or follow the last", () => {
    const { events } = readBars(grace("D4") + note("C4", 48) + grace("B3") + grace("C4"), grace("E4") + note("D4", 48));
    expect(events.map((event) => `${event.at} ${event.grace}`)).toEqual([
      "0 plain",
      "0 undefined",
      "1 after",
      "1 after",
      "1 plain",
      "1 undefined",
    ]);
  });
});

describe("ties", () => {
  test("a tie needs no stop, and a lone one is left to ring", () => {
    const { events, warnings } = readBars(
      note("A#4", 12, tie("start")) + note("Bb4") + note("C4", 12, tie("start")) + note("D4"),
    );
    expect(events.map(({ notes: [{ tie }] }) => tie)).toEqual(["next", undefined, "let-ring", undefined]);
    expect(warnings).toMatchObject([{ code: "repaired", bar: "1" }]);
  });

  test("a note of a chord that is tied into another voice joins that voice", () => {
    const { lines, warnings } = readBars(
      notes("C4 +E4", 48, voice(1) + tie("start")),
      note("E4", 48, voice(1) + tie("stop")) + backup(48) + note("C4", 48, voice(2) + tie("stop")),
    );
    expect([lines, warnings]).toEqual([["E4:1~ E4:1", "C4:1~ C4:1"], []]);
  });

  test("a tie between two busy voices gets a third", () => {
    const upper = note("G4", 24, voice(1) + tie("start")) + note("B4", 24, voice(1));
    const { lines } = readBars(upper + backup(48) + note("C4", 24, voice(2)) + note("G4", 24, voice(2) + tie("stop")));
    expect(lines.toSorted()).toEqual(["B4:1/2", "C4:1/2", "G4:1/2~ G4:1/2"]);
  });

  test("a tie may arrive in a second ending", () => {
    const second =
      '<barline><ending number="2" type="start"/></barline><barline><ending number="2" type="stop"/></barline>';
    const { events, warnings } = readBars(note("D4", 48), second + note("C4", 48, tie("stop")));
    expect([events[1].notes[0].tiedFromRepeat, warnings]).toEqual([true, []]);
  });
});

describe("slurs", () => {
  test("overlapping slurs are paired by number, and one that stops and starts on a note in that order", () => {
    const marks = [slur("start"), slur("start", 2), slur("start") + slur("stop"), slur("stop") + slur("stop", 2)];
    const { part, warnings } = readBars(marks.map((mark) => note("C4", 12, mark)).join(""));
    expect([spans(part.voices[0]), warnings]).toEqual([["0..1/2", "1/4..3/4", "1/2..3/4"], []]);
  });

  test("a stop that the file gives before its start is paired in time order", () => {
    const upper = forward(24) + note("G4", 24, voice(1) + slur("stop"));
    const { part, lines } = readBars(upper + backup(48) + note("C4", 24, voice(2) + slur("start")));
    expect([lines, spans(part.voices[0])]).toEqual([["C4:1/2 G4:1/2"], ["0..1/2"]]);
  });

  test("two voices may use one number", () => {
    const line = (number, first, second) =>
      note("C4", first, voice(number) + slur("start")) + note("D4", second, voice(number) + slur("stop"));
    const { part } = readBars(line(1, 36, 12) + backup(48) + line(2, 12, 36));
    expect(part.voices.map(spans)).toEqual([["0..3/4"], ["0..1/4"]]);
  });

  test("the same slur twice is one, and a slur without an end is closed", () => {
    const twice = (type) => note("C4", 24, slur(type)) + note("+E4", 24, slur(type, 2));
    const { part, warnings } = readBars(
      twice("start") + twice("stop"),
      note("C4", 12, slur("start")) + notes("D4 E4 r"),
    );
    expect(spans(part.voices[0])).toEqual(["0..1/2", "1..3/2"]);
    expect(warnings).toMatchObject([{ code: "repaired", bar: "2" }]);
  });

  test("a trill line may cover one note", () => {
    const line = notations('<ornaments><wavy-line type="start"/><wavy-line type="stop"/></ornaments>');
    expect(readBars(note("C4", 48, line)).events[0].marks.map(({ edge }) => edge)).toEqual(["start", "stop"]);
  });
});

test("an accidental is kept only where it is not implied", () => {
  const sign = (name, more = "") => `<accidental ${more}>${name}</accidental>`;
  const { events } = readBars(
    attributes(key(1)) +
      note("F4", 12, sign("natural")) +
      notes("F#4 F#4", 12, sign("sharp")) +
      note("C5", 12, sign("natural", 'parentheses="yes"')),
  );
  expect(events.map(({ notes: [{ accidental }] }) => accidental)).toEqual([
    undefined,
    undefined,
    "forced",
    "cautionary",
  ]);
});

test("a mark on every note of a chord is one, a fingering stays with its note, and a hidden mark is kept hidden", () => {
  const marked = (finger) => notations(`<fermata/><technical><fingering>${finger}</fingering></technical>`);
  const hidden = '<notations print-object="no"><articulations><staccato/></articulations></notations>';
  const [chord] = readBars(note("E4", 48, marked(3)) + note("+C4", 48, marked(1) + hidden)).events;
  expect(chord.marks).toEqual([
    { kind: "fermata", shape: "normal" },
    { kind: "sign", name: "staccato", hidden: true },
  ]);
  expect(chord.notes.map(({ marks }) => marks[0].text)).toEqual(["1", "3"]);
});

test("verses come in order, whatever their labels", () => {
  const lyric = (label, content) => `<lyric number="${label}">${content}</lyric>`;
  const first =
    lyric("part1verse10", "<text>1. la</text>") +
    lyric("part1verse2", "<syllabic>begin</syllabic><text>a</text><elision/><text>e</text>");
  const { events } = readBars(
    note("C4", 24, first) +
      note("D4", 24, lyric("part1verse2", "<text/>") + lyric("chorus", "<text>oh</text><extend/>")),
  );
  expect(events.map(({ lyrics }) => lyrics)).toEqual([
    [
      { verse: 0, text: "a‿e", hyphen: true },
      { verse: 1, text: "1. la" },
    ],
    [{ verse: 2, text: "oh", extend: true }],
  ]);
});
