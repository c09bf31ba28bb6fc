import { runs } from "../../model/collections.ts";
import { type Fraction, frac, ZERO } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import { metreLength, simpleMetre } from "../../model/metre.ts";
import type { Bar, Change } from "../../model/score.ts";
import { barAt, endOfBars, indexAt } from "../../model/time.ts";
import type { Performance } from "./performance.ts";

type Settings<T> = readonly { readonly tick: number; readonly value: T }[];

/** A MIDI file as it was played, before any transcription. */
export interface Recording {
  readonly ticksPerQuarter: number;
  readonly tracks: readonly {
    readonly name: string;
    readonly drums: boolean;
    readonly programs: Settings<number>;
    readonly keys: Settings<{ readonly fifths: number }>;
    readonly notes: readonly { readonly tick: number; readonly end: number; readonly key: number }[];
  }[];
  readonly tempos: Settings<number>;
  readonly metres: Settings<{ readonly beats: number; readonly unit: number }>;
  readonly keys: Settings<{ readonly fifths: number }>;
}

const COMMON_TIME = simpleMetre(4, 4);

/** The file as a performance. Beside a score it is cut into that score's bars, unless its own metres agree with them. */
export function recordedPerformance(recording: Recording, score?: Performance): Performance {
  const lead = score ? leadIn(recording, score) : ZERO;
  const time = (tick: number): Fraction =>
    frac(tick, 4 * recording.ticksPerQuarter)
      .sub(lead)
      .max(ZERO);
  const changes = <T, U>(settings: Settings<T>, read: (value: T) => U): Change<U>[] =>
    settings.map(({ tick, value }) => ({ at: time(tick), value: read(value) }));
  const parts = recording.tracks.map(({ name, drums, programs, notes }) => ({
    clues: { name, unpitched: drums, program: programs[0]?.value },
    tones: notes.map(({ tick, end, key }) => ({ at: time(tick), length: time(end).sub(time(tick)), key, drum: drums })),
  }));
  const metres = changes(recording.metres, ({ beats, unit }) => ({ metre: simpleMetre(beats, unit) }));
  const last = parts.reduce((latest, { tones }) => latest.max(tones.at(-1)?.at ?? ZERO), ZERO);
  const own = barsOf(metres, last.max(score?.bars.at(-1)?.at ?? ZERO));
  const keys = recording.keys.length
    ? changes(recording.keys, ({ fifths }) => ({ sounding: [fifths], written: [] }))
    : changes(recording.tracks[0]?.keys ?? [], ({ fifths }) => ({ sounding: [], written: [fifths] }));
  const bars = !score || (lead.isZero() && lengthsOf(own) === lengthsOf(score.bars)) ? own : borrowed(score.bars, last);
  return { bars, parts, metres, keys, tempos: changes(recording.tempos, (tempo) => tempo) };
}

/** Some programs fill a pickup's bar up with silence. */
function leadIn({ tracks, ticksPerQuarter }: Recording, { bars, parts }: Performance): Fraction {
  const first = barAt(bars, ZERO);
  const silence = metreLength(first.metre).sub(first.length);
  if (silence.le(ZERO)) return ZERO;
  const onset = (time: number, key: number): string => `${Math.round(16 * time)} ${key}`;
  const written = new Set(parts.flatMap(({ tones }) => tones.map(({ at, key }) => onset(at.toNumber(), key))));
  const notes = tracks.flatMap((track) => track.notes);
  const hits = (lead: number): number =>
    notes.filter(({ tick, key }) => written.has(onset(tick / 4 / ticksPerQuarter - lead, key))).length;
  return hits(silence.toNumber()) > hits(0) ? silence : ZERO;
}

/** Bars from the start up to the one that holds `last`. A new metre begins a new bar. */
function barsOf(metres: Performance["metres"], last: Fraction): Bar[] {
  const bars: Bar[] = [];
  for (let at = ZERO; at.le(last); at = endOfBars(bars)) {
    checkLimit("playedBars", bars.length + 1);
    const index = indexAt(metres, at);
    const metre = metres[index]?.value.metre ?? COMMON_TIME;
    const length = metreLength(metre).min(metres[index + 1]?.at.sub(at) ?? metreLength(metre));
    bars.push({ at, length, metre, number: `${bars.length + 1}`, marks: [] });
  }
  return bars;
}

/** The score's bars, and more in its last metre if the file goes on. */
function borrowed(bars: readonly Bar[], last: Fraction): Bar[] {
  const end = endOfBars(bars);
  const { metre } = barAt(bars, end);
  const more = barsOf([{ at: ZERO, value: { metre } }], last.sub(end));
  return [
    ...bars,
    ...more.map((bar, index) => ({ ...bar, at: bar.at.add(end), number: `${bars.length + index + 1}` })),
  ];
}

function lengthsOf(bars: readonly Bar[]): string {
  return runs(bars, (a, b) => a.length.eq(b.length))
    .map(([bar]) => bar.length)
    .join();
}
