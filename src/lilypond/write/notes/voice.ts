import { groupBy } from "../../../model/collections.ts";
import { type Event, tupletFactor } from "../../../model/event.ts";
import type { Fraction } from "../../../model/fraction.ts";
import type { Voice } from "../../../model/score.ts";
import { byTime, endOfBars, eventsByBar, indexAt } from "../../../model/time.ts";
import { type NoteValue, valueLength } from "../../../model/value.ts";
import { isPause } from "../../vocabulary.ts";
import type { VoiceBeaming } from "../beams/index.ts";
import { type Addition, type PartContext, staffName } from "../context.ts";
import { block, type Lines, spaced } from "../text/layout.ts";
import { absolutePitch, lengthText } from "../text/spelling.ts";
import type { StaffKit } from "./drums.ts";
import { graceSkip } from "./graces.ts";
import { markText, needsPreparing, preparations } from "./marks.ts";
import { NoteWriter, tremoloUnit } from "./note-writer.ts";
import { ONE_VOICE, type Stance } from "./polyphony.ts";
import { type BarText, barLines } from "./rests.ts";
import { isPlain, type Slot, slotsOf } from "./slots.ts";
import { inTuplets } from "./tuplets.ts";
import { inWrappers, type RepeatSign, signAt, silencer } from "./wrappers.ts";

export interface VoicePlan {
  readonly voice: Voice;
  /** Commands that stand on lines of their own before the first bar. */
  readonly opening: Lines;
  readonly additions: readonly Addition[];
  readonly stance: Stance;
  readonly beaming: VoiceBeaming;
  readonly kit?: StaffKit;
  /** The repeat signs that stand for its notes. */
  readonly signs: readonly RepeatSign[];
  /** The part's cues take the place of its rests. */
  readonly cued: boolean;
}

/** Beyond this, a row of skips reads better than nested \after, of which LilyPond can parse only so many. */
const MOST_DELAYS = 4;

/** A voice as one expression, a bar to a line. */
export function writeVoice(context: PartContext, plan: VoicePlan): Lines {
  return new VoiceWriter(context, plan).write();
}

class VoiceWriter {
  private readonly notes: NoteWriter;
  private bar = 0;
  private staff: number;
  private stance = ONE_VOICE;
  private hidden = false;
  private small = false;
  private glissandos = 0;

  constructor(
    private readonly context: PartContext,
    private readonly plan: VoicePlan,
  ) {
    this.notes = new NoteWriter(context, plan.voice, plan.beaming, plan.kit);
    this.staff = plan.voice.staff;
  }

  write(): Lines {
    const { context, plan } = this;
    const end = endOfBars(context.bars);
    // A skip is cut at each addition, as it must be where a sign begins or ends.
    const cuts = plan.signs.flatMap(({ at, end }) => [{ at }, { at: end }]);
    const added = groupBy<Addition, number>([...plan.additions, ...cuts].toSorted(byTime), ({ at }) =>
      at.ge(end) ? -1 : indexAt(context.bars, at),
    );
    const bars = eventsByBar(context.bars, plan.voice.events).map((events, index): BarText => {
      this.bar = index;
      this.notes.restate();
      const bar = context.bars[index]!;
      const additions = added.get(index);
      // Most bars are notes and rests alone, and need no slots.
      if (additions || index === 0 || plan.signs.length || !isPlain(bar, events)) {
        return this.barText(slotsOf(bar, events, additions ?? []));
      }
      return { music: events.map((event) => this.plain(event)).join(" ") };
    });
    const last = added.get(-1) ?? [];
    const closing = spaced(...last.map(({ command }) => command), posts(last) && `<>${posts(last)}`);
    const lines = [
      ...plan.opening,
      ...plan.beaming.opening,
      ...tieSettings(plan.voice),
      ...barLines(context, bars, plan.cued),
      ...(closing ? [closing.trimEnd()] : []),
    ];
    const { anchor } = this.notes;
    const mode = plan.kit ? "\\drummode" : anchor && `\\relative ${absolutePitch(context.names, anchor)}`;
    return block(spaced(mode, "{"), lines);
  }

