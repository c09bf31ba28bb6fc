// Plays a passage as a pianist might with no click. Every trait is drawn anew for each performance, from wide ranges,
// so that what is learnt holds for players who differ. The ranges are guesses, and are fitted to no recording.

/** A source of chance that gives the same for the same seed. */
export function chance(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const normal = (spread = 1) => spread * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
  return {
    normal,
    between: (low, high) => low + (high - low) * next(),
    odds: (share) => next() < share,
    pick: (items) => items[Math.floor(next() * items.length)],
    /** A factor around 1. */
    factor: (spread) => Math.exp(normal(spread)),
  };
}

/** The beats in a bar, and a beat's length in quarters. */
export function countOf({ count, unit }) {
  const compound = count > 3 && count % 3 === 0;
  return { beats: compound ? count / 3 : count, compound, quarters: ((compound ? 3 : 1) * 4) / unit };
}

/** A value that wanders around 0, and forgets where it was after about `memory`. */
function wander(luck, spread, memory) {
  let value = luck.normal(spread);
  return (elapsed) => {
    const kept = Math.exp(-elapsed / memory);
    value = kept * value + luck.normal(spread * Math.sqrt(1 - kept * kept));
    return value;
  };
}

const CHORDS = new WeakMap();

/** The passage's chords, with times in beats and each key once. */
function chordsOf(passage) {
  if (CHORDS.has(passage)) return CHORDS.get(passage);
  const { quarters } = countOf(passage);
  const chords = [];
  CHORDS.set(passage, chords);
  for (const [at, length, key, hand] of passage.notes) {
    const beat = at / quarters;
    if (!chords.length || beat - chords.at(-1).beat > 1e-3) chords.push({ beat, notes: [] });
    const chord = chords.at(-1).notes;
    if (chord.at(-1)?.key === key) chord.pop();
    chord.push({ beat, length: length / quarters, key, hand });
  }
  return chords;
}

/** The seconds to a beat: near the score's tempo where it is playable, else slower for busier beats. */
export function periodOf(passage, seed) {
  const { tempo } = passage;
  const { quarters } = countOf(passage);
  const chords = chordsOf(passage);
  const luck = chance(7 * seed + 3);
  const density = chords.length / (chords.at(-1).beat - chords[0].beat);
  const usual = 0.4 * density ** 0.55;
  const stated = tempo && (60 * quarters) / tempo;
  const trusted = stated && stated / usual < 3.2 && stated / usual > 0.35;
  // Players take slow music more slowly, and quick music more quickly, than a typesetter's playback does.
  const period = trusted ? stated * (stated / usual) ** 0.15 * luck.factor(0.22) : usual * luck.factor(0.4);
  // And some take a slow movement very slowly.
  const breadth = period > 0.75 && luck.odds(0.35) ? luck.between(1.1, 1.6) : 1;
  return Math.min(5, Math.max(0.17, 0.075 * density, period * breadth));
}

function styleOf(period, density, luck) {
  // Slow music is played more freely than quick.
  const rubato = luck.between(0.15, 1.5) * Math.min(1.35, Math.max(0.6, (period / density / 0.2) ** 0.3));
  return {
    rubato,
    /** In seconds. */
    unsteadiness: luck.between(0.004, 0.016),
    chordSpread: luck.between(0.003, 0.013),
    melodyLead: luck.between(0, 0.025),
    /** Shares of the notes or chords. */
    unevenness: luck.between(0.02, 0.06) + 0.06 * rubato,
    rolls: luck.odds(0.5) ? luck.between(0, 0.12) * rubato : 0,
    earlyBass: luck.odds(0.4) ? luck.between(0, 0.15) * rubato : 0,
    ornaments: luck.odds(0.6) ? luck.between(0, 0.08) : 0,
    slips: luck.between(0, 0.025),
    /** In steps of velocity. */
    accent: luck.between(-0.5, 4),
    melody: luck.between(3, 18),
    touchNoise: luck.between(3, 8),
    touchSensitive: luck.odds(0.95),
    pedals: luck.odds(0.75),
    legato: luck.between(0.15, 1),
  };
}

/** The stretch of each beat in the phrases' give and take, with now and then a broad slowing. */
function phrasing(beats, total, { rubato }, luck) {
  const stretches = [];
  const habit = Array.from({ length: beats }, () => luck.normal(0.035 * rubato));
  const drift = wander(luck, 0.03 + 0.09 * rubato, luck.between(8, 40));
  const sway = wander(luck, 0.015 + 0.07 * rubato, luck.between(0.7, 3));
  while (stretches.length < total) {
    const length = beats * luck.pick([1, 2, 2, 4, 4, 4, 8]) + (luck.odds(0.3) ? luck.pick([-1, 1]) : 0);
    const arch = luck.between(0, 0.28) * rubato;
    const slowing = luck.odds(0.06 + 0.16 * rubato) ? luck.between(0.15, 0.7) : 0;
    const slowBeats = luck.between(1, 2 * beats);
    for (let beat = 0; beat < length; beat++) {
      const place = (beat + 0.5) / length;
      const ending = Math.max(0, 1 - (length - beat - 1) / slowBeats) ** 2;
      const shape = arch * (((place - 0.42) / 0.58) ** 2 - 0.3) + slowing * ending;
      stretches.push(shape + drift(1) + sway(1) + habit[stretches.length % beats]);
    }
  }
  return stretches;
}

