import {
  attributes,
  backup,
  document,
  forward,
  grace,
  notations,
  note,
  notes,
  ratio,
  read,
  readBars,
  time,
  times,
  voice,
} from "./xml.ts";

const divisions = (count: number) => attributes(`<divisions>${count}</divisions>`);
const tuplet = (type: string, number = 1, inside = "") =>
  `<tuplet type="${type}" number="${number}">${inside}</tuplet>`;
const lengths = ({ bars }) => bars.map(({ length }) => `${length}`);
const groups = (events) =>
  events.map(({ tuplets = [] }) => tuplets.map(({ id, actual, normal }) => `${id}=${actual}:${normal}`).join(" "));
const TRIPLET = ratio(3, 2, "eighth");

describe("tuplets", () => {
  test.each([
    [256, [85, 85, 85]],
    [256, [85, 86, 85]],
    [8, [3, 3, 2]],
  ])("durations rounded to %d divisions are exact, and nothing drifts", (count, durations) => {
    const beat = durations.map((duration) => note("C4", duration, TRIPLET)).join("");
    const second = backup(4 * durations.reduce((a, b) => a + b)) + note("A3", 4 * count, voice(2));
    const { score, part, events, warnings } = readBars(
      divisions(count) + beat.repeat(4) + second,
      note("D4", 4 * count),
    );
    expect(times(events.slice(10))).toEqual(["5/6", "11/12", "1"]);
    expect(times(part.voices[1].events)).toEqual(["0"]);
    expect([lengths(score), warnings]).toEqual([["1", "1"], []]);
  });

  test.each([
    [backup(2), forward(1)],
    [forward(1), forward(1)],
  ])("a nudge of a division or two inside a triplet moves no note", (first, second) => {
    const third = note("C4", 256, TRIPLET);
    const bar = divisions(768) + third + first + third + second + third + note("D4", 3 * 768);
    const { score, part, events } = readBars(bar);
    expect([times(events), part.voices.length, lengths(score)]).toEqual([["0", "1/12", "1/6", "1/4"], 1, ["1"]]);
  });

  test("a ratio without a start or stop is grouped by its values", () => {
    const bar = note("C4", 8, ratio(3, 2, "quarter")) + notes("C4 C4 C4 C4", 4, TRIPLET);
    const { events } = readBars(bar + notes("D4 D4 D4 D4 D4 D4", 2, ratio(6, 4, "16th")) + note("r"));
    expect(groups(events)).toEqual([
      ...Array(2).fill("1=3:2"),
      ...Array(3).fill("2=3:2"),
      ...Array(6).fill("3=6:4"),
      "",
    ]);
  });

  test("nested tuplets each have their own ratio", () => {
    const outer = ratio(3, 2, "quarter");
    const inner = ratio(9, 4, "eighth");
    const { events } = readBars(
      divisions(36) +
        note("C4", 24, outer + notations(tuplet("start"))) +
        note("D4", 24, outer) +
        note("E4", 8, inner + notations(tuplet("start", 2))) +
        note("F4", 8, inner) +
        note("G4", 8, inner + notations(tuplet("stop", 2) + tuplet("stop"))),
    );
    expect(groups(events)).toEqual(["1=3:2", "1=3:2", ...Array(3).fill("1=3:2 2=3:2")]);
  });

  test("a tuplet that crosses a bar line is a group in each bar", () => {
    const first = note("r", 44, "<type>half</type>") + note("C4", 4, TRIPLET + notations(tuplet("start")));
    const { events } = readBars(first, notes("D4 E4", 4, TRIPLET));
    expect(new Set(groups(events.slice(1))).size).toBe(2);
  });

  test("a grace note does not part a tuplet", () => {
    const { events } = readBars(note("C4", 4, TRIPLET) + grace("E4") + notes("D4 C4", 4, TRIPLET));
    expect(groups(events)).toEqual(Array(4).fill("1=3:2"));
  });

  test("a two-note tremolo is no tuplet", () => {
    const half = (type) =>
      ratio(2, 1, "whole") + notations(`<ornaments><tremolo type="${type}">3</tremolo></ornaments>`);
    const { events, warnings } = readBars(note("C4", 24, half("start")) + note("E4", 24, half("stop")));
    expect(events.map(({ value, tremolo, tuplets }) => [value.log, tremolo, tuplets])).toEqual([
      [0, { strokes: 3, pair: "first" }, undefined],
      [0, { strokes: 3, pair: "second" }, undefined],
    ]);
    expect(warnings).toEqual([]);
  });
});

describe("values", () => {
  test("a value that disagrees with its duration gives way", () => {
    const { events, warnings } = readBars(
      note("C4", 36, "<type>half</type>") + notes("D4 E4 F4", 4, "<type>eighth</type>"),
    );
    expect(events[0].value).toEqual({ log: 1, dots: 1 });
    expect(groups(events)).toEqual(["", "1=3:2", "1=3:2", "1=3:2"]);
    expect(warnings).toMatchObject([{ code: "repaired", part: "Part 1", bar: "1" }]);
  });

  test("divisions may be missing, late, or changed inside a bar", () => {
    expect(read(document([[note("C4", 4)]], { start: "" })).lines).toEqual(["C4:1"]);
    const bar =
      note("C4", 2) +
      divisions(2) +
      note("D4", 2) +
      divisions(8) +
      note("E4", 16) +
      backup(32) +
      note("G3", 32, voice(2));
    expect(read(document([[bar]], { start: "" })).lines).toEqual(["C4:1/4 D4:1/4 E4:1/2", "G3:1"]);
  });

  test("a note without a duration has its value's, and one without a pitch is reported", () => {
    const { lines, warnings } = readBars(note("C4", 0, "<type>half</type>") + note("D4", 24).replace(">D<", ">H<"));
    expect(lines).toEqual(["C4:1/2 r:1/2"]);
    expect(warnings).toMatchObject([{ code: "lost-notes", bar: "1" }]);
  });
});

