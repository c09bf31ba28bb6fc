import { rewriteFor } from "../../src/arrange/cast/rewrite.ts";
import { defaultRegistry } from "../../src/instruments/registry.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { ZERO } from "../../src/model/fraction.ts";
import { pitchName } from "../../src/model/pitch.ts";
import { writtenPitch } from "../../src/model/time.ts";
import { part, score } from "../support/score.ts";
import { arranged, sounding } from "./support.ts";

const [piece] = arranged(
  score([
    part("Horn in E♭", "Eb4:2 Bb2", { ...sounding("Eb3"), fifths: -3 }),
    part("Cello", "Eb3:1", { fifths: -3, clef: CLEFS.bass }),
  ]),
).movements;

function rewritten(key) {
  const warnings = [];
  const [player] = rewriteFor(piece, 0, defaultRegistry.get(key), defaultRegistry, (it) => warnings.push(it)).parts;
  const read = player.voices[0].events.map(({ notes }) => pitchName(writtenPitch(player, ZERO, notes[0].pitch)));
  return {
    name: player.name,
    read,
    key: player.staves[0].keys[0].value,
    clef: player.staves[0].clefs[0].value,
    warnings,
  };
}

test("another crook keeps the sounds, and the lack of a key signature", () => {
  expect(rewritten("horn-in-f")).toMatchObject({
    name: "Horn in F",
    read: ["B♭4", "F3"],
    key: { kind: "open" },
    warnings: [],
  });
});

test("a saxophone gets the piece's key signature, and a warning of what it cannot reach", () => {
  expect(rewritten("alto-saxophone")).toMatchObject({
    read: ["C5", "G3"],
    key: { fifths: -3 },
    warnings: [{ code: "out-of-range", bar: "1" }],
  });
});

test("a trombone reads its own clef", () => {
  expect(rewritten("trombone")).toMatchObject({ read: ["E♭4", "B♭2"], clef: CLEFS.bass });
});

test("a drum cannot take a horn's part", () => {
  expect(() => rewritten("snare-drum")).toThrow("another kind of staff");
});
