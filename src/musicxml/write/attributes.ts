import { type Clef, sameClef } from "../../model/clef.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Key } from "../../model/key.ts";
import { type Metre, sameMetre } from "../../model/metre.ts";
import { type Interval, isUnison, type Pitch, type PitchClass, STEP_NAMES } from "../../model/pitch.ts";
import type { Bar, Change } from "../../model/score.ts";
import { indexAt, inForce } from "../../model/time.ts";
import { CLEF_SIGNS } from "../vocabulary.ts";
import { group, leaf, tag, type Xml, type XmlContent } from "./tags.ts";
import { fileTransposition, staffNumber, type View } from "./view.ts";

/** Every time at which the part has something new to say in `<attributes>`, apart from the metre. */
export function changeTimes({ part, staves }: View): Change<unknown>[] {
  const lists = [part.instruments, ...part.staves.flatMap(({ clefs, lines = [] }) => [clefs, lines])];
  return [...lists, ...staves.flatMap(({ clefs, keys }) => [clefs, keys])].flat() as Change<unknown>[];
}

function changeAt<T>(changes: readonly Change<T>[] | undefined, at: Fraction): T | undefined {
  const change = changes?.[indexAt(changes, at)];
  return change?.at.eq(at) ? change.value : undefined;
}

/** What changes at a time in a bar. */
export function attributesAt(view: View, bar: Bar, before: Bar | undefined, at: Fraction): XmlContent {
  const transpose = transposeAt(view, at);
  const forPart = forPartAt(view, at);
  // One element may not hold both.
  return [
    group("attributes", {}, staffChanges(view, bar, before, at), transpose ?? forPart),
    transpose && group("attributes", {}, forPart),
  ];
}

function staffChanges(view: View, bar: Bar, before: Bar | undefined, at: Fraction): XmlContent {
  const { part, staves } = view;
  const first = at.isZero();
  return [
    first && leaf("divisions", view.divisions),
    keysAt(view, at),
    at.eq(bar.at) && !(before && sameMetre(before.metre, bar.metre)) && time(bar.metre),
    first && staves.length > 1 && leaf("staves", staves.length),
    staves.map(({ clefs }, staff) => {
      const clef = changeAt(clefs, at);
      return clef && tag("clef", { number: staffNumber(view, staff) }, clefContent(clef));
    }),
    part.staves.map(({ lines, tuning }, staff) =>
      group(
        "staff-details",
        { number: staffNumber(view, staff) },
        leaf("staff-lines", changeAt(lines, at) ?? (first ? tuning?.length : undefined)),
        first && tuning?.map((pitch, line) => tag("staff-tuning", { line: line + 1 }, pitchContent(pitch, "tuning-"))),
      ),
    ),
  ];
}

function keysAt(view: View, at: Fraction): XmlContent {
  const keys = view.staves.map((staff) => changeAt(staff.keys, at));
  const shared = keys.every((key) => JSON.stringify(key) === JSON.stringify(keys[0]));
  return keys
    .slice(0, shared ? 1 : undefined)
    .map((key, staff) => key && tag("key", { number: !shared && staff + 1 }, keyContent(key)));
}

function keyContent(key: Key): XmlContent {
  if (key.kind === "open") return [leaf("fifths", 0), leaf("mode", "none")];
  if (key.kind === "fifths") return [leaf("fifths", key.fifths), leaf("mode", key.mode)];
  return key.alterations.map(({ step, alter }) => [leaf("key-step", STEP_NAMES[step]), leaf("key-alter", alter)]);
}

function time({ terms, symbol }: Metre): Xml {
  if (symbol === "free") return tag("time", {}, tag("senza-misura"));
  const content = terms.map(({ beats, unit }) => [leaf("beats", beats.join("+")), leaf("beat-type", unit)]);
  return tag("time", symbol === "hidden" ? { "print-object": "no" } : { symbol }, content);
}

function clefContent({ sign, line, octave }: Clef): XmlContent {
  const pitched = sign === "G" || sign === "F" || sign === "C";
  return [
    leaf("sign", CLEF_SIGNS[sign]),
    pitched && leaf("line", line),
    leaf("clef-octave-change", octave || undefined),
  ];
}

function transposeAt({ part, concert }: View, at: Fraction): Xml | undefined {
  const holding = changeAt(part.instruments, at);
  if (!holding) return undefined;
  const stated = fileTransposition(holding.transposition, concert);
  // A unison is stated only where it cancels something, or where the instrument's name might suggest otherwise.
  const worthSaying = !isUnison(stated) || !at.isZero() || (!concert && part.evidence?.transpositionStated);
  return worthSaying ? tag("transpose", {}, interval(stated)) : undefined;
}

/** What the player reads, where the score shows something else. */
function forPartAt(view: View, at: Fraction): XmlContent {
  const { instruments } = view.part;
  return view.staves.map(({ staff: { clefs }, clefs: shown }, staff) => {
    const clef = inForce(clefs, at);
    const differs = !sameClef(clef, inForce(shown, at));
    if (!view.concert || !(changeAt(instruments, at) || (differs && changeAt(clefs, at)))) return undefined;
    return tag(
      "for-part",
      { number: staffNumber(view, staff) },
      differs && tag("part-clef", {}, clefContent(clef)),
      tag("part-transpose", {}, interval(inForce(instruments, at).transposition)),
    );
  });
}

function interval({ steps, semitones }: Interval): XmlContent {
  const octaves = Math.trunc(steps / 7);
  return [
    leaf("diatonic", steps - 7 * octaves),
    leaf("chromatic", semitones - 12 * octaves),
    leaf("octave-change", octaves || undefined),
  ];
}

/** The children `step`, `alter` and, for a pitch, `octave`, whose names may have a prefix. */
export function pitchContent(pitch: PitchClass | Pitch, prefix = ""): XmlContent {
  return [
    leaf(`${prefix}step`, STEP_NAMES[pitch.step]),
    leaf(`${prefix}alter`, pitch.alter || undefined),
    "octave" in pitch && leaf(`${prefix}octave`, pitch.octave),
  ];
}
