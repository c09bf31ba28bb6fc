import { readFileSync } from "node:fs";
import { Midi } from "@tonejs/midi";
import { parseMidi } from "midi-file";
import { splitMidi } from "../../src/midi/split.ts";
import { workspace } from "../support/cli.ts";
import { control, key, metre, midi, name, noise, play, program, tempo } from "./files.ts";

const split = (bytes, options = {}) => splitMidi(bytes, options, () => {});
const notesOf = (...files) =>
  files
    .flatMap((bytes) =>
      new Midi(bytes).tracks.flatMap(({ channel, notes }) =>
        notes.map((n) => `${channel} ${n.ticks} ${n.durationTicks} ${n.midi} ${n.velocity}`),
      ),
    )
    .sort();

/** The events of these types, as "tick:values". */
function eventsOf(bytes, ...types) {
  return parseMidi(bytes).tracks.flatMap((events) => {
    let tick = 0;
    return events.flatMap(({ deltaTime, type, meta, running, ...values }) => {
      tick += deltaTime;
      return types.includes(type) ? [`${tick}:${Object.values(values)}`] : [];
    });
  });
}

const maps = [metre(3, 4), key(-3, 1), tempo(100), tempo(80, 1000)];
const loose = (tune, channel) => play(tune, { channel, jitter: noise(20, channel + 1), gate: 0.8 });
const oboe = [program(68), control(100, 11, 90), ...loose("C5@31 D5@77 Eb5", 0)];
const cello = [program(42, 1), control(200, 1, 50, 1), ...loose("C3:720@99 G2", 1)];
const drums = loose("36:240 38 38", 9);

test.each([
  ["format 1", midi([maps, cello, oboe, drums])],
  ["format 1 with the maps in a player's track", midi([[...maps, ...cello], oboe, drums])],
  ["format 0", midi([[...maps, ...cello, ...oboe, ...drums]], { format: 0 })],
])("%s: each note is in one file, with the maps and its own controllers", (_, bytes) => {
  const files = split(bytes);
  expect([...files.keys()]).toEqual(["oboe", expect.stringMatching(/drum|percussion/), "cello"]);
  expect(notesOf(...files.values())).toEqual(notesOf(bytes));
  for (const file of files.values()) {
    expect(eventsOf(file, "timeSignature", "keySignature", "setTempo").sort()).toEqual([
      "0:-3,1",
      "0:3,4,24,8",
      "0:600000",
      "1000:750000",
    ]);
  }
  expect(eventsOf(files.get("oboe"), "trackName", "programChange", "controller")).toEqual([
    "0:Oboe",
    "0:0,68",
    "100:0,11,90",
  ]);
});

test("a player who shares a channel gets its program, once", () => {
  const bytes = midi([maps, oboe, play("G4 A4"), cello]);
  expect(eventsOf(split(bytes).get("oboe2"), "programChange")).toEqual(["0:0,68"]);
  expect(eventsOf(split(bytes, { minus: true }).get("cello"), "programChange")).toEqual(["0:0,68"]);
});

test("a piano's two tracks are one file, with notes of no length and notes never released as they were", () => {
  const odd = [
    [0, 0x90, 40, 9],
    [0, 0x80, 40, 33],
    [5, 0x90, 41, 9],
  ];
  const files = split(midi([maps, [name("Piano RH"), ...play("C5")], [name("Piano LH"), ...odd]]));
  expect([...files.keys()]).toEqual(["piano"]);
  expect(eventsOf(files.get("piano"), "noteOn", "noteOff").slice(2)).toEqual(["0:0,40,9", "0:0,40,33", "5:0,41,9"]);
});

test("minus gives each player everyone else, and needs someone else", () => {
  const bytes = midi([maps, cello, oboe, drums]);
  const own = split(bytes);
  const others = split(bytes, { minus: true });
  for (const [player, file] of own) expect(notesOf(file, others.get(player))).toEqual(notesOf(bytes));
  expect(() => split(midi([oboe]), { minus: true })).toThrow(/only one player/);
});

describe("the command line", () => {
  const here = workspace({
    "sketch.mid": readFileSync("samples/sketch.mid"),
    "song.musicxml": readFileSync("samples/song.musicxml"),
  });

  test("split writes MIDI, or transposed MusicXML", () => {
    here.ok("split", "sketch.mid", "-o", "mid", "--drop", "Drums");
    expect(here.list("mid")).toEqual(["clarinet-in-a.mid", "contrabass.mid", "flute.mid", "piano.mid"]);
    here.ok("split", "sketch.mid", "-o", "xml", "--to", "musicxml");
    expect(here.list("xml").length).toBe(6);
    expect(here.read("xml/clarinet-in-a2.musicxml")).toMatch(/<fifths>0<\/fifths>.*<chromatic>-3<\/chromatic>/s);
  });

  test("convert to MusicXML leaves the tracks in the file's order", () => {
    here.ok("convert", "sketch.mid", "-o", "sketch.musicxml");
    const names = here.read("sketch.musicxml").match(/(?<=<part-name>)[^<]+/g);
    expect(names).toEqual(["Piano", "Drums", "Bass", "Flute", "2 Clarinets in A"]);
  });

  test("split takes MusicXML, and its minus files hold the other players", () => {
    here.ok("split", "song.musicxml", "-o", "own");
    here.ok("split", "song.musicxml", "-o", "minus", "--minus");
    const [first, second] = here.list("own");
    expect(here.list("minus")).toEqual([`minus-${first}`, `minus-${second}`]);
    const pitches = (path) =>
      notesOf(here.bytes(path))
        .map((note) => note.replace(/^\d+ /, ""))
        .sort();
    expect(pitches(`minus/minus-${first}`)).toEqual(pitches(`own/${second}`));
  });

  test("inspect shows the choices, with flags laid over the mapping file", () => {
    here.write("map.json", { midi: { key: "D", tracks: { Flute: { tuplets: [] } } } });
    const { midi: chosen } = JSON.parse(
      here.ok("inspect", "sketch.mid", "--json", "--mapping", "map.json", "--key", "E", "--split-point", "C4").stdout,
    );
    expect(chosen).toMatchObject({
      key: { value: "E major", from: "option" },
      pickup: { value: "1/4", from: "music" },
      timing: "played",
    });
    expect(chosen.parts).toMatchObject([
      { hands: "split at C4" },
      { tuplets: [3] },
      {},
      { name: "Flute", tuplets: [] },
      {},
    ]);
    expect(here.ok("inspect", "sketch.mid").stdout).toMatch(/Key +A major +judged from the notes/);
  });

  test.each([
    [["cut.mid"], /cut\.mid: the file is cut short in track/],
    [["sketch.mid", "--metre", "waltz"], /--metre: expected a metre such as 3\/4/],
    [["sketch.mid", "--merge", "Flute"], /give two tracks/],
  ])("%j is refused, and nothing is written", (args, message) => {
    here.write("cut.mid", here.bytes("sketch.mid").subarray(0, 900));
    const { status, stderr } = here.run("split", ...args, "-o", "none");
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(here.list().filter((path) => path.startsWith("none"))).toEqual([]);
  });
});
