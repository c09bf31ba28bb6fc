// A hand that is drawn over the keys.
import { best, isNonEmpty, lastOf, type NonEmpty } from "../../../model/collections.ts";
import { EIGHTH, type Played } from "../notes.ts";

type Sweep = NonEmpty<Played>;

/** In milliseconds from one key to the next: the most, and the most on average. Fingers are slower. */
const STEP = { longest: 80, mean: 45 };
/** In semitones: the widest step, and the least compass. */
const WIDEST_STEP = 4;
const OCTAVE = 12;
const FEWEST_KEYS = 8;
/** At least this share of the keys has one colour. */
const ONE_COLOUR = 0.9;
const BLACK = [1, 3, 6, 8, 10];

/** Takes each glissando's keys out of the notes, and gives its two ends, on eighths, in their place. */
export function findGlissandos(notes: readonly Played[]): { others: readonly Played[]; ends: [Played, Played][] } {
  const sweeps = chainsOf(notes).flatMap(legsOf).filter(isGlissando);
  if (sweeps.length === 0) return { others: notes, ends: [] };
  const swept = new Set(sweeps.flat());
  const ends = sweeps.sort((a, b) => a[0].at - b[0].at).map((sweep, index) => endsOf(sweep, sweeps[index + 1]));
  return { others: notes.filter((note) => !swept.has(note)), ends };
}

/** The rows of neighbouring keys in quick turn. */
function chainsOf(notes: readonly Played[]): Sweep[] {
  const chains: [Played, ...Played[]][] = [];
  let open: typeof chains = [];
  for (const note of notes) {
    open = open.filter((chain) => note.at - lastOf(chain).at <= STEP.longest * note.pace);
    // A key may bounce, so the one before it counts too.
    const distance = (chain: Sweep): number => Math.min(...chain.slice(-2).map(({ key }) => Math.abs(note.key - key)));
    const nearest = best(open, (chain) => -distance(chain));
    if (nearest && distance(nearest) <= WIDEST_STEP) {
      if (nearest.push(note) === FEWEST_KEYS) chains.push(nearest);
    } else open.push([note]);
  }
  return chains;
}

/** Cuts a chain after each key at which it has turned back by more than a bounce. */
function legsOf(chain: Sweep): Sweep[] {
  const legs: Played[][] = [];
  let first = 0;
  let furthest = 0;
  const travel = (from: number, to: number): number => chain[to]!.key - chain[from]!.key;
  chain.forEach((_, index) => {
    const way = travel(first, furthest);
    if (Math.abs(travel(first, index)) >= Math.abs(way)) furthest = index;
    else if (-Math.sign(way) * travel(furthest, index) > 2 * WIDEST_STEP) {
      legs.push(chain.slice(first, furthest + 1));
      [first, furthest] = [furthest + 1, index];
    }
  });
  return [...legs, chain.slice(first)].flatMap((leg) => (isNonEmpty(leg) ? [leg] : []));
}

function isGlissando(sweep: Sweep): boolean {
  const [first] = sweep;
  const last = lastOf(sweep);
  const compass = Math.abs(last.key - first.key);
  const black = sweep.filter(({ key }) => BLACK.includes(key % OCTAVE)).length / sweep.length;
  // Chords in a row have more keys than their compass, and a strum leaves wider gaps and holds its notes.
  const scale = sweep.length >= FEWEST_KEYS && compass >= Math.max(OCTAVE, sweep.length) && first.end < last.at;
  const quick = last.at - first.at <= STEP.mean * first.pace * (sweep.length - 1);
  return scale && quick && Math.max(black, 1 - black) >= ONE_COLOUR;
}

function endsOf(sweep: Sweep, next: Sweep | undefined): [Played, Played] {
  const onEighth = (time: number): number => EIGHTH * Math.round(time / EIGHTH);
  const last = lastOf(sweep);
  const at = onEighth(sweep[0].at);
  const free = next ? onEighth(next[0].at) : Infinity;
  const arrival = Math.max(at + EIGHTH / 2, Math.min(free - EIGHTH / 2, Math.max(at + EIGHTH, onEighth(last.at))));
  const end = Math.max(arrival + EIGHTH / 2, Math.min(free, Math.max(arrival + EIGHTH, onEighth(last.end))));
  return [
    { ...sweep[0], at, end: arrival, glissando: "start" },
    { ...last, at: arrival, end, glissando: "stop" },
  ];
}
