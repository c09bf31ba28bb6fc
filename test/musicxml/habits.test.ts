// What programs write that is easy to misread, and what is guessed from words.
import {
  attributes,
  backup,
  direction,
  document,
  forward,
  interval,
  key,
  notations,
  note,
  notes,
  ratio,
  read,
  readBars,
  time,
  voice,
  words,
} from "./xml.ts";

const WHOLE = note("C4", 48);
const marksOf = ({ bars }) => bars.flatMap(({ marks }) => marks);
const barline = (location: string, content: string) => `<barline location="${location}">${content}</barline>`;
const BACKWARD = '<repeat direction="backward"/>';
const OCTAVE_DOWN = `${interval(0, 0)}<octave-change>-1</octave-change>`;

describe("durations", () => {
  test("a chord's further note is as long as the first, whose value it has", () => {
    const triplet = note("C4", 8, ratio(3, 2, "quarter")) + note("+E4", 12);
    const dotted = "<type>quarter</type><dot/>";
    const { lines, warnings } = readBars(
      triplet.repeat(3) + note("C4", 18, dotted) + note("+E4", 12, dotted) + note("C4", 6),
    );
    expect(lines).toHaveLength(1);
    expect(warnings).toEqual([]);
  });

  test.each(["", "<divisions>1</divisions>", "<divisions>24</divisions>"])(
    "the values put right the divisions %s",
    (divisions) => {
      const { lines, warnings } = read(
        document([[notes("C4 D4 E4 F4"), note("r", 48)]], { start: attributes(divisions + time(4, 4)) }),
      );
      expect(lines).toEqual(["C4:1/4 D4:1/4 E4:1/4 F4:1/4 r:1"]);
      expect(warnings).toMatchObject([{ code: "repaired", bar: "1" }]);
    },
  );

  test("a duration of zero takes time only where the bar has room", () => {
    const zero = note("D4", 0, "<duration>0</duration><type>half</type>");
    expect(readBars(note("C4", 24) + zero).lines).toEqual(["C4:1/2 D4:1/2"]);
    expect(readBars(zero + WHOLE).events[0].grace).toBe("plain");
  });
});

describe("a multi-bar rest", () => {
  const THREE = attributes("<measure-style><multiple-rest>3</multiple-rest></measure-style>");
  const COUNTED = ["C4:1 r:1 r:1 r:1 C4:1"];

  test.each([note("r", 48, "", 'print-object="no"'), forward(48), ""])("over %s has bars to count", (rest) => {
    expect(readBars(WHOLE, THREE + rest, rest, rest, WHOLE)).toMatchObject({ lines: COUNTED, warnings: [] });
  });

  test("in one measure is spread, if its duration or the next number confirms it", () => {
    const file = (duration) => document([[WHOLE, THREE + note("r", duration) + barline("right", BACKWARD), WHOLE]]);
    const numbered = read(file(48).replace('number="3"', 'number="5"'));
    expect(numbered.lines).toEqual(COUNTED);
    expect(numbered.score.bars.map(({ number, repeatEnd }) => number + (repeatEnd ? ":" : ""))).toEqual([
      "1",
      "2",
      "3",
      "4:",
      "5",
    ]);
    expect(read(file(144)).lines).toEqual(COUNTED);
    expect(read(file(48)).warnings).toMatchObject([{ code: "ambiguous", bar: "3" }]);
  });
});

describe("pitches", () => {
  test("an accidental without an alter holds for its bar", () => {
    const { lines, warnings } = readBars(
      note("F4", 24, "<accidental>sharp</accidental>") + note("F4", 24),
      note("F4", 48),
    );
    expect(lines).toEqual(["F♯4:1/2 F♯4:1/2 F4:1"]);
    expect(warnings).toMatchObject([{ code: "repaired", bar: "1" }]);
  });

  test("a singer's octave clef and octave transposition count once", () => {
    const both = attributes(
      `<clef><sign>G</sign><clef-octave-change>-1</clef-octave-change></clef><transpose>${OCTAVE_DOWN}</transpose>`,
    );
    expect(readBars(both + note("C4", 48, "<lyric><text>la</text></lyric>")).lines).toEqual(["C4:1"]);
    expect(readBars(both + WHOLE).lines).toEqual(["C3:1"]);
  });

  test("one staff's transposition is its own, and shows in its clef", () => {
    const lower = attributes(`<staves>2</staves><transpose number="2">${OCTAVE_DOWN}</transpose>`);
    const { part, lines } = readBars(lower + note("C4", 48, voice(1, 1)) + backup(48) + note("C4", 48, voice(2, 2)));
    expect(lines).toEqual(["C4:1", "C3:1"]);
    expect(part.staves.map(({ clefs }) => clefs[0].value.octave)).toEqual([0, -1]);
  });

  test("a hidden key signature stays hidden, unless it only says the last again", () => {
    const hidden = (fifths) => attributes(key(fifths).replace("<key", '$& print-object="no"')) + WHOLE;
    const { part } = readBars(attributes(key(1)) + WHOLE, hidden(1), hidden(2));
    expect(part.staves[0].keys.map(({ value }) => value.hidden)).toEqual([undefined, true]);
  });

  test("a tie that starts and stops on one note does not take the next", () => {
    const { events, warnings } = readBars(note("C4", 48, notations('<tied type="start"/><tied type="stop"/>')), WHOLE);
    expect([events[0].notes[0].tie, ...warnings]).toEqual(["let-ring"]);
  });
});