describe("bars", () => {
  test.each([
    ["typed whole", note("r", 36, "<type>whole</type>")],
    ["untyped", note("r", 36)],
    ["as long as a whole note", note("r", 48)],
  ])("a rest %s fills a bar of 3/4", (_, rest) => {
    const start = attributes(`<divisions>12</divisions>${time(3, 4)}`);
    const { score, events, warnings } = read(
      document(
        [
          [rest, rest],
          [notes("C4 D4 E4"), rest],
        ],
        { start },
      ),
    );
    expect(events.map(({ barRest, length }) => [barRest, `${length}`])).toEqual(Array(2).fill([true, "3/4"]));
    expect([lengths(score), warnings]).toEqual([["3/4", "3/4"], []]);
  });

  test("a whole rest is half a bar of 4/2", () => {
    const { events } = readBars(attributes(time(4, 2)) + note("r", 48) + forward(24) + note("C4", 24));
    expect([events[0].barRest, times(events)]).toEqual([undefined, ["0", "3/2"]]);
  });

  test("a pickup, a bar split by a repeat sign and a cadenza have their true lengths", () => {
    const repeat = '<barline><repeat direction="backward"/></barline>';
    const cadenza = attributes("<time><senza-misura/></time>") + notes("C4 D4 E4 F4 G4");
    const { score, warnings } = readBars(note("C4"), notes("C4 D4 E4") + repeat, note("F4"), cadenza);
    expect([lengths(score), warnings]).toEqual([["1/4", "3/4", "1/4", "5/4"], []]);
  });

  test("a full bar's rest does not lengthen another part's pickup", () => {
    const { score } = read(
      document([
        [note("r", 48), note("r", 48)],
        [note("C4"), note("D4", 48)],
      ]),
    );
    expect(lengths(score)).toEqual(["1/4", "1"]);
  });

  test("after overfull, short and empty bars the parts are together again", () => {
    const whole = note("G4", 48);
    const { score, lines, warnings } = read(
      document([
        [whole, note("C4"), "", note("E4", 48)],
        [whole, notes("C4 D4 E4 F4 G4"), whole, whole],
      ]),
    );
    expect(lines).toEqual(["G4:1 C4:1/4 r:1/4 r:1/2 r:1/4 r:1 E4:1"]);
    expect(score.parts.map(({ voices }) => `${voices[0].events.at(-1).at}`)).toEqual(["13/4", "13/4"]);
    expect(warnings.map(({ part, bar }) => [part, bar])).toEqual([
      [undefined, "2"],
      ["Part 1", "2"],
      ["Part 1", "3"],
    ]);
  });

  test("bars are matched by position, whatever their numbers", () => {
    const xml = document([Array(3).fill(note("C4", 48)), Array(3).fill(note("D4", 48))]);
    const { score } = read(xml.replace('number="2"', 'number="X1"').replace('number="3"', 'number="1"'));
    expect(score.bars.map(({ number }) => number)).toEqual(["1", "X1", "1"]);
    expect(times(score.parts[1].voices[0].events)).toEqual(["0", "1", "2"]);
  });

  test("mixed metres are kept, and a part keeps a metre of its own", () => {
    const mixed = "<time><beats>3+2</beats><beat-type>8</beat-type><beats>1</beats><beat-type>4</beat-type></time>";
    const bars = (metre) => [note("C4", 48), attributes(metre) + note("C4", 42)];
    const { score, warnings } = read(document([bars(mixed), bars(time(7, 8))]));
    expect(score.bars[1].metre.terms).toEqual([
      { beats: [3, 2], unit: 8 },
      { beats: [1], unit: 4 },
    ]);
    expect(score.parts[0].staves[0].metres).toBeUndefined();
    expect(score.parts[1].staves[0].metres.map(({ value }) => value.terms[0].beats)).toEqual([[4], [7]]);
    expect(warnings).toEqual([]);
  });

  test("endings say how often a passage is played", () => {
    const ending = (number, type, more = "") => `<barline><ending number="${number}" type="${type}"/>${more}</barline>`;
    const whole = note("C4", 48);
    const { score, warnings } = readBars(
      `<barline location="left"><repeat direction="forward"/></barline>${whole}`,
      ending("1, 2", "start") + whole,
      whole + ending("1, 2", "stop", '<repeat direction="backward"/>'),
      ending("", "start") + whole,
    );
    expect(score.bars).toMatchObject([
      { repeatStart: true },
      { ending: { passes: [1, 2], bars: 2 } },
      { repeatEnd: 3 },
      { ending: { passes: [3], bars: 1 } },
    ]);
    expect(warnings).toMatchObject([{ code: "repaired", bar: "4" }]);
  });
});
