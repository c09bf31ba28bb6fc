import { type Markup, markup } from "../../compare/markup.ts";
import { correctionText } from "../../lilypond/update/errata/corrections.ts";
import type { ErrataEntry, ErrataSheet, PlayerBars } from "../../lilypond/update/errata/index.ts";
import { counted } from "../../model/text.ts";
import type { PlannedUpdate } from "./update.ts";

/** The SVG pictures of each passage. */
export type Engravings = ReadonlyMap<PlayerBars, readonly Buffer[]>;

const STYLE = markup`
body { font: 11pt/1.4 Georgia, serif; max-width: 180mm; margin: 1em auto; color: #000; background: #fff; }
section + section { break-before: page; margin-top: 3em; }
article { break-inside: avoid; border-top: 1px solid #999; padding: 0.5em 0; }
h1, h2 { margin: 0.6em 0 0.2em; } .work { margin: 0; } h3 { font-size: 1em; margin: 0 0 0.3em; }
figure { display: inline-block; vertical-align: top; max-width: 100%; margin: 0.3em 2em 0.3em 0; }
figcaption, .work { font-style: italic; }
img { display: block; max-width: 100%; }
td, th { text-align: left; padding: 0.1em 1.5em 0.1em 0; }
@page { margin: 15mm; }
@media print { section + section { margin-top: 0; } a { color: inherit; text-decoration: none; } }
`;

/** A summary for the librarian, then a page for each player whose part changes. It needs no other file. */
export function errataPage(sheets: readonly ErrataSheet[], engravings: Engravings, plan: PlannedUpdate): string {
  const headers = plan.next.movements.map((movement) => movement?.lineup.header);
  const title = headers.find((header) => header?.title)?.title ?? headers[0]?.movementTitle ?? "";
  const movementName = (number: number | undefined): string | undefined =>
    number && headers.length > 1
      ? [`Movement ${number}`, headers[number - 1]?.movementTitle].filter(Boolean).join(": ")
      : undefined;
  const pages = sheets
    .filter(({ entries }) => entries.length)
    .map(
      ({
        id,
        name,
        entries,
      }) => markup`<section id="${id}"><p class="work">${title}${title && ": "}corrections</p><h2>${name}</h2>
${entries.map((entry) => article(entry, movementName(entry.movement), engravings))}</section>\n`,
    );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Errata${title && ": "}${title}</title><style>${STYLE}</style></head><body>
${summary(title, sheets, plan.conflicts.length)}${pages}</body></html>
`.markup;
}

function summary(title: string, sheets: readonly ErrataSheet[], conflicts: number): Markup {
  const rows = sheets.flatMap(({ id, name, entries }) => {
    const count = entries.flatMap(({ corrections }) => corrections).length;
    return count
      ? [markup`<tr><td><a href="#${id}">${name}</a></td><td>${counted(count, "correction")}</td></tr>\n`]
      : [];
  });
  const spared = sheets.filter(({ entries }) => !entries.length).map(({ name }) => name);
  const unsettled = `${counted(conflicts, "conflict")} with your edits must still be settled. The bars are shown as the new source has them.`;
  return markup`<section><h1>Errata${title && ": "}${title}</h1>
${conflicts > 0 && markup`<p><strong>${unsettled}</strong></p>`}
${rows.length > 0 && markup`<h2>Parts to correct or reprint</h2><table>\n${rows}</table>`}
<h2>Parts that need no reprint</h2><p>${spared.join(", ") || "None."}</p></section>\n`;
}

function article({ corrections, now, was }: ErrataEntry, movement: string | undefined, engravings: Engravings): Markup {
  const figure = (bars: PlayerBars | undefined, caption: string): Markup | undefined => {
    const pictures = (bars && engravings.get(bars)) ?? [];
    if (!bars || !pictures.length) return undefined;
    const label = `${caption}, from bar ${bars.first}`;
    const images = pictures.map(
      (svg) => markup`<img alt="${label}" src="data:image/svg+xml;base64,${svg.toString("base64")}">`,
    );
    return markup`<figure><figcaption>${label}</figcaption>${images}</figure>`;
  };
  const lines = [...new Set(corrections.map(correctionText))].map(
    (text) => text.charAt(0).toUpperCase() + text.slice(1),
  );
  const unshown = !figure(now, "") && corrections.some(({ bars }) => bars);
  const shifts =
    corrections.some(({ kind }) => ["added", "removed", "replaced"].includes(kind)) &&
    corrections.some(({ bars }) => bars);
  return markup`<article>${movement && markup`<h3>${movement}</h3>`}
${lines.map((line) => markup`<div>${line}</div>`)}${shifts && markup`<div>Check the numbers of the bars that follow.</div>`}
${figure(was, "Was")}${figure(now, "Now")}${unshown && markup`<p>These bars are not shown here: reprint them.</p>`}</article>\n`;
}
