// Scores for property tests. fast-check makes and shrinks a plan; building it always gives a well-formed score.
import fc from "fast-check";
import { DRUMS, drumPitch } from "../../src/instruments/drums.ts";
import { isFlagged } from "../../src/model/beams.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { endOf, writtenLength } from "../../src/model/event.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { ARTICULATIONS, ORNAMENTS, TECHNIQUES } from "../../src/model/marks.ts";
import { metreLength, restPieces, simpleMetre } from "../../src/model/metre.ts";
import { midiKey, pitchAt } from "../../src/model/pitch.ts";
import { barAt, barEnd, byTime, fromStart, tidyChanges } from "../../src/model/time.ts";
import { QUARTER, WHOLE } from "../../src/model/value.ts";

/** The same cases on every run, unless SEED asks for others; RUNS multiplies their number. */
export const settings = (runs: number) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: Math.ceil(runs * Number(process.env.RUNS ?? 1)),
});

const one = fc.constantFrom;
const upTo = (max, min = 0) => fc.integer({ min, max });
/** Present about once in so many times. */
const rarely = (arbitrary, times = 8) =>
  fc.oneof(
    { withCrossShrink: true },
    { arbitrary: fc.constant(undefined), weight: times - 1 },
    { arbitrary, weight: 1 },
  );
const list = (arbitrary, maxLength, minLength = 0) => fc.array(arbitrary, { minLength, maxLength, size: "max" });
const sameJson = (a, b) => JSON.stringify(a) === JSON.stringify(b);

const INSTRUMENTS = [
  { name: "Flute" },
  { name: "Clarinet in B♭", transposition: [-1, -2] },
  { name: "Horn in F", transposition: [-4, -7], crook: [-5, -9] },
  { name: "Piano", clefs: ["treble", "bass"] },
  { name: "Drum Set", clefs: ["percussion"], drums: true },
  { name: "Soprano", sings: true },
  { name: "Viola", clefs: ["alto"] },
  { name: "Contrabass", transposition: [-7, -12], clefs: ["bass"], octave: -2 },
];

/** Rhythms as values, with "." for a dot; `ratio` makes a tuplet, and `pair` a two-note tremolo. */
const PLAIN_CELLS = ["4", "2", "1", "8 8", "4. 8", "8. 16", "16 16 8", "2.", "8", "8 4 8"].map((values) => ({
  values,
}));
const TRIPLETS = ["8 8 8", "4 8", "4 4 4"].map((values) => ({ values, ratio: [3, 2] }));
const RARE_CELLS = [
  { values: "16 16 16 16 16", ratio: [5, 4] },
  { values: "4.. 32 32" },
  { values: "2 2", pair: true },
];

const pitchPlan = fc.record({ steps: upTo(12, -2), alter: one(0, 0, 0, 1, -1) });
const notesPlan = fc.oneof(
  { arbitrary: list(pitchPlan, 1, 1), weight: 6 },
  { arbitrary: list(pitchPlan, 3), weight: 3 },
);

const MARKS = [
  { kind: "pictogram", family: "harmon-mute", name: "closed" },
  { kind: "pictogram", family: "hole", name: "half", detail: "left" },
  { kind: "pictogram", family: "handbell", name: "martellato" },
  { kind: "pictogram", family: "arrow", name: "up" },
  { kind: "bend", semitones: 2 },
  { kind: "bend", semitones: 1, phase: "pre" },
];

const DIRECTIONS = [
  { kind: "pictogram", family: "stick", name: "yarn", detail: "soft" },
  { kind: "pictogram", family: "string-mute", name: "on" },
  { kind: "pictogram", family: "damp" },
  { kind: "footnote", text: "Thus in the autograph." },
  { kind: "clef", clef: CLEFS.tenor },
  { kind: "scordatura", strings: [{ string: 4, pitch: pitchAt(-4) }] },
];

/** What a chord symbol may have beside its root and kind. */
const SPELLINGS = [
  { degrees: [{ action: "add", number: 9, alter: 0 }] },
  { degrees: [{ action: "add", number: 11, alter: 1 }], text: "(+11)" },
  { bass: { step: 4, alter: 0 } },
];

