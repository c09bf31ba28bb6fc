interface PathStep<S> {
  readonly state: S;
  readonly total: number;
  readonly before: PathStep<S> | undefined;
}

export interface Choice<S> {
  readonly state: S;
  readonly cost: number;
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
  let paths: (PathStep<S> | undefined)[] = [undefined];
  items.forEach((item, index) => {
    const steps = choices(item, index).map(({ state, cost }): PathStep<S> => {
      let before = paths[0];
      let least = Infinity;
      // The paths are in order of cost, so the rest cannot win.
      for (let rank = 0; rank < paths.length && (paths[rank]?.total ?? 0) < least; rank++) {
        const path = paths[rank];
        const total = (path?.total ?? 0) + move(path?.state, state, index);
        if (total >= least) continue;
        before = path;
        least = total;
      }
      return { state, total: least + cost, before };
    });
    paths = steps.sort((a, b) => a.total - b.total);
  });
  const states: S[] = [];
  for (let step = paths[0]; step; step = step.before) states.push(step.state);
  return states.reverse();
}
