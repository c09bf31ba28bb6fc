import fc from "fast-check";
import { transposePart } from "../../src/arrange/cast/transpose.ts";
import { arrange } from "../../src/arrange/index.ts";
import { CATEGORIES } from "../../src/compare/categories.ts";
import { diff } from "../../src/compare/index.ts";
import { examine } from "../../src/compare/result.ts";
import { readMidi } from "../../src/midi/read/index.ts";
import { readSequence } from "../../src/midi/read/sequence.ts";
import { writeMidi } from "../../src/midi/write/index.ts";
import { faults } from "../../src/model/faults.ts";
import { invert, midiKey } from "../../src/model/pitch.ts";
import { readMusicXml } from "../../src/musicxml/read/index.ts";
import { writeMusicXml } from "../../src/musicxml/write/index.ts";
import { notesOf, quantisedScores, richScores, settings } from "./scores.ts";

const quietly = () => {};
const cast = (score) => arrange([score], {}, quietly)[0];
const texts = ({ findings }) => findings.map(({ text }) => text);

test.each([false, true])("MusicXML out and in is the identity (concert: %s)", (concert) => {
  const property = fc.property(richScores, (score) => {
    const warnings = [];
    const report = ({ message }) => warnings.push(message);
    const back = readMusicXml(new TextEncoder().encode(writeMusicXml(cast(score), { concert }, report)), report);
    expect(texts(diff(score, back))).toEqual([]);
    expect(notesOf(back)).toEqual(notesOf(score));
    expect([...warnings, ...faults(back)]).toEqual([]);
  });
  fc.assert(property, settings(60));
});

test("transposing there and back changes nothing, and transposing there moves every pitched note", () => {
  const intervals = fc.record({ steps: fc.integer({ min: -9, max: 9 }), alter: fc.integer({ min: -1, max: 1 }) });
  const property = fc.property(richScores, intervals, (score, { steps, alter }) => {
    const interval = { steps, semitones: Math.round((12 * steps) / 7) + alter };
    const move = (piece, by) => ({ ...piece, parts: piece.parts.map((part) => transposePart(part, () => by)) });
    const there = move(score, interval);
    const drums = score.parts
      .flatMap(({ voices }) => voices.flatMap(({ events }) => events))
      .flatMap(({ notes }) => notes.map(({ drum }) => drum));
    expect(keysOf(there)).toEqual(keysOf(score).map((key, index) => key + (drums[index] ? 0 : interval.semitones)));
    expect(move(there, invert(interval))).toEqual(score);
  });
  fc.assert(property, settings(60));
});

test("all that MIDI can hold of a score is in its MIDI file", () => {
  const property = fc.property(richScores, (score) => {
    const recording = readSequence(writeMidi(cast(score), quietly), quietly);
    expect(texts(examine([[score], [recording]], CATEGORIES).diff)).toEqual([]);
  });
  fc.assert(property, settings(100));
});

test("quantised MIDI out and in keeps onsets and keys", () => {
  const property = fc.property(quantisedScores, (score) => {
    fc.pre(keysOf(score).length > 0);
    const back = readMidi(writeMidi(cast(score), quietly), { midi: { pickup: "0" } }, quietly);
    expect(onsetsOf(back)).toEqual(onsetsOf(score));
  });
  fc.assert(property, settings(60));
});

function keysOf({ parts }) {
  const notes = parts.flatMap(({ voices }) => voices.flatMap(({ events }) => events.flatMap((event) => event.notes)));
  return notes.map(({ pitch }) => midiKey(pitch));
}

/** The keys that are struck, and when, whoever plays them. */
function onsetsOf({ parts }) {
  const struck = parts.flatMap(({ voices }) =>
    voices.flatMap(({ events }) =>
      events.flatMap(({ at, notes }, index) => {
        const held = events[index - 1]?.notes.filter(({ tie }) => tie).map(({ pitch }) => midiKey(pitch)) ?? [];
        return notes.map(({ pitch }) => midiKey(pitch)).flatMap((key) => (held.includes(key) ? [] : `${at} ${key}`));
      }),
    ),
  );
  return [...new Set(struck)].sort();
}
