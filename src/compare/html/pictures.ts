import type { PlayedBar } from "../../arrange/play/unfold.ts";
import { best, groupBy } from "../../model/collections.ts";
import { indexAt } from "../../model/time.ts";
import { type Comparison, isScore } from "../comparison.ts";
import { type Both, both, type Side } from "../difference.ts";
import { type Markup, markup } from "../markup.ts";
import type { Tone } from "../sound/performance.ts";
import type { Card } from "./cards.ts";
import type { Engraver } from "./engrave.ts";
import { Excerpts } from "./excerpt.ts";
import { pianoRoll } from "./roll.ts";

const COLOURS = ["#c81e1e", "#0a6ed1"];
const CAPTIONS = ["Before", "After"];

/** Shows a comparison's differing bars before and after. */
export class Illustrator {
  private readonly excerpts: Both<Excerpts | undefined>;
  private readonly tonesByBar = new Map<readonly Tone[], Map<number, Tone[]>>();

  constructor(
    private readonly comparison: Comparison,
    private readonly engraver: Engraver,
  ) {
    this.excerpts = both((side) => {
      const piece = comparison.pieces[side];
      return isScore(piece) ? new Excerpts(piece) : undefined;
    });
  }

  pictures(card: Card): Markup {
    const pair = card.pair ?? this.busiest(card.row!);
    const changed = new Set(card.differences.flatMap(({ notes = [] }) => notes));
    const figures = both((side) => {
      const picture = this.picture(side, pair, card.row!, changed);
      return markup`<figure class="side${side}"><figcaption>${CAPTIONS[side]}</figcaption><div aria-hidden="true">${picture}</div></figure>`;
    });
    return markup`${figures}`;
  }

  private picture(side: Side, pair: number, row: number, changed: ReadonlySet<unknown>): Markup {
    const { frame, performances } = this.comparison;
    const index = frame.timeline.rows[row]![side];
    const parts = frame.pairs[pair]?.[side];
    const excerpts = this.excerpts[side];
    if (index === undefined || !parts?.length) return markup`<p class="none">No such bar</p>`;
    const bar = frame.timeline.bars[side][index]!;
    if (!excerpts) {
      const tones = parts.flatMap((part) => this.tonesAround(performances![side].parts[part]!.tones, side, index));
      return pianoRoll(tones, bar, changed, COLOURS[side]!);
    }
    const written = performances ? (bar as PlayedBar).index : index;
    const picture = this.engraver.engrave(excerpts.cut(parts, written, changed, COLOURS[side]!));
    return picture ?? markup`<p class="none">This bar could not be engraved</p>`;
  }

  /** Those that begin in the bar or near it. */
  private tonesAround(tones: readonly Tone[], side: Side, index: number): Tone[] {
    const bars = this.comparison.frame.timeline.bars[side];
    if (!this.tonesByBar.has(tones))
      this.tonesByBar.set(
        tones,
        groupBy(tones, ({ at }) => indexAt(bars, at)),
      );
    return [index - 2, index - 1, index, index + 1].flatMap((bar) => this.tonesByBar.get(tones)!.get(bar) ?? []);
  }

  /** What concerns all parts is shown in the one that has most to play there. */
  private busiest(row: number): number {
    const { outlines, pairs, timeline } = this.comparison.frame;
    const side = timeline.rows[row]![0] === undefined ? 1 : 0;
    const notes = (pair: number): number =>
      pairs[pair]![1 - side]!.length
        ? pairs[pair]![side].flatMap((part) =>
            outlines[side].parts[part]!.notes.filter(({ bar }) => bar === timeline.rows[row]![side]),
          ).length
        : -1;
    return best(pairs.keys(), notes) ?? 0;
  }
}
