/**
 * A sign from one of the large families, which is drawn or else printed as `pictogramWords`.
 * The family is MusicXML's element, and the name and detail are its values:
 *
 * | family | name | detail |
 * |---|---|---|
 * | harmon-mute, hole | open, half, closed | which half is closed: right, bottom, left, top |
 * | handbell | martellato, gyro, mallet lift... | |
 * | arrow | up, northeast, left right...; clockwise, anticlockwise | its style: double, filled... |
 * | stick | timpani, yarn, bass drum... | soft, medium, hard, shaded, x |
 * | beater, stick-location, glass, metal, wood, pitched, membrane, effect | wire brush, rim, triangle... | |
 * | string-mute | on, off | |
 * | staff-divide | down, up, up-down | |
 * | timpani, damp, damp-all, eyeglasses | none | |
 */
export interface Pictogram {
  readonly family: (typeof NOTE_PICTOGRAMS | typeof PERCUSSION_PICTOGRAMS | typeof STAFF_PICTOGRAMS)[number];
  readonly name?: string;
  readonly detail?: string;
}

/** These are marks of a note; the other families are directions. */
export const NOTE_PICTOGRAMS = ["harmon-mute", "hole", "handbell", "arrow"] as const;

export const PERCUSSION_PICTOGRAMS = [
  "stick",
  "beater",
  "stick-location",
  "timpani",
  "glass",
  "metal",
  "wood",
  "pitched",
  "membrane",
  "effect",
] as const;

export const STAFF_PICTOGRAMS = ["string-mute", "staff-divide", "damp", "damp-all", "eyeglasses"] as const;

/** What an engraver writes who lacks the sign. */
export function pictogramWords({ family, name, detail }: Pictogram): string {
  switch (family) {
    case "stick":
      return `${detail === "soft" || detail === "medium" || detail === "hard" ? `${detail} ` : ""}${name} sticks`;
    case "stick-location":
      return `at the ${name}`;
    case "string-mute":
      return name === "off" ? "senza sord." : "con sord.";
    case "staff-divide":
      return "div.";
    case "eyeglasses":
      return "watch";
    default:
      return name ?? family.replace("-", " ");
  }
}
