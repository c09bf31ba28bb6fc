// What is printed for each kind of notation, read from LilyPond's pages: of a single file, and of a project's score.
import { arrange } from "../../src/arrange/index.ts";
import { generateProject } from "../../src/lilypond/project/index.ts";
import { writeLilyPond } from "../../src/lilypond/write/single-file.ts";
import { KIND_SUFFIXES } from "../../src/model/chord-names.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { groupBy } from "../../src/model/collections.ts";
import { part, score } from "../support/score.ts";
import { drawn } from "./page.ts";
import { KINDS, PIECES } from "./pieces.ts";

/** Those that need more of a project than its notes. */
const IN_PROJECTS = ["chords", "tablature", "capo", "song", "openingGrace", "hidden", "metres", "stickings"];
const warnings = [];
let run: Awaited<ReturnType<typeof drawn>>;

beforeAll(async () => {
  const report = (warning) => warnings.push(warning);
  const files = Object.entries(PIECES).map(([name, music]) => [`${name}.ly`, writeLilyPond(music, {}, report)]);
  const tagged = writeLilyPond(PIECES.repeats, {}, report).replace("#'part <<", "#'repeat-sign <<");
  files.push(["writtenOut.ly", tagged]);
  const main = files.map(([name]) => name);
  for (const name of IN_PROJECTS) {
    const movements = arrange([PIECES[name]], { split: false }, () => {});
    for (const [path, text] of generateProject(movements, { name: `${name}-score` }, report)) {
      files.push([`${name}/${path}`, text.replace(/(include-(parts|midi)\?) #t/g, "$1 #f")]);
    }
    main.push(`${name}/score.ly`);
  }
  run = await drawn(Object.fromEntries(files), main, { pdf: true });
});

/** A piece's page as a single file, and as a project if it is one of those. */
const pages = (name: string) => [name, ...(IN_PROJECTS.includes(name) ? [`${name}-score`] : [])].map(run.page);
const plain = (text: string) => text.replaceAll("<accidentals.flat>", "♭").replaceAll("<accidentals.sharp>", "♯");

test("nothing is left out, and LilyPond has no complaint", () => {
  expect(warnings).toEqual([]);
  expect(run.complaints).toEqual([]);
});

test("each kind of chord prints its usual suffix", () => {
  expect(run.page("kinds").values("ChordName").map(plain)).toEqual(KINDS.map((kind) => `C${KIND_SUFFIXES[kind]}`));
});

test("chord symbols print their degrees and their own text, in rows, transposed; numerals stand apart", () => {
  for (const page of pages("chords")) {
    const rows = [...groupBy(page.all("ChordName"), ({ staff }) => staff).values()];
    expect(rows.map((row) => row.map(({ value }) => plain(value)).join(" ")).sort()).toEqual([
      "Bm",
      'Dadd9 D7♭9♯9/A D-7 "#(x) N.C.',
      "I V65 V7/ii ♭VII",
    ]);
    expect(page.text()).toMatch(/Bm.*Dadd9.*VII/s);
  }
});

test("repeat signs stand in the place of their notes, but not of a dynamic or a fermata", () => {
  for (const page of pages("repeats")) {
    expect(page.times("PercentRepeat")).toEqual(["1", "2"]);
    expect(page.times("DoublePercentRepeat")).toEqual(["6", "14"]);
    expect(page.times("DoublePercentRepeatCounter")).toEqual(["14"]);
    expect(page.times("RepeatSlash")).toEqual(["29/4", "15/2", "31/4"]);
    expect(page.times("NoteHead").join(" ")).toBe("0 1/8 1/4 1/2 3 7/2 4 7 113/16 57/8 115/16 8 9 10 11");
    expect([page.times("Beam").length, page.times("Accidental")]).toEqual([2, ["1/8"]]);
    expect([page.times("DynamicText"), page.times("Script")]).toEqual([["2"], ["5/2"]]);
  }
});

test("without their tag, the notes under repeat signs are printed", () => {
  const page = run.page("writtenOut");
  expect(page.all("NoteHead")).toHaveLength(PIECES.repeats.parts[0].voices[0].events.length);
  expect(["PercentRepeat", "DoublePercentRepeat", "RepeatSlash"].flatMap((name) => page.all(name))).toEqual([]);
});

test("a staff of a piano has metres of its own, and the other an interchangeable one", () => {
  for (const page of pages("metres")) {
    const [later, ...opening] = page.timed("TimeSignature").sort();
    expect(later).toBe("1216@3/4");
    expect(opening).toEqual([expect.stringMatching(/^(3468|6834)@0/), "68@0"]);
  }
});

test("additive and single-number metres, and a short bar, have one spelling for every version", () => {
  const signatures = run.page("oddMetres").values("TimeSignature");
  expect(signatures.map((text) => text.replace(/\D/g, ""))).toEqual(["3328", "4"]);
  expect(run.page("oddMetres").times("BarLine")).toEqual(["1", "2", "5/2"]);
});

test("a staff and its tablature are both printed, with the source's frets", () => {
  for (const page of pages("tablature")) {
    expect(page.values("StaffSymbol")).toEqual(["5", "4"]);
    expect(page.values("TabNoteHead")).toEqual(["0", "8"]);
    expect(page.times("NoteHead")).toEqual(["0", "1/2"]);
  }
});

test("frets count from the capo, a fret alone finds its string, and tablature alone shows its rhythm", () => {
  for (const page of pages("capo")) {
    expect(page.values("TabNoteHead")).toEqual(["3", "5"]);
    expect(page.values("TextScript")).toEqual(["Capo 4"]);
    expect(page.times("Stem")).toEqual(["0", "1/2"]);
  }
});

test("a chord keeps the strings and frets that its notes name", () => {
  expect(run.page("strings").values("TabNoteHead")).toEqual(["0", "3", "0"]);
  expect(run.page("strings").values("Fingering")).toEqual(["5", "5"]);
});

test("tablature that its strings cannot play is printed as notes, with a warning", () => {
  const said = [];
  const low = score([part("Guitar", "C0:1", { clef: CLEFS.tab })]);
  expect(writeLilyPond(low, {}, ({ message }) => said.push(message))).not.toContain("TabStaff");
  expect(said).toEqual([expect.stringContaining("printed as notes")]);
});

test("drums print their stickings", () => {
  for (const page of pages("stickings")) expect(page.values("Fingering")).toEqual(["R", "L"]);
});

test("every sign is drawn or named at its note", () => {
  const page = run.page("signs");
  expect(new Set(page.times("TextScript")).size).toBe(16);
  expect(page.values("TextScript").join()).toMatch(/gyro.*pre .*1,rel\. .*1,w\/ bar.*1\/2/);
  expect(page.values("NoteHead").map(plain).slice(16, 18)).toEqual(["Do", "C♯"]);
  expect(page.values("Fingering")).toEqual(["thumb"]);
});

test("directions are drawn or named; a footnote reaches the page's foot, and a reminder changes no clef", () => {
  const page = run.page("directions");
  expect(page.timed("TextScript").map(plain)).toEqual(
    expect.arrayContaining(["4=B♭@0", "hard timpani sticks@1/2", "con sord.@3", "<clefs.G_change>@4"]),
  );
  expect(page.all("TextScript")).toHaveLength(13);
  expect(page.values("Clef")).toEqual(["<clefs.F>"]);
  expect(page.text()).toMatch(/1\)\s*B\s+in\s+the\s+"first"\s+edition\s*$/m);
});

test("a hairpin runs on through a dynamic, which is a real one", () => {
  const page = run.page("accentInHairpin");
  expect([page.times("Hairpin"), page.times("DynamicText")]).toEqual([["0"], ["1/4"]]);
});

test("hairpins that overlap in one voice are both printed", () => {
  expect(run.page("hairpins").times("Hairpin")).toEqual(["0", "1/4"]);
});

test("slashes have neither stems nor accidentals", () => {
  const page = run.page("slashes");
  expect(page.values("NoteHead").filter((glyph) => glyph.includes("slash"))).toHaveLength(4);
  expect([...page.all("Stem"), ...page.all("Accidental")]).toEqual([]);
});

test("words stand above the staff, and an extender ends where it is told to", () => {
  for (const page of pages("song")) {
    expect(page.timed("LyricText")).toEqual(["one@1/4", "1.\u00a0Ah@1/2", "Mm@3/2", "end@7/4"]);
    expect(page.values("LyricExtender")).toEqual(["3/4"]);
    expect(page.text()).toMatch(/end.*Soprano/s);
  }
});

test("a syllable on an opening grace note shifts no other", () => {
  for (const page of pages("openingGrace")) {
    expect(page.timed("LyricText")).toEqual(["one@0", "two@1/4", "three@1/2", "four@3/4"]);
  }
});

test("a hidden key signature holds unseen, and a hidden staff is not on the page", () => {
  for (const page of pages("hidden")) {
    expect(page.times("KeySignature")).toEqual(["1"]);
    expect(page.all("Accidental")).toEqual([]);
    expect(page.all("StaffSymbol")).toHaveLength(1);
    expect(page.text()).not.toMatch(/Alto|unseen|too/);
  }
});

test("a score whose staves are all hidden prints them, with a warning", () => {
  const said = [];
  const unseen = { ...PIECES.hidden, parts: PIECES.hidden.parts.slice(1) };
  expect(writeLilyPond(unseen, {}, ({ message }) => said.push(message))).not.toMatch(/hiddenStaff|hiddenWords/);
  expect(said).toEqual([expect.stringContaining("every staff is hidden")]);
});

test("what only guides the playing prints nothing, and a tie may wait for its note", () => {
  const page = run.page("order");
  expect(page.values("BarLine")).toEqual(["|", ":|.", "|"]);
  expect(page.values("MetronomeMark")).toEqual(["Swing"]);
  expect([page.times("Tie"), page.times("RepeatTie")]).toEqual([["2"], []]);
});
