interface PathStep<S> {
  readonly state: S;
  readonly total: number;
  readonly before: PathStep<S> | undefined;
}

export interface Choice<S> {
  readonly state: S;
  readonly cost: number;
}

/** Puts a path among others that are in order of cost, after those that cost the same. */
export function insertByCost<P extends { readonly total: number }>(paths: P[], path: P): void {
  let place = paths.length;
  for (; place > 0 && paths[place - 1]!.total > path.total; place--) paths[place] = paths[place - 1]!;
  paths[place] = path;
}

/**
 * The cheapest way through a row of choices (the Viterbi algorithm). `move` is the cost of going from one state
 * to the next, and is never negative.
 */
export function bestPath<T, S>(
  items: readonly T[],
  choices: (item: T, index: number) => readonly Choice<S>[],
  move: (from: S | undefined, to: S, index: number) => number,
): S[] {
  let paths: PathStep<S>[] = [];
  items.forEach((item, index) => {
    const steps: PathStep<S>[] = [];
    choices(item, index).forEach(({ state, cost }) => {
      let before = paths[0];
      let least = before ? Infinity : move(undefined, state, index);
      // The paths are in order of cost, so the rest cannot win.
      for (let rank = 0; rank < paths.length && paths[rank]!.total < least; rank++) {
        const path = paths[rank]!;
        const total = path.total + move(path.state, state, index);
        if (total >= least) continue;
        before = path;
        least = total;
      }
      insertByCost(steps, { state, total: least + cost, before });
    });
    paths = steps;
  });
  const states: S[] = [];
  for (let step = paths[0]; step; step = step.before) states.push(step.state);
  return states.reverse();
}
