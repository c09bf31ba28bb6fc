import { execFileSync } from "node:child_process";
import { engraveAll, PARTS, project, type Run, SCORE } from "./project.ts";

const OLD_PROJECT = {
  "old/score.ly": `\\version "2.16.0"
\\include "ly-score-instruments.ly"
\\include "ly-score.ly"
#(define-markup-command (mainfont layout props text) (markup?)
   (interpret-markup layout props (markup #:concat ("<" text ">"))))
\\include "ly-score-time-sig.ly"
\\include "stdlib.ly"
\\include "ly-score.ly"
#(define-markup-command (secondaryfont layout props text) (markup?)
   (interpret-markup layout props (markup #:line ("cue:" text))))
% Names that the library uses for itself.
field = 1
copy = 2
#(ly-score:process "old" '((title "Duo") (composer "A. Writer")) '((title "Duo"))
  '(("slow" ((piece "I. Adagio"))) ("fast" ((piece "II. Presto"))))
  '(Parallel "all" (StaffGroup "winds" (clarinet-in-b-flat . 1) time-sig horn) tuba)
  #:include-score? #t #:include-parts? #t
  #:score-layout #{ \\layout { \\timeSigLayout \\context { \\StaffGroup \\accepts TimeSig } } #}
  #:score-paper #{ \\paper { #(set-paper-size "a3") } #}
  #:frontmatter (list "Preface")
  #:part-overrides \`(((clarinet-in-b-flat . 1) . ((paper . ,#{ \\paper { #(set-paper-size "a5") } #})))
                    (horn . ((layout . ,#{ \\layout { \\context { \\Staff \\remove Clef_engraver } } #})))))`,
  "old/slow/time_signature.ly": "{ \\time 3/4 s2.*3 }",
  "old/slow/clarinet-in-b-flat1.ly": `\\version "2.16.0"
#(module-define! (fluid-ref ly-score:part-header) 'subtitle (fluid-ref current-folder))
{ $(if (fluid-ref ignore-cues?) #{ c''2. #} #{ e''2. #}) \\partBreak c''2. \\noPartBreak c''2. } % no newline`,
  "old/slow/horn.ly": "{ \\quickCue #'(clarinet-in-b-flat . 1) 2. f'2. f'2. }",
  "old/fast/horn.ly": "{ f'1 }",
};

const HOSTILE = '\\"#(exit 3) }';
const ORCHESTRA = Array.from({ length: 30 }, (_, index) => index + 1);

let run: Run;
beforeAll(async () => {
  run = await engraveAll(
    [
      OLD_PROJECT,
      project(
        "named",
        '(StaffGroup "horns" (horn . (1 . 2)) (SquareGroup "low" (horn . 3) (LineGroup "x" (horn . 4)))) (oboe . (1 . 2))',
        Object.fromEntries(
          "horn1 horn2 horn3 horn4 oboe1 oboe2".split(" ").map((stem) => [stem, "{ c'1 \\break c'1 }"]),
        ),
        {
          options: `${SCORE} #:group-names '(("horns" "Corni" "Cor."))
            #:names '((horn1+horn2 "I. II." "1.2.") (horn3 "${HOSTILE}") (horn4 "Corno da caccia quarto in Fa naturale basso"))`,
        },
      ),
      project(
        "tall",
        ORCHESTRA.map((number) => `(violin . ${number})`).join(" "),
        Object.fromEntries(ORCHESTRA.map((number) => [`violin${number}`, "{ g2\\ff g''' }"])),
        { options: `${SCORE} #:score-size 'fit` },
      ),
      project("empty", "soprano piano", {}, { options: `${SCORE} ${PARTS} #:include-midi? #t` }),
    ],
    { pdf: true },
  );
});

const info = (name) => execFileSync("pdfinfo", [run.folder.path(name)], { encoding: "utf8" });
const pages = (name) => run.text(name).split("\f").slice(0, -1);

test("LilyPond has nothing to say", () => expect(run.messages).toEqual([]));