/** Gives each chord its `time`, and the `period` of the beat there. */
function timeChords(chords, { beats }, period, style, luck) {
  const origin = Math.floor(chords[0].beat / beats) * beats;
  const last = chords.at(-1).beat;
  const stretches = phrasing(beats, last - origin + 3, style, luck);
  const closing = luck.between(0, 0.6);
  const sharpness = luck.between(-0.03, 0.16);
  const agogic = luck.between(0, 0.045) * (0.4 + style.rubato);
  const stretchAt = (beat) => {
    const index = Math.max(0, Math.floor(beat - origin - 0.5));
    const share = Math.max(0, beat - origin - 0.5 - index);
    const ending = closing * Math.max(0, 1 - (last - beat) / (1.5 * beats)) ** 2;
    return stretches[index] * (1 - share) + stretches[index + 1] * share + ending;
  };
  const strength = ({ beat, notes }) =>
    (isOn(beat, beats) ? 1 : isOn(beat, 1) ? 0.4 : 0) * luck.between(0, 2) + (notes.length > 3 ? 0.3 : 0);
  let time = luck.between(0.3, 2);
  let usualStep = 0.5;
  const surge = wander(luck, luck.between(0.02, 0.11) * style.rubato, luck.between(0.3, 1));
  chords.forEach((chord, index) => {
    chord.time = time + luck.normal(style.unsteadiness * 0.7);
    chord.period = period * Math.exp(stretchAt(chord.beat));
    const next = chords[index + 1];
    if (!next) return;
    const step = next.beat - chord.beat;
    let gap =
      step * period * Math.exp(stretchAt(chord.beat + step / 2) + surge(step * period)) * luck.factor(style.unevenness);
    // Quick notes among slow ones are hurried, and a long wait is seldom counted exactly.
    if (step < 0.6 * usualStep) gap *= Math.exp(-sharpness * luck.between(0, 2));
    if (step > 2.5 * usualStep) gap *= luck.factor(0.03 + 0.1 * style.rubato);
    gap += agogic * Math.min(0.6, Math.sqrt(gap)) * (strength(chord) + strength(next)) * 1.5;
    if (step >= 1 && step > 2 * usualStep && luck.odds(0.05)) gap *= luck.between(1.3, 2.5);
    else if (luck.odds((isOn(next.beat, 1) ? 0.03 : 0.006) * style.rubato)) gap += luck.between(0.04, 0.35);
    usualStep += (Math.min(step, 2) - usualStep) * 0.3;
    time += Math.max(0.03, gap);
  });
}

function isOn(beat, every) {
  return Math.abs(beat / every - Math.round(beat / every)) < 2e-3;
}

/** From beats to seconds, going on from the chord with that index. */
export function timeOf(chords, beat, from = 0) {
  let index = from;
  while (chords[index + 1] && chords[index + 1].beat <= beat) index++;
  const [a, b] = [chords[index], chords[index + 1]];
  return a.time + (beat - a.beat) * (b && beat >= a.beat ? (b.time - a.time) / (b.beat - a.beat) : a.period);
}

/** The pedal is changed just after a chord: mostly one on a strong beat, with a new bass, or of some length. */
function pedalFor(chords, { beats }, style, luck) {
  const flips = [];
  const use = wander(luck, 1, luck.between(3, 20));
  const fondness = luck.between(-0.8, 1.8);
  const eagerness = luck.between(0.1, 1.1);
  const lag = luck.between(-0.04, 0.08);
  let bass = 0;
  chords.forEach((chord, index) => {
    const gap = (chords[index + 1]?.time ?? Infinity) - chord.time;
    const { key } = chord.notes[0];
    const newBass = key < 55 && key <= bass + 5 && (key - bass) % 12 !== 0;
    const wanted = use(Math.min(gap, 2)) + fondness > 0 && style.pedals;
    const metrical = isOn(chord.beat, beats) ? 0.55 : isOn(chord.beat, 1) ? 0.35 * eagerness * chord.period : 0;
    const change = luck.odds(metrical + (newBass ? 0.35 : 0.01) + eagerness * Math.min(0.7, Math.max(0, gap - 0.2)));
    const lift = chord.time + lag + luck.normal(0.04);
    if (change && lift > (flips.at(-1) ?? 0)) {
      bass = key;
      if (flips.length % 2) flips.push(lift);
      if (wanted) flips.push(lift + luck.between(0.06, 0.28));
      if (wanted && luck.odds(0.2 * eagerness)) flips.push(flips.at(-1) + luck.between(0.1, 0.8) * chord.period);
    }
    chord.pedalled = flips.length % 2 === 1;
  });
  return flips;
}

