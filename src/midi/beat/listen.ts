import { type Hint, hintCues, QUESTIONS } from "./answers.ts";
import { infer } from "./network.ts";
import type { Attack } from "./playing.ts";
import { BEAT_NETWORK } from "./weights/beat.ts";

type Question = keyof typeof QUESTIONS;

/** What the network makes of one attack. */
export class Opinion {
  private readonly chances: Float32Array;

  constructor(answers: Float32Array) {
    this.chances = answers.map(Math.exp);
    for (const [question, size] of Object.entries(QUESTIONS)) {
      const start = STARTS[question as Question];
      const own = this.chances.subarray(start, start + size);
      const total = own.reduce((all, chance) => all + chance);
      own.set(own.map((chance) => chance / total));
    }
  }

  /** How likely an answer is; 0 for one that the question does not have. */
  chance(question: Question, answer: number): number {
    return answer >= 0 && answer < QUESTIONS[question] ? this.chances[STARTS[question] + answer]! : 0;
  }

  /** The same for a length, whose class need not be whole. */
  chanceNear(question: "period" | "bar", answer: number): number {
    const below = Math.floor(answer);
    const share = answer - below;
    return (1 - share) * this.chance(question, below) + share * this.chance(question, below + 1);
  }
}

/** Where each question's answers begin. */
const STARTS = Object.fromEntries(
  Object.keys(QUESTIONS).map((question, index) => [
    question,
    Object.values<number>(QUESTIONS)
      .slice(0, index)
      .reduce((start, size) => start + size, 0),
  ]),
) as Record<Question, number>;

/** An opinion for each attack, from its cues and what is known of it. */
export function listen(
  attacks: readonly Attack[],
  cues: readonly (readonly number[])[],
  hintFor: (index: number) => Hint,
): Opinion[] {
  const rows = cues.map((row, index) => row.concat(hintCues(hintFor(index), attacks, index)));
  return infer(BEAT_NETWORK, rows).map((answers) => new Opinion(answers));
}
