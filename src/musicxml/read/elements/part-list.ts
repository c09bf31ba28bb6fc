import type { Evidence, Group } from "../../../model/score.ts";
import { child, children, type Element, integerOf, isPrinted, oneOf, textOf } from "../../xml/element.ts";
import { defined, type Mutable } from "../defined.ts";
import type { Warn } from "../warn.ts";
import { joinedText } from "./text.ts";

export interface SourceInstrument {
  readonly name: string | undefined;
  readonly sound: string | undefined;
  readonly program: number | undefined;
  readonly drumKey: number | undefined;
  /** It is a whole General MIDI kit, whose drum each note's pitch chooses. */
  readonly kit: boolean;
}

export interface ListedPart {
  readonly name: string;
  readonly abbreviation: string | undefined;
  readonly evidence: Evidence;
  /** By id. */
  readonly instruments: ReadonlyMap<string, SourceInstrument>;
}

const DRUM_CHANNEL = 10;
/** The programs of General MIDI 2's kits, counted from 0. */
const KITS = [0, 8, 16, 24, 25, 32, 40, 48, 56];
/** Drums, or a sequencer's name for any track. */
const KIT_NAME =
  /(?<!steel |kettle)\bdrum|\bperc|\bbatteri|schlagz|\bkit\b|^\s*((track|channel|part|midi|inst\w*)\W*\d*\s*)*$/i;

export function readScorePart(part: Element | undefined, warn: Warn): ListedPart {
  const instruments = readInstruments(part, warn);
  const [first] = instruments.values();
  const name = nameIn(part, "part-name", warn);
  const plainName = joinedText([child(part, "part-name")], warn);
  return {
    name,
    abbreviation: nameIn(part, "part-abbreviation", warn) || undefined,
    evidence: {
      instrumentName: first?.name ?? (plainName && plainName !== name ? plainName : undefined),
      sound: first?.sound,
      program: first?.program,
      nameHidden: !isPrinted(child(part, "part-name-display") ?? child(part, "part-name")) || undefined,
    },
    instruments,
  };
}

/** A name as it is displayed, if the file gives that apart. */
function nameIn(parent: Element | undefined, name: string, warn: Warn): string {
  return joinedText(child(parent, `${name}-display`)?.children ?? [], warn) || joinedText([child(parent, name)], warn);
}

function readInstruments(part: Element | undefined, warn: Warn): Map<string, SourceInstrument> {
  const byId = (name: string): Map<string, Element> =>
    new Map(children(part, name).map((element) => [element.attributes.id ?? "", element]));
  const named = byId("score-instrument");
  const heard = byId("midi-instrument");
  const instruments = [...new Set([...named.keys(), ...heard.keys()])].map((id): [string, SourceInstrument] => [
    id,
    {
      name: joinedText([child(named.get(id), "instrument-name")], warn) || undefined,
      sound: textOf(named.get(id), "instrument-sound"),
      program: midiNumber(heard.get(id), "midi-program"),
      drumKey: midiNumber(heard.get(id), "midi-unpitched"),
      kit: isKit(part, named.get(id), heard.get(id)),
    },
  ]);
  return new Map(instruments);
}

/** The channel alone is no evidence: programs give it to the tenth part of any score. */
function isKit(part: Element | undefined, named: Element | undefined, heard: Element | undefined): boolean {
  if (integerOf(heard, "midi-channel") !== DRUM_CHANNEL || child(heard, "midi-unpitched")) return false;
  const sound = textOf(named, "instrument-sound");
  const drums = sound
    ? /^drum\.(?!timpani)/.test(sound)
    : KIT_NAME.test(textOf(part, "part-name") ?? textOf(named, "instrument-name") ?? "");
  return drums && KITS.includes(midiNumber(heard, "midi-program") ?? 0);
}

/** MusicXML counts from 1 what MIDI counts from 0. */
function midiNumber(instrument: Element | undefined, name: string): number | undefined {
  const number = integerOf(instrument, name) ?? 0;
  return number >= 1 && number <= 128 ? number - 1 : undefined;
}

/** `present` are the `<score-part>` elements that have music. */
export function readGroups(list: Element | undefined, present: ReadonlySet<Element | undefined>, warn: Warn): Group[] {
  const groups: Mutable<Group>[] = [];
  const open = new Map<string, Mutable<Group>>();
  let count = 0;
  for (const element of list?.children ?? []) {
    if (present.has(element)) {
      for (const group of open.values()) group.last = count;
      count++;
    }
    if (element.name !== "part-group") continue;
    const { type, number = "1" } = element.attributes;
    open.delete(number);
    if (type !== "start" || groups.length > 4 * present.size + 16) continue;
    const group = readGroup(element, count, warn);
    groups.push(group);
    open.set(number, group);
  }
  if (open.size) warn("repaired", "a group of parts that is never closed was closed after the last part");
  const filled = groups.filter(({ first, last }) => last >= first);
  return nested(filled, warn);
}

function readGroup(element: Element, first: number, warn: Warn): Group {
  const symbol = oneOf(textOf(element, "group-symbol"), "bracket", "brace", "square", "line") ?? "none";
  const barlines = textOf(element, "group-barline");
  return defined({
    first,
    last: first - 1,
    symbol,
    barlines: barlines ? barlines !== "no" : symbol !== "none",
    name: nameIn(element, "group-name", warn) || undefined,
    abbreviation: nameIn(element, "group-abbreviation", warn) || undefined,
  });
}

/** Of two groups that overlap, the upper grows to hold the lower. */
function nested(groups: Mutable<Group>[], warn: Warn): Group[] {
  const outerFirst = (a: Group, b: Group): number => a.first - b.first || b.last - a.last;
  groups.sort(outerFirst);
  groups.forEach((group, index) => {
    for (const later of groups.slice(index + 1)) {
      if (later.first > group.last || later.last <= group.last) continue;
      group.last = later.last;
      warn("repaired", "two groups of parts overlap; the upper one was extended to hold the other");
    }
  });
  return groups.sort(outerFirst);
}