function strokesOf(chords, count, style, luck) {
  const level = wander(luck, luck.between(5, 16), luck.between(2, 12));
  const touches = [0, 1].map(() => wander(luck, 0.35, luck.between(1, 10)));
  const laziness = luck.between(0, 0.8);
  return chords.flatMap((chord, index) => {
    const { notes, beat, time } = chord;
    const gap = Math.min(2, time - (chords[index - 1]?.time ?? 0));
    const loudness = 62 + level(Math.abs(gap)) + style.accent * (isOn(beat, count.beats) ? 1.5 : Number(isOn(beat, 1)));
    const legato = touches.map((touch) => style.legato + touch(Math.abs(gap)));
    const offsets = chordOffsets(notes, gap, style, luck);
    const handLag = luck.normal(style.chordSpread);
    return notes.flatMap((note, place) => {
      const isTop = place === notes.length - 1 && note.hand !== 1;
      if (!isTop && luck.odds(style.slips)) return [];
      const start = time + offsets[place] + (note.hand === 1 ? handLag : 0) - (isTop ? style.melodyLead : 0);
      const written = Math.max(0.03, timeOf(chords, beat + note.length, index) - time);
      const held = heldFor(written, legato[Number(note.hand === 1)], chord.pedalled && luck.odds(laziness), luck);
      const voicing =
        (isTop ? style.melody / 2 : -style.melody / 2) + (note.key - 60) / 6 + 3 * Math.log(written / 0.3);
      const velocity = loudness + voicing + luck.normal(style.touchNoise);
      const stroke = { time: start, release: start + held, key: note.key, velocity, beat, hand: note.hand };
      if (isTop && luck.odds(style.ornaments * Math.min(2, written / 0.4)))
        return ornamented(stroke, written, gap, luck);
      if (!luck.odds(style.slips / 2)) return [stroke];
      const slip = start + luck.normal(0.03);
      const wrong = {
        time: slip,
        release: slip + 0.05,
        key: note.key + luck.pick([-2, -1, 1, 2]),
        velocity: velocity - 20,
      };
      return [stroke, { ...wrong, hand: note.hand }];
    });
  });
}

/** How far each note of a chord is from its time: a little, or much where it is rolled or its bass comes first. */
function chordOffsets(notes, gap, style, luck) {
  const offsets = notes.map(() => luck.normal(style.chordSpread * (luck.odds(0.05) ? 3 : 1)));
  if (notes.length > 2 && gap > 0.2 && luck.odds(style.rolls)) {
    const step = Math.min(luck.between(0.025, 0.09), gap / notes.length / 1.3);
    const anchor = luck.between(0.3, 1) * (notes.length - 1);
    return offsets.map((offset, place) => offset / 2 + (place - anchor) * step);
  }
  if (notes.length > 1 && luck.odds(style.earlyBass)) offsets[0] -= Math.min(gap / 2, luck.between(0.03, 0.16));
  return offsets;
}

function heldFor(written, legato, leftToPedal, luck) {
  if (leftToPedal) return Math.min(written, luck.between(0.08, 0.2) + written * luck.between(0, 0.6));
  if (written > 0.5) return written * Math.min(1.05, luck.between(0.55 + 0.3 * legato, 1.1));
  if (legato > 0.55)
    return written * luck.factor(0.15) * (legato > 1.2 && luck.odds(0.3) ? 2 : 0.95) + luck.between(-0.02, 0.05);
  if (legato > 0.2) return Math.max(0.035, written * 0.68 * luck.factor(0.28));
  return Math.min(written, 0.075 * luck.factor(0.35));
}

