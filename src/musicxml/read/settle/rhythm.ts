import type { Tuplet } from "../../../model/event.ts";
import { type Fraction, frac, ONE, ZERO } from "../../../model/fraction.ts";
import { exactValue, longestValue, type NoteValue, valueLength } from "../../../model/value.ts";
import { defined } from "../defined.ts";
import { type EventDraft, endOfDraft } from "../draft.ts";
import type { TupletEdge } from "../elements/notations.ts";
import type { Ratio } from "../elements/note.ts";
import type { WarnInPart } from "../warn.ts";

/** Ratios that a program may leave unsaid. */
const USUAL_RATIOS: readonly Ratio[] = [3, 5, 7, 9, 11, 13].map((actual) => ({
  actual,
  normal: 2 ** Math.floor(Math.log2(actual)),
}));
const GRACE_VALUE: NoteValue = { log: 3, dots: 0 };

interface OpenTuplet {
  tuplet: Tuplet;
  /** The file's number for it; none if only the ratios of its notes tell of it. */
  readonly number?: number;
  /** For one without a number: the written length so far, and the shortest value. */
  filled: Fraction;
  unit: Fraction | undefined;
}

/** Gives the drafts of a lane their values, tremolos and tuplets. Their times and lengths stay as they are. */
export function settleRhythm(drafts: readonly EventDraft[], newId: () => number, warn: WarnInPart): void {
  const groups = new TupletGroups(newId);
  let previous: EventDraft | undefined;
  drafts.forEach((draft, index) => {
    if (draft.heads.length) settleTremolo(draft, drafts[index + 1]);
    if (draft.grace) {
      draft.value = draft.sources[0]?.value ?? GRACE_VALUE;
      return;
    }
    draft.tuplets = groups.take(draft, draft.barRest ? undefined : settleValue(draft, warn), previous);
    const shared = draft.tuplets?.filter((tuplet) => previous?.tuplets?.includes(tuplet));
    for (let back = index - 1, grace = drafts[back]; shared?.length && grace?.grace; grace = drafts[--back])
      grace.tuplets = shared;
    previous = draft;
  });
}

function tremoloOf({ sources }: EventDraft): { strokes: number; type: string } | undefined {
  return sources.find(({ notations }) => notations.tremolo)?.notations.tremolo;
}

function settleTremolo(draft: EventDraft, next: EventDraft | undefined): void {
  const { strokes = 0, type } = tremoloOf(draft) ?? {};
  if (draft.tremolo || !type) return;
  const partner = next?.bar === draft.bar && next.length.eq(draft.length) && next.heads.length > 0 && !draft.grace;
  if (type === "start" && partner && next.at.eq(endOfDraft(draft))) {
    draft.tremolo = { strokes, pair: "first" };
    next.tremolo = { strokes, pair: "second" };
  } else if (strokes > 0) draft.tremolo = { strokes };
}

function factorOf(ratio: Ratio | undefined): Fraction {
  return ratio ? frac(ratio.normal, ratio.actual) : ONE;
}

/** Sets the value, and returns the ratio that goes with it. */
function settleValue(draft: EventDraft, warn: WarnInPart): Ratio | undefined {
  const { value, notated, ratio: stated } = draft.sources[0] ?? { value: draft.value, notated: draft.length };
  const pair = draft.tremolo?.pair;
  if (!pair && notated?.eq(draft.length)) return stated;
  const length = pair ? draft.length.mul(2) : draft.length;
  const implied = value && valueLength(value).div(length);
  const corrected = implied && implied.n === stated?.actual ? [{ actual: implied.n, normal: implied.d }] : [];
  const ratios = [...(pair && stated ? [doubled(stated)] : []), stated, undefined, ...corrected, ...USUAL_RATIOS];
  const fits = ratios.map((ratio) => ({ ratio, value: exactValue(length.div(factorOf(ratio))) }));
  const exact = fits.find((fit) => fit.value && fit.value.log === value?.log && fit.value.dots === value.dots);
  const chosen =
    exact ??
    fits.find((fit) => fit.value && (fit.value.dots < 2 || !USUAL_RATIOS.some((usual) => usual === fit.ratio)));
  draft.value = chosen?.value ?? value ?? longestValue(length);
  if (value && !exact && !pair)
    warn(draft.at, "repaired", "a note's value disagrees with its duration; the duration was kept");
  return chosen ? chosen.ratio : stated;
}

