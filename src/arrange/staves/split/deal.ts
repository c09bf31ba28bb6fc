import { middleC } from "../../../model/clef.ts";
import { best, countLeading, groupBy, zip } from "../../../model/collections.ts";
import { type Event, endOf, type Note } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import { topStaff } from "../../../model/outset.ts";
import { diatonic, midiKey } from "../../../model/pitch.ts";
import type { Bar, Change, Part } from "../../../model/score.ts";
import { barAt, inForce, writtenPitch } from "../../../model/time.ts";
import { labelOf, placesOf } from "./labels.ts";
import { type PassageVoice, type SharedPassage, sounds, stemsOf } from "./passages.ts";

/** Places on the staff, from 0 for the upper player. */
type Players = readonly number[];

export type WarnAt = (message: string, at: Fraction) => void;

/** What a player is dealt: their line, with gaps where they are silent, and any voices that no one was left for. */
export interface Share {
  readonly line: Event[];
  readonly extra: Event[][];
}

/** Goes through a shared staff as a copyist does, and hands each note to its player. */
export class Dealer {
  readonly hands: Share[];
  /** Where voices sound together: whose each one is. */
  readonly owners: Change<{ readonly end: Fraction; readonly byVoice: ReadonlyMap<number, Players> }>[] = [];
  private readonly everyone: Players;
  /** Those still to come, in order. */
  private readonly labels: { readonly at: Fraction; readonly players: Players; readonly solo?: boolean }[];
  private readonly forcedStems: ReadonlyMap<Bar, Event["stem"]>;
  /** Who plays a single line, by the last label or by the last guess. Two notes at once end it. */
  private inForce: Players | undefined;
  private guessed = false;

  constructor(
    part: Part,
    numbers: readonly (number | undefined)[],
    private readonly bars: readonly Bar[],
    passages: readonly SharedPassage[],
    private readonly warn: WarnAt,
  ) {
    this.everyone = [...numbers.keys()];
    this.hands = numbers.map(() => ({ line: [], extra: [] }));
    this.labels = part.directions.flatMap((direction) => {
      const label = labelOf(direction);
      const players = label && placesOf(label, numbers);
      return players ? [{ ...label, players }] : [];
    });
    const single = passages.flatMap(({ lines }) => (lines.length === 1 ? lines[0].events : []));
    const byBar = [...groupBy(single, (event) => barAt(bars, event.at))];
    this.forcedStems = new Map(byBar.map(([bar, events]) => [bar, forcedStem(part, events)]));
    for (const passage of passages) this.deal(passage);
  }

  private deal(passage: SharedPassage): void {
    const labelled = this.readLabels(passage);
    const sounding = passage.lines.filter(sounds);
    const [line = passage.lines[0]] = sounding;
    const alone = sounding.length === 1 && (labelled || mostNotes(line) >= this.everyone.length);
    if (passage.lines.length > 1 && !alone) this.dealVoices(passage);
    else this.dealLine(line, this.playersOf(line, labelled));
  }

  /** A label may stand a little after the note that it is meant for. */
  private readLabels({ at, lines }: SharedPassage): boolean {
    const first = lines[0].events.find((event) => !event.grace);
    const limit = first ? at.add(first.length.div(2)) : at;
    const due = this.labels.splice(
      0,
      countLeading(this.labels, (label) => label.at.lt(limit) || label.at.eq(at)),
    );
    const latest = due.filter((label) => due.at(-1)?.at.eq(label.at));
    const numbered = latest.filter((label) => !label.solo);
    const keepsSoloist = numbered.length === 0 && !this.guessed && this.inForce?.length === 1;
    if (latest.length === 0 || keepsSoloist) return latest.length > 0;
    const chosen = numbered.length ? numbered : latest;
    this.inForce = this.everyone.filter((place) => chosen.some((label) => label.players.includes(place)));
    this.guessed = false;
    return true;
  }

  private playersOf(line: PassageVoice, labelled: boolean): Players {
    const [first] = line.events;
    const most = mostNotes(line);
    if (most === 0) return this.everyone;
    if (most > 1 && (this.guessed || most > (this.inForce?.length ?? 0) || most === this.everyone.length))
      this.inForce = undefined;
    if (most > 1) return this.inForce ?? this.everyone;
    const holding = this.everyone.filter((place) => this.holds(place, first.notes[0], first.at));
    if (holding.length > 0 && !labelled) return holding;
    if (this.inForce && !this.guessed) return this.inForce;
    const stem = this.forcedStems.get(barAt(this.bars, first.at));
    if (stem === "up") return [0];
    if (stem === "down" || line.voice > 0) return this.everyone.slice(-1);
    if (!this.inForce) this.warn("nothing says who plays a single line on a shared staff, so all do", first.at);
    this.inForce = this.everyone;
    this.guessed = true;
    return this.everyone;
  }

