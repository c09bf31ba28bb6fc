// Keeps the table in docs/musicxml.md true: each element is put into a small score, to see what it does.
import { readFileSync } from "node:fs";
import { attributes, direction, document, notations, note, read } from "./xml.ts";

const PITCH = "<step>G</step><octave>5</octave>";
const ROOT = "<root><root-step>C</root-step></root>";
const PART = '<score-part id="P1"><part-name>Part</part-name></score-part>';
const inBar = (content: string) => document([[content + note("C4", 24) + note("C4", 24), note("C4", 48)]]);
const inHead = (head: string) => document([[note("C4", 48)]], { head });
const inList = (list: string) => document([[note("C4", 48)]], { list });
const inNote = (content: string) =>
  document([[note("C4", 24) + note("C4", 24).replace("<note >", `$&${content}`), note("C4", 48)]]);
const inAttributes = (content: string) => document([[note("C4", 48), attributes(content) + note("C4", 48)]]);
const inGroup = (name: string) => (content: string) => inNote(notations(`<${name}>${content}</${name}>`));

/** A score with the content first inside that parent, where it wins over whatever else the parent needs. */
const PARENTS = {
  "score-partwise": inHead,
  defaults: (content) => inHead(`<defaults>${content}</defaults>`),
  credit: (content) => inHead(`<credit>${content}<credit-words>Air</credit-words></credit>`),
  "part-list": (content) => inList(content + PART),
  "score-part": (content) => inList(PART.replace("<part-name>", `${content}$&`)),
  measure: (content) => document([[note("C4", 24) + content + note("C4", 24)]]),
  print: (content) => inBar(`<print>${content}</print>`),
  attributes: inAttributes,
  key: (content) => inAttributes(`<key>${content}<fifths>1</fifths></key>`),
  time: (content) => inAttributes(`<time>${content}<beats>4</beats><beat-type>4</beat-type></time>`),
  transpose: (content) => inAttributes(`<transpose>${content}<chromatic>3</chromatic></transpose>`),
  "staff-details": (content) => inAttributes(`<staff-details>${content}</staff-details>`),
  "measure-style": (content) => inAttributes(`<measure-style>${content}</measure-style>`),
  note: inNote,
  lyric: (content) => inNote(`<lyric><text>la</text>${content}</lyric>`),
  notations: (content) => inNote(notations(content)),
  articulations: inGroup("articulations"),
  ornaments: inGroup("ornaments"),
  technical: inGroup("technical"),
  bend: (content) => inGroup("technical")(`<bend>${content}</bend>`),
  "direction-type": (content) => inBar(direction(content)),
  sound: (content) => inBar(`<sound>${content}</sound>`),
  harmony: (content) =>
    inBar(`<harmony>${content}${/numeral|function|root/.test(content) ? "" : ROOT}<kind>major</kind></harmony>`),
  barline: (content) => inBar(`<barline>${content}</barline>`),
};

/** What an element needs inside it to mean something. */
const CONTENTS = {
  work: "<work-title>Air</work-title>",
  identification: "<rights>none</rights>",
  credit: "<credit-words>Air</credit-words>",
  "credit-type": "title",
  "part-name-display": "<display-text>Horn</display-text>",
  "part-abbreviation-display": "<display-text>Hn.</display-text>",
  "score-instrument": "<instrument-name>Horn</instrument-name>",
  "midi-instrument": "<midi-program>61</midi-program>",
  note: `<pitch>${PITCH}</pitch><duration>12</duration>`,
  backup: "<duration>12</duration>",
  forward: "<duration>12</duration>",
  direction: "<direction-type><segno/></direction-type>",
  attributes: "<staves>2</staves>",
  harmony: ROOT,
  "figured-bass": "<figure><figure-number>6</figure-number></figure>",
  barline: "<bar-style>dotted</bar-style>",
  key: "<fifths>1</fifths>",
  mode: "minor",
  time: "<senza-misura/>",
  clef: "<sign>F</sign>",
  "staff-details": "<staff-lines>1</staff-lines>",
  transpose: "<chromatic>3</chromatic>",
  "for-part": "<part-transpose><chromatic>3</chromatic></part-transpose>",
  diatonic: "1",
  pitch: PITCH,
  accidental: "natural",
  "accidental-mark": "sharp",
  stem: "up",
  notehead: "x",
  notations: "<fermata/>",
  lyric: "<text>la</text>",
  syllabic: "begin",
  dynamics: "<p/>",
  symbol: "accidentalFlat",
  metronome: "<beat-unit>half</beat-unit><per-minute>60</per-minute>",
  root: "<root-step>D</root-step>",
  kind: "minor",
  bass: "<bass-step>D</bass-step>",
  degree: "<degree-value>9</degree-value>",
  "bar-style": "dotted",
};

const WHOLE_ELEMENTS = {
  sound: '<sound tempo="60"/>',
  elision: "<elision/><text>e</text>",
  beats: "<beats>2</beats><beat-type>2</beat-type>",
  "beat-type": "<beat-type>2</beat-type>",
  repeat: '<repeat direction="backward"/>',
};

function sample(name: string): string {
  const content = CONTENTS[name] ?? (name.startsWith("other-") ? "" : "2");
  return WHOLE_ELEMENTS[name] ?? `<${name} type="start">${content}</${name}>`;
}

const rows = [...readFileSync("docs/musicxml.md", "utf8").matchAll(/^\| `([\w-]+)` \|(.*)\|(.*)\|(.*)\|$/gm)];

test("the table has a row for each place that is tried", () => {
  expect(rows.map(([, parent]) => parent)).toEqual(Object.keys(PARENTS));
});

test.each(rows.map((row) => row.slice(1)))("the row for %s is true", (parent, ...cells) => {
  const plain = JSON.stringify(read(PARENTS[parent]("")).score);
  const fate = (name: string): string => {
    const { score, warnings } = read(PARENTS[parent](sample(name)));
    if (warnings.some(({ code }) => code === "unsupported")) return "reported";
    return JSON.stringify(score) === plain ? "left" : "kept";
  };
  const claims = ["kept", "left", "reported"].flatMap((claim, column) =>
    (cells[column].match(/[\w-]+/g) ?? []).map((name) => [name, claim]),
  );
  expect(claims.map(([name]) => `${name} ${fate(name)}`)).toEqual(claims.map((claim) => claim.join(" ")));
});
