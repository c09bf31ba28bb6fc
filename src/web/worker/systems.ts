// A long score is cut into systems by an estimate of its bars' widths, so that any page can be engraved alone.
// Lengths are in Verovio's unit, a tenth of a millimetre at its usual staff size.
import type { Bar, Event, Score } from "../../api/index.ts";

const QUARTER_WIDTH = 62;
/** The room after a note grows with its length to this power. */
const SPACING_POWER = 0.6;
const HEAD_WIDTH = 31;
const ACCIDENTAL_WIDTH = 13;
const GRACE_WIDTH = 26;
const LETTER_WIDTH = 21;
const BAR_MARGIN = 30;
/** The share of a system that the estimates may fill, since they can be low. */
const FULLNESS = 0.97;

/** What needs room at one time in a bar, over all staves. */
interface Column {
  readonly width: number;
  /** A syllable may reach over the columns within its note, so its room is given for each whole note of time. */
  readonly lyrics: number;
  readonly graces: number;
}

const BARE: Column = { width: HEAD_WIDTH, lyrics: 0, graces: 0 };

/** The index of the first bar of each system. The systems are about equally full, and so is the last. */
export function systemStarts(score: Score, room: number): number[] {
  const widths = barWidths(score);
  let low = 0;
  let high = room * FULLNESS;
  const count = filled(widths, high).length;
  while (high - low > 1) {
    const middle = (low + high) / 2;
    if (filled(widths, middle).length > count) low = middle;
    else high = middle;
  }
  return filled(widths, high);
}

function filled(widths: readonly number[], room: number): number[] {
  let used = Infinity;
  return widths.flatMap((width, index) => {
    const fits = used + width <= room;
    used = fits ? used + width : width;
    return fits ? [] : [index];
  });
}

function barWidths({ bars, parts }: Score): number[] {
  const columns = new Map<number, Column>(bars.map(({ at }) => [at.toNumber(), BARE]));
  for (const { events } of parts.flatMap((part) => part.voices)) {
    let graces = 0;
    for (const event of events) {
      graces = event.grace ? graces + 1 : 0;
      const column = columns.get(event.at.toNumber()) ?? BARE;
      columns.set(event.at.toNumber(), {
        width: Math.max(column.width, headWidth(event)),
        lyrics: Math.max(column.lyrics, lyricRoom(event)),
        graces: Math.max(column.graces, graces),
      });
    }
  }
  const latestFirst = [...columns].sort(([a], [b]) => b - a);
  return bars.map((bar) => takeBar(bar, latestFirst));
}

/** Takes the bar's columns off the end of the list, and gives their width. */
function takeBar({ at, length }: Bar, latestFirst: [number, Column][]): number {
  const end = at.add(length).toNumber();
  let width = BAR_MARGIN;
  for (let next = latestFirst.at(-1); next && next[0] < end; next = latestFirst.at(-1)) {
    const [time, column] = next;
    latestFirst.pop();
    const gap = Math.min(end, latestFirst.at(-1)?.[0] ?? end) - time;
    width += Math.max(column.width, column.lyrics * gap, QUARTER_WIDTH * (4 * gap) ** SPACING_POWER);
    width += GRACE_WIDTH * column.graces;
  }
  return width;
}

function headWidth({ notes }: Event): number {
  return HEAD_WIDTH + (notes.some(({ pitch }) => pitch.alter) ? ACCIDENTAL_WIDTH : 0);
}

function lyricRoom({ lyrics, length }: Event): number {
  if (!lyrics?.length || length.isZero()) return 0;
  return (LETTER_WIDTH * (1 + Math.max(...lyrics.map(({ text }) => text.length)))) / length.toNumber();
}
