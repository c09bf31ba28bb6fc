import { type Clef, sameClef } from "../../model/clef.ts";
import type { Fraction } from "../../model/fraction.ts";
import type { Key } from "../../model/key.ts";
import type { Direction } from "../../model/marks.ts";
import { type Metre, sameMetre } from "../../model/metre.ts";
import { topStaff } from "../../model/outset.ts";
import { type Interval, isUnison, type Pitch, type PitchClass, STEP_NAMES } from "../../model/pitch.ts";
import type { Bar, Change, Staff } from "../../model/score.ts";
import { indexAt, inForce } from "../../model/time.ts";
import { exactValue } from "../../model/value.ts";
import { CLEF_SIGNS, noteType } from "../vocabulary.ts";
import { group, leaf, tag, type Xml, type XmlContent } from "./tags.ts";
import { fileTransposition, staffNumber, type View } from "./view.ts";

/** Every time at which the part has something new to say in `<attributes>`, apart from the metre. */
export function changeTimes({ part, staves, attributes }: View): { readonly at: Fraction }[] {
  const lists = staves.flatMap(({ staff, clefs, keys }) => [staff.clefs, staff.lines ?? [], clefs, keys]);
  const edges = attributes.flatMap((it) => (it.kind === "simile" ? [it, { at: it.end }] : [it]));
  return [...part.instruments, ...lists.flat(), ...edges];
}

/** The staves that change their clef at any of these times; undefined if anything else changes then too. */
export function stavesWithClefsAt(view: View, times: readonly Fraction[]): number[] | undefined {
  if (times.length === 0) return [];
  const clefs = view.staves.map(({ staff, clefs }): readonly { at: Fraction }[] => [...staff.clefs, ...clefs]);
  const due = ({ at }: { at: Fraction }): boolean => times.some((time) => time.eq(at));
  if (changeTimes(view).filter(due).length > clefs.flat().filter(due).length) return undefined;
  return clefs.flatMap((own, staff) => (own.some(due) ? [staff] : []));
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
    reminders(view, at),
  ];
}

/** Additional clefs, and where repeat signs begin and cease to stand for the notes. */
function reminders(view: View, at: Fraction): XmlContent {
  const style = (it: RepeatStyle, type: string): Xml =>
    tag("measure-style", { number: staffNumber(view, it.staff) }, repeatSign(it, type));
  const similes = view.attributes.filter((it) => it.kind === "simile");
  const clefs = view.attributes.filter((it) => it.kind === "clef").filter((it) => it.at.eq(at));
  return [
    group(
      "attributes",
      {},
      similes.filter(({ end }) => end.eq(at)).map((it) => style(it, "stop")),
    ),
    group(
      "attributes",
      {},
      clefs.map(({ clef, staff }) =>
        tag("clef", { number: staffNumber(view, staff), additional: "yes", size: "cue" }, clefContent(clef)),
      ),
      similes.filter((it) => it.at.eq(at)).map((it) => style(it, "start")),
    ),
  ];
}

type RepeatStyle = Extract<Direction, { kind: "simile" }>;

function repeatSign({ bars, period }: RepeatStyle, type: string): Xml {
  if (bars) return leaf("measure-repeat", type === "start" ? bars : "", { type });
  const value = type === "start" ? exactValue(period) : undefined;
  return tag(
    "beat-repeat",
    { type },
    value && [leaf("slash-type", noteType(value)), Array(value.dots).fill(tag("slash-dot"))],
  );
}

function staffChanges(view: View, bar: Bar, before: Bar | undefined, at: Fraction): XmlContent {
  const { part, staves } = view;
  const first = at.isZero();
  return [
    first && leaf("divisions", view.divisions),
    keysAt(view, at),
    at.eq(bar.at) && timesAt(view, bar, before),
    first && staves.length > 1 && leaf("staves", staves.length),
    staves.map(({ clefs }, staff) => {
      const clef = changeAt(clefs, at);
      return clef && tag("clef", { number: staffNumber(view, staff) }, clefContent(clef));
    }),
    part.staves.map((staff, index) => staffDetails(staff, at, staffNumber(view, index))),
  ];
}

function staffDetails({ lines, tuning, capo, role }: Staff, at: Fraction, number: number | undefined): XmlContent {
  if (!at.isZero()) return group("staff-details", { number }, leaf("staff-lines", changeAt(lines, at)));
  const content = [
    role !== "hidden" && leaf("staff-type", role),
    leaf("staff-lines", changeAt(lines, at) ?? tuning?.length),
    tuning?.map((pitch, line) => tag("staff-tuning", { line: line + 1 }, pitchContent(pitch, "tuning-"))),
    leaf("capo", capo),
  ];
  return role === "hidden"
    ? tag("staff-details", { number, "print-object": "no" }, content)
    : group("staff-details", { number }, content);
}

/** One time signature for the part, unless its staves have different ones. */
function timesAt({ part }: View, bar: Bar, before: Bar | undefined): XmlContent {
  const metreIn = ({ metres }: Staff, { at, metre }: Bar): Metre => (metres ? inForce(metres, at) : metre);
  const changes = (staff: Staff): boolean => !before || !sameMetre(metreIn(staff, before), metreIn(staff, bar));
  if (!part.staves.some(changes)) return undefined;
  const top = metreIn(topStaff(part), bar);
  if (part.staves.every((staff) => sameMetre(metreIn(staff, bar), top))) return time(top);
  return part.staves.map((staff, index) => changes(staff) && time(metreIn(staff, bar), index + 1));
}

function keysAt(view: View, at: Fraction): XmlContent {
  const keys = view.staves.map((staff) => changeAt(staff.keys, at));
  const shared = keys.every((key) => JSON.stringify(key) === JSON.stringify(keys[0]));
  return keys
    .slice(0, shared ? 1 : undefined)
    .map(
      (key, staff) =>
        key && tag("key", { number: !shared && staff + 1, "print-object": key.hidden && "no" }, keyContent(key)),
    );
}

function keyContent(key: Key): XmlContent {
  if (key.kind === "open") return [leaf("fifths", 0), leaf("mode", "none")];
  if (key.kind === "fifths") return [leaf("fifths", key.fifths), leaf("mode", key.mode)];
  return key.alterations.map(({ step, alter }) => [leaf("key-step", STEP_NAMES[step]), leaf("key-alter", alter)]);
}

function time({ terms, symbol, alternative }: Metre, number?: number): Xml {
  if (symbol === "free") return tag("time", { number }, tag("senza-misura"));
  const fractions = (some: Metre["terms"]): XmlContent =>
    some.map(({ beats, unit }) => [leaf("beats", beats.join("+")), leaf("beat-type", unit)]);
  const other = alternative && tag("interchangeable", {}, leaf("time-relation", "parentheses"), fractions(alternative));
  return tag(
    "time",
    symbol === "hidden" ? { number, "print-object": "no" } : { number, symbol },
    fractions(terms),
    other,
  );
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
  const double = holding.doubled && tag("double", { above: holding.doubled === "above" && "yes" });
  return worthSaying || double ? tag("transpose", {}, interval(stated), double) : undefined;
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
