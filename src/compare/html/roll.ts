import type { Bar } from "../../model/score.ts";
import { barEnd } from "../../model/time.ts";
import { type Markup, markup } from "../markup.ts";
import type { Tone } from "../sound/performance.ts";
import { keyName } from "../sound/tones.ts";

const LABELS = 110;
const WIDTH = 300;
const ROW = 14;

/** A MIDI file has no notation to engrave, so its bar is shown as it is: a row for each key that is down. */
export function pianoRoll(tones: readonly Tone[], bar: Bar, changed: ReadonlySet<unknown>, colour: string): Markup {
  const end = barEnd(bar);
  const shown = tones.filter((tone) => changed.has(tone) || (tone.at.lt(end) && tone.at.add(tone.length).gt(bar.at)));
  const keys = [...new Set(shown.toSorted((a, b) => b.key - a.key).map(keyName))];
  const x = (time: Tone["at"]): number =>
    Math.round(
      LABELS + WIDTH * Math.max(0, Math.min(1, (time.toNumber() - bar.at.toNumber()) / bar.length.toNumber())),
    );
  const height = ROW * Math.max(1, keys.length);
  const rows = keys.map((name, row) => markup`<text x="${LABELS - 6}" y="${ROW * row + 11}">${name}</text>`);
  const strokes = shown.map((tone) => {
    const left = x(tone.at);
    const top = ROW * keys.indexOf(keyName(tone)) + 3;
    const width = Math.max(3, x(tone.at.add(tone.length)) - left - 1);
    return markup`<rect x="${left}" y="${top}" width="${width}" height="8" rx="2" fill="${changed.has(tone) ? colour : "#444"}"/>`;
  });
  return markup`<svg class="roll" width="${LABELS + WIDTH + 4}" height="${height}"><rect x="${LABELS}" width="${WIDTH}" height="${height}" fill="#f1f1ee"/>${rows}${strokes}</svg>`;
}
