// How far a track's name is believed. Sequencers' users type anything there: a title, a role, their address.
import type { Instrument } from "../../instruments/instrument.ts";
import type { Match } from "../../instruments/match.ts";
import { meansInstrument } from "../../instruments/name.ts";
import { isCredit } from "../read/text.ts";

export const HAND =
  /[\s(,:_-]*\b(?:(?:right|left)(?: hand)?|[rl]\.? ?h|m\.[dsg]|rechts|links|upper|lower|pedals?)\b[.)]*/i;
const YEAR = /\b(19|20)\d\d\b/;
const CHECKSUM = /[\da-f]{12}/i;
const MOST_WORDS = 5;

export function withoutHand(name: string): string {
  return name.replace(new RegExp(HAND, "gi"), "").trim();
}

export function namesInstrument({ mapped, name }: Match): boolean {
  return mapped || meansInstrument(name);
}

/** Whether the name says less than the track's sound, which is that of `sounded`. */
export function yieldsTo(sounded: Instrument, match: Match, sung: boolean): boolean {
  const { name, instrument, mapped } = match;
  if (mapped || name.blank) return false;
  if (CHECKSUM.test(name.text)) return true;
  // "Tenor" is what a band calls its saxophone.
  if (name.registerOnly && !sung && sounded.base.endsWith("-saxophone")) return true;
  const resembles = [...name.instruments.keys()].some(({ base }) => base === instrument.base);
  if (!resembles && !namesInstrument(match)) return true;
  const remark = isCredit(name.text) || YEAR.test(name.text) || name.text.split(" ").length > MOST_WORDS;
  return (remark || !namesInstrument(match)) && (instrument.family !== sounded.family || !resembles);
}
