import { countLeading, neighbours, zip } from "../../model/collections.ts";
import { quantile } from "../transcribe/notes.ts";
import type { Hint } from "./answers.ts";
import { cuesOf } from "./cues.ts";
import type { Evidence } from "./follow.ts";
import { listen } from "./listen.ts";
import type { Playing } from "./playing.ts";
import { type Section, sectionsOf } from "./sections.ts";
import { tappedAt } from "./taps.ts";

/**
 * Listens twice: first to choose the metre and the tempo, and then knowing them, so that every bar is heard in the
 * same way.
 */
export function evidenceOf(playing: Playing, asked: Hint, taps: readonly number[] = []): Evidence[] {
  const { attacks } = playing;
  const cues = cuesOf(playing);
  const tapPeriod = quantile(
    neighbours(taps).map(([from, to]) => to - from),
    0.5,
  );
  const known = { count: asked.count, period: tapPeriod ?? asked.period };
  const hear = (hintFor: (index: number) => Hint) =>
    zip(attacks, listen(attacks, cues, hintFor)).map(([attack, opinion]) => ({ attack, opinion }));
  const sections = sectionsOf(
    hear(() => known),
    known,
  );
  const sectionAt = (index: number): Section => sections[countLeading(sections, ({ first }) => first <= index) - 1]!;
  return hear(sectionAt).map((heard, index) => ({
    ...heard,
    section: sectionAt(index),
    tapped: tappedAt(taps, heard.attack.time),
  }));
}
