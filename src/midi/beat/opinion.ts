import { neighbours } from "../../model/collections.ts";
import { infer, type StoredNetwork } from "./network.ts";

/** Where each question's answers lie among a network's. */
type Layout<Question extends string> = ReadonlyMap<Question, { readonly start: number; readonly size: number }>;

/** What a network makes of one attack, beat or key. */
export class Opinion<Question extends string> {
  constructor(
    private readonly layout: Layout<Question>,
    private readonly chances: Float64Array,
  ) {}

  /** The mean of this opinion and others. */
  pooled(others: readonly Opinion<Question>[]): Opinion<Question> {
    const means = new Float64Array(this.chances.length);
    const share = 1 / (others.length + 1);
    for (const { chances } of [this, ...others]) {
      for (let answer = 0; answer < means.length; answer++) means[answer]! += share * chances[answer]!;
    }
    return new Opinion(this.layout, means);
  }

  /** How likely each answer is. */
  on(question: Question): Float64Array {
    const { start, size } = this.layout.get(question)!;
    return this.chances.subarray(start, start + size);
  }

  /** How likely an answer is; 0 for one that the question does not have. */
  chance(question: Question, answer: number): number {
    const { start, size } = this.layout.get(question)!;
    return answer >= 0 && answer < size ? this.chances[start + answer]! : 0;
  }
}

/** How likely a length is, whose class need not be whole. */
export function chanceNear(chances: Float64Array, answer: number): number {
  const below = Math.floor(answer);
  if (below < 0 || below + 1 >= chances.length) return 0;
  return chances[below]! + (answer - below) * (chances[below + 1]! - chances[below]!);
}

/**
 * A network's opinion of each row of cues. `questions` gives the number of answers to each, in the network's order.
 * At the rows that are `fresh`, another piece may begin, and the network forgets what it has heard.
 */
export function opinionsOf<Question extends string>(
  network: StoredNetwork,
  questions: Readonly<Record<Question, number>>,
  rows: readonly (readonly number[])[],
  fresh: readonly number[] = [],
): Opinion<Question>[] {
  let end = 0;
  const spans = Object.entries<number>(questions).map(([question, size]) => {
    end += size;
    return [question as Question, { start: end - size, size }] as const;
  });
  const layout = new Map(spans);
  return neighbours([0, ...fresh, rows.length]).flatMap(([from, to]) => {
    const { width, values } = infer(network, rows.slice(from, to));
    for (const { start, size } of layout.values()) {
      for (let first = start; first < values.length; first += width) toChances(values, first, first + size);
    }
    return Array.from(
      { length: to - from },
      (_, row) => new Opinion(layout, values.subarray(row * width, (row + 1) * width)),
    );
  });
}

/** Turns the raw answers to one question into chances, which add up to 1. */
function toChances(answers: Float64Array, from: number, to: number): void {
  let total = 0;
  for (let answer = from; answer < to; answer++) {
    answers[answer] = Math.exp(answers[answer]!);
    total += answers[answer]!;
  }
  for (let answer = from; answer < to; answer++) answers[answer]! /= total;
}

/** Minus the logarithm of a chance, which is what all costs are. Nothing is taken to be less likely than `least`. */
export function surprise(chance: number, least = 1e-4): number {
  return -Math.log(chance + least);
}
