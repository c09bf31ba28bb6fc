import { pitchName } from "../../src/model/pitch.ts";
import { attributes, document, interval, key, note, notes, read, readBars, times } from "./xml.ts";

const WHOLE = note("C5", 48);
const fifths = ({ staves }) => staves[0].keys.map(({ value }) => value.fifths);
const listed = (id: number, name: string, more = "") =>
  `<score-part id="P${id}"><part-name>${name}</part-name>${more}</score-part>`;

describe("pitch", () => {
  test("a transposition may change, and needs no steps", () => {
    const { part, lines } = readBars(
      attributes(`${key(2)}<transpose>${interval(-1, -2)}</transpose>`) + WHOLE,
      attributes("<transpose><chromatic>-3</chromatic></transpose>") + WHOLE,
    );
    expect([lines, fifths(part), times(part.instruments)]).toEqual([["B♭4:1 A4:1"], [0, 5], ["0", "1"]]);
    expect(part.evidence.transpositionStated).toBe(true);
  });

  test("the octaves of a clef and of a transposition are each applied once", () => {
    const clef = "<clef><sign>G</sign><line>2</line><clef-octave-change>-1</clef-octave-change></clef>";
    const { part, lines } = readBars(
      attributes(`${clef}<transpose>${interval(0, 0)}<octave-change>-1</octave-change></transpose>`) + WHOLE,
    );
    expect([lines, part.staves[0].clefs[0].value.octave]).toEqual([["C4:1"], -1]);
  });

  test("a concert score sounds as it is written, and still knows what the player reads", () => {
    const bar =
      attributes(`${key(0)}<for-part><part-transpose>${interval(-4, -7)}</part-transpose></for-part>`) + WHOLE;
    const { score, part, lines } = read(document([[bar]], { head: "<defaults><concert-score/></defaults>" }));
    expect([score.concert, lines, fifths(part)]).toEqual([true, ["C5:1"], [0]]);
    expect(part.instruments[0].value.transposition).toEqual({ steps: -4, semitones: -7 });
  });

  test("keys without a mode or a tradition, and microtones, are read", () => {
    const { part, events } = readBars(
      attributes(key(0, "<mode>none</mode>")) + note("C#5", 48).replace(">1<", ">-0.5<"),
      attributes("<key><key-step>E</key-step><key-alter>-0.5</key-alter></key>") + WHOLE,
    );
    expect(part.staves[0].keys.map(({ value }) => value)).toEqual([
      { kind: "open" },
      { kind: "custom", alterations: [{ step: 2, alter: -0.5 }] },
    ]);
    expect(events[0].notes[0].pitch.alter).toBe(-0.5);
  });

  test("chord symbols sound with their part", () => {
    const chord = "<harmony><root><root-step>D</root-step></root><kind>minor</kind><inversion>1</inversion></harmony>";
    const [{ root, bass }] = readBars(attributes(`<transpose>${interval(-1, -2)}</transpose>`) + chord + WHOLE).part
      .harmonies;
    expect([root, bass].map(pitchName)).toEqual(["C", "E♭"]);
  });

  test("stacks of figures before one note follow each other", () => {
    const stack = (number) =>
      `<figured-bass><figure><figure-number>${number}</figure-number></figure><duration>24</duration></figured-bass>`;
    expect(times(readBars(stack(4) + stack(3) + WHOLE).part.figures)).toEqual(["0", "1/2"]);
  });
});

test("drums are known by their instrument, and a pitch on a percussion staff is a line", () => {
  const drum = (id, name, number) =>
    `<score-instrument id="${id}"><instrument-name>${name}</instrument-name></score-instrument>` +
    `<midi-instrument id="${id}"><midi-unpitched>${number}</midi-unpitched></midi-instrument>`;
  const staff = attributes(
    "<clef><sign>Percussion</sign></clef><staff-details/><staff-details><staff-lines>1</staff-lines></staff-details>",
  );
  const hat =
    '<note><unpitched><display-step>G</display-step><display-octave>5</display-octave></unpitched><duration>24</duration><instrument id="h"/><notehead>x</notehead></note>';
  const list = listed(1, "Kit", drum("s", "Snare", 39) + drum("h", "Hi-hat", 43));
  const { part, events } = read(document([[staff + hat + note("C5", 24, '<instrument id="s"/>')]], { list }));
  expect(events.map(({ notes: [{ pitch, drum, head }] }) => [pitchName(pitch), drum, head])).toEqual([
    ["G5", { key: 42, name: "Hi-hat" }, "cross"],
    ["C5", { key: 38, name: "Snare" }, undefined],
  ]);
  expect(part.staves[0].lines[0].value).toBe(1);
});

