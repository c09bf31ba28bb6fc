import { CLEFS } from "../../src/model/clef.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { metreLength, simpleMetre } from "../../src/model/metre.ts";
import { parsePitch, pitchName, UNISON } from "../../src/model/pitch.ts";
import { fromStart } from "../../src/model/time.ts";
import { valueLength, WHOLE } from "../../src/model/value.ts";

/**
 * Events from a line such as "C4:4 E4+G4:8. r:16 D5:2~ s:4 R:3/4": sounding pitches, `r` a rest, `s` a gap and
 * `R` a bar's rest of that length. A duration holds until the next, and `|` is only for the eye.
 */
export function events(line: string) {
  const result = [];
  let at = ZERO;
  let duration = "4";
  for (const token of line.split(/[\s|]+/).filter(Boolean)) {
    const [head, stated] = token.replace("~", "").split(":");
    if (head === "R") {
      const length = frac(...(stated ?? "1").split("/").map(Number));
      result.push({ at, length, value: WHOLE, notes: [], marks: [], barRest: true });
      at = at.add(length);
      continue;
    }
    duration = stated ?? duration;
    const value = { log: Math.log2(Number.parseInt(duration, 10)), dots: duration.split(".").length - 1 };
    const tie = token.includes("~") ? { tie: "next" } : {};
    const notes = /^[rs]$/.test(head) ? [] : head.split("+").map((name) => ({ pitch: parsePitch(name), ...tie }));
    if (head !== "s") result.push({ at, length: valueLength(value), value, notes, marks: [] });
    at = at.add(valueLength(value));
  }
  return result;
}

/** A part on one staff, with a voice for each line. */
export function part(
  name: string,
  lines: string | string[],
  { transposition = UNISON, clef = CLEFS.treble, fifths = 0, ...rest } = {},
) {
  return {
    name,
    instruments: fromStart({ transposition }),
    staves: [{ clefs: fromStart(clef), keys: fromStart({ kind: "fifths", fifths }) }],
    voices: [lines].flat().map((line) => ({ staff: 0, events: events(line) })),
    directions: [],
    harmonies: [],
    figures: [],
    ...rest,
  };
}

/** A score with as many bars as its parts need. */
export function score(parts, { metre = simpleMetre(4, 4), ...rest } = {}) {
  const ends = parts.flatMap(({ voices }) =>
    voices.flatMap((voice) => voice.events.map(({ at, length }) => at.add(length))),
  );
  const length = metreLength(metre);
  const count = Math.max(
    1,
    Math.ceil(
      ends
        .reduce((a, b) => a.max(b), ZERO)
        .div(length)
        .toNumber(),
    ),
  );
  const bars = Array.from({ length: count }, (_, index) => ({
    at: length.mul(index),
    length,
    metre,
    number: `${index + 1}`,
    marks: [],
  }));
  return { header: {}, bars, parts, groups: [], ...rest };
}

/** A voice as "C4:1/4 E4+G4:1/8~ r:1/8", with true lengths, for comparing in tests. */
export function spelled(voice): string {
  const show = ({ notes, length }) => {
    const tied = notes.some((note) => note.tie === "next") ? "~" : "";
    return `${notes.map((note) => pitchName(note.pitch)).join("+") || "r"}:${length}${tied}`;
  };
  return voice.events.map(show).join(" ");
}
