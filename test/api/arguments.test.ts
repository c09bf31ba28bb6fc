import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as lyscore from "../../src/api/index.ts";
import { faults } from "../../src/model/faults.ts";
import { workspace } from "../support/cli.ts";

const { arrange, extractBars, extractPart, generateProject, notesOf, read, write } = lyscore;
const overture = readFileSync("samples/overture.musicxml");
const sketch = readFileSync("samples/sketch.mid");
const text = (bytes) => new TextDecoder().decode(bytes);

let score: lyscore.Score;
beforeAll(async () => {
  score = await read(overture);
});

describe("options", () => {
  async function tried(options) {
    const mistakes = [];
    const onWarning = ({ code, message }) => code === "bad-option" && mistakes.push(message);
    return { ly: text(await lyscore.convert(sketch, "ly", { ...options, onWarning })), mistakes };
  }

  test.each([
    [{ midi: { metre: "waltz", voices: 1 } }, { midi: { voices: 1 } }, /at midi\.metre: .*3\/4.*left out/],
    [{ midi: { tuplets: [3, 4] } }, {}, /at midi\.tuplets\[1\]/],
    [{ midi: { tracks: { 2: { voices: 0, drop: true } } } }, { midi: { tracks: { 2: { drop: true } } } }, /voices/],
    [{ absolut: true }, {}, /at absolut: unknown field; the nearest is "absolute"/],
    [{ absolute: "yes" }, { absolute: true }, /at absolute: "yes" should be true or false; it is taken as true/],
    [{ map: "Piano=harp" }, {}, /at map: .* should be an object/],
    [{ instruments: {} }, {}, /at instruments: .* should be an array/],
  ])("%j is warned of once, and taken as %j", async (given, meant, message) => {
    const { ly, mistakes } = await tried(given);
    expect(mistakes).toEqual([expect.stringMatching(message)]);
    expect({ ly, mistakes: [] }).toEqual(await tried(meant));
  });

  test("a row with a field of the program's own is still used, and an unknown instrument is named", () => {
    const messages = [];
    const [{ parts }] = arrange([score], {
      instruments: [{ key: "pommer", names: { en: "Pommer" }, range: ["C1", "C7"], maker: "Denner" }],
      map: { Flute: "pommer", Bassoon: "basoon" },
      onWarning: ({ code, message }) => code === "bad-option" && messages.push(message),
    });
    expect(parts[0].player.key).toBe("pommer");
    expect(messages).toEqual([
      expect.stringContaining("instruments[0].maker"),
      expect.stringMatching(/map\.Bassoon.*"bassoon"/),
    ]);
  });
});

test("an ArrayBuffer, a Blob and a view into a larger buffer are read alike", async () => {
  const padded = Uint8Array.from([0, 0, ...overture]);
  for (const input of [padded.buffer.slice(2), new Blob([overture]), padded.subarray(2)]) {
    expect(await read(input)).toEqual(score);
  }
});

test.each([
  ["structuredClone", structuredClone],
  ["JSON", (data) => JSON.parse(JSON.stringify(data))],
  ["a clone of one part", (data) => ({ ...data, parts: data.parts.with(3, structuredClone(data.parts[3])) })],
])("a score still works after %s", async (_, clone) => {
  for (const format of ["musicxml", "mid", "ly"])
    expect(text(await write(clone(score), format))).toBe(text(await write(score, format)));
  expect(extractBars(clone(score), 1, 2)).toEqual(extractBars(score, 1, 2));
  const { part, event, note } = notesOf(score).find(({ part }) => part === score.parts[3]);
  expect(lyscore.writtenPitch(clone(score).parts[3], structuredClone(event.at), note.pitch)).toEqual(
    lyscore.writtenPitch(part, event.at, note.pitch),
  );
});

test.each([
  [() => extractPart(score, 99), /no part has the index 99; the score has 13 parts/],
  [() => extractPart(score, -1), /no part has the index -1/],
  [() => extractBars(score, 3, 24), /no bar has the index 24/],
  [() => extractBars(score, 3, 2), /comes before/],
  [() => read("overture.musicxml"), /read a path with readFile/],
  [() => write(read(overture), "mid"), /promise, so await it/],
  [() => write(score, "pdf"), /"pdf" is not a format/],
  [() => arrange(score), /as a list/],
  [() => generateProject([]), /at least one movement/],
  [() => lyscore.rewritePart(score, 0, "oboe"), /arrange the score first/],
])("a wrong argument is refused by name: %#", async (call, message) => {
  const refusal = await (async () => call())().catch((error) => error);
  expect(refusal).toBeInstanceOf(lyscore.LyscoreError);
  expect(refusal).toMatchObject({ code: "bad-option", message: expect.stringMatching(message) });
});

test("any run of bars is a well-formed score, which holds exactly those bars' notes", async () => {
  const listed = (notes) =>
    notes.map(
      ({ note, event, bar, part }) =>
        `${part.name} ${bar.number} ${event.at.sub(bar.at)} ${lyscore.pitchName(note.pitch)}`,
    );
  for (const whole of [arrange([score], { cues: true })[0], await read(readFileSync("samples/song.musicxml"))]) {
    for (const length of [1, 3]) {
      const cuts = [];
      for (let first = 0; first < whole.bars.length; first += length) {
        cuts.push(extractBars(whole, first, Math.min(first + length, whole.bars.length) - 1));
      }
      expect(cuts.flatMap(faults)).toEqual([]);
      expect(listed(cuts.flatMap(notesOf))).toEqual(listed(notesOf(whole)));
    }
  }
});

test("a generated project is the one that import writes, and can be updated", async () => {
  const here = workspace();
  const options = { paper: "letter", cues: true, map: { Flute: "Piccolo" }, onWarning() {} };
  for (const [path, bytes] of await generateProject([score], options)) here.write(`library/${path}`, bytes);
  here.ok(
    "import",
    resolve("samples/overture.musicxml"),
    "-o",
    "command",
    "--cues",
    "--paper",
    "letter",
    "--map",
    "Flute=piccolo",
  );
  const files = (folder) => here.list(folder).map((path) => [path, here.read(`${folder}/${path}`)]);
  expect(files("library")).toEqual(files("command"));

  here.write("library/movement-1/piccolo.ly", `% mine\n${here.read("library/movement-1/piccolo.ly")}`);
  here.write("corrected.xml", text(overture).replace(/<f ?\/>/, "<fff/>"));
  here.ok("import", "corrected.xml", "-o", "library", "--update");
  expect(here.read("library/movement-1/piccolo.ly")).toMatch(/^% mine\n.*\\fff/s);
});
