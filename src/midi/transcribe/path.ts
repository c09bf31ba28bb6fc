interface Step<S> {
  readonly state: S;
  readonly total: number;
  readonly before: Step<S> | undefined;
}

export interface Choice<S> {
  readonly state: S;
  readonly cost: number;
}

/**
 * The cheapest way through a row of choices (the Viterbi algorithm). `move` is the cost of going from one state
 * to the next; it must be finite for at least one pair at each step. `width` is how many paths are kept.
 */
export function bestPath<T, S>(
  items: readonly T[],
  choices: (item: T, index: number) => readonly Choice<S>[],
  move: (from: S | undefined, to: S, index: number) => number,
  width = Infinity,
): S[] {
  let paths: (Step<S> | undefined)[] = [undefined];
  items.forEach((item, index) => {
    const steps = choices(item, index).map(({ state, cost }): Step<S> => {
      let [before, least] = [paths[0], Infinity];
      for (const path of paths) {
        const total = (path?.total ?? 0) + move(path?.state, state, index);
        if (total < least) {
          before = path;
          least = total;
        }
      }
      return { state, total: least + cost, before };
    });
    paths = steps.sort((a, b) => a.total - b.total).slice(0, width);
  });
  const states: S[] = [];
  for (let step = paths[0]; step; step = step.before) states.push(step.state);
  return states.reverse();
}
