import { musicXml } from "../cli/music.ts";
import { generated, mergeFile, update } from "./support.ts";

const path = (stem) => `movement-1/${stem}.ly`;

/** Updates a project whose files have had [stem, from, to] replaced. With no `from`, the file is the user's own. */
function updated(before, after, edits, change = (xml) => xml) {
  const [base, next] = [before, after].map((parts) => generated(change(musicXml(parts))));
  const edited = new Map(base);
  for (const [stem, from, to] of edits) {
    const file = stem === "score" ? "score.ly" : path(stem);
    if (from) expect(edited.get(file)).toContain(from);
    edited.set(file, from ? edited.get(file).replace(from, to) : to);
  }
  const { texts, conflicts } = update(base, edited, next);
  return { conflicts, score: texts.get("score.ly"), file: (stem) => texts.get(path(stem)) };
}

const HIGH = "C5 D5 | E5 | F5 G5 | A5";
const LOW = "C5 D5 | G4 | A4 B4 | F4";
const OTHER = "B5 | B5 A5 | G5 | D6";

test("a word in a rest and a tempo in time_signature.ly move with the bars of the other players", () => {
  const viola = "C4 | D4 | E4 | F4 | G4 | A4 | B4 | C5 | D5 | E5".split(" | ");
  const parts = (bars) => ({ Oboe: bars.map(() => "r").join("|"), Viola: bars.join("|") });
  const edits = [
    ["oboe", "R2*10 |", 'R2*7 | R2*3^"mute" |'],
    ["time_signature", "s2*10 |", 's2*7 \\tempo "Meno" s2*3 |'],
  ];
  for (const [bars, rest] of [
    [viola.toSpliced(3, 0, "E4 E4"), 8],
    [viola.toSpliced(1, 2), 5],
  ]) {
    const { file, conflicts } = updated(parts(viola), parts(bars), edits);
    expect(conflicts).toEqual([]);
    expect(file("oboe")).toContain(`R2*${rest} | R2*3^"mute" |`);
    expect(file("time_signature")).toContain(`s2*${rest} \\tempo "Meno" s2*3 |`);
  }
});

test("edits, a file of the user's own and their cues follow a player who is renamed", () => {
  const { file, conflicts } = updated(
    { Flute: HIGH, Viola: "r | r | r | C4" },
    { "Flute 1": HIGH, "Flute 2": OTHER, Viola: "r | r | r | C4" },
    [
      ["flute", "e2 |", "e2\\p |"],
      ["flute-lyrics", "", "\\lyricmode { la }\n"],
      ["viola", "R2*3 |", "R2 | \\quickCue #'flute 2*2 |"],
    ],
  );
  expect(conflicts).toEqual([]);
  expect(file("flute")).toBeUndefined();
  expect(file("flute1")).toContain("e2\\p |");
  expect(file("flute2")).not.toContain("\\p");
  expect(file("flute1-lyrics")).toContain("la");
  expect(file("viola")).toContain("\\quickCue #'(flute . 1) 2*2");
});

test("edits follow players who are renumbered, or take another instrument", () => {
  const edits = [
    ["oboe1", "e2 |", "e2\\p |"],
    ["oboe2", "f2 |", "f2\\f |"],
  ];
  const before = { "Oboe 1": HIGH, "Oboe 2": LOW };
  const moved = updated(before, { "Oboe 1": OTHER, "Oboe 2": HIGH, "Oboe 3": LOW }, edits);
  expect([1, 2, 3].map((number) => moved.file(`oboe${number}`).match(/\\[pf]\b/)?.[0])).toEqual([
    undefined,
    "\\p",
    "\\f",
  ]);
  const changed = updated(before, { "Oboe 1": HIGH, Violin: LOW }, edits);
  expect(changed.file("violin")).toContain("f2\\f |");
  expect([...moved.conflicts, ...changed.conflicts]).toEqual([]);
});

test("of a player who is split, each gets the edits to their own music", () => {
  const edits = [
    ["flute", "c4 d |", "c4( d) |"],
    ["flute", "a2 |", "a2\\f |"],
  ];
  const { file, conflicts } = updated({ Flute: HIGH }, { "Flute 1": HIGH, "Flute 2": LOW }, edits);
  expect(conflicts).toEqual([]);
  expect(file("flute1")).toMatch(/c4\( d\) \|.*a2\\f/s);
  expect(file("flute2")).toMatch(/c4\( d\) \|[^\\]*$/s);
});

