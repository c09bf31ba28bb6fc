import { inverse } from "../../../model/collections.ts";
import { NOTE_PICTOGRAMS, PERCUSSION_PICTOGRAMS, type Pictogram, STAFF_PICTOGRAMS } from "../../../model/pictogram.ts";
import { CLOSURES } from "../../vocabulary.ts";
import { child, type Element, oneOf, textOf } from "../../xml/element.ts";
import { defined } from "../defined.ts";
import { tidy } from "./text.ts";

const CLOSURE_NAMES = inverse<string, string>(CLOSURES);

/** For a child of `<technical>`. */
export function notePictogram(item: Element): Pictogram | undefined {
  const family = oneOf(item.name, ...NOTE_PICTOGRAMS);
  if (!family) return undefined;
  if (family === "handbell") return pictogram(family, item.text);
  if (family === "arrow") {
    const style = textOf(item, "arrow-style");
    const way = textOf(item, "arrow-direction") ?? textOf(item, "circular-arrow") ?? "up";
    return pictogram(family, way, style === "single" ? undefined : style);
  }
  const closure = child(item, family === "hole" ? "hole-closed" : "harmon-closed");
  return pictogram(family, CLOSURE_NAMES.get(closure?.text.trim() ?? "") ?? "closed", closure?.attributes.location);
}

/** For a child of `<direction-type>` or of `<percussion>`. */
export function directionPictogram(item: Element): Pictogram | undefined {
  const family = oneOf(item.name, ...STAFF_PICTOGRAMS, ...PERCUSSION_PICTOGRAMS);
  if (family === "stick")
    return pictogram(family, textOf(item, "stick-type") ?? "yarn", textOf(item, "stick-material"));
  if (family === "string-mute" || family === "staff-divide") return pictogram(family, item.attributes.type);
  return family && pictogram(family, item.text);
}

function pictogram(family: Pictogram["family"], name = "", detail = ""): Pictogram {
  return defined({ family, name: tidy(name) || undefined, detail: tidy(detail) || undefined });
}