const richEvent = fc.record({
  pitches: notesPlan,
  tied: rarely(one(true)),
  sign: rarely(one("staccato", ...ARTICULATIONS, ...ORNAMENTS, ...TECHNIQUES), 5),
  fermata: rarely(one("normal", "short", "long"), 20),
  fingering: rarely(one("1", "4"), 30),
  head: rarely(one("cross", "diamond", "slash"), 30),
  tremolo: rarely(upTo(3, 1), 25),
  slur: rarely(upTo(4, 1)),
  span: rarely(one("glissando", "trill-line"), 30),
  arpeggio: rarely(one("plain", "up"), 10),
  crossing: rarely(one(true), 15),
  /** Its directions stand halfway through it. */
  late: rarely(one(true), 5),
  figure: rarely(fc.record({ number: upTo(7, 2), alter: one(undefined, 1, 0) }), 40),
  graces: rarely(fc.record({ kind: one("plain", "slashed", "after"), pitches: list(pitchPlan, 2, 1) }), 15),
  syllables: rarely(list(fc.record({ text: one("la", "Herz", "l’a", "2nd"), hyphen: fc.boolean() }), 2, 1), 2),
  dynamic: rarely(one("p", "ff", "sfz", "mp", "fp", "ppp")),
  words: rarely(one("dolce", "pizz.", "sul G", "ma non troppo"), 15),
  line: rarely(
    fc.record({ kind: one("grow", "fade", "grow", "ottava", "pedal", "principal", "dashes"), events: upTo(4, 1) }),
    10,
  ),
  chord: rarely(fc.record({ root: pitchPlan, kind: one("major", "minor", "dominant", "half-diminished") }), 25),
  clef: rarely(one("treble", "bass", "tenor"), 40),
  /** In a part that states its beams: what comes between it and the next short note. */
  link: one("beam", "beam", "beam", "break", "secondary", "over a rest"),
  feather: rarely(one("accelerando", "ritardando"), 20),
  headText: rarely(one("C", "do"), 60),
  passes: rarely(one([1], [2]), 60),
  mark: rarely(one(...MARKS), 25),
  direction: rarely(one(...DIRECTIONS), 25),
  spelling: one({}, {}, ...SPELLINGS),
  extend: rarely(one(true), 4),
});

const barPlan = fc.record({
  metre: rarely(one([4, 4], [3, 4], [6, 8], [2, 2], [5, 8], [2, 4]), 4),
  fifths: rarely(upTo(4, -4), 4),
  crook: rarely(one(true)),
  tempo: rarely(fc.record({ text: one(undefined, "Allegro", "Langsam"), speed: one(60, 96, 132) }), 6),
  rehearsal: rarely(one("A", "12")),
  barline: rarely(one("double", "final", "dashed")),
  repeat: rarely(one("plain", "thrice", "endings")),
  sign: rarely(one(true), 15),
  swing: rarely(one({ first: 2, second: 1, unit: 8 }), 4),
  again: rarely(one(true), 3),
  hiddenKey: rarely(one(true), 10),
  alternative: rarely(one(true), 6),
});

function planOf(event, cells, bars = barPlan) {
  const voice = list(fc.record({ cell: one(...cells), events: list(event, 5, 5) }), 8);
  return fc.record({
    pickup: rarely(one(true), 5),
    daCapo: rarely(one(true)),
    bars: list(bars, 6, 1),
    parts: fc.uniqueArray(
      fc.record({ instrument: one(...INSTRUMENTS), voices: list(voice, 3, 1), beamed: fc.boolean() }),
      {
        minLength: 1,
        maxLength: 3,
        selector: ({ instrument }) => instrument.name,
      },
    ),
  });
}

/** Transposing and keyboard parts, several voices, tuplets, graces, beams, marks of all kinds, lyrics and repeats. */
export const richScores = planOf(richEvent, [...PLAIN_CELLS, ...TRIPLETS, ...RARE_CELLS]).map(build);

/** Notes on a grid and nothing else, as a sequencer holds them. */
export const quantisedScores = planOf(
  fc.record({ pitches: notesPlan, tied: rarely(one(true)) }),
  [...PLAIN_CELLS, ...TRIPLETS],
  barPlan.map(({ metre, fifths }) => ({ metre, fifths })),
).map((plan) => build({ ...plan, pickup: false, daCapo: false }));

function build(plan) {
  const bars = buildBars(plan);
  const parts = plan.parts.toSorted((a, b) => INSTRUMENTS.indexOf(a.instrument) - INSTRUMENTS.indexOf(b.instrument));
  return { header: {}, bars, groups: [], parts: parts.map((part) => buildPart(part, plan.bars, bars)) };
}

