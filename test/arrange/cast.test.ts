import { explain } from "../../src/arrange/cast/explain.ts";
import { handTo } from "../../src/arrange/cast/transpose.ts";
import { rosterOf } from "../../src/arrange/ensemble/roster.ts";
import { extractPart } from "../../src/arrange/staves/extract.ts";
import { defaultRegistry } from "../../src/instruments/registry.ts";
import { CLEFS } from "../../src/model/clef.ts";
import { stemOf } from "../../src/model/score.ts";
import { part, score, spelled } from "../support/score.ts";
import { arranged, at, sounding } from "./support.ts";

/** Parts from names, with "@Bb3" for what the written middle C sounds. */
const ensemble = (names: string, more = {}) =>
  score(
    names.split("|").map((entry) => {
      const [name, pitch] = entry.split("@");
      return part(name, "C4:1", pitch ? sounding(pitch) : {});
    }),
    more,
  );
const spans = (groups) => groups.map(({ first, last, symbol }) => `${symbol} ${first}-${last}`);
const keysHeld = ({ instruments }) => instruments.map(({ value }) => value.key);
const firstKey = ({ staves }) => staves[0].keys[0].value;

test.each([
  ["Violin 1|Violin 2|Viola|Cello|Cello", "violinI violinII viola cello1 cello2"],
  ["Bb Clarinet@Bb3|Bb Clarinet 2@Bb3", "clarinet-in-b-flat1 clarinet-in-b-flat2"],
  ["Eb Clarinet@Eb4|Clarinet 1@Bb3|Clarinet 2@Bb3", "clarinet-in-e-flat clarinet-in-b-flat1 clarinet-in-b-flat2"],
  ["Horn 1@F3|Horn 2@F3|Horn 1@E3|Horn 2@E3", "horn1 horn2 horn-in-e3 horn-in-e4"],
  ["Horn 1@F3|Horn 3@F3|Horn 2@Bb2", "horn1 horn3 horn-in-b-flat-basso2"],
  ["Solo Violin|Violin I|Violin I div.|Violin II|Violins", "violinSolo violinI violinI-2 violinII violinII-2"],
  ["Solo Violin|Piano", "violin piano"],
  ["Soprano solo|Soprano|Flute 1 solo|Flute 2", "sopranoSolo soprano flute1 flute2"],
  ["Oboe 2|Percussion|Percussion", "oboe2 percussion1 percussion2"],
  ["Contrabass|Piccolo|Guitar", "contrabass piccolo guitar"],
  ["Oboe 3@F3|English Horn 3@F3", "english-horn3 english-horn3-2"],
])("%s are the players %s", (names, stems) => expect(arranged(ensemble(names)).stems.join(" ")).toBe(stems));

test("the stated transposition wins over the name, and an odd octave stays in the holding alone", () => {
  const { parts, stems } = arranged(ensemble("Clarinet in Bb@A3|Double Bass"));
  expect(stems).toEqual(["clarinet-in-a", "contrabass"]);
  expect(parts.map(keysHeld)).toEqual([["clarinet-in-a"], ["contrabass-alto"]]);
});

test("a player who changes keeps the base key, and holds what the transposition or the change's name says", () => {
  const changing = (name, ...holdings) =>
    part(name, "C5:1 C5 C5", { instruments: holdings.map((value, bar) => ({ at: at(bar), value })) });
  const { parts, stems } = arranged(
    score([
      changing("Flute", sounding("C4"), sounding("C5"), sounding("C4")),
      changing("Clarinet", sounding("Bb3"), sounding("A3"), { ...sounding("Bb2"), name: "Tenor Sax" }),
    ]),
  );
  expect(stems).toEqual(["flute", "clarinet"]);
  expect(parts.map(keysHeld)).toEqual([
    ["flute", "piccolo", "flute"],
    ["clarinet-in-b-flat", "clarinet-in-a", "tenor-saxophone"],
  ]);
});

test("unknown instruments and idle mappings are warned of", () => {
  const { stems, warnings } = arranged(ensemble("Zorgle@Bb3|Flute"), { map: new Map([["Floot", "oboe"]]) });
  expect(stems).toEqual(["zorgle-in-b-flat", "flute"]);
  expect(warnings).toMatchObject([
    { message: expect.stringMatching(/^no part is named "Floot"/) },
    { code: "unknown-instrument", part: "Zorgle" },
  ]);
});

