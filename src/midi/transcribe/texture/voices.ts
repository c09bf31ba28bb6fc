import { best, groupBy, runs } from "../../../model/collections.ts";
import { type Frame, frameAt } from "../conductor/bars.ts";
import { byOnset, isGrace, lastBy, mean, type PlacedNote } from "../notes.ts";

/** Notes that begin and end together, from the lowest up. */
interface Chord {
  readonly at: number;
  readonly end: number;
  readonly key: number;
  readonly notes: readonly PlacedNote[];
}

interface Thread {
  readonly chords: Chord[];
  end: number;
}

/**
 * Shares a staff's notes among voices, the highest first. Where more than `most` would be needed, notes
 * overlap within a voice, to be written as tied chords.
 */
export function separateVoices(notes: readonly PlacedNote[], frames: readonly Frame[], most: number): PlacedNote[][] {
  const voices: PlacedNote[][] = [[]];
  const graces = groupBy(notes.filter(isGrace), ({ at }) => at);
  for (const passage of passages(chordsOf(notes), frames)) {
    const height = ({ chords }: Thread): number => mean(chords.map(({ key }) => key));
    const threads = weave(passage, most).sort((a, b) => height(b) - height(a));
    threads.forEach(({ chords }, index) => {
      voices[index] ??= [];
      for (const { at, notes: chord } of chords) {
        for (const note of [...(graces.get(at) ?? []), ...chord]) voices[index].push(note);
        graces.delete(at);
      }
    });
  }
  return voices.map(releasedAtGraces);
}

/** A tie cannot reach over a grace note. */
function releasedAtGraces(voice: PlacedNote[]): PlacedNote[] {
  const graces = voice.filter(isGrace);
  return voice.map((note) => {
    const next = graces[lastBy(graces, note.at) + 1];
    return next && next.at < note.end ? { ...note, end: next.at } : note;
  });
}

function chordsOf(notes: readonly PlacedNote[]): Chord[] {
  const sorted = notes.filter((note) => !isGrace(note)).sort((a, b) => a.at - b.at || a.end - b.end || a.key - b.key);
  return runs(sorted, (a, b) => a.at === b.at && a.end === b.end && a.played.tremolo === b.played.tremolo)
    .map((chord) => ({ at: chord[0]!.at, end: chord[0]!.end, key: mean(chord.map(({ key }) => key)), notes: chord }))
    .sort(byOnset);
}

/** Cuts at each bar line over which nothing is held, so that a second voice lasts no longer than it must. */
function passages(chords: readonly Chord[], frames: readonly Frame[]): Chord[][] {
  let reach = 0;
  return runs(chords, (before, chord) => {
    reach = Math.max(reach, before.end);
    return reach > frameAt(frames, chord.at).at;
  });
}

function weave(chords: readonly Chord[], most: number): Thread[] {
  const threads: Thread[] = [];
  const add = (thread: Thread, chord: Chord): void => {
    thread.chords.push(chord);
    thread.end = Math.max(thread.end, chord.end);
  };
  for (const together of runs(chords, (a, b) => a.at === b.at)) {
    const waiting = new Set(together);
    while (waiting.size > 0) {
      const free = threads.filter((thread) => thread.end <= together[0]!.at);
      if (free.length === 0) break;
      const pairs = free.flatMap((thread) => [...waiting].map((chord) => ({ thread, chord })));
      const { thread, chord } = best(pairs, (pair) => -strain(pair.thread, pair.chord, threads, together))!;
      add(thread, chord);
      waiting.delete(chord);
    }
    for (const chord of waiting) {
      if (threads.length < most) threads.push({ chords: [chord], end: chord.end });
      else add(best(threads, (thread) => -Math.abs(thread.chords.at(-1)!.key - chord.key))!, chord);
    }
  }
  return threads;
}

/** A voice would rather move by a small step, go on without a rest, and keep to its side of the others. */
function strain(thread: Thread, chord: Chord, threads: readonly Thread[], together: readonly Chord[]): number {
  const last = thread.chords.at(-1)!;
  const crossed = threads.filter((other) => {
    const { key } = other.chords.at(-1)!;
    const held = other.end > chord.at;
    const rival = held ? key : together.length === 2 ? together.find((one) => one !== chord)!.key : chord.key;
    return other !== thread && (key - last.key) * (rival - chord.key) < 0;
  });
  return Math.abs(last.key - chord.key) + (thread.end < chord.at ? 8 : 0) + 12 * crossed.length;
}