function buildBars({ bars: plans, pickup, daCapo }) {
  const bars = [];
  for (const [index, { metre: stated, tempo, rehearsal, barline, sign, swing, alternative }] of plans.entries()) {
    const other = alternative && stated && { alternative: simpleMetre(2 * stated[0], 2 * stated[1]).terms };
    const metre = stated ? { ...simpleMetre(...stated), ...other } : (bars.at(-1)?.metre ?? simpleMetre(4, 4));
    const upbeat = pickup && plans.length > 1;
    const metronome = tempo && { unit: QUARTER, equals: `${tempo.speed}` };
    const marks = [
      ...(tempo ? [{ kind: "tempo", offset: ZERO, text: tempo.text, metronome, swing }] : []),
      ...(rehearsal ? [{ kind: "rehearsal", offset: ZERO, text: rehearsal }] : []),
      ...(sign ? [{ kind: "segno", offset: ZERO }] : []),
    ];
    const at = index ? barEnd(bars.at(-1)) : ZERO;
    const length = upbeat && !index ? frac(1, 4) : metreLength(metre);
    bars.push({ at, length, metre, number: `${upbeat ? index : index + 1}`, marks, barline });
  }
  for (let index = 0; index < bars.length; index++) {
    const { repeat } = plans[index];
    if (!repeat) continue;
    bars[index].repeatStart = index > 0;
    const endings = repeat === "endings" && index + 2 < bars.length;
    if (endings) for (const pass of [1, 2]) bars[index + pass].ending = { passes: [pass], bars: 1 };
    Object.assign(bars[endings ? index + 1 : index], {
      repeatEnd: repeat === "thrice" ? 3 : 2,
      barline: undefined,
      repeatAfterJump: daCapo && plans[index].again,
    });
    if (endings) index += 2;
  }
  // A repeat sign takes the place of a dashed line.
  for (const [index, bar] of bars.entries())
    if (bar.barline === "dashed" && bars[index + 1]?.repeatStart) bar.barline = undefined;
  if (daCapo) bars.at(-1).marks.push({ kind: "jump", jump: "da-capo", text: "D.C.", offset: bars.at(-1).length });
  return bars;
}

function buildPart({ instrument, voices: plans, beamed }, barPlans, bars) {
  const { name, transposition = [0, 0], crook, clefs = ["treble"] } = instrument;
  const holding = ([steps, semitones]) => ({ transposition: { steps, semitones } });
  const changes = (first, read) => {
    const later = bars.flatMap(({ at }, index) =>
      read(barPlans[index]) ? [{ at, value: read(barPlans[index]) }] : [],
    );
    return tidyChanges([...fromStart(first), ...later], sameJson);
  };
  const keys = changes(
    { kind: "fifths", fifths: 0 },
    ({ fifths, hiddenKey }) => fifths !== undefined && { kind: "fifths", fifths, hidden: hiddenKey },
  );
  const part = {
    name,
    instruments: changes(holding(transposition), (bar) => bar.crook && crook && holding(crook)),
    staves: clefs.map((clef) => ({ clefs: fromStart(CLEFS[clef]), keys })),
    voices: [],
    directions: [],
    harmonies: [],
    figures: [],
  };
  const count = Math.max(clefs.length, Math.min(plans.length, clefs.length + 1));
  for (let index = 0; index < count; index++) {
    const staff = index % clefs.length;
    const main = index < clefs.length;
    const placed = layOut(plans[index] ?? [], bars, main, 7 * ((instrument.octave ?? 0) - staff));
    if (instrument.drums) for (const item of placed) strike(item);
    for (const { plan, event } of clefs.length > 1 ? placed : []) {
      if (plan.crossing && event.notes.length && !event.tremolo && !plan.graces) event.staff = 1 - staff;
    }
    attach(placed, instrument.sings && main);
    if (beamed) beam(placed);
    if (main) direct(part, staff, placed);
    if (placed.length) part.voices.push({ staff, events: placed.flatMap(withGraces) });
  }
  part.voices.sort((a, b) => a.staff - b.staff);
  part.directions.sort(byTime);
  return part;
}

/** Cells go into bars as they fit. A staff's main voice rests in what they leave; another has gaps there. */
function layOut(cells, bars, main, shift) {
  const placed = [];
  const waiting = [...cells];
  for (const bar of bars) {
    let at = bar.at;
    while (waiting.length) {
      const events = cellEvents(waiting[0], at, placed.length, shift);
      const fits = endOf(events.at(-1).event).le(barEnd(bar));
      if (fits || at.eq(bar.at)) waiting.shift();
      if (!fits) break;
      placed.push(...events);
      at = endOf(events.at(-1).event);
    }
    const whole = [{ value: WHOLE, length: bar.length, barRest: true }];
    const rests = at.eq(bar.at) ? whole : restPieces(bar.metre, at.sub(bar.at), barEnd(bar).sub(at));
    for (const rest of main ? rests : []) {
      placed.push({ plan: {}, event: { ...rest, at, notes: [], marks: [] } });
      at = at.add(rest.length);
    }
  }
  return placed;
}