describe("a file that states no transposition", () => {
  const withViolin = (wind, fifths) => arranged(score([wind, part("Violin", "C4:1", { fifths })]));

  test("is a score in C if its keys agree", () => {
    const { movements, parts, warnings } = withViolin(
      part("Bass Clarinet", "Eb3:1", { fifths: -3, clef: CLEFS.bass }),
      -3,
    );
    expect([movements[0].concert, spelled(parts[0].voices[0]), warnings]).toEqual([true, "E♭3:1", []]);
    expect(parts[0].instruments[0].value.transposition.semitones).toBe(-14);
    expect(parts[0].staves[0].clefs[0].value).toEqual(CLEFS.treble);
  });

  test("is at written pitch if a part's key is the transposed one, and says so", () => {
    const { movements, parts, warnings } = withViolin(part("Clarinet in Bb", "F4:1", { fifths: -1 }), -3);
    expect([movements[0].concert, spelled(parts[0].voices[0]), firstKey(parts[0]).fifths]).toEqual([
      undefined,
      "E♭4:1",
      -3,
    ]);
    expect(warnings).toMatchObject([{ code: "ambiguous", part: "Clarinet in Bb" }]);
  });

  test("is judged by its notes where a horn has no signature", () => {
    expect(withViolin(part("Horn in Eb", "C4 E4 G4 E4"), -3).movements[0].concert).toBeUndefined();
    expect(withViolin(part("Horn in Eb", "Eb4 G4 Bb4 Eb4"), -3).movements[0].concert).toBe(true);
  });

  test("is not supplied on the word of a MIDI program alone", () => {
    const { movements, stems } = withViolin(part("", "D4:1", { fifths: 2, evidence: { program: 71 } }), 2);
    expect([movements[0].concert, stems[0]]).toEqual([undefined, "clarinet-in-c"]);
  });

  test("leaves a plain trumpet in C", () => {
    const { movements, stems, warnings } = withViolin(part("Trumpet", "D4:1", { fifths: 2 }), 2);
    expect([movements[0].concert, stems[0], warnings]).toEqual([undefined, "trumpet-in-c", []]);
  });
});

test("horns, trumpets and timpani without a signature  keep none", () => {
  const inEFlat = (name, more) => part(name, "Eb4:1", { fifths: -3, ...more });
  const parts = [
    inEFlat("Horn 1", { ...sounding("F3"), fifths: -1 }),
    inEFlat("Horn 2", sounding("F3")),
    inEFlat("Trumpet", sounding("Eb4")),
    inEFlat("Timpani", { fifths: 0 }),
    inEFlat("Violin"),
  ];
  expect(arranged(score(parts)).parts.map((own) => firstKey(own).kind)).toEqual([
    "open",
    "fifths",
    "open",
    "open",
    "fifths",
  ]);
});

test("a band's trumpet keeps its empty signature as a key", () => {
  const parts = [part("Trumpet", "Bb4:1", { ...sounding("Bb3"), fifths: -2 }), part("Flute", "Bb4:1", { fifths: -2 })];
  expect(firstKey(arranged(score(parts)).parts[0]).fifths).toBe(-2);
});

describe("tracks", () => {
  const track = (name, key, music = "C4:1", more = {}, report = () => {}) => {
    const source = part(name, music, more);
    return handTo(source, defaultRegistry.get(key), score([source]).bars, report);
  };

  test("are put in score order, named and grouped", () => {
    const tracks = [
      track("", "cello"),
      track("Flute", "flute"),
      track("Vln 2", "violin"),
      track("Vln 1", "violin"),
      track("Flute", "flute"),
    ];
    const { parts, groups } = arranged(score(tracks, { unordered: true }));
    expect(parts.map(({ name }) => name)).toEqual(["Flute 1", "Flute 2", "Vln 1", "Vln 2", "Violoncello"]);
    expect(spans(groups)).toEqual(["bracket 0-1", "bracket 2-4", "square 2-3"]);
  });

  test("are respelled where the player would read more than seven sharps", () => {
    const sax = track("", "alto-saxophone", "D#4:1", { fifths: 5 });
    expect([firstKey(sax).fifths, spelled(sax.voices[0])]).toEqual([-7, "E♭4:1"]);
  });

  test("keep notes out of range, with a warning for each bar", () => {
    const warnings = [];
    const flute = track("Fl", "flute", "C5:1 | G3:2 A3 | C8:1", {}, (warning) => warnings.push(warning));
    expect(spelled(flute.voices[0])).toBe("C5:1 G3:1/2 A3:1/2 C8:1");
    expect(warnings).toMatchObject([2, 3].map((bar) => ({ code: "out-of-range", part: "Fl", bar: `${bar}` })));
  });
});

test("families are grouped only where the file has no groups, and a choir's bar lines do not run through", () => {
  const names = "Oboe|Bassoon|Timpani|Soprano solo|Soprano|Alto|Organ|Violin|Cello";
  const { groups } = arranged(ensemble(names));
  expect(spans(groups)).toEqual(["bracket 0-1", "bracket 4-5", "bracket 7-8"]);
  expect(groups.map(({ barlines }) => barlines)).toEqual([true, false, true]);
  const own = [{ first: 1, last: 2, symbol: "line", barlines: true }];
  expect(arranged(ensemble(names, { groups: own })).groups).toEqual(own);
});

