// Through real LilyPond. A run takes many scores, so a failure is not shrunk: the smallest score that fails is shown.
import fc from "fast-check";
import { arrange } from "../../src/arrange/index.ts";
import { diff } from "../../src/compare/index.ts";
import { generateProject } from "../../src/lilypond/project/index.ts";
import { faults } from "../../src/model/faults.ts";
import { ZERO } from "../../src/model/fraction.ts";
import { readMusicXml } from "../../src/musicxml/read/index.ts";
import { writeMusicXml } from "../../src/musicxml/write/index.ts";
import { readLilyPond } from "../../src/node/lilypond/hear.ts";
import { workspace } from "../support/cli.ts";
import { part, score } from "../support/score.ts";
import { notesOf, richScores, settings } from "./scores.ts";

const quietly = () => {};
const LAYOUTS = [{}, { absolute: true }, { language: "english" }, { language: "deutsch", concert: true }];

/** Each score as a project of its own, all read back in one run. */
async function throughProjects(scores) {
  const here = workspace();
  const warnings = [];
  for (const [index, source] of scores.entries()) {
    const options = { name: "piece", ...LAYOUTS[index % LAYOUTS.length] };
    const files = generateProject(arrange([source], { split: false }, quietly), options, quietly);
    for (const [name, text] of files) here.write(`${index}/${name}`, text);
  }
  const folders = scores.map((_, index) => here.path(`${index}`));
  const works = await readLilyPond(folders, {}, ({ message }) => warnings.push(message));
  return { warnings, scores: works.map(([movement]) => movement), files: (index) => here.list(`${index}`) };
}

test("a project out and in is the identity", async () => {
  const sources = fc.sample(richScores, settings(32)).sort((a, b) => notesOf(a).length - notesOf(b).length);
  const { scores, warnings } = await throughProjects(sources);
  for (const [index, back] of scores.entries()) {
    expect(diff(sources[index], back).findings.map(({ text }) => `score ${index}: ${text}`)).toEqual([]);
    expect(notesOf(back)).toEqual(notesOf(sources[index]));
    expect(faults(back)).toEqual([]);
  }
  expect(warnings).toEqual([]);
});

describe("arbitrary text in every field", () => {
  /** What means something to LilyPond, Scheme, XML, a path or a JavaScript object. */
  const SYNTAX = String.raw`" \ \" \\ \n # $ % %{ %} #{ #} { } ( ) ' ; ~ _ -- __ < > & &amp; ]]> ../ / * #(display-1) \bar constructor __proto__ 1`;
  const letter = fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }).filter((it) => !/[\p{C}\p{Z}‿]/u.test(it));
  const word = fc.array(fc.oneof(fc.constantFrom(...SYNTAX.split(" ")), letter), { minLength: 1, maxLength: 4 });
  const text = fc.array(word, { minLength: 1, maxLength: 2 }).map((words) =>
    words
      .map((it) => it.join(""))
      .join(" ")
      .normalize(),
  );
  const HEADER = "title subtitle movementTitle opus composer arranger lyricist dedication rights".split(" ");
  const OTHERS = "name abbreviation group words dynamic tempo rehearsal lyric fingering".split(" ");
  // A credit that only repeats the title is rightly read once.
  const fields = fc
    .record(Object.fromEntries([...HEADER, ...OTHERS].map((field) => [field, text])))
    .filter((texts) => new Set(HEADER.map((field) => texts[field].toLowerCase())).size === HEADER.length);

  function holding(texts) {
    const directions = ["words", "dynamic"].map((kind) => ({ kind, text: texts[kind], at: ZERO, staff: 0 }));
    const singer = part(texts.name, "C5:1", { abbreviation: texts.abbreviation, directions });
    Object.assign(singer.voices[0].events[0], {
      lyrics: [{ verse: 0, text: texts.lyric }],
      marks: [{ kind: "fingering", text: texts.fingering }],
    });
    const piece = score([singer, part("Viola", "C4:1")], {
      header: Object.fromEntries(HEADER.map((field) => [field, texts[field]])),
      groups: [{ first: 0, last: 1, symbol: "bracket", barlines: true, name: texts.group }],
    });
    piece.bars[0].marks = [
      { kind: "tempo", offset: ZERO, text: texts.tempo, quartersPerMinute: 60 },
      { kind: "rehearsal", offset: ZERO, text: texts.rehearsal },
    ];
    return piece;
  }

  function textsIn({ header, groups, bars, parts: [{ name, abbreviation, directions, voices }] }) {
    const [{ lyrics, marks }] = voices[0].events;
    const byKind = [...directions, ...bars[0].marks, ...marks].map(({ kind, text }) => [kind, text]);
    const titles = HEADER.map((field) => [field, header[field]]);
    return {
      ...Object.fromEntries([...titles, ...byKind]),
      name,
      abbreviation,
      group: groups[0]?.name,
      lyric: lyrics?.[0].text,
    };
  }

  test("comes back through real LilyPond, and makes no file name but a safe one", async () => {
    const samples = fc.sample(fields, settings(24));
    const { scores, warnings, files } = await throughProjects(samples.map(holding));
    for (const [index, back] of scores.entries()) {
      expect(textsIn(back)).toEqual({ ...samples[index] });
      expect(files(index).filter((name) => !/^([a-z0-9-]+\/)*\w[\w-]*\.(ly|scm)$/.test(name))).toEqual([]);
    }
    expect(warnings).toEqual([]);
  });

  test("comes back through MusicXML", () => {
    const property = fc.property(fields, (texts) => {
      const xml = writeMusicXml(holding(texts), {}, quietly);
      expect(textsIn(readMusicXml(new TextEncoder().encode(xml), quietly))).toEqual({ ...texts });
    });
    fc.assert(property, settings(60));
  });
});
