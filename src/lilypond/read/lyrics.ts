import { groupBy } from "../../model/collections.ts";
import type { Syllable } from "../../model/event.ts";
import type { Targets } from "./attach.ts";
import type { Context } from "./context.ts";
import type { Lane } from "./lanes.ts";
import { type Markup, plainText } from "./markup.ts";
import type { Draft, Onset } from "./onsets.ts";
import type { Reading } from "./reading.ts";
import type { Placed } from "./seating.ts";

/** Each line of lyrics is the next verse of the voice that sings it. */
export function attachLyrics(reading: Reading, targets: Targets, laneOf: ReadonlyMap<Onset, Lane>): void {
  const sung = reading.seat.heard.filter(({ context }) => context.is("Lyrics"));
  const verses = new Map<Lane, Context[]>();
  for (const [line, heard] of [...groupBy(sung, ({ context }) => context)].sort(([a], [b]) => a.number - b.number)) {
    let syllable: Draft<Syllable> | undefined;
    let stanza = "";
    for (const item of heard) {
      if (syllable && item.event.class === "hyphen-event") syllable.hyphen = true;
      if (syllable && item.event.class === "extender-event") syllable.extend = true;
      const text = item.event.class === "lyric-event" && syllableText(item.event.text);
      if (!text) continue;
      const onset = singer(targets, item);
      syllable = undefined;
      if (!onset) {
        reading.warn("unsupported", item.step.at, "a syllable that stands under no note is left out");
        continue;
      }
      const lines = verses.get(laneOf.get(onset)!) ?? [];
      if (!lines.includes(line)) verses.set(laneOf.get(onset)!, [...lines, line]);
      const number = plainText(line.get("stanza", item.step) as Markup | undefined);
      syllable = {
        verse: verses.get(laneOf.get(onset)!)!.indexOf(line),
        text: number && number !== stanza ? `${number} ${text}` : text,
      };
      stanza = number;
      onset.event.lyrics = [...(onset.event.lyrics ?? []), syllable];
    }
  }
}

function syllableText(text: Markup | undefined): string {
  return typeof text === "string" ? text.trim().replaceAll("~", "‿") : plainText(text);
}

/** Lyrics with durations of their own, or set to an invisible voice, go to any note that begins with them. */
function singer(targets: Targets, heard: Placed): Onset | undefined {
  const context = heard.context.get("associatedVoiceContext", heard.step) as Context | undefined;
  const candidates = [...(context ? targets.own({ ...heard, context }) : []), ...targets.onStaff(heard)];
  return candidates.find(({ event }) => event.notes.length) ?? candidates[0];
}
