import { inverse } from "../../../model/collections.ts";
import type { LineStyle, Mark, SignName } from "../../../model/marks.ts";
import { NOTE_PICTOGRAMS, type Pictogram } from "../../../model/pictogram.ts";
import { FERMATAS, LINE_STYLES, SIGNS } from "../../vocabulary.ts";
import { type Heard, type LyEvent, layout } from "../account.ts";
import { entryOf } from "../notation.ts";
import { isOnlyHeard, sideOf } from "../printed.ts";
import { type LyMarkup, plainText } from "../text/markup.ts";

const SIGN_NAMES = new Map<unknown, SignName>([
  ...inverse(SIGNS),
  ["rheel", "heel"],
  ["rtoe", "toe"],
  ["upprall", "long-inverted-mordent"],
  ["downprall", "long-inverted-mordent"],
  ["prallup", "long-inverted-mordent"],
  ["pralldown", "long-inverted-mordent"],
  ["lineprall", "long-inverted-mordent"],
  ["upmordent", "long-mordent"],
  ["downmordent", "long-mordent"],
  ["slashturn", "inverted-turn"],
]);

const BEND_PHASES = new Map<unknown, "pre" | "release">([
  ["preBend", "pre"],
  ["releaseBend", "release"],
]);
const FERMATA_SHAPES = inverse(FERMATAS).set("henzeshortfermata", "short").set("henzelongfermata", "long");
const LINES = new Map<unknown, LineStyle>([...inverse(LINE_STYLES), ["zigzag", "wavy"]]);

export function lineStyle(heard: Heard, grob: string): LineStyle | undefined {
  return LINES.get(layout(heard, `${grob}.style`));
}

export function signNamed(type: unknown): Mark | undefined {
  const name = SIGN_NAMES.get(type);
  const shape = FERMATA_SHAPES.get(`${type}`);
  return name ? { kind: "sign", name } : shape && { kind: "fermata", shape };
}

/** The mark for an event that concerns one note or chord alone. */
export function markOf(heard: Heard): Mark | undefined {
  const mark = plainMark(heard);
  if (!mark) return undefined;
  const placement = heard.event.class !== "text-script-event" && sideOf(heard);
  const hidden = isOnlyHeard(heard);
  return { ...mark, ...(placement && { placement }), ...(hidden && { hidden }) };
}

function plainMark(heard: Heard): Mark | undefined {
  const { event } = heard;
  // The signs that notation.ly draws are text to LilyPond, and keep their names as articulations do.
  switch (event["articulation-type"] ?? event.class) {
    case "onFret":
      return { kind: "fret", number: Number(event.digit) };
    case "bendBy":
    case "preBend":
    case "releaseBend":
      return bend(event);
    case "pictogram": {
      const pictogram = pictogramOf(event);
      return NOTE_PICTOGRAMS.some((family) => family === pictogram.family)
        ? { kind: "pictogram", ...pictogram }
        : undefined;
    }
    case "non-arpeggiato-event":
    case "chord-slur-event":
      return { kind: "arpeggio", style: "bracket" };
    case "ornamentAccidental":
      return { kind: "ornament-accidental", alter: 2 * Number(event.alteration) };
    case "fingering-event":
      return event.digit === undefined && !plainText(event.text)
        ? { kind: "sign", name: "thumb-position" }
        : { kind: "fingering", text: plainText(event.text) || `${event.digit}` };
    case "stroke-finger-event":
      return {
        kind: "pluck",
        text:
          plainText((event["stroke-finger-text"] ?? event.text) as LyMarkup) ||
          ("pimax"[Number(event["stroke-finger-digit"] ?? event.digit) - 1] ?? ""),
      };
    case "string-number-event":
      return event["string-number"] === 0
        ? { kind: "sign", name: "open-string" }
        : { kind: "string", number: Number(event["string-number"]) };
    case "bend-after-event":
      return { kind: "sign", name: Number(event["delta-step"]) > 0 ? "doit" : "falloff" };
    case "text-script-event":
    case "multi-measure-text-event":
      return plainText(event.text) === "𝄐" ? signNamed("fermata") : undefined;
    case "arpeggio-event":
      return arpeggio(heard);
    default:
      return signNamed(event["articulation-type"]);
  }
}

function arpeggio(heard: Heard): Mark {
  const direction = layout(heard, "Arpeggio.arpeggio-direction");
  const bracket = /bracket|slur/.test(`${layout(heard, "Arpeggio.stencil")}`);
  const style = bracket ? "bracket" : direction === 1 ? "up" : direction === -1 ? "down" : "plain";
  return {
    kind: "arpeggio",
    style,
    ...(heard.context.get("connectArpeggios", heard.step) === true && { across: true }),
  };
}

function bend(event: LyEvent): Mark {
  const phase = BEND_PHASES.get(event["articulation-type"]);
  const [withBar] = entryOf(event, "with-bar") ?? [];
  return {
    kind: "bend",
    semitones: Number(event["delta-step"]),
    ...(phase && { phase }),
    ...(typeof withBar === "string" && { withBar }),
  };
}

export function pictogramOf(event: LyEvent): Pictogram {
  const [family, name, detail] = (entryOf(event, "pictogram") ?? []) as [Pictogram["family"], string?, string?];
  return { family, ...(name && { name }), ...(detail && { detail }) };
}
