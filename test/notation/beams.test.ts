import fc from "fast-check";
import { writeLilyPond } from "../../src/lilypond/write/single-file.ts";
import { beamGroups, isFlagged, mendBeams } from "../../src/model/beams.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { simpleMetre } from "../../src/model/metre.ts";
import { parsePitch } from "../../src/model/pitch.ts";
import { valueLength } from "../../src/model/value.ts";
import { part, score } from "../support/score.ts";
import { drawn } from "./page.ts";

const written = (music, options = {}) => writeLilyPond(music, options, () => {});

/** A part from a line in which `[` and `]` stand as in LilyPond, and `/` before a note is a syllable. */
function beamed(line: string, changes = {}) {
  const tokens = line.split(/[\s|]+/).filter(Boolean);
  const player = part("", line.replace(/[[\]]|\w+\//g, ""));
  let open = false;
  const events = player.voices[0].events.map((event, index) => {
    const token = tokens[index];
    const beam = token.includes("[") ? "begin" : token.includes("]") ? "end" : open ? "continue" : "flag";
    open = beam === "begin" || beam === "continue";
    const [, text] = /(\w+)\//.exec(token) ?? [];
    const stated = beam !== "flag" || isFlagged(event);
    return { ...event, ...(stated && { beam }), ...(text && { lyrics: [{ verse: 0, text }] }), ...changes[index] };
  });
  return { ...player, voices: [{ staff: 0, events }] };
}

/** Rhythms of an eighth or two; "t" is a triplet, "g" a grace note and "r" a rest. */
const CELLS = [
  ...["8", "8", "8", "16 16", "16 16", "32 32 16", "16 32 32", "16. 32", "32 32 32 32", "r8", "r16 16", "t16 t16 t16"],
  ...["8 8", "8. 16", "16 8.", "16 8 16", "t8 t8 t8", "4", "g16 8", "g16 g16 8", "8.. 32"],
];

function cellEvents(cell: string, start, id: number) {
  let at = start;
  return cell.split(" ").map((token) => {
    const [, kind, digits, dots] = /^([tgr]?)(\d+)(\.*)$/.exec(token);
    const value = { log: Math.log2(Number(digits)), dots: dots.length };
    const length = kind === "g" ? ZERO : valueLength(value).mul(kind === "t" ? frac(2, 3) : 1);
    const notes = kind === "r" ? [] : [{ pitch: parsePitch("A4") }];
    const more = { t: { tuplets: [{ id, actual: 3, normal: 2 }] }, g: { grace: "plain" } }[kind];
    const event = { at, length, value, notes, marks: [], ...more };
    at = at.add(length);
    return event;
  });
}

/** Random rhythms after a pickup, mostly beamed in groups of `period`, and now and then in any other way. */
function randomPiece(beats: number, unit: number, period, seed: number, count: number) {
  const dice = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 150 * count });
  const roll = (sides: number) => dice.pop() % sides;
  const metre = simpleMetre(beats, unit);
  const full = frac(beats, unit);
  const bars = [];
  const events = [];
  for (let index = 0, at = ZERO; index < count; index++) {
    const length = index ? full : full.sub(frac(1, 8));
    bars.push({ at, length, metre, number: `${index}`, marks: [] });
    for (const end = at.add(length); at.lt(end); ) {
      const cell = cellEvents(CELLS[roll(CELLS.length)], at, events.length);
      const reach = cell.at(-1).at.add(cell.at(-1).length);
      if (reach.gt(end)) continue;
      for (const event of cell) {
        const due = full.sub(end.sub(event.at)).div(period).d === 1;
        const beam = due !== (roll(9) === 0) ? "begin" : "continue";
        events.push(event.value.log > 2 && (event.notes.length || !roll(3)) ? { ...event, beam } : event);
      }
      at = reach;
    }
  }
  return { ...score([{ ...part("", "R"), voices: [{ staff: 0, events: mendBeams(events) }] }]), bars };
}