function cellEvents({ cell, events: plans }, start, id, shift) {
  let at = start;
  return cell.values.split(" ").map((name, index) => {
    const plan = plans[index];
    const pitches = cell.pair && !plan.pitches.length ? [{ steps: index, alter: 0 }] : plan.pitches;
    const strokes = pitches.length && plan.tremolo;
    const shape = {
      value: { log: Math.log2(Number.parseInt(name, 10)), dots: name.split(".").length - 1 },
      tuplets: cell.ratio && [{ id, actual: cell.ratio[0], normal: cell.ratio[1] }],
      tremolo: cell.pair ? { strokes: 2, pair: index ? "second" : "first" } : strokes ? { strokes } : undefined,
    };
    const event = { ...shape, at, length: writtenLength(shape), notes: chord(pitches, shift, plan.head), marks: [] };
    at = endOf(event);
    return { plan, event, shift };
  });
}

function chord(pitches, shift, head?) {
  const notes = pitches.map(({ steps, alter }) => ({ pitch: pitchAt(steps + shift, alter), head }));
  const distinct = new Map(notes.map((note) => [midiKey(note.pitch), note]));
  return [...distinct].sort(([a], [b]) => a - b).map(([, note]) => note);
}

/** Turns notes into drums, and leaves out what only pitched notes have. */
function strike(item) {
  const drums = new Set(item.event.notes.map(({ pitch }) => DRUMS[pitch.step * 2 + 1]));
  item.event.notes = [...drums]
    .sort((a, b) => a.position - b.position)
    .map((drum) => ({ pitch: drumPitch(drum), head: drum.head, drum: { key: drum.key } }));
  const { sign, dynamic, words, slur, late, link } = item.plan;
  item.plan = { sign: sign === "thumb-position" ? undefined : sign, dynamic, words, slur, late, link };
}

function hasGraces({ plan, event }) {
  return plan.graces && event.notes.length && !event.tremolo?.pair;
}

function withGraces(placed) {
  const { plan, event, shift } = placed;
  const grace = (pitch) => {
    const notes = chord([pitch], shift);
    return { at: event.at, length: ZERO, value: { log: 3, dots: 0 }, grace: plan.graces.kind, notes, marks: [] };
  };
  if (!hasGraces(placed)) return [event];
  const graces = plan.graces.pitches.map(grace);
  return plan.graces.kind === "after"
    ? [event, ...graces.map((it) => ({ ...it, at: endOf(event) }))]
    : [...graces, event];
}

/** Beams run over beats, tuplets, bar lines and short rests, as the plans say. The other short notes get flags. */
function beam(placed) {
  const short = ({ event }) => isFlagged(event);
  for (let first = 0; first < placed.length; first++) {
    if (!short(placed[first]) || !placed[first].plan.link) continue;
    let last = first;
    for (let next = linked(placed, last); next; next = linked(placed, last)) last = next;
    const group = placed.slice(first, last + 1);
    for (const [index, { plan, event }] of group.entries()) {
      event.beam = first === last ? "flag" : index === 0 ? "begin" : index === group.length - 1 ? "end" : "continue";
      const pair = [event, group[index + 1]?.event];
      if (plan.link === "secondary" && pair.every((it) => it?.notes.length && it.value.log > 3)) event.beamsAfter = 1;
    }
    if (first < last) group[0].event.feather = group[0].plan.feather;
    first = last;
  }
}

/** The index of the note to which a note is beamed. */
function linked(placed, index) {
  const { link } = placed[index].plan;
  const rest = placed[index + 1]?.event;
  const next = index + (link === "over a rest" && rest && !rest.notes.length && rest.value.log > 2 ? 2 : 1);
  const follows = placed
    .slice(index + 1, next + 1)
    .every(({ event }, step) => event.at.eq(endOf(placed[index + step].event)));
  return link !== "break" && placed[next] && isFlagged(placed[next].event) && follows ? next : undefined;
}