describe("instruments", () => {
  const instrument = (id, name, midi) =>
    `<score-instrument id="${id}"><instrument-name>${name}</instrument-name></score-instrument><midi-instrument id="${id}">${midi}</midi-instrument>`;
  const drum = (id, name, key) => instrument(id, name, `<midi-unpitched>${key + 1}</midi-unpitched>`);
  const by = (...ids) => ids.map((id) => `<instrument id="${id}"/>`).join("");
  const stroke = (...ids) => `<note><unpitched/><duration>48</duration>${by(...ids)}</note>`;
  const played = (name, instruments, ...bars) =>
    read(document([bars], { list: `<score-part id="P1"><part-name>${name}</part-name>${instruments}</score-part>` }));

  test.each([
    ["Drums", 38],
    ["Track 10", 38],
    ["Violoncello", undefined],
    ["Steel Drums", undefined],
  ])("on channel 10, %s has the drum %s", (name, key) => {
    const { events } = played(name, instrument("a", name, "<midi-channel>10</midi-channel>"), note("D2", 48));
    expect(events[0].notes[0].drum?.key).toBe(key);
  });

  test("two drums on one note have one head", () => {
    const { events } = played("Percussion", drum("a", "Kick", 36) + drum("b", "Crash", 49), stroke("a", "b"));
    expect(events[0].notes.map(({ drum, head }) => [drum.key, head])).toEqual([
      [36, undefined],
      [49, "none"],
    ]);
  });

  test("a drummer changes to the glockenspiel and back, but not from drum to drum", () => {
    const list =
      drum("a", "Snare", 38) + drum("b", "Kick", 36) + instrument("c", "Glock", "<midi-program>10</midi-program>");
    const clef = (sign) => attributes(`<clef><sign>${sign}</sign></clef>`);
    const { part } = played(
      "Percussion",
      list,
      stroke("a"),
      stroke("b"),
      clef("G") + note("C5", 48, by("c")),
      clef("percussion") + stroke("a"),
    );
    expect(part.instruments.map(({ value }) => [value.name, value.evidence?.program])).toEqual([
      [undefined, undefined],
      ["Glock", 9],
      ["Snare", undefined],
    ]);
  });
});

describe("words", () => {
  const meaning = (text: string, top = false) => {
    const parts = [[WHOLE], [words(text) + WHOLE]];
    const [mark] = marksOf(read(document(top ? parts.reverse() : parts)).score);
    return mark?.jump ?? mark?.kind ?? "words";
  };

  test.each([
    ...[
      "slow roll",
      "Fast mallets change",
      "lento gliss.",
      "fast",
      "schnell abdämpfen",
      "string 2",
      "Con sord.",
      "Sostenuto pedal",
      "slow and wide",
      "Play on D.S. only",
      "tacet on D.C.",
      "D.S. only",
      "cue after da capo",
      "fine tuning",
    ].map((text) => [text, "words"]),
    ...["Slower", "Lento e cantabile", "poco a poco rit. al fine", "string.", "Tempo I"].map((text) => [text, "tempo"]),
    ...["Menuetto da capo", "D.C. al Fine (no repeats)", "Da Capo ma senza replica"].map((text) => [text, "da-capo"]),
    ["D.S. al Coda", "dal-segno"],
    ["Da capo dal segno", "dal-segno"],
  ])("%s in a lower part: %s", (text, expected) => {
    expect(meaning(text)).toBe(expected);
  });

  test.each([
    ["Slow Blues", "tempo"],
    ["Con brio", "tempo"],
    ["Con sord.", "words"],
    ["Slow bow", "words"],
    ["Alla punta", "words"],
  ])("%s above the top staff: %s", (text, expected) => {
    expect(meaning(text, true)).toBe(expected);
  });

  test.each([
    ["Allegro ♩ = 96", 96],
    ["(♩. = c. 60)", 90],
    ["𝅗𝅥=40-44", 80],
    ["q = 72", 72],
    ["Groove, 104 bpm", 104],
  ])("%s sets the speed", (text, quartersPerMinute) => {
    expect(marksOf(readBars(words(text) + WHOLE).score)).toMatchObject([{ text, quartersPerMinute }]);
  });

  test("a second text for one jump is plain words", () => {
    const { score, part } = readBars(WHOLE + words("Da Capo") + words("da capo senza replica"));
    expect(marksOf(score)).toMatchObject([{ jump: "da-capo", text: "Da Capo" }]);
    expect(part.directions).toMatchObject([{ kind: "words", text: "da capo senza replica" }]);
  });
});