/** A ratio without the 2:1 of a tremolo between two notes. */
function doubled({ actual, normal }: Ratio): Ratio | undefined {
  if (actual === 2 * normal) return undefined;
  return actual % 2 === 0 ? { actual: actual / 2, normal } : { actual, normal: 2 * normal };
}

/** Follows starts and stops where the file has them, and the ratios of the notes in any case. */
class TupletGroups {
  private open: OpenTuplet[] = [];

  constructor(private readonly newId: () => number) {}

  take(draft: EventDraft, ratio: Ratio | undefined, previous: EventDraft | undefined): Tuplet[] | undefined {
    if (!ratio) {
      this.open.length = 0;
      return undefined;
    }
    if (previous && (previous.bar !== draft.bar || !endOfDraft(previous).eq(draft.at))) this.resume();
    const edges = draft.sources.find(({ notations }) => notations.tuplets.length)?.notations.tuplets ?? [];
    const starts = edges.filter(({ edge }) => edge === "start");
    if (starts.length) this.start(starts.slice(0, 4), ratio);
    else this.follow(ratio);
    const tuplets = this.open.map(({ tuplet }) => tuplet);
    this.count(draft);
    for (const { edge, number } of edges)
      if (edge === "stop") this.closeFrom((open) => (open.number ?? number) === number);
    return tuplets.length ? tuplets : undefined;
  }

  /** After a bar line or a gap, a group that was started goes on as a new one. */
  private resume(): void {
    this.closeFrom(({ number }) => number === undefined);
    for (const open of this.open) open.tuplet = { ...open.tuplet, id: this.newId() };
  }

  private closeFrom(closes: (open: OpenTuplet) => boolean): void {
    const index = this.open.findLastIndex(closes);
    if (index >= 0) this.open.length = index;
  }

  /** What is left of the note's ratio inside the open groups. */
  private remainder(ratio: Ratio): Fraction {
    return this.open.reduce((factor, { tuplet }) => factor.div(factorOf(tuplet)), factorOf(ratio));
  }

  private start(starts: readonly TupletEdge[], ratio: Ratio): void {
    this.closeFrom(({ number }) => number === undefined);
    for (const { number } of starts) this.closeFrom((open) => open.number === number);
    while (this.open.length > 3 || (this.open.length && this.remainder(ratio).eq(ONE))) this.open.pop();
    const shown = starts.map(({ actual, normal }) => (actual && normal ? { actual, normal } : undefined));
    // One group takes what the others leave of the ratio: the one that shows none, or else the innermost.
    const taker = shown.includes(undefined) ? shown.indexOf(undefined) : starts.length - 1;
    const others = shown.filter((_, index) => index !== taker);
    const left = others.reduce((factor, other) => factor.div(factorOf(other)), this.remainder(ratio));
    const agreeing = [shown[taker], ratio].find((other) => other && factorOf(other).eq(left));
    shown[taker] = agreeing ?? { actual: left.d, normal: left.n };
    starts.forEach(({ number, bracket, show }, index) => {
      const own = shown[index];
      if (own && own.actual !== own.normal) this.push(defined({ ...own, bracket, show }), number);
    });
  }

  private follow(ratio: Ratio): void {
    if (this.remainder(ratio).eq(ONE)) return;
    this.closeFrom(({ number }) => number === undefined);
    const left = this.remainder(ratio);
    const nested = this.open.length > 0 && USUAL_RATIOS.some((usual) => factorOf(usual).eq(left));
    while (!nested && this.open.length && !this.remainder(ratio).eq(ONE)) this.open.pop();
    if (nested) this.push({ actual: left.d, normal: left.n });
    else if (!this.open.length) this.push(ratio);
  }

  private push(tuplet: Omit<Tuplet, "id">, number?: number): void {
    this.open.push({ tuplet: { id: this.newId(), ...tuplet }, number, filled: ZERO, unit: undefined });
  }

  /** A group without a start is complete when it holds `actual` of some value no shorter than its shortest. */
  private count(draft: EventDraft): void {
    const open = this.open.at(-1);
    if (!open || open.number !== undefined) return;
    const written = valueLength(draft.value).div(draft.tremolo?.pair ? 2 : 1);
    const unit = draft.sources[0]?.ratioUnit ?? written;
    open.filled = open.filled.add(written);
    open.unit = unit.min(open.unit ?? unit);
    const each = open.filled.div(open.tuplet.actual);
    if (each.ge(open.unit) && exactValue(each, 1) && draft.tremolo?.pair !== "first") this.open.pop();
  }
}
