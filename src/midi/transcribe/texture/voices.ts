import { best, groupBy, lastOf, type NonEmpty, runs, sum } from "../../../model/collections.ts";
import { type Frames, frameAt } from "../conductor/bars.ts";
import {
  beginTogether,
  byOnset,
  endingAt,
  isGrace,
  isOneAtATime,
  lastBy,
  lastEnd,
  meanOf,
  type PlacedNote,
} from "../notes.ts";

/** Notes that begin and end together, from the lowest up. */
interface Chord {
  readonly at: number;
  readonly end: number;
  readonly key: number;
  readonly notes: readonly PlacedNote[];
}

interface Thread {
  readonly chords: [Chord, ...Chord[]];
  end: number;
}

/** In semitones of a leap: what it costs a voice to rest before a chord, and to cross another voice. */
const AFTER_A_REST = 8;
const CROSSING = 12;
/** In heads: what a rest and a tied chord add to the page in one of several voices. */
const AMONG_VOICES = { rest: 0.5, tie: 2 };

/**
 * Shares a staff's notes among voices, the highest first. Where more than `most` would be needed, notes
 * overlap within a voice, to be written as tied chords. `chordal` prefers those wherever they put less on the page.
 */
export function separateVoices(
  notes: readonly PlacedNote[],
  frames: Frames,
  most: number,
  chordal: boolean,
): (readonly PlacedNote[])[] {
  if (isOneAtATime(notes)) return [notes];
  const voices: PlacedNote[][] = [[]];
  const graces = groupBy(notes.filter(isGrace), ({ at }) => at);
  for (const passage of passages(chordsOf(notes), frames)) {
    const height = ({ chords }: Thread): number => meanOf(chords, ({ key }) => key);
    const single = passage.every(({ end }, index) => end <= (passage[index + 1]?.at ?? Infinity));
    const woven = single ? [] : weave(passage, most).sort((a, b) => height(b) - height(a));
    const threads = single || (chordal && tiesIn(passage) <= clutterOf(woven)) ? [{ chords: passage }] : woven;
    threads.forEach(({ chords }, index) => {
      const voice = voices[index] ?? [];
      voices[index] = voice;
      for (const { at, notes: chord } of chords) {
        const before = graces.size > 0 && graces.get(at);
        if (before && graces.delete(at)) for (const note of before) voice.push(note);
        for (const note of chord) voice.push(note);
      }
    });
  }
  return voices.map(releasedAtGraces);
}

/** How many further heads the chords need in one voice, where each is cut by the others. */
function tiesIn(chords: readonly Chord[]): number {
  const cuts = [...new Set(chords.flatMap(({ at, end }) => [at, end]))].sort((a, b) => a - b);
  const places = new Map(cuts.map((time, place) => [time, place]));
  return sum(chords.map(({ at, end, notes }) => notes.length * (places.get(end)! - places.get(at)! - 1)));
}

/** The ties of a passage's voices, their rests, and the heads outside the fullest. */
function clutterOf(threads: readonly Thread[]): number {
  const start = Math.min(...threads.map(({ chords }) => chords[0].at));
  const finish = lastEnd(threads);
  const heads = threads.map(({ chords }) => sum(chords.map(({ notes }) => notes.length)));
  const rests = threads.map(({ chords, end }) => {
    const gaps = chords.filter(({ at }, index) => at > (chords[index - 1]?.end ?? start));
    return gaps.length + Number(end < finish);
  });
  const ties = sum(threads.map(({ chords }) => tiesIn(chords)));
  return AMONG_VOICES.tie * ties + AMONG_VOICES.rest * sum(rests) + sum(heads) - Math.max(...heads);
}

/** A tie cannot reach over a grace note. */
function releasedAtGraces(voice: PlacedNote[]): PlacedNote[] {
  const graces = voice.filter(isGrace);
  if (graces.length === 0) return voice;
  return voice.map((note) => {
    const next = graces[lastBy(graces, note.at) + 1];
    return next && next.at < note.end ? endingAt(note, next.at, note.staccato) : note;
  });
}

function chordsOf(notes: readonly PlacedNote[]): Chord[] {
  const sorted = notes.filter((note) => !isGrace(note)).sort((a, b) => a.at - b.at || a.end - b.end || a.key - b.key);
  return runs(sorted, (a, b) => a.at === b.at && a.end === b.end && a.played.tremolo === b.played.tremolo)
    .map((chord) => ({ at: chord[0].at, end: chord[0].end, key: meanOf(chord, ({ key }) => key), notes: chord }))
    .sort(byOnset);
}

/** Cuts at each bar line over which nothing is held, so that a second voice lasts no longer than it must. */
function passages(chords: readonly Chord[], frames: Frames): NonEmpty<Chord>[] {
  let reach = 0;
  let frame = frames[0];
  return runs(chords, (before, chord) => {
    reach = Math.max(reach, before.end);
    if (chord.at >= frame.end) frame = frameAt(frames, chord.at);
    return reach > frame.at;
  });
}

function weave(chords: readonly Chord[], most: number): Thread[] {
  const threads: Thread[] = [];
  const add = (thread: Thread, chord: Chord): void => {
    thread.chords.push(chord);
    thread.end = Math.max(thread.end, chord.end);
  };
  for (const together of runs(chords, beginTogether)) {
    const waiting = new Set(together);
    while (waiting.size > 0) {
      const free = threads.filter((thread) => thread.end <= together[0].at);
      const pairs = free.flatMap((thread) => [...waiting].map((chord) => ({ thread, chord })));
      const easiest =
        pairs.length > 1 ? best(pairs, (pair) => -strain(pair.thread, pair.chord, threads, together)) : pairs[0];
      if (!easiest) break;
      add(easiest.thread, easiest.chord);
      waiting.delete(easiest.chord);
    }
    for (const chord of waiting) {
      const nearest =
        threads.length >= most && best(threads, ({ chords }) => -Math.abs(lastOf(chords).key - chord.key));
      if (nearest) add(nearest, chord);
      else threads.push({ chords: [chord], end: chord.end });
    }
  }
  return threads;
}

/** A voice would rather move by a small step, go on without a rest, and keep to its side of the others. */
function strain(thread: Thread, chord: Chord, threads: readonly Thread[], together: readonly Chord[]): number {
  const last = lastOf(thread.chords);
  const partner = together.length === 2 ? together.find((one) => one !== chord) : undefined;
  const crossed = threads.filter((other) => {
    const { key } = lastOf(other.chords);
    const held = other.end > chord.at;
    const rival = held ? key : (partner ?? chord).key;
    return other !== thread && (key - last.key) * (rival - chord.key) < 0;
  });
  return Math.abs(last.key - chord.key) + (thread.end < chord.at ? AFTER_A_REST : 0) + CROSSING * crossed.length;
}
