import { readFileSync } from "node:fs";
import fc from "fast-check";
import { splitMidi } from "../../src/midi/split.ts";
import { LyscoreError } from "../../src/model/diagnostic.ts";
import { writtenLength } from "../../src/model/event.ts";
import { midiKey } from "../../src/model/pitch.ts";
import { control, key, meta, metre, midi, name, note, read, tempo } from "./files.ts";

const settings = { numRuns: Number(process.env.RUNS ?? 150), seed: Number(process.env.SEED ?? 1) };
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const tick = fc.oneof(
  fc.nat(4000),
  ...[15, 40, 96, 120].map((step) => fc.nat(Math.floor(4000 / step)).map((count) => step * count)),
);
const conductor = fc.array(
  fc.oneof(
    fc.tuple(fc.integer({ min: 1, max: 13 }), fc.constantFrom(1, 2, 4, 8, 16, 64), tick).map((all) => metre(...all)),
    fc.tuple(fc.integer({ min: 10, max: 900 }), tick).map((all) => tempo(...all)),
    fc.tuple(fc.integer({ min: -7, max: 7 }), fc.nat(1), tick).map((all) => key(...all)),
    fc.tuple(tick, fc.constantFrom(5, 6), fc.string()).map((all) => meta(...all)),
    fc.tuple(tick, fc.constant(64), fc.nat(127)).map((all) => control(...all)),
  ),
);
const notes = fc.array(
  fc.tuple(tick, fc.oneof(fc.nat(60), tick), fc.integer({ min: 55, max: 67 }), fc.integer({ min: 1, max: 127 })),
  { minLength: 1, maxLength: 40, size: "max" },
);
const controls = fc.record({
  shortest: optional(fc.constantFrom(4, 16, 128)),
  voices: optional(fc.constantFrom(1, 2)),
  swing: fc.boolean(),
  pickup: optional(fc.constantFrom("0", "1/8", "7/64", "9/4")),
});

test("any notes under any maps make a well-formed score in which each is written or told of", () => {
  const instrument = fc.constantFrom("Piano", "Viola", "Drums", "Horn");
  const property = fc.property(conductor, notes, instrument, controls, (maps, played, player, midiControls) => {
    const events = played.flatMap(([at, length, pitch, velocity]) => note(at, length, pitch, { velocity }));
    const { parts, warnings } = read(midi([maps, [name(player), ...events]]), midiControls);
    const all = parts[0].voices.flatMap((voice) => voice.events);
    for (const event of all.filter(({ grace, barRest }) => !grace && !barRest))
      expect(writtenLength(event)).toEqual(event.length);
    const heads = all.flatMap((event) => event.notes);
    expect(new Set(heads.map(({ drum, pitch }) => drum?.key ?? midiKey(pitch)))).toEqual(
      new Set(played.map(([, , pitch]) => pitch)),
    );
    if (warnings.some(({ message }) => message.includes("tremolo"))) return;
    const doubled = warnings.filter(({ message }) => message.includes("struck twice"));
    expect(heads.filter(({ tie }) => !tie).length + doubled.length).toBe(played.length);
  });
  fc.assert(property, settings);
});

test("a damaged copy of the sample is read or refused", () => {
  const sample = readFileSync("samples/sketch.mid");
  const damage = fc.array(fc.tuple(fc.nat(sample.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.property(damage, (changes) => {
    const bytes = Uint8Array.from(sample);
    for (const [at, byte] of changes) bytes[at] = byte;
    try {
      expect(read(bytes).parts.length).toBe(splitMidi(bytes, {}, () => {}).size);
    } catch (error) {
      if (!(error instanceof LyscoreError)) throw error;
    }
  });
  fc.assert(property, { ...settings, numRuns: settings.numRuns / 5 });
});
