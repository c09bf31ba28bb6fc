import { countLeading } from "../../model/collections.ts";
import { ZERO } from "../../model/fraction.ts";
import { checkLimit } from "../../model/limits.ts";
import type { Bar, Change } from "../../model/score.ts";
import { barEnd, indexAt } from "../../model/time.ts";
import { codaFrom, isDue, jumpIn, segnoFor } from "./jumps.ts";
import { findRepeats, type Repeat } from "./repeats.ts";

/** A bar as it is played: `at` counts from the start of the performance. */
export interface PlayedBar extends Bar {
  /** Its place among the written bars. */
  readonly index: number;
  /** The same bar, at its written time. */
  readonly written: Bar;
  /** How often it has been played before, or its repeat has, which chooses the verse. */
  readonly turn: number;
}

/** The bars in the order of playing. After a da capo or dal segno, only repeats that ask for it are taken again. */
export function unfold(bars: readonly Bar[]): PlayedBar[] {
  const route = new Itinerary(bars);
  const played: PlayedBar[] = [];
  const turns = new Map<number, number>();
  let at = ZERO;
  for (let index = 0, bar = bars[0]; bar; bar = bars[index]) {
    const ending = route.endings.get(index);
    const pass = ending ? route.passOf(ending.repeat) : 1;
    if (ending && !ending.passes.includes(pass)) {
      index = ending.end;
      continue;
    }
    checkLimit("playedBars", played.length + 1);
    const visits = turns.get(index) ?? 0;
    const here = { ...bar, at, index, written: bar, turn: Math.max(visits, pass - 1) };
    turns.set(index, visits + 1);
    played.push(here);
    at = at.add(bar.length);
    index = route.after(here);
  }
  return played;
}

/** What the players remember as they go: which pass of each repeat they are in, and which jumps they have taken. */
class Itinerary {
  readonly endings: ReturnType<typeof findRepeats>["endings"];
  private readonly closes: ReadonlyMap<number, Repeat>;
  private readonly taken = new Set<number>();
  /** The bar whose jump sent them back, until they pass it again or leave for the coda. */
  private sentFrom: number | undefined;
  /** The bar whose repeat sign sent them back last. */
  private repeatedFrom = -1;

  constructor(private readonly bars: readonly Bar[]) {
    ({ closes: this.closes, endings: this.endings } = findRepeats(bars));
  }

  passOf(repeat: Repeat): number {
    return this.sentFrom === undefined || repeat.afterJump ? repeat.pass : repeat.times;
  }

  /** The index of the bar to play next; past the last, if the piece ends. */
  after(bar: PlayedBar): number {
    return this.byPasses(bar) ?? this.fromRepeat(bar) ?? this.byRepeat(bar) ?? this.byJump(bar) ?? bar.index + 1;
  }

  /** A jump that names its passes is taken in just those. */
  private byPasses(bar: PlayedBar): number | undefined {
    if (isDue(jumpIn(bar, "fine"), bar.turn)) return this.bars.length;
    if (isDue(jumpIn(bar, "to-coda"), bar.turn))
      return this.toCoda(bar, this.sentFrom ?? Math.max(bar.index, this.repeatedFrom));
    const back = jumpIn(bar, "da-capo") ?? jumpIn(bar, "dal-segno");
    return isDue(back, bar.turn) ? this.goBack(bar) : undefined;
  }

  /** Where no da capo or dal segno is to come, "To Coda" is meant for the last time through its repeat. */
  private fromRepeat(bar: PlayedBar): number | undefined {
    const told = jumpIn(bar, "to-coda");
    const repeat = this.closes.get(this.repeatedFrom);
    if (!told || told.passes || this.sentFrom !== undefined || bar.index > this.repeatedFrom) return undefined;
    const jumpsBack = this.bars
      .slice(bar.index)
      .some((later) => jumpIn(later, "da-capo") ?? jumpIn(later, "dal-segno"));
    return !jumpsBack && repeat?.pass === repeat?.times ? this.toCoda(bar, this.repeatedFrom) : undefined;
  }

  private byRepeat({ index }: PlayedBar): number | undefined {
    const repeat = this.closes.get(index);
    if (!repeat || this.passOf(repeat) >= repeat.times) return undefined;
    repeat.pass++;
    this.rewind(repeat.start, index, repeat);
    this.repeatedFrom = index;
    return repeat.start;
  }

  private byJump(bar: PlayedBar): number | undefined {
    const { sentFrom } = this;
    if (sentFrom === undefined) {
      const back = jumpIn(bar, "da-capo") ?? jumpIn(bar, "dal-segno");
      return back && !back.passes && !this.taken.has(bar.index) ? this.goBack(bar) : undefined;
    }
    const fine = jumpIn(bar, "fine");
    if (fine && !fine.passes) return this.bars.length;
    if (bar.index >= sentFrom) this.sentFrom = undefined;
    return jumpIn(bar, "to-coda")?.passes ? undefined : this.toCoda(bar, sentFrom);
  }

  private goBack(bar: PlayedBar): number {
    const start = jumpIn(bar, "da-capo") ? 0 : segnoFor(this.bars, bar.index, jumpIn(bar, "dal-segno")?.target);
    this.taken.add(bar.index);
    this.sentFrom = bar.index;
    for (const repeat of this.closes.values()) if (repeat.afterJump) repeat.pass = 1;
    return start;
  }

  private toCoda({ index }: PlayedBar, sentFrom: number): number | undefined {
    const coda = codaFrom(this.bars, index, sentFrom);
    if (coda !== undefined) this.sentFrom = undefined;
    return coda;
  }

  /** The repeats inside another begin afresh in each of its passes. */
  private rewind(start: number, end: number, outer: Repeat): void {
    for (let index = start; index < end; index++) {
      const inner = this.closes.get(index);
      if (inner && inner !== outer) inner.pass = 1;
    }
  }
}

/** Changes in played time. After a jump, what is in force at the new place in the written score is restated. */
export function playChanges<T>(
  changesIn: readonly Change<T>[] | ((pass: number) => readonly Change<T>[]),
  played: readonly PlayedBar[],
): Change<T>[] {
  return played.flatMap(({ at, index, written, turn }, place) => {
    const changes = typeof changesIn === "function" ? changesIn(turn + 1) : changesIn;
    const first = indexAt(changes, written.at);
    const jumped = played[place - 1]?.index !== index - 1;
    const opening = changes[first];
    const inside = changes.slice(
      first + 1,
      countLeading(changes, (change) => change.at.lt(barEnd(written))),
    );
    return [
      ...(opening && (jumped || opening.at.eq(written.at)) ? [{ ...opening, at }] : []),
      ...inside.map((change) => ({ ...change, at: change.at.sub(written.at).add(at) })),
    ];
  });
}
