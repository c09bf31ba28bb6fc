// Signs that an edition types as text, or as glyphs in a markup, in place of LilyPond's commands for them.
import { type Heard, type LyEvent, layout } from "../account.ts";
import { isPrinted } from "../printed.ts";
import { argsOf, glyphsIn, plainText } from "./markup.ts";

/** Glyphs whose names are not those of their commands, once their side is taken off. */
const COMMANDS = new Map([
  ["sforzato", "accent"],
  ["espr", "espressivo"],
  ["pedalheel", "lheel"],
  ["pedaltoe", "ltoe"],
]);
const SIDED = /^[ud](?=\w*fermata$|marcato|portato|staccatissimo|pedal)/;
const ACCIDENTALS = new Map(Object.entries({ "♯": 0.5, "♮": 0, "♭": -0.5, "𝄪": 1, "𝄫": -1 }));
const ACCIDENTAL = /[♯♮♭𝄪𝄫]/gu;

const PEDAL_DOWN = /^ped\.?$/i;
const PEDAL_UP = /^[*✱∗]$/;
const DANCE = "(?:(?:men|min|sch|gav|bou|pas|mar|all|and|tem)\\p{L}*\\.?,?\\s+(?:[I1]\\.?\\s+)?)?";
const RETURN = "(?:D\\.?\\s?[CS]\\b\\.?|da\\s+capo|dal\\s+segno)";
const UNTIL = "(?:[\\s.,()𝄋𝄌]|sino?|fino|alla|al|il|the|fine|coda|segno|e|poi|la|senza|con|rep\\p{L}*|rip\\p{L}*)*";
/** The whole text, and nothing more: "play on D.S. only" is no jump. */
const JUMP = new RegExp(`^\\(?(?:${DANCE}${RETURN}${UNTIL}|(?:to|al)\\s+coda[\\s.𝄌]*)$`, "iu");
const FINE = /^[([]?fine\W*$/i;

function isScript({ event }: Heard): boolean {
  return /^(text-script|multi-measure-text)-event$/.test(event.class) && !event["articulation-type"];
}

/** The events, with each such text as the events that it stands for. */
export function asMeant(heard: readonly Heard[]): Heard[] {
  const scripts = new Set(heard.filter((item) => isScript(item) && isPrinted(item)));
  const texts = [...scripts].map(({ event }) => plainText(event.text));
  // Alone, "Ped." may send an organist to the pedals, and "Fine" only says that the piece is over.
  const pedalled = texts.some((text) => PEDAL_UP.test(text)) && texts.some((text) => PEDAL_DOWN.test(text));
  const returns = heard.some(
    ({ event }) => event.class === "dal-segno-event" || new RegExp(RETURN, "i").test(plainText(event.text)),
  );
  return heard.flatMap((item) => {
    if (!scripts.has(item)) return [item];
    const text = plainText(item.event.text);
    const jump = JUMP.test(text) || (returns && FINE.test(text));
    const events = jump ? [{ ...item.event, class: "typed-jump-event" }] : (pedal(item, pedalled) ?? signs(item));
    return events ? events.map((event) => ({ ...item, event })) : [item];
  });
}

function pedal({ event }: Heard, pedalled: boolean): LyEvent[] | undefined {
  const words = plainText(event.text).split(/\s+/);
  const drawn = glyphsIn(event.text).some((glyph) => /^pedal\.(Ped|\*)$/.test(glyph));
  if (!(drawn || pedalled) || !words.every((word) => PEDAL_DOWN.test(word) || PEDAL_UP.test(word))) return undefined;
  return words.map((word) => ({ class: "sustain-event", "span-direction": PEDAL_UP.test(word) ? 1 : -1 }));
}

function signs(heard: Heard): LyEvent[] | undefined {
  const { event } = heard;
  const text = plainText(event.text);
  const direction = event.direction ?? Number(layout(heard, "TextScript.direction") ?? -1);
  if (argsOf(event.text, "finger") && /^[\d\s-]+$/.test(text)) return [{ class: "fingering-event", text, direction }];
  const drawn = glyphsIn(event.text).flatMap((glyph) => /^scripts\.(\w+)$/.exec(glyph)?.[1]?.replace(SIDED, "") ?? []);
  const words = text.replace(ACCIDENTAL, "").replace(/[\s𝄐𝄋𝄌]/gu, "");
  const names = drawn.length ? drawn : /^tr\.?$/.test(words) ? ["trill"] : [];
  if (names.length === 0 || !/^(tr\.?)?$/.test(words)) return undefined;
  const script = { class: "articulation-event", direction };
  return [
    ...names.map((name) => ({ ...script, "articulation-type": COMMANDS.get(name) ?? name })),
    ...(text.match(ACCIDENTAL) ?? []).map((sign) => ({
      ...script,
      "articulation-type": "ornamentAccidental",
      alteration: ACCIDENTALS.get(sign),
    })),
  ];
}
