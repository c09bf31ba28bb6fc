// Which of LilyPond's errors cannot change the music. They are known by their cause, or by where they stand.
import { readFileSync } from "node:fs";
import { isOlder } from "./convert-ly.ts";
import type { LilyPondMessage } from "./run.ts";

/** Functions of earlier releases that only guided the beaming, and that convert-ly cannot rewrite. */
const LOST_FUNCTION = /Unbound variable: (override|revert|score-override|default)-auto-beam-settings?$/;
const TOO_OLD = /^program too old: (\S+) \(file requires: (\S+)\)/;
const SETTINGS_BLOCK = /^\\(paper|layout|midi|header)$/;
/** A definition that fails does no harm until it is used, which is another error. */
const LAYOUT_SCHEME = /^\((define[\w*-]*|set-[\w-]+|ly:set-option)\s/;
const OVERRIDE = /\\override\s+[\w.-]+\s*=\s*#$/;
const TAB_WIDTH = 8;

const TOKEN = /%\{[\s\S]*?%\}|%.*|"(?:[^"\\]|\\[\s\S])*"|\\[a-zA-Z]+|\\.|[#$][`']?\(|[{}]/g;
const SCHEME_TOKEN = /#\\.|;.*|"(?:[^"\\]|\\[\s\S])*"|#\{[\s\S]*?#\}|[()]/g;

/** For a message whose file is the one that LilyPond read. */
export function isSurvivable({ text, file, line = 1, column = 1 }: LilyPondMessage): boolean {
  const [, installed, wanted] = TOO_OLD.exec(text) ?? [];
  if (installed && wanted) return !isOlder(installed, wanted);
  if (LOST_FUNCTION.test(text)) return true;
  if (!file || /^(cannot find file|EOF found|Unfinished)/.test(text)) return false;
  const source = readFileSync(file, "utf8");
  const offset = offsetOf(source, line, column);
  const blocks = blocksAround(source, offset);
  if (blocks.some((name) => SETTINGS_BLOCK.test(name))) return true;
  if (!text.startsWith("Scheme error")) return false;
  const before = source.slice(0, offset);
  return (
    OVERRIDE.test(before) || (blocks.length === 0 && before.endsWith("#") && LAYOUT_SCHEME.test(source.slice(offset)))
  );
}

function offsetOf(source: string, line: number, column: number): number {
  let offset = source.split("\n", line - 1).reduce((total, text) => total + text.length + 1, 0);
  for (let shown = 0; shown < column - 1 && offset < source.length && source[offset] !== "\n"; offset++) {
    shown += source[offset] === "\t" ? TAB_WIDTH - (shown % TAB_WIDTH) : 1;
  }
  return offset;
}

/** For each brace that is open at the offset, the command that stands right before it, if any. */
function blocksAround(source: string, offset: number): string[] {
  const open: string[] = [];
  const tokens = new RegExp(TOKEN);
  let command = { name: "", end: 0 };
  for (let match = tokens.exec(source); match && match.index < offset; match = tokens.exec(source)) {
    const [token] = match;
    if (token === "{") open.push(source.slice(command.end, match.index).trim() ? "" : command.name);
    else if (token === "}") open.pop();
    else if (token.startsWith("\\")) command = { name: token, end: tokens.lastIndex };
    else if (/^[#$]/.test(token)) tokens.lastIndex = endOfScheme(source, tokens.lastIndex);
  }
  return open;
}

/** From just inside an opening parenthesis. */
function endOfScheme(source: string, start: number): number {
  let depth = 1;
  for (const { 0: token, index } of source.slice(start).matchAll(SCHEME_TOKEN)) {
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    if (depth === 0) return start + index + 1;
  }
  return source.length;
}
