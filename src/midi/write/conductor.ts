import { playedTempos } from "../../arrange/play/tempo.ts";
import { type PlayedBar, playChanges } from "../../arrange/play/unfold.ts";
import { best, groupBy } from "../../model/collections.ts";
import { type Key, respelling, transposeKey } from "../../model/key.ts";
import { beatsOf, metreLength } from "../../model/metre.ts";
import { atOutset } from "../../model/outset.ts";
import type { Bar, Change, Score } from "../../model/score.ts";
import { inForce } from "../../model/time.ts";
import { asByteString, type Message, ticks } from "./track.ts";

const LONGEST_BEAT = 0xffffff;
const CLOCKS_A_WHOLE = 96;

/** The first track: the title, the metre, key and tempo maps, and rehearsal marks. */
export function conductorTrack(score: Score, played: readonly PlayedBar[]): Message[] {
  const { title, movementTitle, rights } = score.header;
  const name = [...new Set([title, movementTitle])].filter(Boolean).join(": ");
  const messages: Message[] = [];
  if (rights) messages.push({ type: "copyrightNotice", tick: 0, text: asByteString(rights) });
  if (name) messages.push({ type: "trackName", tick: 0, text: asByteString(name) });
  const tempos = playedTempos(score.bars, played).map(({ at, value }): Message => {
    const microsecondsPerBeat = Math.max(1, Math.min(LONGEST_BEAT, Math.round(60e6 / value)));
    return { type: "setTempo", tick: ticks(at), microsecondsPerBeat };
  });
  const keys = playChanges(concertKeys(score), played).flatMap(keySignature);
  return messages.concat(changed(played.map(timeSignature)), changed(keys), changed(tempos), played.flatMap(markers));
}

function changed(messages: readonly Message[]): Message[] {
  const values = messages.map((message) => JSON.stringify({ ...message, tick: 0 }));
  return messages.filter((_, index) => values[index] !== values[index - 1]);
}

/** A pickup or any other odd bar gets its true length, so that a sequencer's bar lines stay with the score's. */
function timeSignature({ at, length, metre }: Bar): Message {
  const unit = Math.max(...metre.terms.map((term) => term.unit));
  let denominator = Number.isInteger(Math.log2(unit)) ? Math.min(unit, 128) : 4;
  while (length.mul(denominator).d !== 1 && denominator < 128) denominator *= 2;
  while (length.toNumber() * denominator > 255 && denominator > 1) denominator /= 2;
  const numerator = Math.max(1, Math.min(255, Math.round(length.toNumber() * denominator)));
  const [opening] = length.eq(metreLength(metre)) ? beatsOf(metre) : [];
  const beat = opening?.toNumber() ?? 1 / denominator;
  const metronome = Math.max(1, Math.min(255, Math.round(beat * CLOCKS_A_WHOLE)));
  return { type: "timeSignature", tick: ticks(at), numerator, denominator, metronome, thirtyseconds: 8 };
}

/** MIDI has one key for all: at each change, the one that most staves have. */
function concertKeys(score: Score): Change<Key | undefined>[] {
  const staves = score.parts
    .flatMap((part) => part.staves)
    .filter(({ clefs }) => atOutset(clefs).sign !== "percussion");
  const times = new Map(staves.flatMap(({ keys }) => keys.map(({ at }) => [`${at}`, at])));
  return [...times.values()]
    .sort((a, b) => a.cmp(b))
    .map((at) => {
      const keys = staves.map((staff) => inForce(staff.keys, at)).filter((key) => key.kind === "fifths");
      const usual = best(groupBy(keys, (key) => key.fifths).values(), (group) => group.length);
      return { at, value: usual?.find((key) => key.mode) ?? usual?.[0] };
    });
}

function keySignature({ at, value }: Change<Key | undefined>): Message[] {
  const key = value && transposeKey(value, respelling(value));
  if (key?.kind !== "fifths") return [];
  const minor = key.mode === "minor" || key.mode === "aeolian";
  return [{ type: "keySignature", tick: ticks(at), key: key.fifths, scale: Number(minor) }];
}

function markers(bar: Bar): Message[] {
  return bar.marks.flatMap((mark) =>
    mark.kind === "rehearsal"
      ? [{ type: "marker", tick: ticks(bar.at.add(mark.offset)), text: asByteString(mark.text) }]
      : [],
  );
}
