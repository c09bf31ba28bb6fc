// What an edition says of its instruments beside its staves: in the header, and in a score for MIDI alone.
import { best, groupBy, type NonEmpty } from "../../model/collections.ts";
import { midiKey } from "../../model/pitch.ts";
import type { Evidence } from "../../model/score.ts";
import type { Account, Heard } from "./account.ts";
import type { LyContext } from "./context.ts";
import { plainText } from "./text/markup.ts";

/** As much of a part's contexts as tells of its instrument. */
interface Staves {
  readonly holder: LyContext;
  readonly staves: NonEmpty<LyContext>;
  readonly heard: readonly Heard[];
}

const KEYBOARD = /piano|[ck]lavi|harpsi|cembalo|clavecin|virginal|org[aeu]|harmonium|keyboard/i;
const SEPARATOR = /\s*(?:[,;&+\n]|\s(?:and|und|et|e|with)\s)\s*/i;
const ORGAN = /\borg[aeu]/i;
/** General MIDI's, counted from 0. */
const ORGAN_PROGRAMS = [16, 17, 18, 19, 20];
const VOICE_PROGRAMS = [52, 53, 54];
/** With fewer syllables than this to a note, the words are only a cue. */
const SUNG_SHARE = 0.3;
/** The share of a part's opening notes that a MIDI staff must play, to be taken for the same music. */
const SAME_MUSIC = 0.5;
const OPENING_NOTES = 24;

/** The instruments in each field of the header that lists some. The second is the Mutopia Project's. */
function listsOf({ bookHeader, header }: Account): string[][] {
  const { instrument, mutopiainstrument } = { ...bookHeader, ...header };
  return [instrument, mutopiainstrument]
    .map((field) =>
      plainText(field)
        .replace(/^for\s+/i, "")
        .split(SEPARATOR)
        .filter(Boolean),
    )
    .filter(({ length }) => length);
}

export function isForKeyboardAlone(account: Account): boolean {
  return (
    listsOf(account)
      .at(-1)
      ?.every((name) => KEYBOARD.test(name)) ?? false
  );
}

export function hasOrgan(account: Account, performances: readonly Account[]): boolean {
  const programs = [account, ...performances].flatMap(({ heard }) => heard.slice(0, OPENING_NOTES).map(programOf));
  return (
    listsOf(account)
      .flat()
      .some((name) => ORGAN.test(name)) || ORGAN_PROGRAMS.some((organ) => programs.includes(organ))
  );
}

function programOf({ context, step }: Heard): unknown {
  return context.get("midiInstrument", step);
}

function notesIn(heard: readonly Heard[]): Heard[] {
  return heard.filter(({ event, context }) => event.pitch && event.class === "note-event" && context.is("Voice"));
}

/** The octave does not count, since a part may be transposed for MIDI. */
function signature({ step, event }: Heard): string {
  return `${step.at} ${event.pitch && midiKey(event.pitch) % 12}`;
}

/** Of these lists of notes, the one that has most of the music's opening. */
function closest<T>(
  music: readonly Heard[],
  candidates: Iterable<T>,
  notesOf: (candidate: T) => Heard[],
): T | undefined {
  const opening = notesIn(music).slice(0, OPENING_NOTES).map(signature);
  const scored = [...candidates].map((candidate) => {
    const played = new Set(notesOf(candidate).map(signature));
    return { candidate, shared: opening.filter((note) => played.has(note)).length };
  });
  const winner = best(scored, ({ shared }) => shared);
  return winner && winner.shared >= SAME_MUSIC * opening.length ? winner.candidate : undefined;
}

/** The score for MIDI that plays a printed one, wherever it stands. */
export function performanceOf(account: Account, performances: readonly Account[]): Account | undefined {
  return closest(account.heard, performances, ({ heard }) => notesIn(heard));
}

export function evidenceOf(
  seat: Staves,
  seats: readonly Staves[],
  account: Account,
  performance: Account | undefined,
): Evidence {
  const [top] = seat.staves;
  const played = groupBy(notesIn(performance?.heard ?? []), programOf);
  const [first] = notesIn(seat.heard);
  const program =
    top.first("midiInstrument") ??
    seat.holder.first("midiInstrument") ??
    (first && programOf(first)) ??
    closest(seat.heard, played, ([, notes]) => notes)?.[0];
  // Singers are often played by an oboe or a cello.
  const standIn = !account.project && isSung(seat) && !VOICE_PROGRAMS.some((voice) => voice === program);
  const transposition = top.first("instrumentTransposition") ?? seat.holder.first("instrumentTransposition");
  const instrumentName = account.project ? undefined : nameInHeader(seat, seats, listsOf(account));
  return {
    ...(instrumentName && { instrumentName }),
    ...(typeof program === "number" && !standIn && { program }),
    ...(transposition !== undefined && { transpositionStated: true }),
  };
}

function isSung({ heard, staves }: Staves): boolean {
  const syllables = heard.filter(({ event }) => event.class === "lyric-event");
  return staves.length === 1 && syllables.length > SUNG_SHARE * notesIn(heard).length;
}

/** A keyboard is the part on several staves. Other names count only where there is one for each part, or one for all. */
function nameInHeader(seat: Staves, seats: readonly Staves[], lists: readonly string[][]): string | undefined {
  const [names = []] = lists;
  const keyboard = seat.staves.length > 1 ? lists.flat().find((name) => KEYBOARD.test(name)) : undefined;
  if (seats.length === 1) return keyboard ?? names[0];
  if (seat.staves.length > 1) return keyboard;
  const single = seats.filter(({ staves }) => staves.length === 1);
  const others = names.filter((name) => !KEYBOARD.test(name));
  if (others.length === single.length) return others[single.indexOf(seat)];
  return others.length === 1 && !isSung(seat) ? others[0]?.replace(/^\d+\s+/, "") : undefined;
}
