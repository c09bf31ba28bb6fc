import { type Markup, markup } from "../markup.ts";
import { SCRIPT } from "./script.ts";
import { STYLE } from "./style.ts";

/** The page may load nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; font-src data:";

/** One file that needs no other. */
export function reportPage(title: string, content: readonly Markup[]): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${{ markup: STYLE }}</style>
</head>
<body>
<header><h1>${title}</h1>
<p class="help"><kbd>j</kbd> <kbd>k</kbd> next and previous bar · <kbd>m</kbd> to the map, then arrows and <kbd>Enter</kbd></p></header>
<main>${content}</main>
<script>${{ markup: SCRIPT }}</script>
</body>
</html>
`.markup;
}