/** A trill, a mordent or turn, or grace notes before the beat. The added notes have no `beat`. */
function ornamented(stroke, written, gap, luck) {
  const quick = luck.between(0.055, 0.095);
  const upper = stroke.key + luck.pick([1, 2, 2]);
  const flick = (time, key) => ({ time, release: time + quick, key, velocity: stroke.velocity - 8, hand: stroke.hand });
  if (written > 0.25 && luck.odds(0.55)) {
    const notes = luck.odds(0.55) ? Math.max(2, Math.min(40, Math.floor(written / quick) - 1)) : 2;
    const shakes = Array.from({ length: notes }, (_, index) =>
      flick(stroke.time + (index + 1) * quick + luck.normal(0.008), index % 2 ? stroke.key : upper),
    );
    if (notes === 2) shakes[1].release = Math.max(shakes[1].release, stroke.release);
    return [{ ...stroke, release: stroke.time + quick }, ...shakes];
  }
  const graces = Math.min(luck.pick([1, 1, 1, 2, 3, 4]), Math.floor(gap / quick - 0.5));
  const keys = [upper, stroke.key, stroke.key - 1, stroke.key - 3].slice(0, Math.max(0, graces));
  const delay = luck.odds(0.3) ? Math.min(written / 2, quick * keys.length) : 0;
  const time = stroke.time + delay;
  const main = { ...stroke, time, release: Math.max(stroke.release, time + quick) };
  return [...keys.map((key, index) => flick(time - (index + 1) * quick, key)), main];
}

/** A key must come up before it goes down again. */
function playable(strokes, { touchSensitive }) {
  const struckNext = new Map();
  const backwards = strokes.toSorted((a, b) => b.time - a.time);
  return backwards
    .flatMap((stroke) => {
      const latest = (struckNext.get(stroke.key) ?? Infinity) - 0.025;
      if (latest < stroke.time + 0.015 || stroke.time < 0) return [];
      struckNext.set(stroke.key, stroke.time);
      const velocity = touchSensitive ? Math.round(Math.min(120, Math.max(12, stroke.velocity))) : 80;
      return [{ ...stroke, velocity, release: Math.min(latest, Math.max(stroke.time + 0.025, stroke.release)) }];
    })
    .reverse();
}

/**
 * The pulse that the player feels: `parts` to a written beat, and `beats` to a bar. It lies near a walking pace, whatever
 * is written. Rubato that kept to the written beat would tell the networks which that is, as real playing does not.
 */
function feltPulse({ beats, compound }, period, luck) {
  const [part, group] = [compound ? 3 : 2, beats === 3 ? 3 : 2];
  const pace = 0.6 * luck.factor(0.35);
  const distance = ({ parts }) => Math.abs(Math.log(period / parts / pace));
  const pulses = [
    { parts: 1, beats: beats === 3 ? 3 : luck.pick([beats, beats, 2, 4]) },
    { parts: part, beats: compound ? 3 : beats === 3 ? 6 : luck.pick([2, 4, 4]) },
    { parts: 2 * part, beats: luck.pick([2, compound ? 6 : 4]) },
    { parts: 1 / group, beats: luck.pick([2, 2, 4]) },
  ];
  return pulses.sort((a, b) => distance(a) - distance(b))[0];
}

/** At most `longest` chords, and so many `beats`. */
function excerpt(all, longest, beats, luck) {
  const latest = Math.max(
    all.length - longest,
    all.findLastIndex(({ beat }) => beat + beats < all.at(-1).beat),
  );
  const first = latest > 0 && luck.odds(0.85) ? Math.floor(luck.between(0, latest)) : 0;
  return all.slice(first, first + longest).filter(({ beat }) => beat < all[first].beat + beats);
}

/**
 * A performance of an excerpt of a passage. Its `strokes` are in seconds, and know their `beat`, counted from a bar line,
 * and their `hand`. Its `chords` know the `period` of the beat at their `time`.
 */
export function simulate(passage, seed, longest = Infinity, beats = Infinity) {
  const luck = chance(seed);
  const count = countOf(passage);
  const all = chordsOf(passage);
  const period = periodOf(passage, seed);
  const shift = Math.round(luck.between(-4, 4));
  const pulse = feltPulse(count, period, luck);
  const { parts } = pulse;
  const felt = excerpt(all, longest, beats, luck).map(({ beat, notes }) => ({
    beat: beat * parts,
    notes: notes.map(({ length, key, hand }) => ({ length: length * parts, key: key + shift, hand })),
  }));
  const style = styleOf(period, all.length / (all.at(-1).beat - all[0].beat), luck);
  timeChords(felt, pulse, period / parts, style, luck);
  const pedal = pedalFor(felt, pulse, style, luck);
  const strokes = playable(strokesOf(felt, pulse, style, luck), style);
  for (const stroke of strokes) if (stroke.beat !== undefined) stroke.beat /= parts;
  const chords = felt.map(({ beat, time, period }) => ({ beat: beat / parts, time, period: period * parts }));
  return { strokes, pedal, chords, count, period, rubato: style.rubato, timeOf: (beat) => timeOf(chords, beat) };
}

/** One work in ten is never learnt from. Its folder decides, so that all its movements go together. */
export function isHeldOut({ name }) {
  const folder = name.split("/").slice(0, -1).join("/");
  return [...folder].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)) % 1000003, 7) % 10 === 0;
}
