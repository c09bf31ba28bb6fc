import { LIBRARY } from "../../generated/library.ts";

/** The paragraphs of a file of the library, with those of the files that it includes. */
function paragraphsOf(name: string): string[] {
  return (LIBRARY[name] ?? "")
    .trim()
    .split(/\r?\n\r?\n/)
    .flatMap((paragraph) => {
      const included = Array.from(paragraph.matchAll(/(?<=^\\include ")[^"]+/gm), ([file]) => file);
      return included.length ? included.flatMap(paragraphsOf) : [paragraph];
    });
}

/** The paragraphs of notation.ly that the text uses, and those that they use in turn, which always stand earlier. */
export function helpersFor(text: string): string[] {
  const commands = new Set(text.match(/(?<=\\)[a-zA-Z]+/g));
  const needed: string[] = [];
  for (const paragraph of paragraphsOf("notation.ly").reverse()) {
    const code = paragraph.replace(/^%.*\n/gm, "");
    const name = /^(?:#\(define[\w*-]* \()?([\w!-]+)/.exec(code)?.[1];
    if (!name || !commands.has(name)) continue;
    needed.unshift(paragraph);
    for (const [used] of code.matchAll(/[a-zA-Z!-]+/g)) commands.add(used);
  }
  return needed;
}
