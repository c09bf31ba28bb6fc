// Single changes to a score. Each takes a copy and a chooser, and gives the bar and category in which to find it.
import { CLEFS, sameClef } from "../../src/model/clef.ts";
import { Fraction, ZERO } from "../../src/model/fraction.ts";
import { barAt } from "../../src/model/time.ts";

export function copy(value) {
  if (Array.isArray(value)) return value.map(copy);
  if (typeof value !== "object" || value instanceof Fraction) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copy(field)]));
}

const events = ({ parts }) => parts.flatMap(({ voices }) => voices.flatMap((voice) => voice.events));
const sounding = (score) => events(score).filter(({ notes, grace }) => notes.length && grace !== "after");
const staves = ({ parts }) => parts.flatMap((part) => part.staves);

/** A change to one of some items; `edit` may give the time at which it shows. Undefined if there is no item. */
const change = (category, items, edit) => (score, pick) => {
  const item = pick(items(score));
  return item && { category, bar: barAt(score.bars, edit(item, pick, score) ?? item.at).number };
};

export const CHANGES = {
  pitch: change("notes", sounding, ({ notes }, pick) => {
    pick(notes).pitch.octave += 3;
  }),
  spelling: change(
    "notes",
    (score) => sounding(score).filter(({ notes }) => !notes[0].drum),
    ({ notes }, pick) => {
      pick(notes).pitch.alter += 0.5;
    },
  ),
  "lost note": change("notes", sounding, ({ notes }, pick) => {
    notes.splice(notes.indexOf(pick(notes)), 1);
  }),
  length: change(
    "rhythm",
    (score) => sounding(score).filter(({ grace, notes }) => !grace && notes.length === 1),
    (event) => {
      event.length = event.length.div(2);
    },
  ),
  tie: change("ties", sounding, ({ notes }, pick) => {
    const note = pick(notes);
    note.tie = note.tie ? undefined : "let-ring";
  }),
  articulation: change(
    "articulations",
    (score) => events(score).filter(({ grace }) => !grace),
    ({ marks }) => {
      marks.push({ kind: "fermata", shape: "very-long" });
    },
  ),
  lyric: change(
    "lyrics",
    (score) => sounding(score).filter(({ lyrics }) => lyrics),
    ({ lyrics }) => {
      lyrics[0].text += "s";
    },
  ),
  dynamic: change(
    "dynamics",
    ({ parts }) => parts.flatMap(({ directions }) => directions.filter(({ kind }) => kind === "dynamic")),
    (dynamic) => {
      dynamic.text = "pppp";
    },
  ),
  hairpin: change(
    "hairpins",
    ({ parts }) => parts.flatMap(({ directions }) => directions.filter(({ kind }) => kind === "hairpin")),
    (hairpin) => {
      hairpin.grow = !hairpin.grow;
    },
  ),
  chord: change(
    "harmony",
    ({ parts }) => parts.flatMap(({ harmonies }) => harmonies),
    (harmony) => {
      harmony.kind = "augmented";
    },
  ),
  key: change(
    "keys",
    (score) => staves(score).flatMap(({ keys, clefs }) => (clefs[0].value.sign === "percussion" ? [] : keys)),
    ({ value }) => {
      value.fifths--;
    },
  ),
  clef: change(
    "clefs",
    (score) => staves(score).flatMap(({ clefs }) => clefs),
    (clef) => {
      clef.value = sameClef(clef.value, CLEFS.alto) ? CLEFS.bass : CLEFS.alto;
    },
  ),
  transposition: change(
    "transpositions",
    ({ parts }) => parts.flatMap(({ instruments }) => instruments),
    ({ value }) => {
      value.transposition = { steps: 2, semitones: 3 };
    },
  ),
  tempo: change(
    "tempos",
    ({ bars }) => bars,
    ({ marks }) => {
      marks.push({ kind: "tempo", offset: ZERO, text: "Grave" });
    },
  ),
  repeat: change(
    "structure",
    ({ bars }) => bars,
    (bar) => {
      bar.repeatEnd = 5;
    },
  ),
};

/** The score with an empty bar of an unheard-of length before the given one. */
export function withBarInserted(score, index) {
  const { at, metre } = score.bars[index];
  const length = new Fraction(9, 8);
  const move = (value, key?, after?) => {
    if (Array.isArray(value)) return value.map((item) => move(item));
    if (value instanceof Fraction)
      return (key === "at" && !after && value.ge(at)) || ((key === "end" || (key === "at" && after)) && value.gt(at))
        ? value.add(length)
        : value;
    if (typeof value !== "object") return value;
    return Object.fromEntries(
      Object.entries(value).map(([name, field]) => [name, move(field, name, value.grace === "after")]),
    );
  };
  const moved = move(score);
  moved.bars.splice(index, 0, { at, length, metre, number: "new", marks: [] });
  return moved;
}
