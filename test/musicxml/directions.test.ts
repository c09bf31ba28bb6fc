import {
  backup,
  direction,
  document,
  grace,
  notations,
  note,
  notes,
  read,
  readBars,
  times,
  voice,
  wedge,
  words,
} from "./xml.ts";

const WHOLE = note("C4", 48);
const offset = (ticks: number) => `<offset>${ticks}</offset>`;
const dynamic = (content: string, more = "") => direction(`<dynamics>${content}</dynamics>`, more);
const other = (text: string) => `<other-dynamics>${text}</other-dynamics>`;
const metronome = (count: number) =>
  `<metronome><beat-unit>half</beat-unit><per-minute>${count}</per-minute></metronome>`;
const marksOf = ({ bars }) =>
  bars.flatMap(({ marks }) => marks.map(({ offset, ...mark }) => ({ ...mark, offset: `${offset}` })));

describe("lines", () => {
  test("several hairpins on one note stand at their offsets", () => {
    const swell =
      wedge("crescendo") + wedge("stop", offset(24)) + wedge("diminuendo", offset(24)) + wedge("stop", offset(42));
    const { part, warnings } = readBars(swell + WHOLE);
    expect([times(part.directions), warnings]).toEqual([["0..1/2", "1/2..7/8"], []]);
    expect(part.directions.map(({ grow }) => grow)).toEqual([true, false]);
  });

  test("a hairpin may start before the one before it has stopped in the file", () => {
    const { part } = readBars(
      wedge("crescendo") + note("C4", 24) + wedge("diminuendo") + wedge("stop") + note("D4", 24) + wedge("stop"),
    );
    expect(times(part.directions)).toEqual(["0..1/2", "1/2..1"]);
  });

  test("a stop that is pulled back by an offset ends the right hairpin", () => {
    const first = wedge("crescendo") + WHOLE + wedge("stop", offset(-36));
    const second =
      note("E4", 24, voice(2)) +
      wedge("diminuendo") +
      note("F4", 12, voice(2)) +
      wedge("stop") +
      note("r", 12, voice(2));
    expect(times(readBars(first + backup(48) + second).part.directions)).toEqual(["0..1/4", "1/2..3/4"]);
  });

  test("a hairpin that never ends stops at the next dynamic, and one of no length covers its note", () => {
    const { part, warnings } = readBars(
      wedge("crescendo") + note("C4", 24) + dynamic("<f/>") + note("D4", 24),
      wedge("stop").replace("stop", 'stop" number="2') +
        wedge("diminuendo").replace('o"', 'o" number="2"') +
        notes("C4 D4", 24),
    );
    expect(times(part.directions)).toEqual(["0..1/2", "1/2", "1..3/2"]);
    expect(warnings).toMatchObject([{ code: "repaired", bar: "1" }]);
  });

  test.each([
    ["Finale", 1, ""],
    ["Sibelius", 2, offset(-2)],
    ["MuseScore", 2, ""],
  ])("an octave line from %s covers the same notes", (program, before, more) => {
    const shift = (type, extra = "") => direction(`<octave-shift type="${type}" size="8"/>`, extra);
    const line = ["C6", "D6", "E5", "F5"].map(
      (name, index) => (index === before ? shift("stop", more) : "") + note(name),
    );
    const head = `<identification><encoding><software>${program}</software></encoding></identification>`;
    const { part } = read(document([[shift("down") + line.join("")]], { head }));
    expect([times(part.directions), part.directions[0].octaves]).toEqual([["0..1/2"], 1]);
  });

  test("a pedal change ends one pedal and starts the next", () => {
    const pedal = (type) => direction(`<pedal type="${type}" line="yes"/>`);
    const { part } = readBars(pedal("start") + note("C4", 24) + pedal("change") + note("D4", 24) + pedal("stop"));
    expect(times(part.directions)).toEqual(["0..1/2", "1/2..1"]);
  });
});

