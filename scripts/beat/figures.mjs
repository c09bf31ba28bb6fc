// How well the notes of a simulated performance were placed.

const near = (a, b) => Math.abs(a - b) < 0.02;
const isWhole = (value) => near(value, Math.round(value));

/**
 * Each note has a `right` and a `found` place: its `offset` in a bar of some `length` and `beat`, all in quarters.
 * `placed` is the share at the right place in a bar of the right length, or half or twice that, where all values may be
 * halved or doubled, and compound time may be written as triplets. `beats` and `downbeats` are F1 scores.
 */
export function figuresOf(notes, compound) {
  const placedWith = (factor) =>
    notes.filter(({ right, found }) => {
      const shorter = Math.min(right.length * factor, found.length);
      const ratio = Math.max(right.length * factor, found.length) / shorter;
      return (
        (near(ratio, 1) || near(ratio, 2)) &&
        near(
          right.offset * factor - found.offset,
          shorter * Math.round((right.offset * factor - found.offset) / shorter),
        )
      );
    }).length / notes.length;
  const f1 = (test) => {
    const count = (passes) => notes.filter(passes).length;
    const both = count(({ right, found }) => test(right) && test(found));
    return (2 * both) / Math.max(1, count(({ right }) => test(right)) + count(({ found }) => test(found)));
  };
  return {
    placed: Math.max(...[1, 2, 1 / 2, ...(compound ? [2 / 3, 4 / 3, 1 / 3] : [])].map(placedWith)),
    beats: f1(({ offset, beat }) => isWhole(offset / beat)),
    downbeats: f1(({ offset }) => near(offset, 0)),
  };
}

/** The place of a note that the simulation played on this beat. */
export function rightPlace(beat, { beats, quarters }) {
  const inBar = ((((beat + 1e-3) % beats) + beats) % beats) - 1e-3;
  return { offset: inBar * quarters, length: beats * quarters, beat: quarters };
}

export function means(rows) {
  const mean = (name) => rows.reduce((total, row) => total + row[name], 0) / rows.length;
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, mean(name)]));
}
