import { best, groupBy } from "../../model/collections.ts";
import type { Direction } from "../../model/marks.ts";
import type { Bar } from "../../model/score.ts";
import { indexAt } from "../../model/time.ts";
import { type Comparison, isScore } from "../comparison.ts";
import { both, type Side } from "../difference.ts";
import { pairName } from "../frame.ts";
import { type Markup, markup } from "../markup.ts";
import { nameOf } from "../outline.ts";
import type { Tone } from "../sound/performance.ts";
import type { BarCard } from "./cards.ts";
import { changedDirections } from "./directions.ts";
import type { Engraver } from "./engrave.ts";
import { Excerpts } from "./excerpt.ts";
import { pianoRoll } from "./roll.ts";

const COLOURS = ["#c81e1e", "#0a6ed1"] as const;
const CAPTIONS = ["Before", "After"] as const;
/** Of a run of inserted or removed bars. */
const MOST_BARS_PICTURED = 4;

/** What one picture shows: some parts of one side, from the bar of that index. */
interface PicturedBar {
  readonly side: Side;
  readonly parts: readonly number[];
  readonly index: number;
  readonly bar: Bar;
}

/** Shows a comparison's differing bars before and after. */
export class Illustrator {
  private readonly tonesByBar = new Map<readonly Tone[], Map<number, Tone[]>>();

  constructor(
    private readonly comparison: Comparison,
    private readonly engraver: Engraver,
  ) {}

  pictures(card: BarCard): Markup {
    const { frame } = this.comparison;
    const lone = frame.timeline.rows[card.row]?.includes(undefined);
    const pair = lone ? card.pair : (card.pair ?? this.busiest(card.row));
    const subjects = both((side) => this.subject(side, card.row, pair));
    const changed = new Set<unknown>(card.differences.flatMap(({ notes = [] }) => notes));
    for (const direction of this.changedDirections(card, ...subjects)) changed.add(direction);
    const sample = card.pair === undefined && pair !== undefined ? ` (${pairName(frame, pair)})` : "";
    const figures = both((side) => {
      const subject = subjects[side];
      const bars = lone ? this.loneBars(side, card.row) : 1;
      const picture = subject ? this.picture(subject, changed, bars, pair === undefined) : none("No such bar");
      return markup`<figure class="side${side}"><figcaption>${CAPTIONS[side]}${sample}</figcaption><div aria-hidden="true">${picture}</div></figure>`;
    });
    return markup`${figures}`;
  }

  /** Without a pair, all parts. */
  private subject(side: Side, row: number, pair: number | undefined): PicturedBar | undefined {
    const { timeline, pairs, outlines } = this.comparison.frame;
    const index = timeline.rows[row]?.[side];
    const parts = pair === undefined ? [...outlines[side].parts.keys()] : pairs[pair]?.[side];
    const bar = timeline.bars[side][index ?? -1];
    return index !== undefined && bar && parts?.length ? { side, parts, index, bar } : undefined;
  }

  /** How many bars to show of a run that only that side has. Played bars may jump, so they are shown singly. */
  private loneBars(side: Side, row: number): number {
    if (this.comparison.performances) return 1;
    const rows = this.comparison.frame.timeline.rows.slice(row, row + MOST_BARS_PICTURED);
    const end = rows.findIndex((both) => both[1 - side] !== undefined);
    return end < 0 ? rows.length : end;
  }

  private picture(subject: PicturedBar, changed: ReadonlySet<unknown>, bars: number, named: boolean): Markup {
    const { side, parts, index, bar } = subject;
    const { pieces, performances, frame } = this.comparison;
    const piece = pieces[side];
    if (!isScore(piece)) {
      const tones = parts.flatMap((part) => this.tonesAround(performances?.[side].parts[part]?.tones ?? [], subject));
      return pianoRoll(tones, bar, changed, COLOURS[side]);
    }
    const written = "index" in bar && typeof bar.index === "number" ? bar.index : index;
    const names = named ? frame.outlines[side].parts.map(({ clues }, part) => nameOf(clues, part)) : [];
    const cut = new Excerpts(piece).cut(parts, written, changed, COLOURS[side], { bars, names });
    return this.engraver.engrave(cut) ?? none("This bar could not be engraved");
  }

  private changedDirections({ categories }: BarCard, before?: PicturedBar, after?: PicturedBar): Direction[] {
    const [a, b] = [before, after].map((subject) => {
      const piece = subject && this.comparison.pieces[subject.side];
      if (!piece || !isScore(piece)) return undefined;
      return { bar: subject.bar, parts: subject.parts.flatMap((part) => piece.parts[part] ?? []) };
    });
    return a && b ? changedDirections([a, b], categories) : [];
  }

  /** Those that begin in the bar or near it. */
  private tonesAround(tones: readonly Tone[], { side, index }: PicturedBar): Tone[] {
    const bars = this.comparison.frame.timeline.bars[side];
    const byBar = this.tonesByBar.get(tones) ?? groupBy(tones, ({ at }) => indexAt(bars, at));
    this.tonesByBar.set(tones, byBar);
    return [index - 2, index - 1, index, index + 1].flatMap((bar) => byBar.get(bar) ?? []);
  }

  /** What concerns all parts in a bar that both scores have is shown in the part that has most to play there. */
  private busiest(row: number): number {
    const { outlines, pairs, timeline } = this.comparison.frame;
    const bar = timeline.rows[row]?.[0];
    const notesIn = (part: number) => outlines[0].parts[part]?.notes.filter((note) => note.bar === bar) ?? [];
    return best(pairs.entries(), ([, [a, b]]) => (a.length && b.length ? a.flatMap(notesIn).length : -1))?.[0] ?? 0;
  }
}

function none(text: string): Markup {
  return markup`<p class="none">${text}</p>`;
}
