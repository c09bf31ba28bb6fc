import { readSequence } from "../../src/midi/read/sequence.ts";
import { control, midi, name, note, play, port, printed, program, read } from "./files.ts";

const tracksOf = (...tracks) => readSequence(midi(tracks), () => {}).tracks;
const keys = (...tracks) => tracksOf(...tracks).flatMap(({ notes }) => notes.map(({ key }) => key));
const exclusive = (tick, ...data) => [tick, 0xf0, data.length + 1, ...data, 0xf7];
const gs = (tick, ...address) => exclusive(tick, 0x41, 0x10, 0x42, 0x12, ...address, 0);
const xg = (tick, ...address) => exclusive(tick, 0x43, 0x10, 0x4c, ...address);
const registered = (number, value, channel = 0, tick = 0) =>
  [
    [101, 0],
    [100, number],
    [6, value],
  ].map(([type, byte]) => control(tick, type, byte, channel));
/** `share` of the wheel's range, from −1 to 1. */
function bend(tick, share, channel = 0) {
  const value = Math.min(0x3fff, Math.round(0x2000 * (1 + share)));
  return [Math.round(tick), 0xe0 + channel, value & 0x7f, value >> 7];
}
const slide = (from, to, start, length) =>
  Array.from({ length: 9 }, (_, step) => bend(start + (length * step) / 8, from + ((to - from) * step) / 8));

describe("the pitch that sounds", () => {
  test.each([
    ["coarse tuning", registered(2, 61), 57],
    ["coarse tuning, stepped up", [...registered(2, 61), control(0, 96, 0)], 58],
    ["data for an unregistered parameter", [...registered(2, 64), control(0, 99, 1), control(0, 6, 70)], 60],
    ["a bend in the usual range", [bend(0, 1)], 62],
    ["a bend in a stated range", [...registered(0, 24), bend(0, -0.5)], 48],
    ["a bend that the controllers' reset ends", [bend(0, 1), control(0, 121, 0)], 60],
    ["the master coarse tuning", [exclusive(0, 0x7f, 0x7f, 4, 4, 0, 66)], 62],
    ["GS key shifts of the whole and of the part", [gs(0, 0x40, 0, 5, 65), gs(0, 0x40, 0x11, 0x16, 76)], 73],
    ["a GS shift of another part", [gs(0, 0x40, 0x12, 0x16, 76)], 60],
    [
      "XG's transposition, note shift and range",
      [xg(0, 0, 0, 6, 63), xg(0, 8, 0, 8, 52), xg(0, 8, 0, 0x23, 69), bend(0, 1)],
      52,
    ],
  ])("%s", (_, controls, key) => {
    expect(keys([...controls, ...play("C4")])).toEqual([key]);
  });

  test("a reset undoes tuning, and drums are never tuned", () => {
    expect(keys([...registered(2, 66), exclusive(400, 0x7e, 0x7f, 9, 1), ...play("C4 C4")])).toEqual([62, 60]);
    expect(keys([...registered(2, 66, 9), bend(0, 1, 9), ...play("38", { channel: 9 })])).toEqual([38]);
  });

  test("in an MPE zone a member's range is 48, and the manager's bend is added", () => {
    const events = [...registered(6, 15), bend(0, 0.5), bend(0, 0.25, 9), ...play("C4", { channel: 9 })];
    expect(tracksOf(events)).toMatchObject([{ drums: false, notes: [{ key: 73 }] }]);
  });

  test("a wheel that jumps and stays makes a new note", () => {
    const { parts } = read([[name("Flute"), ...play("C5:1920"), bend(960, 1)]]);
    expect(printed(parts[0].voices[0])).toBe("C5:2 D5:2");
  });

  test("the user can have the keys that were struck", () => {
    const { parts } = read([[name("Flute"), ...registered(2, 66), ...play("C5:1920")]], { bends: false });
    expect(printed(parts[0].voices[0])).toBe("C5:1");
  });
});

describe("a bend that moves", () => {
  const written = (instrument, bends) => {
    const { parts, warnings } = read([[name(instrument), ...bends, ...note(0, 1920, "C5")]]);
    const [{ marks }] = parts[0].voices[0].events;
    const signs = marks.map((mark) => mark.name ?? `${mark.kind} ${mark.semitones}`);
    return [printed(parts[0].voices[0]).replace(/:.*/, ""), ...signs, ...warnings.map(({ code }) => code)].join(" ");
  };

  test.each([
    ["Trumpet", slide(-1, 0, 0, 300), "C5 scoop"],
    ["Trumpet", slide(0, 1, 0, 300), "D5 scoop"],
    ["Trumpet", slide(0, -1, 1400, 400), "C5 falloff"],
    ["Guitar", slide(0, 1, 900, 300), "C5 bend 2"],
    ["Guitar", [...slide(0, 1, 800, 200), ...slide(1, 0, 1300, 200)], "C5 unsupported"],
    ["Violin", [...slide(-0.15, 0.15, 0, 900), ...slide(0.15, -0.15, 901, 900)], "C5"],
    ["Violin", [bend(0, 0.25)], "C5 unsupported"],
    ["Piano", slide(0, -1, 1400, 400), "C5 unsupported"],
  ])("%s: %#", (instrument, bends, result) => {
    expect(written(instrument, bends)).toBe(result);
  });
});

describe("drum parts", () => {
  const drums = (...events) => tracksOf([...events, ...play("36 38")]).map((one) => one.drums);

  test("a GS drum part stays one under any bank, until a reset", () => {
    const part = gs(0, 0x40, 0x11, 0x15, 2);
    expect(drums(part, control(0, 0, 0), program(0))).toEqual([true]);
    expect(drums(part, gs(400, 0x40, 0, 0x7f, 0))).toEqual([true, false]);
  });

  test("XG's bank 126 is a kit of effects, and Roland's is not", () => {
    expect(drums(control(0, 0, 126), program(0))).toEqual([true]);
    expect(drums(gs(0, 0x40, 0, 0x7f, 0), control(0, 0, 126), program(0))).toEqual([false]);
    expect(read([[control(0, 0, 126), ...play("36")]]).warnings[0].message).toMatch(/sound effects/);
  });

  test("a bank waits for its program", () => {
    expect(drums(control(0, 0, 120), program(0, 0, 400))).toEqual([false, true]);
  });

  test("a message reaches only its own port", () => {
    const tracks = tracksOf([port(0), gs(0, 0x40, 0x11, 0x15, 2), ...play("36")], [port(1), ...play("C4")]);
    expect(tracks.map((one) => one.drums)).toEqual([true, false]);
  });
});