test("a mark on a chord goes to both players who take its notes", () => {
  const chord = (xml) =>
    xml.includes("Flute 2")
      ? xml
      : xml.replace(
          /<note><pitch><step>E.*/,
          (note) => note + note.replace("<note>", "<note><chord/>").replace(">E<", ">G<"),
        );
  const { file, conflicts } = updated(
    { Flute: "C5 | E5 | D5" },
    { "Flute 1": "C5 | G5 | D5", "Flute 2": "C5 | E5 | D5" },
    [["flute", ">2 |", ">2\\p |"]],
    chord,
  );
  expect(conflicts).toEqual([]);
  expect(file("flute1")).toMatch(/c2 \|\s+g'2\\p \|\s+d2 \|/);
  expect(file("flute2")).toMatch(/c2 \|\s+e2\\p \|\s+d2 \|/);
});

test("an edit that fits neither of two players is one conflict", () => {
  const after = { "Flute 1": HIGH.replace("E5", "F5"), "Flute 2": LOW };
  expect(updated({ Flute: HIGH }, after, [["flute", "e2 |", "e2\\p |"]]).conflicts).toMatchObject([
    { player: "flute1", bar: "2" },
  ]);
});

test("a player whom the user added is named when the bars move", () => {
  const harp = [["harp", "", "{ c2 | d2 | e2 | f2 | }\n"]];
  expect(updated({ Flute: HIGH }, { Flute: `B5 | ${HIGH}` }, harp).conflicts).toMatchObject([{ player: "harp" }]);
  expect(updated({ Flute: HIGH }, { Flute: LOW }, harp).conflicts).toEqual([]);
});

test("a corrected syllable survives when the lines of a verse are broken anew", () => {
  const sung = (xml) =>
    xml.replace(/<step>(\w).*?(?=<\/note>)/g, (note, step) => `${note}<lyric><text>${step}ee</text></lyric>`);
  const tune = "C5 | D5 | E5 | F5 | G5 | A5";
  const { file, conflicts } = updated(
    { Soprano: tune },
    { Soprano: `B4 | ${tune}` },
    [["soprano-lyrics", "Fee", "Foe"]],
    sung,
  );
  expect(conflicts).toEqual([]);
  expect(
    file("soprano-lyrics")
      .match(/[A-G]\we/g)
      .join(" "),
  ).toBe("Bee Cee Dee Eee Foe Gee Aee");
});

test.each([
  ["a mark", "c8\\p d e f", "c8[\\p d] e[ f]"],
  ["another note", "c8 d e g", "c8[ d] e[ g]"],
  ["another rhythm", "c4 e8 f", "c4 e8 f"],
  ["beams of the user's own", "c8[ d e] f", "c8[ d e] f"],
])("where only the beams change, %s is no conflict", (_, ours, merged) => {
  const file = (bar) => `\\relative c'' {\n  ${bar} |\n}\n`;
  const versions = [ours, "c8 d e f", "c8[ d] e[ f]"].map(file);
  expect(mergeFile(...versions)).toEqual({ text: file(merged), conflicts: [] });
});

test("after an older release, a bar with the same notes is merged sign by sign, but for two dynamics on one note", () => {
  const versions = (...bars) => bars.map((bar) => `{\n  ${bar} |\n}\n`);
  expect(mergeFile(...versions("c4\\p d", "c4 d", "c4 d\\golpe"), true).text).toContain("c4\\p d\\golpe |");
  expect(mergeFile(...versions("c4\\p d", "c4 d", "c4 d\\golpe"), false).conflicts).toHaveLength(1);
  expect(mergeFile(...versions("c2\\p", "c2", "c2\\f"), true).conflicts).toHaveLength(1);
});

test("a cue that appears gives way to a word in that rest", () => {
  const versions = ['R2^"mute"', "R2", "\\quickCue #'oboe 2"].map((bar) => `{\n  ${bar} |\n}\n`);
  expect(mergeFile(...versions)).toEqual({ text: versions[0], conflicts: [] });
});

test("corrections reach a file that the user has renamed", () => {
  const [base, next] = [HIGH, HIGH.replace("A5", "B5")].map((bars) => generated(musicXml({ Flute: bars })));
  const edited = new Map(base).set(path("recorder"), base.get(path("flute")).replace("e2", "e2\\p"));
  edited.delete(path("flute"));
  const { texts, conflicts } = update(base, edited, next);
  expect([conflicts, texts.has(path("flute"))]).toEqual([[], false]);
  expect(texts.get(path("recorder"))).toBe(next.get(path("flute")).replace("e2", "e2\\p"));
});
