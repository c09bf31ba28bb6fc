import { readDownbeats, readTaps } from "../../src/midi/beat/taps.ts";

test.each([
  ["Audacity's labels", "0.500000\t0.500000\tone\r\n\\\t100.0\t200.0\r\n1.250000\t1.250000\t\r\n"],
  ["Audacity's labels with a decimal comma", "0,500000\t0,500000\tone\n1,250000\t1,250000\ttwo"],
  ["Sonic Visualiser's CSV", '0.500000000,"1.1"\n1.250000000,"1.2"\n'],
  ["a list with a byte order mark, a comment and blank lines", "\ufeff# take 2\n\n.5\n  125.0e-2\n"],
])("%s are read", (_, text) => expect(readTaps(text)).toEqual([0.5, 1.25]));

test.each([
  ["1\n2\n\n1.5\n", "line 4 is out of order: 1.5 s does not come after 2 s."],
  ["1\n1\n", "line 2 is out of order: 1 s does not come after 1 s."],
  ["1\ntwo\n", 'line 2 does not begin with a time in seconds: "two".'],
  ["#REF!\n1\n2\n", 'line 1 does not begin with a time in seconds: "#REF!".'],
  ["0:01.5\n", 'line 1 does not begin with a time in seconds: "0:01.5".'],
  ["-1\n2\n", 'line 1 does not begin with a time in seconds: "-1".'],
  ["1\n1.0e999\n", 'line 2 does not begin with a time in seconds: "1.0e999".'],
  ["1\n", "there is only one beat, and a tempo takes two."],
  ["", "there are no beats, and a tempo takes two."],
])("%j is refused", (text, message) => {
  expect(() => readTaps(text, "taps.txt")).toThrow(
    expect.objectContaining({ message, code: "damaged-input", file: "taps.txt" }),
  );
});

test.each([
  ["1.0\t1.0\t1\n2.0\t2.0\t2\n3.0\t3.0\t1\n", [1, 3]],
  ["1.0\t1.0\tb\n2.0\t2.0\tdb,3/4\n3.0\t3.0\tdb\n", [2, 3]],
  ['1.0,"1.1"\n2.0,"1.2"\n3.0,"2.1"\n', [1, 3]],
  ['"1,0";"1,0";"1";\n"2,0";"2,0";"2";\n"3,0";"3,0";"1";\n', [1, 3]],
  ["1.0\t1\n2.0\t2\n3.0\t3\n", []],
  ["1.1\t1.1\t\n2.100000\t2.100000\t\n3.000001\t3.000001\n", []],
])("the labels of %j mark the downbeats %j", (text, times) => expect(readDownbeats(text)).toEqual(times));
