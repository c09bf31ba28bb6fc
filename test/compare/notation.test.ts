import { diff } from "../../src/compare/index.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { frac, ZERO } from "../../src/model/fraction.ts";
import { simpleMetre } from "../../src/model/metre.ts";
import { parsePitch } from "../../src/model/pitch.ts";
import { fromStart } from "../../src/model/time.ts";
import { part, score } from "../support/score.ts";

const texts = (a, b, options = {}) => diff(a, b, options).findings.map(({ category, text }) => `[${category}] ${text}`);
const solo = (line, options = {}) => score([part("Oboe", line, options)]);
const eventsOf = (piece, index = 0) => piece.parts[index].voices[0].events;
const IN_B_FLAT = { steps: -1, semitones: -2 };
const IN_A = { steps: -2, semitones: -3 };
const TUNE = "C5:4 D5 E5 F5 | G5:2 A5 | B5:1 | C6:2 C5";

/** The findings of one edit to a fresh piece. */
function edited(edit, make = () => solo(TUNE)) {
  const after = make();
  edit(after);
  return texts(make(), after);
}

describe("notes", () => {
  test("a note that is not printed has a category of its own", () => {
    const rolled = () => {
      const piece = solo(["C5:1", "E4:2 E4"]);
      for (const event of piece.parts[0].voices[1].events) event.hidden = true;
      return piece;
    };
    expect(edited((piece) => piece.parts[0].voices[1].events.pop(), rolled)).toEqual([
      "[hidden] Oboe, bar 1, beat 3: hidden E4 (half) was removed",
    ]);
  });

  test("a finding names the part, the bar, the beat and the written pitches", () => {
    const clarinet = (line) => score([part("Clarinet 2 in B♭", `R R C5:4 ${line}`, { transposition: IN_B_FLAT })]);
    expect(diff(clarinet("E5"), clarinet("Eb5")).findings).toEqual([
      {
        category: "notes",
        change: "changed",
        part: "Clarinet 2 in B♭",
        bar: "3",
        beat: 2,
        message: "written F♯5 became F5",
        text: "Clarinet 2 in B♭, bar 3, beat 2: written F♯5 became F5",
      },
    ]);
  });

  test.each([
    ["C5:4 F#5", "C5:4 Gb5", "[notes] Oboe, bar 1, beat 2: F♯5 became G♭5"],
    ["C5+E5+G5:4", "C5+F5+G5:4", "[notes] Oboe, bar 1, beat 1: E5 became F5"],
    ["C5:8 D5+F5", "C5:8 r", "[notes] Oboe, bar 1, beat 1½: D5+F5 (eighth) was removed"],
    ["C5:4", "C5+E5:4", "[notes] Oboe, bar 1, beat 1: E5 (quarter) was added"],
    ["C5:4. r:8", "C5:4 r", "[rhythm] Oboe, bar 1, beat 1: C5 changed from dotted quarter to quarter"],
    ["C5:4 r", "r:4 C5", "[rhythm] Oboe, bar 1, beat 1: C5 moved to beat 2"],
    ["C5:4~ C5", "C5:4 C5", "[ties] Oboe, bar 1, beat 1: tie was removed"],
    [["C5:4", "C5:4"], "C5:4", "[notes] Oboe, bar 1, beat 1: C5 (quarter) was removed"],
  ])("%s against %s", (a, b, finding) => expect(texts(solo(a), solo(b))).toEqual([finding]));

  test("voices, chords and rests are encoding", () => {
    expect(texts(solo(["E5:2 F5", "C5:2 s:4 r"]), solo(["C5+E5:2 r:2", "s:2 F5"]))).toEqual([]);
  });

  test("a tie that a changed note breaks is not a second finding", () => {
    const after = solo("C5:2 D5");
    eventsOf(after)[0].notes[0].tie = "let-ring";
    expect(texts(solo("C5:2~ C5"), after)).toEqual(["[notes] Oboe, bar 1, beat 3: C5 became D5"]);
  });

  test("grace notes count in their order", () => {
    const graced = (...names) => {
      const piece = solo("C5:1");
      const grace = (name) => ({ ...eventsOf(solo(`${name}:16`))[0], length: ZERO, grace: "plain" });
      eventsOf(piece).unshift(...names.map(grace));
      return piece;
    };
    expect(texts(graced("E5", "D5"), graced("D5"))).toEqual([
      "[notes] Oboe, bar 1, beat 1: grace note E5 (16th) was removed",
    ]);
    expect(texts(graced("E5", "D5"), graced("D5", "E5"))).toHaveLength(2);
  });

  test("beats are the conductor's, and a pickup's are the last of its bar", () => {
    const lilting = (line) => {
      const piece = score([part("Oboe", line)], { metre: simpleMetre(6, 8) });
      return { ...piece, bars: [{ ...piece.bars[0], length: frac(1, 8), number: "0" }] };
    };
    expect(texts(lilting("C5:8"), lilting("D5:8"))).toEqual(["[notes] Oboe, bar 0, beat 2⅔: C5 became D5"]);
  });
});