  private barText(slots: readonly Slot[]): BarText {
    const first = slots.length === 1 ? slots[0] : undefined;
    const event = first?.events[0];
    const still = first && !first.afterGraces.length && first.additions.every(({ at }) => at.eq(first.at));
    if (
      still &&
      !signAt(this.plan.signs, first.at) &&
      (!event || (event.barRest && !event.marks.length && !this.inPickup()))
    ) {
      const lead = this.lead(first);
      const own = posts(first.additions.filter((addition) => onMainNote(addition, first)));
      return { lead: spaced(lead, own && `<>${own.trimEnd()}`), silence: event && !event.hidden ? "R" : "s" };
    }
    const write = (slot: Slot): string => this.body(slot);
    const lead = (slot: Slot): string => this.lead(slot);
    return { music: inWrappers(slots, this.plan.signs, (inner) => inTuplets(inner, write, lead)) };
  }

  /** A pickup's rests show its length. */
  private inPickup(): boolean {
    return this.bar === 0 && this.context.pickup;
  }

  /** The commands and grace notes before a slot. */
  private lead(slot: Slot): string {
    const first = slot.graces[0] ?? slot.events[0];
    if (!slot.additions.length && !slot.graces.length && !slot.at.isZero()) return first ? this.changes(first) : "";
    const commands = slot.additions.flatMap(({ at, command }) =>
      command && at.eq(slot.at) ? [this.atHome(command)] : [],
    );
    const skip = commands.length || slot.at.isZero() ? graceSkip(this.context.graces, slot.at, slot.graces) : undefined;
    if (skip) this.notes.restate();
    const changes = first && this.changes(first);
    const kind = slot.graces[0]?.grace === "slashed" ? "\\slashedGrace" : "\\grace";
    const graces = (skip || slot.graces.length > 0) && `${kind} ${this.graces(slot, slot.graces, skip)}`;
    return spaced(...commands, changes, graces);
  }

  private graces(slot: Slot, graces: readonly Event[], skip?: string): string {
    const around = new Set(slot.tuplets.map(({ id }) => id));
    const members = graces.map((event, index) => {
      const own =
        graces === slot.graces ? slot.additions.filter(({ at, grace }) => grace === index && at.eq(slot.at)) : [];
      return { event, own, tuplets: event.tuplets?.filter(({ id }) => !around.has(id)) };
    });
    const notes = inTuplets(members, ({ event, own }) => spaced(this.event(event, own), pauses(event)));
    const unheard = silencer(graces);
    const text = spaced(skip, unheard ? `${unheard} { ${notes} }` : notes);
    this.notes.restate();
    return text.includes(" ") ? `{ ${text} }` : text;
  }

  private plain(event: Event): string {
    const changes = this.changes(event);
    return spaced(changes, this.preparations(event), this.notes.write(event, this.alone()).trimEnd(), pauses(event));
  }

  private body(slot: Slot): string {
    const [event, second] = slot.events;
    if (event && !second && !event.barRest && !slot.additions.length && !slot.afterGraces.length) {
      return this.plain(event);
    }
    const own = slot.additions.filter((addition) => onMainNote(addition, slot));
    const changes = event ? this.changes(event) : "";
    const delayed = own.length < slot.additions.length;
    if (delayed || !event || event.barRest || second) this.notes.restate();
    const ready = event && !second ? this.preparations(event) : "";
    const main = this.main(slot, own);
    const graced = slot.afterGraces.length ? `\\afterGrace ${main} ${this.graces(slot, slot.afterGraces)}` : main;
    if (delayed || !event || event.barRest || second) this.notes.restate();
    return spaced(changes, ready, delayed ? this.held(slot, graced) : graced, ...slot.events.map(pauses));
  }

  /** A note or rest, with what happens while it is held. */
  private held(slot: Slot, music: string): string {
    const later = slot.additions.filter(({ at }) => at.gt(slot.at));
    const span = (from: Fraction, to: Fraction): string => lengthText(to.sub(from).div(tupletFactor(slot.tuplets)));
    if (later.length <= MOST_DELAYS) {
      const delays = later.map(
        ({ at, command, post = "" }) =>
          `\\after ${span(slot.at, at)} ${command ? `{ ${this.atHome(command)} }` : post.trimEnd()}`,
      );
      return spaced(...delays, music);
    }
    const skips = later.map(({ at, command, post = "" }, index) => {
      const since = later[index - 1]?.at ?? slot.at;
      return spaced(since.lt(at) && `s${span(since, at)}`, command ? this.atHome(command) : `<>${post.trimEnd()}`);
    });
    return `\\context Bottom << ${music} { ${skips.join(" ")} } >>`;
  }