test("--combine pairs winds that can share a staff", () => {
  const source = ensemble("Flute 1|Flute 2|Flute 3|Horn 1@F3|Horn 2@F3|Horn 3@F3|Horn 4@D3|Violin 1|Violin 2");
  const { parts, stems } = arranged(source, { combine: true });
  expect(stems.filter((_, index) => parts[index].sharesStaff)).toEqual(["flute1", "horn1"]);
});

describe("a work in movements", () => {
  const first = ensemble("Flute|Bb Clarinet@Bb3|Bb Clarinet 2@Bb3|Eb Horn 1@Eb3|Eb Horn 2@Eb3|Harp|Violino I|Cello");
  const last = ensemble(
    "Piccolo@C5|Flute 1|Flute 2|C Clarinet 1|C Clarinet 2|C Horn 1@C3|C Horn 2@C3|Tuba|Violin 1|Violoncello",
    {
      groups: [{ first: 8, last: 9, symbol: "bracket", barlines: true, name: "Strings" }],
    },
  );

  test("has one player for each, whatever the names and crooks, in one order and one tree of groups", () => {
    const { seats, groups } = rosterOf(arranged([first, last]).movements);
    expect(seats.map(({ player }) => stemOf(player)).join(" ")).toBe(
      "piccolo flute1 flute2 clarinet1 clarinet2 horn1 horn2 tuba harp violinI cello",
    );
    expect(seats[5]).toMatchObject({ name: "Horn 1", parts: [{ name: "Eb Horn 1" }, { name: "C Horn 1" }] });
    expect(seats[0].parts[0]).toBeUndefined();
    expect(spans(groups)).toEqual(["bracket 0-4", "square 3-4", "bracket 5-7", "bracket 9-10"]);
  });

  test("shares a staff only where every movement allows it", () => {
    const apart = ensemble("Oboe 1|Oboe 2|Horn 1@D3|Horn 2@F3");
    const together = ensemble("Oboe 1|Oboe 2|Horn 1@E3|Horn 2@E3");
    const { seats } = rosterOf(arranged([apart, together], { combine: true }).movements);
    expect(seats.map(({ sharesStaff }) => sharesStaff)).toEqual([true, false, false, false]);
  });

  test("is left as it is by arranging it again", () => {
    const { movements } = arranged([first, last]);
    expect(arranged(movements).movements).toEqual(movements);
  });
});

test("each of the source's parts is accounted for, and a player can be taken out", () => {
  const source = score([part("2 Clarinets", "C4+E4:1", sounding("A3")), part("Bass", "C3:1", sounding("C3"))]);
  const { score: result, parts } = explain(source, {}, () => {});
  expect(parts).toMatchObject([
    {
      name: "2 Clarinets",
      instrument: "clarinet-in-a",
      transposition: -3,
      players: ["clarinet-in-a1", "clarinet-in-a2"],
    },
    { name: "Bass", instrument: "contrabass", reasons: ['the name "Bass"', "its transposition"] },
  ]);
  const [own] = extractPart(result, 0).parts;
  expect([own.name, own.sharesStaff, spelled(own.voices[0])]).toEqual(["Clarinet 1 in A", undefined, "E4:1"]);
});

test("a lone part that names its crook is the player's own", () => {
  const { parts, warnings } = arranged(score([part("Clarinet in B♭", "D5:1")]));
  expect(parts[0].voices[0].events[0].notes[0].pitch).toEqual({ step: 0, alter: 0, octave: 5 });
  expect(warnings.map(({ code }) => code)).toEqual(["ambiguous"]);
});

test("a flute that is mapped to the alto flute is transposed for it, beside other transposed parts", () => {
  const source = score([part("Flute", "D5:1"), part("Clarinet", "C5:1", sounding("Bb3")), part("Violin", "G4:1")]);
  const { stems, parts, warnings } = arranged(source, { map: new Map([["Flute", "alto-flute"]]) });
  expect([stems[0], parts[0].voices[0].events[0].notes[0].pitch, warnings]).toEqual([
    "alto-flute",
    { step: 1, alter: 0, octave: 5 },
    [],
  ]);
});

test("a horn keeps the key signature that it shows in a score in C", () => {
  const { parts } = arranged(score([part("Horn", "F4:1", { fifths: -1 }), part("Violin", "F4:1", { fifths: -1 })]));
  expect(parts[0].staves[0].keys[0].value).toEqual({ kind: "fifths", fifths: -1 });
});