const RANDOM = [
  [4, 4, frac(1, 4)],
  [4, 4, frac(1, 2)],
  [3, 4, frac(3, 4)],
  [3, 8, frac(1, 8)],
  [2, 2, frac(1, 4)],
  [6, 8, frac(3, 8)],
  [7, 8, frac(1, 2)],
  [2, 8, frac(1, 4)],
].map(([beats, unit, period], index) =>
  randomPiece(beats, unit, period, index + Number(process.env.BEAM_SEED ?? 20), Number(process.env.BEAM_BARS ?? 12)),
);

const inTwo = { metre: simpleMetre(2, 4) };
const song = (line: string) => score([beamed(line)], inTwo);
const PIECES = {
  pairs: score([beamed(`${"C5:8[ D5] E5[ F5] G5[ F5] E5[ D5] | ".repeat(3)} C5[ D5 E5] F5[ G5 A5] B5[ C6]`)]),
  uneven: score([beamed("C5:8[ D5] E5[ F5 G5] F5[ E5] | ".repeat(3))], { metre: simpleMetre(7, 8) }),
  broken: score([beamed("C5:16[ D5 E5 F5] r:4", { 1: { beamsAfter: 1 } })], inTwo),
  flags: song("a/C5:8 b/D5 c/E5 d/F5 | e/C5 f/D5 g/E5[ F5] | h/G5:2"),
  sungThrough: song("a/C5:8 b/D5 c/E5 d/F5 | e/C5 f/D5 g/E5 h/F5 | i/C5[ j/D5] k/E5[ F5] | l/G5:2"),
  over: score([beamed("r:4 r:8 C5[ | r D5] r:4")], inTwo),
  ...RANDOM,
};

let run: Awaited<ReturnType<typeof drawn>>;
beforeAll(async () => {
  const files = Object.entries(PIECES).map(([name, music]) => [`${name}.ly`, written(music)]);
  run = await drawn(
    Object.fromEntries(files),
    files.map(([name]) => name),
  );
});

test("LilyPond has no complaint", () => {
  expect(run.complaints).toEqual([]);
});

test.each(Object.keys(PIECES))("LilyPond draws the source's beams, and no others: %s", (name) => {
  const beams = beamGroups(PIECES[name].parts[0].voices[0].events).map((beam) => beam.map(({ at }) => at).join(" "));
  expect(run.page(name).values("Beam").sort()).toEqual(beams.sort());
});

test("a habit is stated once, and only the exceptions are marked", () => {
  const text = written(PIECES.pairs);
  expect(text).toContain("\\overrideTimeSignatureSettings 4/4 1/4 1,1,1,1 #'()");
  expect(text.match(/c8 d e f g f e d \|/g)).toHaveLength(3);
  expect(text).toContain("c8[ d e] f[ g a] b c |");
});

test("in an uneven metre, the source's beats are its habit", () => {
  expect(written(PIECES.uneven)).toContain("7/8 1/8 2,3,2 #'()");
  expect(written(PIECES.uneven)).not.toContain("[");
});

test("beams can be left to LilyPond, as they are where the source has none", () => {
  const plain = score([part("", `${"C5:8 D5 E5 F5 G5 F5 E5 D5 | ".repeat(3)} C5 D5 E5 F5 G5 A5 B5 C6`)]);
  expect(written(PIECES.pairs, { beams: "auto" })).toBe(written(plain));
  expect(written(plain)).not.toMatch(/\[|Beam|overrideTime/);
});

test("a break in the second beam is drawn", () => {
  expect(run.page("broken").values("Stem")).toEqual(["0 2", "2 1", "1 2", "2 0"]);
});

test("a beam moves no syllable", () => {
  expect(written(PIECES.flags)).toMatch(/\\autoBeamOff.*e f g h {2}%/s);
  expect(run.page("flags").timed("LyricText").slice(-3)).toEqual(["f@5/8", "g@3/4", "h@1"]);
  expect(run.page("sungThrough").timed("LyricText").slice(-4)).toEqual(["i@1", "j@9/8", "k@5/4", "l@3/2"]);
});
