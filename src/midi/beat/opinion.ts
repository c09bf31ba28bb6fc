import { neighbours } from "../../model/collections.ts";
import { infer, type StoredNetwork } from "./network.ts";

/** Where each question's answers lie among a network's. */
type Layout<Question extends string> = Readonly<Record<Question, { readonly start: number; readonly size: number }>>;

/** What a network makes of one attack, beat or key. */
export class Opinion<Question extends string> {
  constructor(
    private readonly layout: Layout<Question>,
    private readonly chances: Float32Array,
  ) {}

  /** The mean of this opinion and others. */
  pooled(others: readonly Opinion<Question>[]): Opinion<Question> {
    const sums = this.chances.slice();
    for (const { chances } of others)
      for (let answer = 0; answer < sums.length; answer++) sums[answer]! += chances[answer]!;
    return new Opinion(
      this.layout,
      sums.map((total) => total / (others.length + 1)),
    );
  }

  /** How likely an answer is; 0 for one that the question does not have. */
  chance(question: Question, answer: number): number {
    const { start, size } = this.layout[question];
    return (answer >= 0 && answer < size && this.chances[start + answer]) || 0;
  }

  /** The same for a length, whose class need not be whole. */
  chanceNear(question: Question, answer: number): number {
    const below = Math.floor(answer);
    const share = answer - below;
    return (1 - share) * this.chance(question, below) + share * this.chance(question, below + 1);
  }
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
    return [question, { start: end - size, size }] as const;
  });
  const layout = Object.fromEntries(spans) as Layout<Question>;
  const pieces = neighbours([0, ...fresh, rows.length]).map(([from, to]) => rows.slice(from, to));
  return pieces
    .flatMap((piece) => infer(network, piece))
    .map((answers) => {
      const chances = answers.map(Math.exp);
      for (const [, { start, size }] of spans) {
        const own = chances.subarray(start, start + size);
        const total = own.reduce((all, chance) => all + chance, 0);
        own.set(own.map((chance) => chance / total));
      }
      return new Opinion(layout, chances);
    });
}

/** Minus the logarithm of a chance, which is what all costs are. Nothing is taken to be less likely than `least`. */
export function surprise(chance: number, least = 1e-4): number {
  return -Math.log(chance + least);
}
