/** The report's style sheet. The rules for `svg` stand in for those that Verovio puts into each picture. */
export const STYLE = `
:root { color-scheme: light; font: 15px/1.45 system-ui, sans-serif; color: #1d1d1b; background: #f6f5f1 }
body { max-width: 1120px; margin: 0 auto; padding: 24px 20px 40vh; overflow-wrap: anywhere }
h1 { font-size: 1rem; margin: 0; color: #5f5e58 }
h2 { font-size: 1.7rem; margin: 0 0 8px }
h3 { font-size: 1rem; margin: 20px 0 6px }
h4 { font-size: 1rem; margin: 0 0 6px }
section { margin-top: 20px }
section + section { margin-top: 48px }
.same { color: #17693a }
.side0 figcaption, dt.side0 { color: #c81e1e }
.side1 figcaption, dt.side1 { color: #0a6ed1 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 12px; margin: 0 0 12px }
dt, figcaption { font-weight: 600 }
dd { margin: 0 }
small, .scope, .help, .none { color: #5f5e58; font-size: .87rem }
dd small { margin-left: 8px }
.help { margin: 2px 0 0 }
kbd { padding: 0 5px; border: 1px solid #c9c7be; border-radius: 4px; background: #fff; font: inherit }
[hidden] { display: none !important }
:focus-visible, article:target, article:focus { outline: 2px solid #1d1d1b; outline-offset: 1px }

.notes { --hue: #c81e1e }
.rhythm, .hidden, .ties { --hue: #b85c00 }
.keys, .clefs, .metres, .transpositions { --hue: #7a3fbf }
.dynamics, .hairpins, .slurs, .articulations, .lines { --hue: #1769aa }
.words, .harmony, .lyrics { --hue: #0b7a75 }
.tempos, .structure, .parts, .unsupported { --hue: #55544e }

.filters { display: flex; flex-wrap: wrap; gap: 6px }
button { font: inherit; color: inherit; padding: 3px 12px 3px 9px; border: 1px solid #c9c7be; border-radius: 16px; background: #fff; cursor: pointer }
button i { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 2px; background: var(--hue) }
button[aria-pressed=false] { background: none; color: #77766f; text-decoration: line-through }

.wide { overflow-x: auto }
table { margin-top: 16px; border-collapse: collapse; background: #fff; font-size: .9rem }
th, td { padding: 4px 10px; border: 1px solid #dddbd2; text-align: right; overflow-wrap: normal }
th:first-child, td:first-child, td[colspan] { text-align: left }

.map { display: grid; grid-template-columns: 170px calc(var(--bar) * var(--bars)); row-gap: 2px; margin-bottom: 16px; padding: 8px 8px 10px 0;
  overflow-x: auto; scroll-padding-left: 180px; border: 1px solid #dddbd2; border-radius: 8px; background: #fff; font-size: 12px; line-height: 16px }
.name { position: sticky; left: 0; z-index: 1; padding: 0 10px; overflow: hidden; background: #fff; text-align: right; text-overflow: ellipsis; white-space: nowrap }
.ruler, .lane { position: relative }
.ruler span { position: absolute; color: #5f5e58; white-space: nowrap }
.lane { background: linear-gradient(to left, #fff 1px, #e9e8e2 1px) 0 0 / var(--grid) 100% }
.lane a { position: absolute; width: max(4px, var(--bar) - 1px); height: 100%; background: var(--hue) }

article { margin: 10px 0; padding: 12px 16px; border: 1px solid #dddbd2; border-radius: 8px; background: #fff;
  scroll-margin: 16px; content-visibility: auto; contain-intrinsic-size: auto 220px }
ul { margin: 0; padding: 0; list-style: none }
li { margin: 2px 0 }
.tag { padding: 1px 7px; border-radius: 4px; background: var(--hue); color: #fff; font-size: 12px; font-weight: 500 }
.pictures { display: flex; flex-wrap: wrap; gap: 8px 40px; min-height: 110px; margin-top: 8px }
figure { min-width: 200px; margin: 0; overflow-x: auto }
figcaption { font-size: .8rem }
.glyphs { position: absolute; width: 0; height: 0 }
.roll { margin-top: 10px; font-size: 11px; text-anchor: end }
.definition-scale :is(ellipse, path, polygon, polyline, rect), .glyphs path { stroke: currentColor }
svg :is(.ending, .fing, .reh, .tempo) { font-weight: bold }
svg :is(.dir, .dynam) { font-style: italic }
@media print { article { content-visibility: visible; break-inside: avoid } }
`;
