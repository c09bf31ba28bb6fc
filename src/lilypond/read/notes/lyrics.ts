import { groupBy } from "../../../model/collections.ts";
import type { Syllable } from "../../../model/event.ts";
import type { LyContext } from "../context.ts";
import { entryOf } from "../notation.ts";
import { isPrinted } from "../printed.ts";
import type { PartReading } from "../reading.ts";
import { type OnStaff, staffAt } from "../seating.ts";
import { type LyMarkup, plainText } from "../text/markup.ts";
import type { Targets } from "./attach.ts";
import type { VoiceThread } from "./lanes.ts";
import type { NoteColumn, Unfinished } from "./onsets.ts";

/** Each line of lyrics is the next verse of the voice that first sings it, and stays that verse in any other. */
export function attachLyrics(
  reading: PartReading,
  targets: Targets,
  laneOf: ReadonlyMap<NoteColumn, VoiceThread>,
): void {
  const sung = reading.seat.heard.filter(({ context }) => context.is("Lyrics"));
  const verses = new Map<VoiceThread | undefined, Map<LyContext, number>>();
  for (const [line, heard] of [...groupBy(sung, ({ context }) => context)].sort(([a], [b]) => a.number - b.number)) {
    let syllable: Unfinished<Syllable> | undefined;
    let stanza = "";
    let verse = 0;
    for (const item of heard) {
      if (syllable && item.event.class === "hyphen-event") syllable.hyphen = true;
      if (syllable && item.event.class === "extender-event") syllable.extend = true;
      const text = item.event.class === "lyric-event" && syllableText(item.event.text);
      if (syllable?.extend && item.event.class === "lyric-event" && item.event.text === "") {
        const next = singer(targets, item);
        const last = next && targets.before(next)?.event;
        if (last) last.extenderEnds = [...(last.extenderEnds ?? []), syllable.verse];
        syllable = undefined;
      }
      if (!text || !isPrinted(item)) continue;
      const onset = singer(targets, item);
      const [wordless] = (entryOf(item.event, "wordless") ?? []) as Syllable["wordless"][];
      syllable = undefined;
      if (!onset) {
        reading.warn("unsupported", item.step.at, "a syllable that stands under no note is left out");
        continue;
      }
      const taken = verses.get(laneOf.get(onset)) ?? new Map<LyContext, number>();
      verse = taken.get(line) ?? firstFree([...taken.values()], verse);
      verses.set(laneOf.get(onset), taken.set(line, verse));
      const number = plainText(line.get("stanza", item.step) as LyMarkup | undefined);
      syllable = {
        verse,
        text: number && number !== stanza ? `${number}\u00a0${text}` : text,
        ...(isAbove(line, staffAt(reading.seat, onset.staff)) && { above: true }),
        ...(wordless && { wordless }),
      };
      stanza = number;
      onset.event.lyrics = [...(onset.event.lyrics ?? []), syllable];
    }
  }
}

function firstFree(taken: readonly number[], from: number): number {
  return taken.includes(from) ? firstFree(taken, from + 1) : from;
}

function isAbove(line: LyContext, staff: LyContext): boolean {
  const over = line.first("alignAboveContext");
  return over ? over === staff.name : !line.first("alignBelowContext") && line.number < staff.number;
}

function syllableText(text: LyMarkup | undefined): string {
  return typeof text === "string" ? text.trim().replaceAll("~", "‿") : plainText(text);
}

/** Lyrics with durations of their own, or set to an invisible voice, go to any note that begins with them. */
function singer(targets: Targets, heard: OnStaff): NoteColumn | undefined {
  const context = heard.context.get("associatedVoiceContext", heard.step) as LyContext | undefined;
  const candidates = [...(context ? targets.own({ ...heard, context }) : []), ...targets.onStaff(heard)];
  return candidates.find(({ event }) => event.notes.length) ?? candidates[0];
}
