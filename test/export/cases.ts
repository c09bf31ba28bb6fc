import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { faults } from "../../src/model/faults.ts";
import { readLilyPond } from "../../src/node/lilypond/hear.ts";

/** Gives a `test` for LilyPond input. All of a file's inputs are read in one run, before the first test. */
export function lilypondCases(options = {}) {
  const sources = [];
  const warnings = [];
  let folder: string;
  let works: Awaited<ReturnType<typeof readLilyPond>>;
  const path = (index: number) => join(folder, `case${index}.ly`);
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "lyscore-test-"));
    for (const [index, source] of sources.entries()) writeFileSync(path(index), source);
    works = await readLilyPond([...sources.keys()].map(path), options, (warning) => warnings.push(warning));
  });
  afterAll(() => rmSync(folder, { recursive: true }));
  /** A case that takes no `warnings` must have none. */
  return (name: string, source: string, check) => {
    const index = sources.push(source) - 1;
    test(name, () => {
      const movements = works[index];
      const [score] = movements;
      const own = warnings.filter(({ file }) => file.startsWith(path(index)));
      expect(movements.flatMap(faults)).toEqual([]);
      if (check.length < 2) expect(own).toEqual([]);
      const [part] = score.parts;
      check({ movements, score, part, voice: part.voices[0], events: part.voices[0].events }, own);
    });
  };
}