  private dealVoices({ at, end, lines }: SharedPassage): void {
    const count = this.everyone.length;
    const kept =
      lines.length > count
        ? lines.filter((line, index) => sounds(line) || index < count - lines.slice(index).filter(sounds).length)
        : lines;
    const manned = kept.map((line) => ({ line, share: 1 }));
    // Spare players join the voice that has most notes for each of its own.
    for (let spare = count - kept.length; spare > 0; spare--) {
      const thinnest = best(manned, ({ line, share }) => mostNotes(line) / share);
      if (thinnest) thinnest.share++;
    }
    const byVoice = new Map<number, Players>();
    let next = 0;
    manned.forEach(({ line, share }, index) => {
      const players = index < count ? this.everyone.slice(next, next + share) : [count - 1];
      next += players.length;
      byVoice.set(line.voice, players);
      if (index < count) this.dealLine(line, players);
      else this.dealExtra(line, index - count);
    });
    if (kept.filter(sounds).length < 2) return;
    this.owners.push({ at, value: { end, byVoice } });
    this.inForce = undefined;
  }

  private dealExtra({ events }: PassageVoice, lane: number): void {
    for (const { extra } of this.hands.slice(-1)) {
      extra[lane] ??= [];
      extra[lane].push(...events);
    }
    this.warn("a shared staff has more voices than players; the last player has the extra ones", events[0].at);
  }

  private dealLine({ events }: PassageVoice, players: Players): void {
    const hands = this.hands.filter((_, place) => players.includes(place));
    for (const event of events) {
      for (const [index, [{ line }, notes]] of zip(hands, this.divide(event, players)).entries()) {
        const marks = event.notes.length > 1 ? ownMarks(event, index, players.length, notes) : event.marks;
        line.push({ ...event, notes, marks });
      }
    }
  }

  /** A chord's notes for each player, from the top down. A tied note stays with the player who holds it. */
  private divide({ notes, at }: Event, players: Players): (readonly Note[])[] {
    if (notes.length < 2 || players.length === 1) {
      if (notes.length > 1) this.warn(TOO_MANY, at);
      return players.map(() => notes);
    }
    const falling = notes.toReversed();
    if (notes.length > players.length) {
      this.warn(TOO_MANY, at);
      return players.map((_, index) =>
        index < players.length - 1 ? falling.slice(index, index + 1) : notes.slice(0, notes.length - index),
      );
    }
    if (notes.length < players.length) {
      this.warn("a chord on a shared staff has fewer notes than players; the upper notes are doubled", at);
      const places = players.map((_, index) => Math.floor((index * notes.length) / players.length));
      return places.map((place) => falling.slice(place, place + 1));
    }
    const free = [...falling];
    const held = players.map((place, index) => {
      const found = this.holds(place, falling[index], at)
        ? index
        : falling.findIndex((note) => this.holds(place, note, at));
      const note = falling[found];
      const unison = players.some((other) => other !== place && this.holds(other, note, at));
      return note && (!unison || found === index) ? free.splice(free.indexOf(note), 1) : undefined;
    });
    return held.map((own) => own ?? free.splice(0, 1));
  }

  private holds(place: number, note: Note | undefined, at: Fraction): boolean {
    const last = this.hands[place]?.line.at(-1);
    if (!note || !last || !endOf(last).eq(at)) return false;
    return last.notes.some(({ tie, pitch }) => tie === "next" && midiKey(pitch) === midiKey(note.pitch));
  }
}

const TOO_MANY = "a shared staff has more notes than players; one player has a chord";

function mostNotes({ events }: PassageVoice): number {
  return events.reduce((most, event) => Math.max(most, event.notes.length), 0);
}

/** Of a slur above a chord and another below, each player has their own. */
function ownMarks({ marks }: Event, index: number, players: number, notes: readonly Note[]): Event["marks"] {
  const starts = marks.filter((mark) => mark.kind === "slur" && mark.edge === "start");
  const own = starts.toSorted((a, b) => Number(a.placement === "below") - Number(b.placement === "below"))[index];
  const sided = starts.length === players && starts.some((mark) => mark.placement !== starts[0]?.placement);
  return marks.filter((mark) =>
    mark.kind === "arpeggio" ? notes.length > 1 : !sided || !starts.includes(mark) || mark === own,
  );
}

/** Stems that all point the way that no single voice's would belong to one player. */
function forcedStem(part: Part, events: readonly Event[]): Event["stem"] {
  const stem = stemsOf({ events });
  const heights = events.flatMap(({ at, notes, grace }) => {
    const clef = inForce(topStaff(part).clefs, at);
    return grace ? [] : notes.map((note) => diatonic(writtenPitch(part, at, note.pitch)) + middleC(clef));
  });
  const side = stem === "up" ? 1 : -1;
  const against = heights.every((height) => height * side >= 0) && heights.some((height) => height * side > 1);
  return against && events.every((event) => event.notes.length < 2) ? stem : undefined;
}