describe("what holds for many bars is one finding", () => {
  test("a key, a clef, a metre", () => {
    expect(texts(solo(TUNE), solo(TUNE, { fifths: -2 }))).toEqual([
      "[keys] Oboe, bar 1, beat 1: key signature changed from no sharps or flats to 2 flats",
    ]);
    expect(edited((b) => b.parts[0].staves[0].clefs.push({ at: frac(3, 2), value: CLEFS.alto }))).toEqual([
      "[clefs] Oboe, bar 2, beat 3: clef changed from treble to alto",
    ]);
    expect(texts(solo(TUNE), score([part("Oboe", TUNE)], { metre: simpleMetre(2, 2) }))).toEqual([
      "[metres] bar 1, beat 1: metre changed from 4/4 to 2/2",
    ]);
  });

  const inBFlat = () => solo("Bb4:2 C5 | D5:1", { transposition: IN_B_FLAT, fifths: -2 });
  const sameWritten = (last) => solo(`A4:2 B4 | ${last}:1`, { transposition: IN_A, fifths: 3 });

  test("a transposition under the same written notes", () => {
    const message = "transposition changed from “C4 sounds B♭3” to “C4 sounds A3”, which changes the sound of 3 notes";
    expect(texts(inBFlat(), sameWritten("C#5"))).toEqual([`[transpositions] Oboe, bar 1, beat 1: ${message}`]);
    expect(texts(inBFlat(), sameWritten("C#5"), { only: ["notes"] })).toEqual([
      `[notes] Oboe, bar 1, beat 1: ${message}`,
    ]);
    expect(texts(inBFlat(), sameWritten("D5"))[1]).toMatch(/bar 2, beat 1: written E5 became F5/);
  });

  test("a transposition under the same sounding notes", () => {
    const concert = solo("Bb4:2 C5 | D5:1", { fifths: -2 });
    expect(diff(inBFlat(), concert).findings).toMatchObject([{ category: "transpositions" }]);
    expect(texts(inBFlat(), concert, { ignore: ["transpositions"] })).toEqual([]);
  });

  test("no signature is one without sharps or flats", () => {
    const keyless = inBFlat();
    keyless.parts[0].staves[0].keys = fromStart({ kind: "open" });
    expect(texts(inBFlat(), keyless)).toEqual([]);
  });
});