describe("a project written for the original", () => {
  test("makes the score and a part for each player, but none for time-sig", () => {
    expect(run.folder.list().filter((name) => /^old.*pdf$/.test(name))).toEqual([
      "old-clarinet-in-b-flat1.pdf",
      "old-horn.pdf",
      "old-tuba.pdf",
      "old.pdf",
    ]);
  });
  test("has its header, front matter and movements in order in the score", () => {
    expect(run.text("old.pdf")).toMatch(/Score in C.*Duo.*A\. Writer.*Preface.*I\. Adagio.*II\. Presto/s);
  });
  test("names staves in the score and not in parts, through the font hook", () => {
    expect(run.text("old.pdf")).toContain("<Horn>");
    expect(run.books["old-horn"][0].values("InstrumentName").filter(Boolean)).toEqual([]);
    expect(run.text("old-horn.pdf")).toContain("cue: Cl");
  });
  test("names the instrument on a part's title and in its running heads, after a break that the score lacks", () => {
    expect(pages("old-clarinet-in-b-flat1.pdf")).toEqual([
      expect.stringContaining("<Clarinet 1 in B"),
      expect.stringContaining("<Clarinet 1 in B"),
    ]);
    expect(pages("old.pdf")).toHaveLength(1);
  });
  test("gives a player without music no staff, and Tacet under the movement's title", () => {
    expect(run.books.old.map((movement) => movement.staves().sort())).toEqual([
      ["clarinet-in-b-flat1", "horn"],
      ["horn"],
    ]);
    expect(run.text("old-tuba.pdf")).toMatch(/I\. Adagio\s+<Tacet>\s+II\. Presto\s+<Tacet>/);
  });
  test("sets the three fluids while a file is read", () => {
    expect(run.text("old-clarinet-in-b-flat1.pdf")).toContain("slow");
    expect(run.text("old-horn.pdf")).not.toContain("slow");
    expect(run.books["old-clarinet-in-b-flat1"][0].notes()).toBe("F#5 D5 D5");
    expect(run.books.old[0].notes("clarinet-in-b-flat1")).toBe("C5 C5 C5");
    expect(run.books["old-horn"][0].cues()).toBe("G5");
  });
  test("has a row of time signatures", () => {
    expect(run.books.old[0].all("TimeSignature").map(({ context }) => context)).toContain("TimeSig");
  });
  test("takes paper and layout for the score, and for single parts", () => {
    expect(
      ["old.pdf", "old-clarinet-in-b-flat1.pdf", "old-horn.pdf"].map((name) =>
        Math.round(/size: +([\d.]+)/.exec(info(name))[1]),
      ),
    ).toEqual([842, 420, 595]);
    expect(run.books["old-horn"][0].all("Clef")).toEqual([]);
  });
});

test("missing folders and files are created empty, and an empty project engraves", () => {
  const created = ["piano-left.ly", "piano-right.ly", "soprano-lyrics.ly", "soprano.ly", "time_signature.ly"];
  expect(run.folder.list("empty/m")).toEqual(created);
  expect(created.map((name) => run.folder.read(`empty/m/${name}`)).join("")).toBe("");
  expect(run.text("empty.pdf").trim()).toBe("The Work");
  expect(run.text("empty-piano.pdf")).toMatch(/Piano.*The Part.*Tacet/s);
});

test("given names are printed as text, and a pair's is derived", () => {
  const text = run.text("named.pdf");
  for (const name of ["Corni", "Cor.", "I. II.", "1.2.", '"#(exit 3) }', "Oboes 1, 2"]) expect(text).toContain(name);
});

const words = (name) =>
  [
    ...execFileSync("pdftotext", ["-bbox", run.folder.path(name), "-"], { encoding: "utf8" }).matchAll(
      /xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g,
    ),
  ].map(([, left, , right, bottom, text]) => ({ left: +left, right: +right, bottom: +bottom, text }));

test("long names stay within the margin, and a group's name stands clear of its players'", () => {
  const all = words("named.pdf");
  const at = (text) => all.find((word) => word.text === text);
  expect(Math.min(...all.map(({ left }) => left))).toBeGreaterThan(25);
  expect(at("Corni").right).toBeLessThan(Math.min(at("Corno").left, at("naturale").left));
});

test("a fitted score of thirty staves fills its first page and stays on it", () => {
  const last = words("tall.pdf").findLast(({ text }) => text === "Violin");
  expect(pages("tall.pdf")).toHaveLength(1);
  expect(last.bottom).toBeGreaterThan(700);
  expect(last.bottom).toBeLessThan(815);
});
