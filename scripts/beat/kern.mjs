// Reads as much of a Humdrum **kern score as a simulated performance needs.

const SEMITONES = { c: 0, d: 2, e: 4, f: 5, g: 7, a: 9, b: 11 };

/** A movement's notes, bars and tempos, in quarters. Its notes have hands if it has just two staves. */
export function kernMovement(text) {
  const [heads, ...rows] = text
    .split("\n")
    .filter((line) => line && !line.startsWith("!"))
    .map((line) => line.split("\t"));
  const movement = { notes: [], bars: [], tempos: [] };
  const staves = heads.flatMap((head, index) => (head === "**kern" ? [index] : []));
  let spines = heads.map((_, index) => ({ hand: staves.toReversed().indexOf(index), busyUntil: 0 }));
  const tied = new Map();
  let metre;
  let at = 0;
  for (const row of rows) {
    if (row[0].startsWith("*")) {
      const [, count, unit] = /^\*M(\d+)\/(\d+)/.exec(row[staves[0]]) ?? [];
      const [, tempo] = /^\*MM([\d.]+)/.exec(row[staves[0]]) ?? [];
      if (count) metre = { count: Number(count), unit: Number(unit) };
      if (count && movement.bars.at(-1)?.at === at) Object.assign(movement.bars.at(-1), metre);
      if (tempo) movement.tempos.push({ at, value: Number(tempo) });
      spines = branched(spines, row);
    } else if (row[0].startsWith("=")) {
      if (/^=\d/.test(row[0]) && metre) movement.bars.push({ at, ...metre });
    } else {
      const struck = spines.map(
        (spine, index) => spine.hand >= 0 && strike(row[index], at, spine, tied, movement.notes),
      );
      const waits = spines.map(({ busyUntil }) => busyUntil).filter((time) => time > at + 1e-6);
      if (struck.includes(true)) at = Math.min(...waits);
    }
  }
  if (staves.length !== 2) for (const note of movement.notes) note.hand = undefined;
  return movement;
}

/** The spines after a row that may split, join or end them. */
function branched(spines, row) {
  return spines.flatMap((spine, index) => {
    if (row[index] === "*^") return [spine, { ...spine }];
    const joins = row[index] === "*v" && row[index - 1] === "*v" && spines[index - 1].hand === spine.hand;
    return joins || row[index] === "*-" ? [] : [spine];
  });
}

/** Adds a token's notes, and tells whether it takes time. */
function strike(token, at, spine, tied, notes) {
  const [, parts, wholes = 1] = /(\d+)(?:%(\d+))?/.exec(token) ?? [];
  if (!parts || /[qQ]/.test(token)) return false;
  const dots = /\.+/.exec(token)?.[0].length ?? 0;
  const length = ((4 * wholes) / (Number(parts) || 0.5)) * (2 - 0.5 ** dots);
  spine.busyUntil = at + length;
  for (const head of token.split(" ")) {
    const [, letters] = /(([a-gA-G])\2*)/.exec(head) ?? [];
    if (!letters || head.includes("r")) continue;
    const octave = letters >= "a" ? 4 + letters.length : 5 - letters.length;
    const key = 12 * octave + SEMITONES[letters[0].toLowerCase()] + head.split("#").length - head.split("-").length;
    const held = /[_\]]/.test(head) && tied.get(key);
    const note = held || { at, length: 0, key, hand: spine.hand };
    note.length += /['`]/.test(head) ? length / 2 : length;
    tied.set(key, note);
    if (!held) notes.push(note);
  }
  return true;
}
