import type { Figure } from "../../../model/harmony.ts";
import type { PartContext } from "../context.ts";
import { block, type Lines, spaced } from "../text/layout.ts";
import { writeRow } from "./row.ts";

const STROKES = { slash: "/", backslash: "\\\\", plus: "\\+" };

export function writeFigures(context: PartContext, staff: number): Lines | undefined {
  const stacks = context.part.figures.filter((stack) => stack.staff === staff);
  if (!stacks.length) return undefined;
  // LilyPond draws an extender where a figure is repeated, so a bare extender repeats the figure before it.
  let standing: readonly Figure[] = [];
  let extending = false;
  const lines = writeRow(context, stacks, ({ figures, parentheses }, duration) => {
    const continues = (figure: Figure): boolean =>
      Boolean(figure.extend) && figure.number === undefined && figure.alter === undefined;
    standing = figures.map((figure, index) => (continues(figure) ? (standing[index] ?? figure) : figure));
    const switched = figures.some(continues) !== extending;
    extending = figures.some(continues);
    const stack = standing.map(figureText).join(" ") || "_";
    const command = switched && `\\bassFigureExtenders${extending ? "On" : "Off"}`;
    return spaced(command, `<${parentheses ? `[${stack}]` : stack}>${duration}`);
  });
  return block("\\figuremode {", lines);
}

function figureText({ number, alter, stroke }: Figure): string {
  const sign = alter === undefined ? "" : alter === 0 ? "!" : (alter > 0 ? "+" : "-").repeat(Math.abs(alter));
  return `${number ?? "_"}${sign}${stroke ? STROKES[stroke] : ""}`;
}
