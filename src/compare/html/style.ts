/** The report's style sheet. The rules for `svg` stand in for those that Verovio puts into each picture. */
export const STYLE = `
:root { --ink: #1d1d1b; --soft: #5f5e58; --desk: #f6f5f1; --card: #fff; --rule: #dddbd2; --edge: #c9c7be; --lane: #e9e8e2;
  --before: #c81e1e; --after: #0a6ed1; --same: #17693a;
  color-scheme: light dark; font: 15px/1.45 -apple-system, "Segoe UI", Roboto, "Noto Sans", "TeX Gyre Heros", sans-serif;
  color: var(--ink); background: var(--desk) }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #ebe8e1; --soft: #aaa69c; --desk: #191a1c; --card: #232427; --rule: #3a3b3f; --edge: #55565b; --lane: #3a3b3f;
    --before: #ff8d85; --after: #7db9f7; --same: #7fd19c }
  figure > div:has(svg) { padding: 4px; border-radius: 4px; background: #fff; color: #000 }
}
body { max-width: 1120px; margin: 0 auto; padding: 24px 20px 40vh; overflow-wrap: anywhere }
h1 { font-size: 1rem; margin: 0; color: var(--soft) }
h2 { font-size: 1.7rem; margin: 0 0 8px }
h3 { font-size: 1rem; margin: 20px 0 6px }
h4 { font-size: 1rem; margin: 0 0 6px }
section { margin-top: 20px }
section + section { margin-top: 48px }
.same { color: var(--same) }
.side0 figcaption, dt.side0 { color: var(--before) }
.side1 figcaption, dt.side1 { color: var(--after) }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 12px; margin: 0 0 12px }
dt, figcaption { font-weight: 600 }
dd { margin: 0 }
small, .scope, .help, .none { color: var(--soft); font-size: .87rem }
dd small { margin-left: 8px }
.help { margin: 2px 0 0 }
kbd { padding: 0 5px; border: 1px solid var(--edge); border-radius: 4px; background: var(--card); font: inherit }
[hidden] { display: none !important }
:focus-visible, article:target, article:focus { outline: 2px solid var(--ink); outline-offset: 1px }

.notes { --hue: #c81e1e }
.rhythm, .hidden, .ties, .beams { --hue: #b85c00 }
.keys, .clefs, .metres, .transpositions { --hue: #7a3fbf }
.dynamics, .hairpins, .slurs, .articulations, .lines { --hue: #1769aa }
.words, .harmony, .lyrics { --hue: #0b7a75 }
.tempos, .structure, .parts, .unsupported, .titles, .cues, .layout { --hue: #6f6d66 }

.filters { display: flex; flex-wrap: wrap; gap: 6px }
button { font: inherit; color: inherit; padding: 3px 12px 3px 9px; border: 1px solid var(--edge); border-radius: 16px; background: var(--card); cursor: pointer }
button i { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 2px; background: var(--hue) }
button[aria-pressed=false] { background: none; color: var(--soft); text-decoration: line-through }

.wide { overflow-x: auto }
table { margin-top: 16px; border-collapse: collapse; background: var(--card); font-size: .9rem }
th, td { padding: 4px 10px; border: 1px solid var(--rule); text-align: right; overflow-wrap: normal }
th:first-child, td:first-child, td[colspan] { text-align: left }

.map { display: grid; grid-template-columns: min(170px, 30vw) calc(var(--bar) * var(--bars)); row-gap: 2px; margin-bottom: 16px; padding: 8px 8px 10px 0;
  overflow-x: auto; scroll-padding-left: 180px; border: 1px solid var(--rule); border-radius: 8px; background: var(--card); font-size: 12px; line-height: 16px }
.name { position: sticky; left: 0; z-index: 1; padding: 0 10px; overflow: hidden; background: var(--card); text-align: right; text-overflow: ellipsis; white-space: nowrap }
.ruler, .lane { position: relative }
.ruler span { position: absolute; color: var(--soft); white-space: nowrap }
.lane { background: linear-gradient(to left, var(--card) 1px, var(--lane) 1px) 0 0 / var(--grid) 100% }
.lane a { position: absolute; width: max(4px, var(--bar) - 1px); height: 100%; background: var(--hue) }

article { margin: 10px 0; padding: 12px 16px; border: 1px solid var(--rule); border-radius: 8px; background: var(--card);
  scroll-margin: 16px; content-visibility: auto; contain-intrinsic-size: auto 220px }
ul { margin: 0; padding: 0; list-style: none }
li { margin: 2px 0 }
.tag { padding: 1px 7px; border-radius: 4px; background: var(--hue); color: white; font-size: 12px; font-weight: 500 }
.pictures { display: flex; flex-wrap: wrap; gap: 8px 40px; min-height: 110px; margin-top: 8px }
figure { min-width: 200px; margin: 0; overflow-x: auto }
figure > div { width: max-content }
figcaption { font-size: .8rem }
.glyphs { position: absolute; width: 0; height: 0 }
.roll { margin-top: 10px; font-size: 11px; text-anchor: end }
.definition-scale { font-family: Times, "Times New Roman", "Liberation Serif", "TeX Gyre Termes", serif }
.definition-scale :is(ellipse, path, polygon, polyline, rect), .glyphs path { stroke: currentColor }
svg :is(.ending, .fing, .reh, .tempo) { font-weight: bold }
svg :is(.dir, .dynam) { font-style: italic }
@media print { article { content-visibility: visible; break-inside: avoid } }
`;
