import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { groupBy } from "../../model/collections.ts";
import { decodeText } from "../../model/decode.ts";
import { isError, type LilyPondMessage } from "./run.ts";

const MARKER = /^(<{7} |={7}$|>{7} )/m;
/** Comments, strings and Scheme's characters, whose braces do not count; and the braces. */
const TOKEN = /%\{[\s\S]*?%\}|%.*|"(?:\\[\s\S]|[^"\\])*"|#\\.|[{}]/g;

/**
 * Where conflict markers or an odd brace make a file unreadable, one plain error takes the place of all that LilyPond
 * says of that file. The messages' paths start from `folder`.
 */
export function withSlipsNamed(messages: readonly LilyPondMessage[], folder: string): LilyPondMessage[] {
  return [...groupBy(messages, ({ file }) => file)].flatMap(([file, own]) => {
    const slip = file && own.some(isError) ? slipIn(textOf(resolve(folder, file)), file, own) : undefined;
    return slip ? [slip] : own;
  });
}

function textOf(path: string): string {
  try {
    return decodeText(readFileSync(path));
  } catch {
    return "";
  }
}

function slipIn(source: string, file: string, messages: readonly LilyPondMessage[]): LilyPondMessage | undefined {
  const at = (offset: number, text: string): LilyPondMessage => {
    const lines = source.slice(0, offset).split("\n");
    return { severity: "error", file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1, text };
  };
  const marker = MARKER.exec(source);
  if (marker) {
    return at(
      marker.index,
      "a conflict is not settled here: keep one version, and delete the lines of <<<<<<<, ======= and >>>>>>>",
    );
  }
  if (!messages.some(({ text }) => /syntax error|unfinished|end of (input|file)/i.test(text))) return undefined;
  const open: number[] = [];
  for (const { 0: token, index } of source.matchAll(TOKEN)) {
    if (token === "{") open.push(index);
    if (token === "}" && open.pop() === undefined) return at(index, "this } closes nothing; a { is missing before it");
  }
  const unclosed = open.at(-1);
  return unclosed === undefined ? undefined : at(unclosed, "this { is never closed; a } is missing after it");
}