describe("dynamics and words", () => {
  test("the same dynamic twice is one, and a nudge on the page does not move it", () => {
    const { part } = readBars(
      note("C4", 24) + dynamic("<p/>", offset(-1)) + note("D4", 24, notations("<dynamics><p/></dynamics>")),
    );
    expect(times(part.directions)).toEqual(["1/2"]);
  });

  test.each([
    [dynamic(`${other("più ")}<f/>`), "dynamic", "più f"],
    [dynamic(`${other("[")}<ff/>${other("]")}`), "dynamic", "[ff]"],
    [dynamic(other('#(x) "%{\\')), "dynamic", '#(x) "%{\\'],
    [words("\ue521\ue520"), "dynamic", "mp"],
    [direction('<words font-family="Maestro">F</words>'), "dynamic", "mf"],
    [words("in B\ue260"), "words", "in B♭"],
    [direction("<words>in E</words><symbol>accidentalFlat</symbol>"), "words", "in E♭"],
    [direction("<words>1</words><words>o</words>"), "words", "1°"],
    [words("a 2\n      solo"), "words", "a 2\nsolo"],
    [words("slow bow"), "words", "slow bow"],
    [words("sostenuto"), "words", "sostenuto"],
  ])("%s is the %s %j", (xml, kind, text) => {
    expect(readBars(xml + WHOLE).part.directions).toMatchObject([{ kind, text }]);
  });

  test("text that a program does not print is left out", () => {
    expect(
      readBars(words("~C7,100") + direction('<words print-object="no">x</words>') + WHOLE).part.directions,
    ).toEqual([]);
  });

  test("a direction knows its voice and its grace note", () => {
    const upper = dynamic("<f/>") + grace("D5", voice(1)) + dynamic("<p/>") + note("C5", 48, voice(1));
    const { part } = readBars(upper + backup(48) + words("solo") + note("C4", 48, voice(2)));
    expect(part.directions.map(({ voice, grace }) => [voice, grace])).toEqual([
      [0, 0],
      [undefined, undefined],
      [1, undefined],
    ]);
  });
});

describe("what all parts share", () => {
  test("a tempo on every staff is one mark", () => {
    const bar =
      words("Allegro") +
      direction(metronome(60), '<sound tempo="120"/>') +
      direction("<rehearsal>A</rehearsal>") +
      WHOLE;
    const { score } = read(document([[bar], [bar]]));
    expect(marksOf(score)).toEqual([
      {
        kind: "tempo",
        offset: "0",
        text: "Allegro",
        metronome: { unit: { log: 1, dots: 0 }, equals: "60" },
        quartersPerMinute: 120,
      },
      { kind: "rehearsal", offset: "0", text: "A" },
    ]);
    expect(score.parts.flatMap(({ directions }) => directions)).toEqual([]);
  });

  test.each(["rit.", "a tempo", "Un poco più mosso", "Sehr langsam", "Cédez", "♩ = 60"])(
    "%s in one part is a tempo",
    (text) => {
      const { score } = read(document([[WHOLE], [note("C4", 24) + words(text) + note("C4", 24)]]));
      expect(marksOf(score)).toMatchObject([{ kind: "tempo", text, offset: "1/2" }]);
    },
  );

  test("system text reaches every part", () => {
    const { score } = readBars(words("G.P.").replace("<direction", '$& system="only-top"') + WHOLE);
    expect(marksOf(score)).toMatchObject([{ kind: "tempo", text: "G.P." }]);
  });

  test.each([
    ["(", ")", { text: "Vivo", metronome: { equals: "80", parentheses: true } }],
    ["[", "]", { text: "Vivo [", metronome: { equals: "80]" } }],
  ])("a metronome mark keeps its brackets %s%s", (open, close, mark) => {
    const pieces = [`<words>Vivo ${open}</words>`, metronome(80), `<words>${close}</words>`];
    expect(marksOf(readBars(direction(pieces.join("</direction-type><direction-type>")) + WHOLE).score)).toMatchObject([
      mark,
    ]);
  });

  test("jumps are known by their sound or their words", () => {
    const { score } = readBars(
      direction("<segno/>") + WHOLE + direction("<coda/>", '<sound tocoda="c"/>'),
      WHOLE + words("D.S. al Coda"),
      direction("<coda/>") + WHOLE + words("Fine"),
    );
    expect(marksOf(score).map(({ kind, jump }) => jump ?? kind)).toEqual([
      "segno",
      "to-coda",
      "dal-segno",
      "coda",
      "fine",
    ]);
  });
});
