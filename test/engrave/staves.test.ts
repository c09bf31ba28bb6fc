import { engraveAll, PARTS, project, type Run, SCORE } from "./project.ts";

const define = (name, other, context = "") =>
  `\\addCustomInstrumentDefinition "${name}" #\`(${context}) #\`(${other})\n`;

/** Prints a grob's property as it is engraved. */
const SPY = `spy = #(define-music-function (grob path) (symbol? symbol-list?)
  #{ \\once \\override Score . #grob .after-line-breaking = #(lambda (drawn)
       (let ((value (fold (lambda (key found) (assq-ref found key)) (ly:grob-property drawn (car path)) (cdr path))))
         (format #t "spied ~a ~s\\n" (last path) value))) #})`;

let run: Run;
beforeAll(async () => {
  run = await engraveAll([
    project("kinds", "soprano organ (harp . 2) percussion triangle guitar-tablature cello", {
      soprano: "<< { \\voiceOne c''2( d'') e''1 } \\new Voice = \"soprano-2\" { \\voiceTwo a'1 s1 } >>",
      "soprano-lyrics": "\\lyricmode { one two }",
      "soprano-lyrics2": '\\lyricsto "soprano-2" { low }',
      "soprano-chords": "\\chordmode { f1 g }",
      "organ-pedal": "{ c1 c }",
      "harp-right2": "{ c''1 \\change Staff = \"harp-left2\" c1 }",
      percussion: "\\drummode { bd1 sn }",
      triangle: "\\drummode { tri1 tri }",
      "guitar-tablature": "{ \\tag #'x e'1 g'1 }",
      cello: "{ c1 d }",
      "cello-figures": "\\figuremode { <6>1 <6 4> }",
    }),
    project("cramped", "flute", {
      flute: `\\relative { \\repeat unfold 40 { c''8\\sfz\\> c\\ppp\\< c\\fff c } }`,
    }),
    project(
      "own",
      'celesta-like (echo . 1) wrapped chart silent ,#{ \\new Staff = "extra" { b\'1 } #}',
      {
        up: "{ c''1 }",
        middle: "{ s1\\ff }",
        down: "{ c1 }",
        echo1: "{ d'1 }",
        wrapped: "{ e'1 }",
        chart: "\\chordmode { a1 }",
        silent: "{ f'1 }",
      },
      {
        options: `${SCORE} ${PARTS}`,
        preamble: `#(define (twice instrument folder number transpose? is-full-score?)
  (let ((music (ly-score:include folder (format #f "~a~a" (assq-ref instrument 'key) number))))
    (if is-full-score? #{ \\new Staff = "twice" { $music $music } #} #{ \\new RhythmicStaff $music #})))
${define(
  "celesta-like",
  `(staff-generator . ,piano-staff-creator) (right-definition (key . "up") (clef . "treble"))
  (dynamic-definition (key . "middle")) (left-definition (key . "down") (clef . "tenor"))`,
)}
${define("echo", "(staff-generator . ,twice)")}
${define("wrapped", "(staff-generator . ,(lambda arguments #{ \\transpose c d $(apply staff-creator arguments) #}))")}
${define("chart", "(staff-generator . chord-names-creator) (skip-part? . #t)")}
${define("silent", "(skip-part? . #t)")}`,
      },
    ),
    project(
      "stdlib",
      "piano flute",
      {
        time_signature: `{ \\bottomBarNumbers #-2 \\tempoAdjust \\spy MetronomeMark extra-offset \\tempo "Lento" s1
                           \\tempoHidden \\spy MetronomeMark stencil \\tempo "Hidden" \\bottomBarSpacer 1 s1*3 }`,
        "piano-right": "{ \\cvl c2 \\cvr c'2 | \\csl d2 \\csr d'2 | R1*3 }",
        flute: `\\relative { \\showRest 2. c''4^\\markup { \\sit a \\it b \\wobox c \\draw-plus #2 #0.2 } |
          \\growBeamRight \\spy Beam grow-direction c8[ c] \\growBeamLeft \\spy Beam grow-direction c[ c]
          \\revertGrowBeam \\spy Beam grow-direction c[ c] \\stemLengths #'(7) \\spy Stem details.beamed-lengths c[ c] |
          \\spanText "from" \\spanEndText "to" \\spy TextSpanner bound-details.right.text c2\\startTextSpan c\\stopTextSpan |
          \\dynamicSpanText "more" \\spy DynamicTextSpanner bound-details.left.text c2\\cresc
          \\hairpinToBarline \\spy Hairpin to-barline c2\\< | \\hideNoteHead \\spy NoteHead transparent c1\\! }`,
      },
      { preamble: SPY },
    ),
  ]);
});

