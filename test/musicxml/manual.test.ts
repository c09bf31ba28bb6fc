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
  document([[note("C4", 24, "<voice>1</voice>") + note("C4", 24).replace("<note >", `$&${content}`), note("C4", 48)]]);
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
  "measure-style": (content) => {
    const style = attributes(`<measure-style>${content.replace(">2<", ">1<")}</measure-style>`);
    return document([[note("C4").repeat(4), style + note("r", 48, "", 'print-object="no"')]]);
  },
  note: inNote,
  lyric: (content) => inNote(`<lyric><text>la</text>${content}</lyric>`),
  notations: (content) => inNote(notations(content)),
  articulations: inGroup("articulations"),
  ornaments: inGroup("ornaments"),
  technical: inGroup("technical"),
  bend: (content) => inGroup("technical")(`<bend>${content}</bend>`),
  "direction-type": (content) => inBar(direction(content)),
  sound: (content) =>
    document([[note("C4", 48), `<sound>${content}</sound>${note("C4", 48)}`]], {
      list: PART.replace(
        "</score-part>",
        "<score-instrument><instrument-sound>wind.reed.oboe</instrument-sound></score-instrument>$&",
      ),
    }),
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
  "credit-symbol": "accidentalFlat",
  "measure-style": '<slash type="start"/>',
  interchangeable: "<beats>2</beats><beat-type>2</beat-type>",
  "notehead-text": "<display-text>do</display-text>",
  scordatura: "<accord><tuning-step>A</tuning-step><tuning-octave>3</tuning-octave></accord>",
  percussion: "<timpani/>",
  "instrument-change": "<instrument-sound>wind.flutes.flute</instrument-sound>",
  numeral: "<numeral-root>5</numeral-root>",
};

const WHOLE_ELEMENTS = {
  sound: '<sound tempo="60"/>',
  elision: "<elision/><text>e</text>",
  beats: "<beats>2</beats><beat-type>2</beat-type>",
  "beat-type": "<beat-type>2</beat-type>",
  beam: "<type>eighth</type><duration>6</duration><beam>begin</beam>",
  repeat: '<repeat direction="backward"/>',
};

function sample(name: string): string {
  const content = CONTENTS[name] ?? "2";
  return WHOLE_ELEMENTS[name] ?? `<${name} type="start">${content}</${name}>`;
}

const [, ELEMENTS, ATTRIBUTES, VALUES] = readFileSync("docs/musicxml.md", "utf8").split(
  /^### (?:Elements|Attributes|Values)$/m,
);
const rows = [...ELEMENTS.matchAll(/^\| `([\w-]+)` \|(.*)\|(.*)\|(.*)\|$/gm)].filter(([, parent]) => PARENTS[parent]);

test("the table has a row for each place that is tried", () => {
  expect(rows.map(([, parent]) => parent)).toEqual(Object.keys(PARENTS));
});

test.each(rows.map((row) => row.slice(1)))("the row for %s is true", (parent, ...cells) => {
  const plain = JSON.stringify(read(PARENTS[parent]("")).score);
  const fate = (name: string): string => {
    const { score, warnings } = read(PARENTS[parent](sample(name)));
    if (warnings.some(({ code }) => code === "unsupported")) return "reported";
    return JSON.stringify(score) === plain && !warnings.length ? "left" : "kept";
  };
  const claims = ["kept", "left", "reported"].flatMap((claim, column) =>
    (cells[column].match(/[\w-]+/g) ?? []).map((name) => [name, claim]),
  );
  expect(claims.map(([name]) => `${name} ${fate(name)}`)).toEqual(claims.map((claim) => claim.join(" ")));
});

/** Each element of a row with each name in its "Reported" cell. */
const reported = (table: string) =>
  [...table.matchAll(/^\| (`.*) \|.*\|.*\|(.*`.*)\|$/gm)].flatMap(([line]) => {
    const [places, , , names] = line
      .split("|")
      .slice(1)
      .map((cell) => [...cell.matchAll(/`(.+?)`/g)].map(([, name]) => name));
    return names.map((name) => [name, places]);
  });

const warns = (name: string, attribute: string, content: string): boolean => {
  const element = `<${name} ${attribute}>${content}</${name}>`;
  const plain = `<${name}>${attribute ? content : ""}</${name}>`;
  const place = (item: string): string => {
    if (name === "measure") return inBar("").replace("<measure", item === plain ? "$&" : `$& ${attribute}`);
    if (name === "sign") return inAttributes(`<clef>${item === plain ? "<sign>G</sign>" : item}</clef>`);
    return /^(stem|notehead)$/.test(name) ? inNote(item) : inNote(notations(item));
  };
  const messages = (item: string) => read(place(item)).warnings.map(({ message }) => message);
  return messages(element).some((message) => !messages(plain).includes(message));
};

test.each(reported(ATTRIBUTES))("the attribute %s is reported", (attribute, places) => {
  expect(places.filter((place) => warns(place, `${attribute}="yes"`, ""))).not.toEqual([]);
});

test.each(reported(VALUES))("the value %s is reported", (value, places) => {
  for (const place of places) {
    const [name, attribute] = place.split("@");
    expect(warns(name || "tremolo", attribute ? `${attribute}="${value}"` : "", attribute ? "" : value)).toBe(true);
  }
});