describe("the order of playing", () => {
  test("signs have names only where a jump must choose", () => {
    const segno = (name) => direction("<segno/>", `<sound segno="${name}"/>`) + WHOLE;
    const names = (...bars) =>
      marksOf(readBars(...bars, WHOLE + words("D.S.", '<sound dalsegno="a"/>')).score).map(
        (mark) => mark.name ?? mark.target,
      );
    expect(names(segno("a"), segno("b"))).toEqual(["a", undefined, "a"]);
    expect(names(segno("a"))).toEqual([undefined, undefined]);
  });

  test("passes, unprinted repeats and repeats after a jump are kept", () => {
    const sounds = '<sound forward-repeat="yes"/><sound tempo="90" time-only="2"/>';
    const end = barline("right", '<repeat direction="backward" after-jump="yes"/>');
    const { score, events } = readBars(WHOLE, sounds + note("D4", 48, "", 'time-only="1, 3"') + end);
    expect(score.bars[1]).toMatchObject({
      repeatStart: true,
      repeatStartHidden: true,
      repeatAfterJump: true,
      marks: [{ passes: [2] }],
    });
    expect(events[1].notes[0].passes).toEqual([1, 3]);
  });

  test("a sound is heard at its own offset, be that in the next bar", () => {
    const { score } = readBars(words("rit.", '<sound tempo="80"><offset>72</offset></sound>') + WHOLE, WHOLE);
    expect(
      score.bars.map(({ marks }) =>
        marks.map(({ offset, text, quartersPerMinute }) => `${offset} ${text ?? quartersPerMinute}`),
      ),
    ).toEqual([["0 rit."], ["1/2 80"]]);
  });

  test("a repeat sign inside a bar splits it, and the other parts' rests", () => {
    const split = note("C4", 36) + barline("middle", BACKWARD) + note("D4");
    const { score, warnings } = read(
      document([
        [split, WHOLE],
        [note("r", 48), WHOLE],
      ]),
    );
    expect(score.bars.map(({ number, length, repeatEnd }) => `${number} ${length} ${repeatEnd}`)).toEqual([
      "1 3/4 2",
      "1 1/4 undefined",
      "2 1 undefined",
    ]);
    expect(score.parts[1].voices[0].events.map(({ length }) => `${length}`)).toEqual(["3/4", "1/4", "1"]);
    expect(warnings).toEqual([]);
  });

  test.each([
    ["99", "99"],
    ["1", "1"],
    ["", ""],
  ])("endings numbered %s and %s count in their order", (first, second) => {
    const ending = (number, more) =>
      barline("left", `<ending number="${number}" type="start"/>`) +
      WHOLE +
      barline("right", `<ending type="stop"/>${more}`);
    const { score } = readBars(WHOLE, ending(first, BACKWARD), ending(second, ""));
    expect(score.bars.map((bar) => bar.ending?.passes)).toEqual([undefined, [1], [2]]);
    expect(score.bars[1].repeatEnd).toBe(2);
  });
});

test("a credit with several types gives each its own text", () => {
  const types = "<credit-type>subtitle</credit-type><credit-type>dedication</credit-type>";
  const head = `<credit>${types}<credit-words>A waltz</credit-words><credit-words>\nFor Anna</credit-words></credit>`;
  expect(read(document([[WHOLE]], { head })).score.header).toEqual({ subtitle: "A waltz", dedication: "For Anna" });
});

test("blank words with a speed are a tempo that is only heard", () => {
  const { score, warnings } = readBars(words(" ", '<sound tempo="90"/>') + WHOLE);
  expect([...marksOf(score).map(({ text, quartersPerMinute }) => text ?? quartersPerMinute), ...warnings]).toEqual([
    90,
  ]);
});

test("what names no voice joins its staff's first, unless the two overlap", () => {
  const voiced = note("D4", 48, voice(1));
  expect(readBars(note("r", 48), voiced).lines).toEqual(["r:1 D4:1"]);
  expect(readBars(WHOLE + backup(48) + voiced).lines).toHaveLength(2);
});
