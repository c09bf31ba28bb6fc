import { arrange } from "../../src/arrange/index.ts";
import { generateProject } from "../../src/lilypond/project/index.ts";
import { revisionsOf } from "../../src/lilypond/update/align/revision.ts";
import { updateProject } from "../../src/lilypond/update/index.ts";
import { readMusicXml } from "../../src/musicxml/read/index.ts";

/** The edited project after an update, and its conflicts. All are maps of texts by path. */
export function update(base, edited, next, restyled = false) {
  const revisions = revisionsOf(base, next, "nederlands", () => restyled);
  const { files, conflicts } = updateProject({ edited, base, next }, revisions);
  const texts = new Map([...new Map([...edited, ...files])].filter(([, text]) => text !== undefined));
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

/** A project's texts as they are generated from MusicXML, without the library. */
export function generated(xml: string, options = {}) {
  const quietly = () => {};
  const movements = arrange([readMusicXml(new TextEncoder().encode(xml), quietly)], options, quietly);
  const files = generateProject(movements, { name: "piece", ...options }, quietly);
  return new Map([...files].filter(([path]) => !path.startsWith("ly-score/")));
}