describe("marks", () => {
  const direct = (fields) => (piece) => piece.parts[0].directions.push({ at: frac(1), staff: 0, ...fields });
  const mark =
    (index, ...marks) =>
    (piece) =>
      eventsOf(piece)[index].marks.push(...marks);
  const slur =
    (from, to, id = 0) =>
    (piece) => {
      mark(from, { kind: "slur", edge: "start", id })(piece);
      mark(to, { kind: "slur", edge: "stop", id })(piece);
    };
  const sing = (text) => (piece) => Object.assign(eventsOf(piece)[4], { lyrics: [{ verse: 1, text }] });
  const inBar = (fields) => (piece) => piece.bars[1].marks.push({ offset: ZERO, ...fields });
  const chord = (kind) => (piece) =>
    piece.parts[0].harmonies.push({ at: frac(1), staff: 0, root: parsePitch("G4"), kind, degrees: [] });
  const nothing = () => {};
  const between = (...edits) =>
    texts(
      ...edits.map((edit) => {
        const piece = solo(TUNE);
        for (const step of [edit].flat()) step(piece);
        return piece;
      }),
    );

  test.each([
    [
      "[dynamics] Oboe, bar 2, beat 1: dynamic p became dynamic f",
      direct({ kind: "dynamic", text: "p" }),
      direct({ kind: "dynamic", text: "f" }),
    ],
    [
      "[words] Oboe, bar 2, beat 1: text “dolce” moved to beat 3",
      direct({ kind: "words", text: "dolce" }),
      direct({ kind: "words", text: "dolce", at: frac(3, 2) }),
    ],
    [
      "[hairpins] Oboe, bar 2, beat 1: crescendo hairpin was removed",
      direct({ kind: "hairpin", grow: true, end: frac(3) }),
      nothing,
    ],
    ["[lines] Oboe, bar 2, beat 1: 8va line was added", nothing, direct({ kind: "ottava", octaves: 1, end: frac(2) })],
    [
      "[articulations] Oboe, bar 1, beat 2: staccato became accent",
      mark(1, { kind: "sign", name: "staccato" }),
      mark(1, { kind: "sign", name: "accent" }),
    ],
    ["[slurs] Oboe, bar 1, beat 1: slur ended at bar 1, beat 4, and now at bar 2, beat 1", slur(0, 3), slur(0, 4)],
    ["[lyrics] Oboe, bar 2, beat 1: verse 2 lyric “la” became verse 2 lyric “lo”", sing("la"), sing("lo")],
    ["[harmony] Oboe, bar 2, beat 1: chord G major became chord G minor", chord("major"), chord("minor")],
    [
      "[tempos] bar 2, beat 1: tempo “Lento” became tempo “Vivo”",
      inBar({ kind: "tempo", text: "Lento" }),
      inBar({ kind: "tempo", text: "Vivo" }),
    ],
    ["[structure] bar 2, beat 1: rehearsal mark “A” was added", nothing, inBar({ kind: "rehearsal", text: "A" })],
    ["[structure] bar 2: repeat sign was removed", (piece) => Object.assign(piece.bars[1], { repeatEnd: 2 }), nothing],
  ])("%s", (finding, before, after) => expect(between(before, after)).toEqual([finding]));

  test("placement, numbering, the division of text and the exact end of an octave line are encoding", () => {
    const ottava = (end) => direct({ kind: "ottava", octaves: 1, end });
    const before = [slur(0, 3), direct({ kind: "dynamic", text: "p dolce", placement: "above" }), ottava(frac(2))];
    const after = [
      slur(0, 3, 7),
      direct({ kind: "dynamic", text: "p" }),
      direct({ kind: "words", text: " dolce" }),
      ottava(frac(7, 4)),
    ];
    expect(between(before, after)).toEqual([]);
  });

  test("a hairpin that stops just short of a note reaches it", () => {
    const hairpin = (end) => direct({ kind: "hairpin", grow: true, end });
    expect(between(hairpin(frac(31, 16)), hairpin(frac(2)))).toEqual([]);
    expect(between(hairpin(frac(7, 4)), hairpin(frac(2)))).toHaveLength(1);
  });

  test("categories can be chosen, and a wrong one is refused", () => {
    const after = solo(TUNE.replace("D5", "B4"));
    direct({ kind: "dynamic", text: "p" })(after);
    const categories = (options) => diff(solo(TUNE), after, options).findings.map(({ category }) => category);
    expect([{}, { ignore: ["marks"] }, { only: ["dynamics"] }].map(categories)).toEqual([
      ["notes", "dynamics"],
      ["notes"],
      ["dynamics"],
    ]);
    expect(() => categories({ only: ["colour"] })).toThrow(/no category "colour"/);
  });
});

