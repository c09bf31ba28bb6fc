import { DRUMS, drumPitch } from "../../instruments/drums.ts";
import type { Registry } from "../../instruments/registry.ts";
import type { Note } from "../../model/event.ts";
import type { Fraction } from "../../model/fraction.ts";
import { diatonic } from "../../model/pitch.ts";
import type { Change, Part } from "../../model/score.ts";
import { fromStart, inForce } from "../../model/time.ts";

const BOWED = new Set([40, 41, 42, 43, 44, 48, 49, 110]);
const PIZZICATO = 45;
const TRUMPET = 56;
const MUTED_TRUMPET = 59;
const SNARE = 38;

/** What a part sounds like at each written time: its General MIDI program, or the key of its drum. */
export class Sound {
  private readonly plucked: Change<boolean>[];
  private readonly muted: Change<boolean>[];

  constructor(
    private readonly part: Part,
    private readonly registry: Registry,
  ) {
    this.plucked = switches(part, /\bpizz/i, /\b(arco|bogen|archet)\b/i);
    this.muted = switches(
      part,
      /\b(con sord|mute|avec sourd|mit dämpf|gedämpft)/i,
      /\b(senza|open|sans|ohne|via|out)\b/i,
    );
  }

  programAt(time: Fraction): number {
    const { key } = inForce(this.part.instruments, time);
    const program = (key ? this.registry.find(key)?.program : undefined) ?? this.part.evidence?.program ?? 0;
    if (BOWED.has(program) && inForce(this.plucked, time)) return PIZZICATO;
    return program === TRUMPET && inForce(this.muted, time) ? MUTED_TRUMPET : program;
  }

  /** Where neither the note nor the instrument names a drum, it is the one that usually has that line and head. */
  drumKey(note: Note, time: Fraction): number {
    const { key } = inForce(this.part.instruments, time);
    const named = note.drum?.key ?? (key ? this.registry.find(key)?.drum : undefined);
    if (named !== undefined) return named;
    const onLine = DRUMS.filter((drum) => diatonic(drumPitch(drum)) === diatonic(note.pitch));
    return (onLine.find((drum) => drum.head === note.head) ?? onLine[0])?.key ?? SNARE;
  }
}

/** Whether a strike of this program dies away by itself, so that no hairpin can swell it. */
export function decays(program: number): boolean {
  return program < 16 || (program >= 24 && program < 40) || (program >= PIZZICATO && program < 48);
}

function switches(part: Part, on: RegExp, off: RegExp): Change<boolean>[] {
  const changes = part.directions.flatMap((direction) => {
    const text = direction.kind === "words" ? direction.text : "";
    return on.test(text) || off.test(text) ? [{ at: direction.at, value: !off.test(text) }] : [];
  });
  return [...fromStart(false), ...changes];
}
