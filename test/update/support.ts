import { updateProject } from "../../src/lilypond/update/index.ts";
import { revisionsOf } from "../../src/lilypond/update/revision.ts";

/** The edited project after an update, and its conflicts. All are maps of texts by path. */
export function update(base, edited, next, restyled = false) {
  const revisions = revisionsOf(base, next, "nederlands", () => restyled);
  const { files, conflicts } = updateProject({ edited, base, next }, revisions);
  const texts = new Map([...edited, ...files].filter(([, text]) => text !== undefined));
  return { texts, conflicts };
}

const FLUTE = "movement-1/flute.ly";

/** Merges a flute's file. It is in 2/4, or in 5/4 if it has such a rest. */
export function mergeFile(ours: string, base: string, theirs: string, restyled = false) {
  const [metre, length] = base.includes("R4*5") ? ["5/4", "4*5"] : ["2/4", "2"];
  const project = (generated: string, text = generated) => {
    const lines = generated.split("\n").filter((line) => line.includes("|"));
    const bars = lines.reduce((count, line) => count + Number(/R(?:2|4\*5)\*(\d+)/.exec(line)?.[1] ?? 1), 0);
    const timeline = `{\n  \\time ${metre}\n  s${length}*${bars} |  % 1\n}\n`;
    return new Map(Object.entries({ "movement-1/time_signature.ly": timeline, [FLUTE]: text }));
  };
  const { texts, conflicts } = update(project(base), project(base, ours), project(theirs), restyled);
  return { text: texts.get(FLUTE), conflicts };
}