/** Ties, marks, slurs and lyrics. */
function attach(placed, sings) {
  const sounding = placed.filter(({ event }) => event.notes.length);
  let slurEnd = 0;
  for (const [index, { plan, event }] of sounding.entries()) {
    const next = sounding[index + 1];
    if (
      plan.tied &&
      next?.event.at.eq(endOf(event)) &&
      !hasGraces(next) &&
      plan.graces?.kind !== "after" &&
      !event.tremolo &&
      !next.event.tremolo
    ) {
      next.event.notes = event.notes.map((note) => ({ ...note }));
      for (const note of event.notes) note.tie = "next";
    }
    const midTremolo = event.tremolo?.pair === "first" && ["breath", "caesura"].includes(plan.sign);
    if (plan.sign && !midTremolo) event.marks.push({ kind: "sign", name: plan.sign });
    if (plan.mark && event.notes.length === 1) event.marks.push({ ...plan.mark });
    if (plan.headText && !plan.head) event.notes[0].headText = plan.headText;
    if (plan.passes) for (const note of event.notes) note.passes = plan.passes;
    if (plan.fermata) event.marks.push({ kind: "fermata", shape: plan.fermata });
    if (plan.fingering && event.notes.length === 1) event.marks.push({ kind: "fingering", text: plan.fingering });
    if (plan.arpeggio && event.notes.length > 1) event.marks.push({ kind: "arpeggio", style: plan.arpeggio });
    if (plan.span && next?.event.at.eq(endOf(event)) && !next.plan.span && !next.plan.graces && !plan.graces) {
      event.marks.push({ kind: plan.span, edge: "start", id: 0 });
      next.event.marks.push({ kind: plan.span, edge: "stop", id: 0 });
    }
    if (plan.slur && index >= slurEnd && sounding[index + plan.slur]) {
      slurEnd = index + plan.slur;
      event.marks.push({ kind: "slur", edge: "start", id: 0 });
      sounding[slurEnd].event.marks.push({ kind: "slur", edge: "stop", id: 0 });
    }
    if (sings && plan.syllables)
      event.lyrics = plan.syllables.map((syllable, verse) => ({
        ...syllable,
        verse,
        extend: plan.extend && !syllable.hyphen,
      }));
  }
  const syllables = sounding.flatMap(({ event }) => event.lyrics ?? []);
  for (const last of new Map(syllables.map((syllable) => [syllable.verse, syllable])).values()) last.hyphen = false;
}

/** Directions, chord symbols and clefs. Lines of one staff do not overlap. */
function direct(part, staff, placed) {
  let free = ZERO;
  for (const [index, { plan, event }] of placed.entries()) {
    const { at } = event;
    const anchor = { at: plan.late ? at.add(event.length.div(2)) : at, staff };
    if (plan.dynamic) part.directions.push({ kind: "dynamic", text: plan.dynamic, ...anchor });
    if (plan.words) part.directions.push({ kind: "words", text: plan.words, ...anchor });
    if (plan.direction) part.directions.push({ ...plan.direction, at, staff });
    if (plan.figure && staff === 0 && event.notes.length)
      part.figures.push({ at, length: event.length, staff, figures: [{ ...plan.figure }] });
    if (plan.line && at.ge(free) && event.notes.length) {
      free = endOf((placed[index + plan.line.events - 1] ?? placed.at(-1)).event);
      part.directions.push({ ...LINES[plan.line.kind], at, end: free, staff });
    }
    if (plan.chord && staff === 0) {
      const { step, alter } = pitchAt(plan.chord.root.steps, plan.chord.root.alter);
      part.harmonies.push({ at, staff, root: { step, alter }, kind: plan.chord.kind, degrees: [], ...plan.spelling });
    }
    if (plan.clef && event.tremolo?.pair !== "second") {
      part.staves[staff].clefs = tidyChanges([...part.staves[staff].clefs, { at, value: CLEFS[plan.clef] }], sameJson);
    }
  }
}

const LINES = {
  grow: { kind: "hairpin", grow: true },
  fade: { kind: "hairpin", grow: false },
  ottava: { kind: "ottava", octaves: 1 },
  pedal: { kind: "pedal", pedal: "sustain" },
  principal: { kind: "principal-voice", symbol: "main" },
  dashes: { kind: "line", line: "dashed" },
};

/** Each note as "part at+length pitch", with no use of the diff, which these tests also try. */
export function notesOf(score) {
  const describe = ({ name }, { at, length }, { pitch, tie }) =>
    `${name}, bar ${barAt(score.bars, at).number}: ${at}+${length} ${pitch.step} ${pitch.alter} ${pitch.octave} ${tie ?? ""}`;
  return score.parts
    .flatMap((part) =>
      part.voices.flatMap(({ events }) =>
        events.flatMap((event) => event.notes.map((note) => describe(part, event, note))),
      ),
    )
    .sort();
}