test("LilyPond has nothing to say, even of hairpins between close dynamics", () => expect(run.messages).toEqual([]));

describe("built-in staves", () => {
  const score = () => run.books.kinds[0];
  test("keyboards keep all their staves, for voices to cross to", () => {
    expect(score().staves()).toEqual(
      expect.arrayContaining(["organ-right", "organ-left", "organ-pedal", "harp-left2"]),
    );
    expect(["harp-right2", "harp-left2"].map(score().notes)).toEqual(["C5", "C3"]);
  });
  test("verses follow their voices", () => {
    expect(score().timed("LyricText").sort()).toEqual(["low@0", "one@0", "two@1"]);
  });
  test("chord names and figures come from companion files", () => {
    expect(score().values("ChordName")).toEqual(["F", "G"]);
    expect(score().all("BassFigure")).toHaveLength(3);
  });
  test("drums and tablature", () => {
    expect(["percussion", "triangle"].map(score().notes)).toEqual(["bassdrum snare", "triangle triangle"]);
    expect(score().all("TabNoteHead")).toHaveLength(2);
  });
});

describe("a project's own instruments", () => {
  test("a piano staff with dynamics between the hands", () => {
    const [part] = run.books["own-celesta-like"];
    expect([part.notes("up"), part.values("Clef", "down")[0]]).toEqual(["C5", "clefs.C"]);
    expect(part.all("DynamicText").map(({ context }) => context)).toEqual(["Dynamics"]);
  });
  test("a generator procedure, which may build on a built-in one", () => {
    expect(["twice", "wrapped"].map(run.books.own[0].notes)).toEqual(["D4 D4", "F#4"]);
    expect(run.books["own-echo1"][0].all("StaffSymbol")[0].context).toBe("RhythmicStaff");
  });
  test("a line of chord names, music in the specification, and skip-part?", () => {
    expect([run.books.own[0].values("ChordName"), run.books.own[0].notes("extra")]).toEqual([["A"], "B4"]);
    expect(run.books.own[0].notes("silent")).toBe("F4");
    expect(run.books["own-silent"]).toBeUndefined();
  });
});

describe("stdlib.ly", () => {
  const score = () => run.books.stdlib[0];
  test("numbers every bar", () =>
    expect(score().values("CenteredBarNumber").slice(0, 5)).toEqual(["1", "2", "3", "4", "5"]));
  test("crosses staves with stems set", () => {
    expect(["piano-left", "piano-right"].map((staff) => score().values("Stem", staff))).toEqual([
      ["1", "1"],
      ["-1", "-1"],
    ]);
  });
  test("shows a rest for its own length, and sets markups", () => {
    expect(score().timed("NoteHead", "flute")[0]).toBe("C5@3/4");
    expect(score().values("TextScript")[0]).toMatch(/^a b c/);
  });
  test.each([
    "extra-offset (-3.5 . 0)",
    "grow-direction 1",
    "grow-direction -1",
    "grow-direction ()",
    "beamed-lengths (7)",
    'text "to"',
    'text "more"',
    "to-barline #f",
    "transparent #t",
  ])("sets %s", (line) => expect(run.stdout).toContain(`spied ${line}\n`));
  test("hides a tempo", () => expect(run.stdout).not.toMatch(/spied stencil #<Stencil/));
});
