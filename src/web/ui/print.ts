import type { Overview, ScoreView, WebJob } from "../job.ts";
import { paperOf } from "../papers.ts";
import { engine } from "./session.ts";
import { svgElement } from "./sheet.tsx";

/** Each player's movements together, as they go on the stand. */
export function allParts({ movements }: Overview): ScoreView[] {
  const parts = movements.flatMap(({ players }, movement) => players.map(({ id }) => ({ movement, player: id })));
  const players = new Set(parts.map(({ player }) => player));
  return [...players].flatMap((player) => parts.filter((part) => part.player === player));
}

/** Engraves every page into an element that only the printer sees, and takes it away afterwards. */
export async function print(job: WebJob, editions: readonly ScoreView[]): Promise<void> {
  const { width, height } = paperOf(job.options.paper);
  const pile = Object.assign(document.createElement("div"), { id: "print" });
  const rules = `@page { size: ${width}mm ${height}mm; margin: 0 } #print > svg { width: ${width}mm; height: ${height - 1}mm }`;
  pile.append(Object.assign(document.createElement("style"), { textContent: rules }));
  for (const [index, edition] of editions.entries()) {
    const progress = { doing: `Engraving part ${index + 1} of ${editions.length}`, share: index / editions.length };
    pile.append(...(await engine.ask("drawAll", [job, edition, progress])).map(svgElement));
  }
  document.getElementById("print")?.remove();
  document.body.append(pile);
  addEventListener("afterprint", () => pile.remove(), { once: true });
  window.print();
}
