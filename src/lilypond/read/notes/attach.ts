import { countLeading, groupBy } from "../../../model/collections.ts";
import { endOf } from "../../../model/event.ts";
import type { Mark } from "../../../model/marks.ts";
import { layout } from "../account.ts";
import type { LyContext, TimeStep } from "../context.ts";
import { isPrinted, sideOf } from "../printed.ts";
import type { PartReading } from "../reading.ts";
import type { OnStaff } from "../seating.ts";
import { argsOf } from "../text/markup.ts";
import { markOf, signNamed } from "./marks.ts";
import type { NoteColumn } from "./onsets.ts";

/** Finds the notes and rests that other events are meant for. */
export class Targets {
  private readonly byStep: ReadonlyMap<TimeStep, NoteColumn[]>;
  private readonly byContext: ReadonlyMap<LyContext, NoteColumn[]>;

  constructor(onsets: readonly NoteColumn[]) {
    this.byStep = groupBy(onsets, ({ step }) => step);
    this.byContext = groupBy(onsets, ({ context }) => context);
  }

  /** Those that begin with it in its own context. */
  own({ step, context }: Pick<OnStaff, "step" | "context">): NoteColumn[] {
    return this.byStep.get(step)?.filter((onset) => onset.context === context) ?? [];
  }

  /** Those that begin with it on its staff, but for cues. */
  onStaff({ step, staff }: OnStaff): NoteColumn[] {
    return this.byStep.get(step)?.filter((onset) => onset.staff === staff && !onset.context.is("CueVoice")) ?? [];
  }

  /** The last that begins before it in its context. */
  before({ step, context }: Pick<OnStaff, "step" | "context">): NoteColumn | undefined {
    const onsets = this.byContext.get(context) ?? [];
    return onsets[countLeading(onsets, (onset) => onset.step.index < step.index) - 1];
  }

  /** How many grace notes of its run come before this one. */
  graceIndex(onset: NoteColumn): number {
    const earlier = this.before(onset);
    return earlier?.step.grace && earlier.step.at.eq(onset.step.at) ? this.graceIndex(earlier) + 1 : 0;
  }

  /** A mark may also stand on a skip, in the middle of a held note or in a parallel voice. */
  nearest(heard: OnStaff): NoteColumn | undefined {
    const own = this.own(heard)[0];
    if (own) return own;
    const held = this.before(heard);
    return held && endOf(held.event).gt(heard.step.at) ? held : this.onStaff(heard)[0];
  }
}

const TIES = {
  "tie-event": { tie: "next" },
  "laissez-vibrer-event": { tie: "let-ring" },
  "repeat-tie-event": { tiedFromRepeat: true },
} as const;

/** What an event changes in the notes that it stands on. */
function noteChange(heard: OnStaff): object | undefined {
  const name = heard.event.class;
  const tiePlacement = name === "tie-event" && sideOf(heard, "Tie");
  if (tiePlacement) return { ...TIES[name], tiePlacement };
  return name === "harmonic-event" ? { head: "diamond" } : TIES[name as keyof typeof TIES];
}

/** Gives the notes of a chord what was written inside its brackets, and returns what concerns the whole chord. */
export function attachToNotes({ heard, event }: NoteColumn): OnStaff[] {
  return heard.flatMap((source, index) => {
    const note = event.notes[index];
    const script = signNamed((source.event["drum-style"] as unknown[] | undefined)?.[1]);
    if (script) event.marks.push(script);
    return (source.event.articulations ?? []).flatMap((articulation) => {
      const inner = { ...source, event: articulation };
      const change = noteChange(inner);
      const mark = markOf(inner);
      if (note && change) Object.assign(note, change);
      else if (mark && !isPrinted(inner) && !mark.hidden) return [];
      else if (note && mark && mark.kind !== "sign" && mark.kind !== "fermata" && event.notes.length > 1)
        note.marks = [...(note.marks ?? []), mark];
      else return [inner];
      return [];
    });
  });
}

/** Puts a tie, sign or fingering in its place. False if the event is none of those. */
export function attach(reading: PartReading, targets: Targets, heard: OnStaff): boolean {
  const change = noteChange(heard);
  if (change) {
    for (const { event } of targets.own(heard)) for (const note of event.notes) Object.assign(note, change);
    return true;
  }
  const pause = pauseOf(heard);
  const mark = pause ? signNamed(pause) : markOf(heard);
  if (!mark) return false;
  if (!isPrinted(heard) && !mark.hidden) return true;
  const target = pause ? targets.before(heard) : targets.nearest(heard);
  if (!target)
    reading.warn(
      "unsupported",
      heard.step.at,
      `a ${mark.kind === "sign" ? mark.name : mark.kind} that stands on no note or rest is left out`,
    );
  const late = target && target.step !== heard.step && mark.kind === "sign" && mark.name.endsWith("turn");
  const delayed = late && signNamed(mark.name === "turn" ? "delayedTurn" : "delayedReverseTurn");
  const isSame = (other: Mark): boolean =>
    other.kind === "sign" && mark.kind === "sign"
      ? other.name === mark.name
      : other.kind === "fermata" && mark.kind === "fermata";
  const known = target?.context !== heard.context && target?.event.marks.some(isSame);
  if (!known) target?.event.marks.push(delayed || mark);
  return true;
}

function pauseOf(heard: OnStaff): string | undefined {
  if (heard.event.class === "caesura-event") return "caesura";
  if (heard.event.class !== "breathing-event") return undefined;
  return `${argsOf(layout(heard, "BreathingSign.text"), "musicglyph")}`.includes("caesura") ? "caesura" : "breathe";
}