  /** A clef or key is for the voice's own staff, even while the voice is on another. */
  private atHome(command: string): string {
    const home = this.plan.voice.staff;
    return this.staff === home ? command : `\\context Staff = ${staffName(this.context, home)} { ${command} }`;
  }

  private main(slot: Slot, own: readonly Addition[]): string {
    const [event, second] = slot.events;
    if (!event) return `s${lengthText(slot.length.div(tupletFactor(slot.tuplets)))}${posts(own)}`.trimEnd();
    if (second) return this.tremolo(event, second, own);
    if (!event.barRest) return (this.notes.write(event, this.alone()) + posts(own)).trimEnd();
    const letter = event.hidden ? "s" : this.inPickup() ? "r" : "R";
    const rest = `${letter}${lengthText(event.length)}${this.notes.marks(event)}`;
    // On a bar's rest, text would be centred.
    return (letter === "R" && posts(own) ? `{ <>${posts(own)} ${rest} }` : rest + posts(own)).trimEnd();
  }

  private tremolo(first: Event, second: Event, own: readonly Addition[]): string {
    const total = valueLength(first.value);
    let unit = tremoloUnit(first);
    while (total.div(valueLength(unit)).div(2).d > 1) unit = { log: unit.log + 1, dots: 0 };
    const count = total.div(valueLength(unit)).div(2);
    return `\\repeat tremolo ${count} { ${this.event(first, own, unit)} ${this.event(second, [], unit)} }`;
  }

  private event(event: Event, own: readonly Addition[], shown?: NoteValue): string {
    const ready = spaced(this.changes(event), this.preparations(event));
    return spaced(ready, (this.notes.write(event, true, shown) + posts(own)).trimEnd());
  }

  private preparations(event: Event): string {
    if (!event.marks.length && (!event.notes.length || !(this.glissandos || needsPreparing(event)))) return "";
    const commands = preparations(event, this.context);
    const edges = event.marks.flatMap((mark) => (mark.kind === "glissando" ? [mark.edge] : []));
    if (this.glissandos > 0 && !edges.includes("stop"))
      commands.push("\\once \\override NoteColumn.glissando-skip = ##t");
    for (const edge of edges) this.glissandos += edge === "start" ? 1 : -1;
    return commands.join(" ");
  }

  private alone(): boolean {
    return this.stance === ONE_VOICE;
  }

  /** Commands for whatever differs between the last event and this one, and then holds. */
  private changes(event: Event): string {
    const staff = event.staff ?? this.plan.voice.staff;
    const stance = this.plan.stance(this.bar, staff) ?? this.stance;
    const sounds = event.notes.length > 0;
    const hidden = sounds ? Boolean(event.hidden) : this.hidden && Boolean(event.hidden);
    const small = Boolean(event.small);
    if (staff === this.staff && stance === this.stance && hidden === this.hidden && small === this.small) return "";
    const commands = spaced(
      staff !== this.staff && `\\change Staff = ${staffName(this.context, staff)}`,
      stance !== this.stance && stance,
      hidden !== this.hidden && (hidden ? "\\heardOnly" : "\\heardAndSeen"),
      small !== this.small && (small ? "\\tiny" : "\\normalsize"),
    );
    this.staff = staff;
    this.stance = stance;
    this.hidden = hidden;
    this.small = small;
    return commands;
  }
}

function tieSettings({ events }: Voice): string[] {
  const waits = events.some(({ notes }) => notes.some(({ tie }) => tie === "later"));
  return waits ? ["\\set tieWaitForNote = ##t"] : [];
}

function onMainNote({ at, grace }: Addition, slot: Slot): boolean {
  return at.eq(slot.at) && (grace === undefined || grace >= slot.graces.length);
}

function posts(additions: readonly Addition[]): string {
  return additions.length ? additions.map(({ post }) => post ?? "").join("") : "";
}

function pauses(event: Event): string {
  return event.marks.length ? spaced(...event.marks.filter(isPause).map((mark) => markText(mark, false))) : "";
}