test.each([
  [1, "E4 E4", "B4 B4"],
  [1, "C5 C5", "B4 B4"],
  [1, "F4 F4 D4", "C5 C5 A4"],
  [1, "C5 C5 A4", "C5 C5 A4"],
  [1, "G5 G5 F5", "B4 B4 A4"],
  [3, "E4 G4", "G4 B4"],
])("on %i line(s), the unpitched notes %s are placed from the middle as %s", (lines, given, placed) => {
  const staff = `<clef><sign>percussion</sign></clef><staff-details><staff-lines>${lines}</staff-lines></staff-details>`;
  const { events } = read(document([[attributes(staff) + notes(given)]]));
  expect(events.flatMap((event) => event.notes.map(({ pitch }) => pitchName(pitch))).join(" ")).toBe(placed);
});

test("a part gives all its evidence, and names the instrument that it changes to", () => {
  const sound = (id, name) =>
    `<score-instrument id="${id}"><instrument-name>${name}</instrument-name><instrument-sound>wind.${id}</instrument-sound></score-instrument>`;
  const display =
    "<part-name-display><display-text>Fl. in E</display-text><accidental-text>flat</accidental-text></part-name-display>";
  const list = listed(
    1,
    "x",
    `${display}${sound("flute", "Flute")}${sound("oboe", "Oboe")}<midi-instrument id="flute"><midi-program>74</midi-program></midi-instrument>`,
  );
  const { part } = read(
    document([["flute", "oboe"].map((id) => note("C5", 48, `<instrument id="${id}"/>`))], { list }),
  );
  expect(part).toMatchObject({
    name: "Fl. in E♭",
    evidence: { instrumentName: "Flute", sound: "wind.flute", program: 73 },
  });
  expect(part.instruments.map(({ value }) => value.name)).toEqual([undefined, "Oboe"]);
});

test("groups that overlap or never close are nested", () => {
  const start = (number, symbol, name) =>
    `<part-group type="start" number="${number}"><group-name>${name}</group-name><group-symbol>${symbol}</group-symbol></part-group>`;
  const list = [
    start(1, "bracket", "Brass"),
    listed(1, "Tuba"),
    start(2, "brace", "Horns"),
    listed(2, "1\n2"),
    '<part-group type="stop" number="1"/>',
    listed(3, "3\n4"),
  ];
  const { score, warnings } = read(document(Array(3).fill([WHOLE]), { list: list.join("") }));
  expect(score.groups).toMatchObject([
    { first: 0, last: 2, name: "Brass" },
    { first: 1, last: 2, symbol: "brace", name: "Horns" },
  ]);
  expect([score.parts[1].name, warnings.length]).toEqual(["1\n2", 2]);
});

test("parts stand in the list's order, and none with music is lost", () => {
  const { score } = read(document([[WHOLE], [WHOLE], [WHOLE]], { list: listed(2, "Second") + listed(1, "First") }));
  expect(score.parts.map(({ name }) => name)).toEqual(["Second", "First", ""]);
});

test("credits complete the metadata, without repeating it", () => {
  const credit = (text, more, page = 1) =>
    `<credit page="${page}"><credit-words ${more}>${text}</credit-words></credit>`;
  const head = [
    '<identification><creator type="poet">Anon.</creator></identification>',
    credit("for the fair", 'justify="center" font-size="12"'),
    credit("Air", 'justify="center" font-size="24"'),
    credit("Traditional", 'justify="right"'),
    credit("Anon.", ""),
    credit("© nobody", 'justify="center" font-size="30"'),
    credit("Air, page two", "", 2),
  ].join("");
  expect(read(document([[WHOLE]], { head })).score.header).toEqual({
    title: "Air",
    composer: "Traditional",
    lyricist: "Anon.",
    rights: "© nobody",
    credits: ["for the fair"],
  });
});
