import { groupBy, sum } from "../../../model/collections.ts";
import type { Event } from "../../../model/event.ts";
import type { Bar, Voice } from "../../../model/score.ts";
import { eventsByBar } from "../../../model/time.ts";

/** The command that turns a voice's stems in a bar, on a staff; nothing where it shows nothing. */
export type Stance = (bar: number, staff: number) => string | undefined;

export const ONE_VOICE = "\\oneVoice";
const NUMBERED = ["\\voiceOne", "\\voiceTwo", "\\voiceThree", "\\voiceFour"];

interface Presence {
  readonly voice: Voice;
  readonly events: readonly Event[];
}

/** Gives voices their directions only in those bars where they share a staff. */
export function stances(voices: readonly Voice[], bars: readonly Bar[]): (voice: Voice) => Stance {
  if (voices.length === 1 && !voices.some(({ cue }) => cue)) return () => () => ONE_VOICE;
  const present = new Map<number, Presence[]>();
  const placeOf = (bar: number, staff: number): number => staff * bars.length + bar;
  for (const voice of voices) {
    eventsByBar(bars, voice.events).forEach((events, bar) => {
      const shown = events.filter((event) => !event.hidden);
      for (const [staff, onStaff] of groupBy(shown, (event) => event.staff ?? voice.staff)) {
        const place = placeOf(bar, staff);
        present.set(place, [...(present.get(place) ?? []), { voice, events: onStaff }]);
      }
    });
  }
  const commands = new Map([...present].map(([place, sharing]) => [place, share(sharing)]));
  return (voice) => (bar, staff) => commands.get(placeOf(bar, staff))?.get(voice);
}

function share(sharing: readonly Presence[]): Map<Voice, string> {
  const cues = sharing.filter(({ voice }) => voice.cue);
  const played = sharing.filter(({ voice }) => !voice.cue);
  const alone = cues.length ? `${ONE_VOICE} \\tag #'part \\voiceTwo` : ONE_VOICE;
  const lean = (presence: Presence): number =>
    Math.sign(stemLean(presence.events)) || (presence === played[0] ? 0.5 : -0.5);
  const downwards = played.toSorted((a, b) => lean(b) - lean(a));
  const ups = Math.ceil(downwards.length / 2);
  const place = (rank: number): number => (rank < ups ? 2 * rank : 2 * (downwards.length - rank) - 1);
  return new Map([
    ...downwards.map(({ voice }, rank): [Voice, string] => [voice, played.length > 1 ? numbered(place(rank)) : alone]),
    ...cues.map(({ voice }, rank): [Voice, string] => [
      voice,
      numbered(played.length > 1 ? played.length + rank : 2 * rank),
    ]),
  ]);
}

function stemLean(events: readonly Event[]): number {
  return sum(events.map(({ stem, grace }) => (grace ? 0 : stem === "up" ? 1 : stem === "down" ? -1 : 0)));
}

function numbered(index: number): string {
  return NUMBERED[index] ?? `\\voiceNumber #${index + 1}`;
}
