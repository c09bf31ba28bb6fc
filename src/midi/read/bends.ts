import { best, groupBy, neighbours, runs } from "../../model/collections.ts";
import type { Detuning } from "./receiver.ts";
import { indexAtTick, settingAt, type Ticked } from "./timed.ts";

/** How a note's pitch moves, in semitones from its key. */
export interface Glide {
  readonly from: number;
  readonly to: number;
  /** It does more than slide in and out, or rests between two semitones. */
  readonly wavers: boolean;
}

export interface PlayedNote {
  readonly tick: number;
  /** Not before `tick`. */
  readonly end: number;
  /** The key that sounds, with the channel's tuning and a bend that is held. */
  readonly key: number;
  readonly velocity: number;
  /** The semitones by which tuning and bend have moved it from the key that was struck. */
  readonly moved?: number;
  readonly glide?: Glide;
}

/** A note's pitch is taken at so many moments. */
const SAMPLES = 12;
/** A bend counts as the next semitone from this share of it on, so that a quarter tone keeps its key. */
const NEARLY = 0.65;
/** A held pitch that is further than this from any semitone is not written truly. */
const OUT_OF_TUNE = 0.4;
/** A slide into a note takes no more than this share of it. */
const LONGEST_SCOOP = 0.4;
const HIGHEST_KEY = 127;

function semitones(bend: number): number {
  return Math.sign(bend) * Math.floor(Math.abs(bend) + 1 - NEARLY) || 0;
}

/**
 * The notes at the pitches that are heard. `detunings` has the changes of the notes' channel, and of an MPE zone's
 * manager. Where the wheel jumps to another pitch and stays for `shortest` ticks, a new note begins.
 */
export function sounding(
  notes: PlayedNote[],
  detunings: readonly (readonly Ticked<Detuning>[])[],
  shortest: number,
): PlayedNote[] {
  const [own = []] = detunings;
  if (detunings.every((changes) => changes.length === 0)) return notes;
  const total = (kind: keyof Detuning, tick: number): number =>
    detunings.reduce((all, changes) => all + (settingAt(changes, tick)?.[kind] ?? 0), 0);
  const heard = (note: PlayedNote): PlayedNote => {
    const moments = Array.from({ length: SAMPLES }, (_, index) => (index + 0.5) / SAMPLES);
    const { held, glide } = shapeOf(moments.map((share) => total("bend", note.tick + share * (note.end - note.tick))));
    const key = Math.max(0, Math.min(HIGHEST_KEY, note.key + held + semitones(total("shift", note.tick))));
    return key === note.key && !glide ? note : { ...note, key, moved: key - note.key, glide };
  };
  return notes
    .flatMap((note) => cutAtJumps(note, own, shortest))
    .map(heard)
    .sort((a, b) => a.tick - b.tick);
}

function cutAtJumps(note: PlayedNote, changes: readonly Ticked<Detuning>[], shortest: number): PlayedNote[] {
  const first = indexAtTick(changes, note.tick);
  const inside = changes.slice(first + 1, indexAtTick(changes, note.end - shortest) + 1);
  const steps = [{ tick: note.tick, value: changes[first]?.value }, ...inside];
  const jumps = neighbours(steps).every(
    ([a, b]) => b.tick - a.tick >= shortest && semitones(a.value?.bend ?? 0) !== semitones(b.value?.bend ?? 0),
  );
  if (inside.length === 0 || !jumps) return [note];
  return steps.map(({ tick }, index) => ({ ...note, tick, end: steps[index + 1]?.tick ?? note.end }));
}

/** The semitone that a note is written at, and how it moves around that. */
function shapeOf(bends: readonly number[]): { held: number; glide?: Glide } {
  const steps = bends.map(semitones);
  const [first = 0] = steps;
  const [commonest] = best(groupBy(steps, Number), ([, moments]) => moments.length) ?? [first];
  const held = steps.indexOf(commonest) <= LONGEST_SCOOP * SAMPLES ? commonest : first;
  const astray = bends.every((bend) => Math.abs(bend - semitones(bend)) > OUT_OF_TUNE);
  const levels = runs(steps, (a, b) => a === b).map(([step]) => step);
  if (levels.length === 1 && !astray) return { held };
  const arrival = levels.indexOf(held);
  const turns = (way: readonly number[]): boolean => new Set(neighbours(way).map(([a, b]) => a < b)).size > 1;
  const wavers = astray || turns(levels.slice(0, arrival + 1)) || turns(levels.slice(arrival));
  return { held, glide: { from: first - held, to: (steps.at(-1) ?? held) - held, wavers } };
}
