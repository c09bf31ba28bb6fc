// Reads a MIDI file and a transcription of it, with none of lyscore's code. Times are in quarters.
import { parseMidi } from "midi-file";

const STEPS = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };
const SHORT = new Set(["16th", "32nd", "64th", "128th", "256th"]);
/** Drums' keys are told from pitches by adding this. */
const DRUM = 128;
/** General MIDI's agogo, wood block and taiko, whose keys are no pitches. */
const UNPITCHED = [113, 115, 116];
/** A note that is further than this from any written one, in milliseconds, counts as this far. */
const MISSING = 200;
/** Written time is fitted to played time over so many notes at once. */
const WINDOW = 64;

/** Each note's `at`, `key` and the milliseconds that a quarter lasts there. `bent` notes may be written at another pitch. */
export function playedNotes(bytes) {
  const { header, tracks } = parseMidi(bytes);
  const events = tracks.flatMap((track) => {
    let tick = 0;
    return track.map((event) => {
      tick += event.deltaTime;
      return { ...event, tick };
    });
  });
  const bent = new Set();
  const struck = new Set();
  const notes = [];
  let quarter = 500;
  for (const { type, tick, channel, ...event } of events.sort((a, b) => a.tick - b.tick)) {
    if (type === "setTempo") quarter = event.microsecondsPerBeat / 1000;
    if (type === "pitchBend") bent[Math.abs(event.value) > 300 ? "add" : "delete"](channel);
    if (type === "programChange") struck[UNPITCHED.includes(event.programNumber) ? "add" : "delete"](channel);
    if (type !== "noteOn") continue;
    const key = event.noteNumber + (channel === 9 ? DRUM : 0);
    notes.push({
      at: tick / header.ticksPerBeat,
      key,
      quarter,
      bent: bent.has(channel) || (channel !== 9 && struck.has(channel)),
    });
  }
  return notes;
}

const text = (xml, tag) => new RegExp(`<${tag}(?: [^>]*)?>([^<]*)<`).exec(xml)?.[1];
const number = (xml, tag) => Number(text(xml, tag) ?? 0);

/** A MusicXML score's `notes` as they sound, ties joined, and swing and glissandos played, and its `clutter` by kind. */
export function readNotation(xml) {
  const drums = new Map();
  for (const [, id, body] of xml.matchAll(/<midi-instrument id="([^"]*)">(.*?)<\/midi-instrument>/gs)) {
    drums.set(id, number(body, "midi-unpitched") - 1);
  }
  const score = { notes: [], swings: [], clutter: { ties: 0, tuplets: 0, rests: 0, voices: 0 } };
  for (const [, id, body] of xml.matchAll(/<part id="([^"]*)">(.*?)<\/part>/gs)) {
    readPart(body, (instrument = `${id}-I1`) => drums.get(instrument), score);
  }
  const swings = score.swings.sort((a, b) => a.at - b.at);
  return { clutter: score.clutter, notes: score.notes.map((note) => ({ ...note, at: swung(note, swings) })) };
}

function readPart(xml, drumOf, { notes, swings, clutter }) {
  let divisions = 1;
  let transposition = 0;
  let start = 0;
  let sliding;
  for (const [bar] of xml.matchAll(/<measure[ >].*?<\/measure>/gs)) {
    const heads = new Map();
    let at = start;
    let next = start;
    for (const [element, tag] of bar.matchAll(/<(note|backup|forward|attributes|swing)[ >].*?<\/\1>/gs)) {
      divisions = number(element, "divisions") || divisions;
      if (element.includes("<transpose"))
        transposition = number(element, "chromatic") + 12 * number(element, "octave-change");
      if (tag === "swing") swings.push(swingOf(element, next));
      if (!element.includes("<chord")) {
        at = next;
        next += ((tag === "backup" ? -1 : 1) * number(element, "duration")) / divisions;
        start = Math.max(start, next);
      }
      if (tag !== "note") continue;
      if (element.includes("<rest")) {
        if (SHORT.has(text(element, "type")) && !element.includes('print-object="no"')) clutter.rests++;
        continue;
      }
      const tuplet = element.includes("<time-modification");
      if (tuplet) clutter.tuplets++;
      if (element.includes('<tie type="start"')) clutter.ties++;
      const staff = number(element, "staff");
      heads.set(staff, [...(heads.get(staff) ?? []), number(element, "voice")]);
      const tied = element.includes('<tie type="stop"');
      const key = element.includes("<unpitched")
        ? DRUM + drumOf(/<instrument id="([^"]*)"/.exec(element)?.[1])
        : 12 * (number(element, "octave") + 1) +
          STEPS[text(element, "step")] +
          number(element, "alter") +
          transposition;
      if (!tied) notes.push({ at, key, tuplet });
      if (element.includes('<slide type="stop"') && sliding) notes.push(...keysBetween(sliding, { at, key }));
      if (element.includes('<slide type="start"')) sliding = notes.findLast((note) => note.key === key);
    }
    // Whatever is not in a staff's fullest voice is in a further one.
    for (const voices of heads.values()) {
      clutter.voices +=
        voices.length - Math.max(...voices.map((voice) => voices.filter((one) => one === voice).length));
    }
  }
}

