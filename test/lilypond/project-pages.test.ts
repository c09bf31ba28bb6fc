import { execFileSync } from "node:child_process";
import { pairName } from "../../src/lilypond/project/pair-names.ts";
import { paperSize } from "../../src/lilypond/write/paper.ts";
import { workspace } from "../support/cli.ts";

test("a Russian title names the files, and score and parts have papers of their own", () => {
  const w = workspace();
  const papers = ["--score-paper", "250x353mm", "--part-paper", "9.5 × 12.5 in"];
  w.write("solo.json", { title: "Лёгкий этюд", players: ["flute"] });
  w.ok("new", "solo.json", ...papers, "-o", "p");
  w.write("p/movement-1/time_signature.ly", "");
  w.write("p/movement-1/flute.ly", "{ c''1 }");
  w.ok("build", "p", "--score", "--part", "flute", "--jobs", "1", "--strict");
  const points = (name) =>
    /size: +([\d.]+) x ([\d.]+)/
      .exec(execFileSync("pdfinfo", [w.path(`p/out/${name}.pdf`)], { encoding: "utf8" }))
      .slice(1)
      .map((side) => Math.round(Number(side)));
  expect(points("лёгкий-этюд")).toEqual([709, 1001]);
  expect(points("лёгкий-этюд-flute")).toEqual([684, 900]);
});

test("a large score repeats its marks above the strings, and a small one does not", () => {
  const w = workspace();
  const strings = ["violin", "viola", "cello"];
  w.write("large.json", { players: [..."flute oboe clarinet bassoon horn trumpet timpani".split(" "), ...strings] });
  w.write("small.json", { players: ["flute", ...strings] });
  for (const name of ["large", "small"]) w.ok("new", `${name}.json`, "-o", name);
  expect(w.read("large/score.ly")).toContain("#:marks-above '(violin)");
  expect(w.read("small/score.ly")).not.toContain("marks-above");
});

test.each(["huge", "250x353", "2x3mm", "9x-12in", "1e9x5in", "9x12in) (exit"])("%s is no paper", (size) =>
  expect(() => paperSize(size)).toThrow(size),
);

test.each([
  ["Clarinet 1 in B♭", "Clarinet 2 in B♭", [], "Clarinets 1, 2 in B♭"],
  ["Oboe I", "Oboe II", ["Flauto I"], "Oboi I, II"],
  ["1. Horn in Es", "2. Horn in Es", ["Pauken"], "1., 2. Hörner in Es"],
  ["Corno inglese 1", "Corno inglese 2", [], "Corno inglese 1, 2"],
  ["B♭ Clarinet", "B♭ Clarinet 2", [], "B♭ Clarinets 1, 2"],
  ["Flute 1", "Piccolo 2", [], undefined],
])("%s and %s share a name", (upper, lower, others, name) => expect(pairName(upper, lower, others)).toBe(name));
