import type { Placement } from "../../model/marks.ts";
import type { Pictogram } from "../../model/pictogram.ts";
import { CLOSURES } from "../vocabulary.ts";
import { leaf, tag, type Xml } from "./tags.ts";

/** A child of `<technical>` or of `<direction-type>`, by its family. */
export function pictogram({ family, name, detail }: Pictogram, placement?: Placement): Xml {
  switch (family) {
    case "harmon-mute":
    case "hole": {
      const closed = CLOSURES[name === "open" || name === "half" ? name : "closed"];
      return tag(
        family,
        { placement },
        leaf(family === "hole" ? "hole-closed" : "harmon-closed", closed, { location: detail }),
      );
    }
    case "handbell":
      return leaf(family, name ?? "", { placement });
    case "arrow": {
      const straight = [leaf("arrow-direction", name), leaf("arrow-style", detail)];
      return tag(family, { placement }, name?.endsWith("clockwise") ? leaf("circular-arrow", name) : straight);
    }
    case "string-mute":
    case "staff-divide":
      return tag(family, { type: name });
    case "damp":
    case "damp-all":
    case "eyeglasses":
      return tag(family);
    case "stick":
      return tag(
        "percussion",
        {},
        tag(family, {}, leaf("stick-type", name), leaf("stick-material", detail ?? "medium")),
      );
    default:
      return tag("percussion", {}, leaf(family, name ?? ""));
  }
}