/** A glissando sounds each key on its way, evenly. */
function keysBetween(from, to) {
  const steps = Math.abs(to.key - from.key);
  return Array.from({ length: Math.max(0, steps - 1) }, (_, index) => {
    const share = (index + 1) / steps;
    return {
      at: from.at + share * (to.at - from.at),
      key: Math.round(from.key + share * (to.key - from.key)),
      tuplet: true,
    };
  });
}

function swingOf(element, at) {
  const first = number(element, "first");
  const share = first ? first / (first + number(element, "second")) : 0.5;
  return { at, share, pair: text(element, "swing-type") === "16th" ? 0.5 : 1 };
}

function swung({ at, tuplet }, swings) {
  const { at: from = 0, share = 0.5, pair = 1 } = swings.findLast((swing) => swing.at <= at + 1e-6) ?? {};
  const phase = ((at - from) / pair) % 1;
  return !tuplet && Math.abs(phase - 0.5) < 1e-6 ? at + (share - 0.5) * pair : at;
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The distinct times of each key, in order. */
function timesByKey(notes) {
  const times = new Map();
  for (const { key, at } of notes.toSorted((a, b) => a.at - b.at)) {
    const own = times.get(key) ?? times.set(key, []).get(key);
    if (!(at - own.at(-1) < 1e-6)) own.push(at);
  }
  return times;
}

/**
 * From written time to played time. A key that is struck equally often in both gives pairs of times, and a line is
 * fitted to each stretch of them. So a pickup, an offset or another tempo is no error, and a wrong rhythm is.
 */
function alignment(played, written) {
  const struck = timesByKey(played);
  const pairs = [...timesByKey(written)]
    .flatMap(([key, times]) =>
      struck.get(key)?.length === times.length
        ? times.map((at, index) => ({ at, played: struck.get(key)[index] }))
        : [],
    )
    .sort((a, b) => a.at - b.at);
  const lines = [];
  for (let first = 0; first < pairs.length; first += WINDOW / 4) {
    const near = pairs.slice(Math.max(0, first - WINDOW / 2), first + WINDOW);
    const half = near.length >> 1;
    const slopes = near.slice(half).map((to, index) => (to.played - near[index].played) / (to.at - near[index].at));
    const slope = median(slopes.filter(Number.isFinite)) ?? 1;
    lines.push({ from: pairs[first].at, slope, offset: median(near.map(({ at, played }) => played - slope * at)) });
  }
  return (at) => {
    const { slope = 1, offset = 0 } = lines.findLast(({ from }) => from <= at) ?? lines[0] ?? {};
    return offset + slope * at;
  };
}

/** The mean distance, in milliseconds, from a played note to the nearest written note of its key, pitched or not. */
export function movement(played, written) {
  const align = alignment(played, written);
  const times = timesByKey(written.map(({ key, at }) => ({ key, at: align(at) })));
  const distances = played
    .filter(({ bent }) => !bent)
    .map(({ at, key, quarter }) =>
      (times.get(key) ?? times.get((key + DRUM) % (2 * DRUM)) ?? []).reduce(
        (least, time) => Math.min(least, Math.abs(time - at) * quarter),
        MISSING,
      ),
    );
  return distances.reduce((a, b) => a + b, 0) / distances.length;
}
