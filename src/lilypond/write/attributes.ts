import { type Clef, clefName, middleC } from "../../model/clef.ts";
import type { Fraction } from "../../model/fraction.ts";
import { type Key, tonic, transposeKey } from "../../model/key.ts";
import type { Metre } from "../../model/metre.ts";
import { MIDDLE_C } from "../../model/pitch.ts";
import type { Change, Staff } from "../../model/score.ts";
import { byTime, fromStart, inForce, tidyChanges } from "../../model/time.ts";
import { quoted } from "../quote.ts";
import type { PartContext } from "./context.ts";
import { spaced } from "./text/layout.ts";
import type { NoteNames } from "./text/note-names.ts";
import { alterationText, markedPitch, termsText } from "./text/spelling.ts";

/** What the surrounding file makes of a staff before its music says anything. */
export interface StaffStart {
  /** The commands that change the instrument. Each resets the clef. */
  readonly instruments: readonly Change<string>[];
  /** Whether the staff has this clef without being told. */
  hasClef(clef: Clef): boolean;
  /** The number of lines that it has without being told. */
  readonly lines: number;
}

/** A staff's changes of instrument, clef, key, lines and metre, in the order in which they must be read. */
export function attributes(context: PartContext, staff: Staff, start: StaffStart): Change<string>[] {
  const restated = start.instruments.map(({ at }) => ({ at, value: inForce(staff.clefs, at) }));
  const clefs = tidyChanges([...staff.clefs, ...restated], () => false).filter(({ at, value }) => {
    if (context.notation === "drums") return at.isZero() && value.sign === "none";
    return !at.isZero() || start.instruments[0]?.at.isZero() || !start.hasClef(value);
  });
  const changes = [
    ...(staff.role ? fromStart(roleText(context, staff.role)) : []),
    ...start.instruments,
    ...(staff === context.part.staves[0] ? doublings(context) : []),
    ...(context.notation === "tablature" ? [] : clefs.map(({ at, value }) => ({ at, value: clefText(value) }))),
    ...(context.notation === "pitched" ? keys(context, staff) : []),
    ...(context.notation === "tablature" ? [] : tidyChanges([...fromStart(5), ...(staff.lines ?? [])], Object.is))
      .filter(({ at, value }) => !at.isZero() || value !== start.lines)
      .map(({ at, value }) => ({ at, value: `\\staffLines #${value}` })),
    ...(staff.metres ?? []).map(({ at, value }) => ({ at, value: ownMetreText(context, at, value) })),
    ...(staff.capo ? fromStart(`\\capo #${staff.capo}`) : []),
  ];
  return changes.toSorted(byTime);
}

/** A change of instrument changes the written key, so the key is stated again there. */
function keys(context: PartContext, { keys: own }: Staff): Change<string>[] {
  const restated = context.part.instruments.map(({ at }) => ({ at, value: inForce(own, at) }));
  return tidyChanges([...own, ...restated], (a, b) => a.kind === "open" && b.kind === "open")
    .filter(({ at, value }) => !at.isZero() || value.kind !== "open")
    .map(({ at, value }, index, all) => {
      const turned = Boolean(value.hidden) !== Boolean(all[index - 1]?.value.hidden);
      const key = keyText(context.names, transposeKey(value, context.entry(at)));
      return { at, value: spaced(turned && (value.hidden ? "\\hideKey" : "\\showKey"), key) };
    });
}

/** A player who is hidden altogether still gets a part to read. */
function roleText({ part }: PartContext, role: NonNullable<Staff["role"]>): string {
  return spaced(part.staves.every((staff) => staff.role === "hidden") && "\\tag #'score", `\\${role}Staff`);
}

function doublings({ part }: PartContext): Change<string>[] {
  return part.instruments
    .filter(({ value }, index) => value.doubled !== part.instruments[index - 1]?.value.doubled)
    .map(({ at, value }) => ({ at, value: `\\doubled #'${value.doubled ?? "none"}` }));
}

function ownMetreText(context: PartContext, at: Fraction, { terms, symbol, alternative }: Metre): string {
  if (alternative) context.warn("unsupported", at, "an interchangeable metre beside a staff's own is left out");
  return `${symbol ? `\\ownTimeAs #'${symbol}` : "\\ownTime"} ${termsText(terms)}`;
}

function keyText(names: NoteNames, key: Key): string {
  if (key.kind === "fifths") return `\\key ${markedPitch(names, tonic(key.fifths, key.mode))} \\${key.mode ?? "major"}`;
  const alterations = key.kind === "custom" ? key.alterations : [];
  const scale = alterations.map(({ step, alter }) => `(${step} . ${alterationText(alter)})`);
  // The unaltered steps are listed too, since transposition may alter them.
  const plain = [0, 1, 2, 3, 4, 5, 6].filter(
    (step) => alterations.length && !alterations.some((one) => one.step === step),
  );
  const command = `\\key ${names(MIDDLE_C)} #'(${[...scale, ...plain.map((step) => `(${step} . 0)`)].join(" ")})`;
  // LilyPond's own order of accidentals has no place for quarter tones.
  const microtonal = alterations.some(({ alter }) => !Number.isInteger(alter));
  return microtonal ? `\\set Staff.keyAlterationOrder = #'(${scale.join(" ")}) ${command}` : command;
}

function clefText(clef: Clef): string {
  if (clef.sign === "none") return "\\once \\omit Staff.Clef \\clef treble";
  const name = clefName(clef);
  if (name) return `\\clef ${/^[a-z]+$/.test(name) ? name : quoted(name)}`;
  return `\\clefOnLine "${clef.sign}" #${clef.line} #${middleC(clef)}`;
}