describe("bars", () => {
  test("an inserted bar is one finding, and later changes keep their place", () => {
    expect(texts(solo(TUNE), solo("C5:4 D5 E5 F5 | F4:1 | G5:2 A5 | B5:1 | C6:2 D5"))).toEqual([
      "[structure] bar 2: 1 bar with 1 note inserted after bar 1",
      "[notes] Oboe, bar 4, beat 3: C5 became D5",
    ]);
  });

  test("a run of lost bars is one finding, which counts as notes where structure is left out", () => {
    const whole = solo(TUNE);
    const cut = solo("C5:4 D5 E5 F5 | C6:2 C5");
    expect(texts(whole, cut)).toEqual(["[structure] bar 2: 2 bars with 3 notes removed, up to bar 3"]);
    expect(diff(whole, cut, { only: ["notes"] }).findings).toHaveLength(1);
  });

  test("a cut and an addition far apart in a long piece", () => {
    const bar = (index) => [...index.toString(7).padStart(4, "0")].map((digit) => `${"CDEFGAB"[digit]}5:4`).join(" ");
    const bars = Array.from({ length: 900 }, (_, index) => bar(index));
    const found = texts(
      solo([...bars.slice(0, 800)].join(" ")),
      solo([...bars.slice(0, 50), ...bars.slice(150, 700), ...bars.slice(800), ...bars.slice(700, 800)].join(" ")),
    );
    expect(found).toEqual([
      expect.stringContaining("bar 51: 100 bars with 400 notes removed"),
      expect.stringContaining("100 bars with 400 notes inserted after bar 700"),
    ]);
  });
});

describe("parts", () => {
  const HIGH = "E5:2 F5 | G5:1";
  const LOW = "C5:2 D5 | G5:1";

  test("other names and another order are no difference", () => {
    expect(
      texts(score([part("Flute", HIGH), part("Bassoon", LOW)]), score([part("Fagotto", LOW), part("", HIGH)])),
    ).toEqual([]);
  });

  test("players who have each other's notes differ", () => {
    const flutes = (first, second) => score([part("Flute 1", first), part("Flute 2", second)]);
    expect(texts(flutes(HIGH, LOW), flutes(LOW, HIGH))).toHaveLength(4);
  });

  test("a lost part is found even if it only doubled another", () => {
    const first = part("Flute 1", HIGH);
    expect(texts(score([first, part("Flute 2", HIGH)]), score([first]))).toEqual([
      "[parts] Flute 2: the part was removed, with 3 notes",
    ]);
  });

  test("another instrument is a difference", () => {
    expect(texts(score([part("Flute", HIGH)]), solo(HIGH))).toEqual([
      "[parts] Flute: the instrument changed from flute to oboe, “Oboe”",
    ]);
  });

  test("a player who rests under the other's fermata gets it too", () => {
    const withFermata = (name, line) => {
      const player = part(name, line);
      player.voices[0].events[0].marks.push({ kind: "fermata", shape: "normal" });
      return player;
    };
    const players = score([withFermata("Oboe 1", "E5:1 E5"), withFermata("Oboe 2", "R C5:1")]);
    expect(texts(score([withFermata("Oboes", "E5:1 C5+E5")]), players)).toEqual([]);
  });

  test("a shared staff is its players together, beside others who double them", () => {
    const directions = [{ kind: "dynamic", text: "p", at: ZERO, staff: 0 }];
    const together = [...directions, { kind: "words", text: "a 2", at: frac(1), staff: 0 }];
    const shared = score(
      ["Flutes", "Oboes"].map((name) => part(name, "C5+E5:2 D5+F5 | G5:1", { directions: together })),
    );
    const split = (last) =>
      score(
        [
          ["Flute 1", HIGH],
          ["Flute 2", LOW],
          ["Oboe 1", HIGH],
          ["Oboe 2", last],
        ].map(([name, line]) => part(name, line, { directions })),
      );
    expect([...texts(shared, split(LOW)), ...texts(split(LOW), shared)]).toEqual([]);
    expect(texts(shared, split("C5:2 B4 | G5:1"))).toEqual(["[notes] Oboes, bar 1, beat 3: D5 became B4"]);
  });
});
