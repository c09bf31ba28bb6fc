import type { VerovioToolkit } from "verovio/esm";
import type { Score } from "../../model/score.ts";
import { writeMusicXml } from "../../musicxml/write/index.ts";
import type { Markup } from "../markup.ts";
import { colourOf } from "./excerpt.ts";

const OPTIONS = {
  breaks: "none",
  header: "none",
  footer: "none",
  adjustPageHeight: true,
  pageMarginTop: 20,
  pageMarginBottom: 20,
  pageMarginLeft: 30,
  pageMarginRight: 30,
  spacingLinear: 0.35,
  measureMinWidth: 30,
  svgFormatRaw: true,
  svgRemoveXlink: true,
  xmlIdSeed: 1,
};

/** In per cent. A picture of more than a few parts is set smaller. */
const SCALES = { few: 50, many: 32 };
const FEW_PARTS = 3;

const DIRECTION = /<direction[ >].*?<\/direction>/gs;

/** Engraves bars with Verovio. What all pictures have in common is kept once, in `shared`. */
export class Engraver {
  private readonly glyphs = new Map<string, string>();
  private readonly fonts = new Set<string>();

  private constructor(private readonly toolkit: VerovioToolkit) {}

  /** Verovio is 7 MB of code, so it is loaded only when there is something to show. */
  static async load(): Promise<Engraver> {
    const [wasm, verovio] = await Promise.all([import("verovio/wasm"), import("verovio/esm")]);
    const module = await wasm.default({ print: () => {}, printErr: () => {} });
    verovio.enableLog(verovio.LOG_OFF, module);
    const toolkit = new verovio.VerovioToolkit(module);
    toolkit.setOptions(OPTIONS);
    return new Engraver(toolkit);
  }

  /** Undefined where Verovio cannot engrave it. */
  engrave(score: Score): Markup | undefined {
    const xml = withColouredDirections(score);
    this.toolkit.setOptions({ scale: score.parts.length > FEW_PARTS ? SCALES.many : SCALES.few });
    try {
      if (!this.take(xml, "musicxml")) return undefined;
      // Verovio puts a dynamic's colour on its letters, and then draws the sign without them.
      if (xml.includes("<dynamics color=")) {
        this.take(this.toolkit.getMEI().replace(/<dynam(?=[^>]*>\s*<rend[^>]*( color="#\w+"))/g, "$&$1"), "mei");
      }
      return { markup: this.trimmed(this.toolkit.renderToSVG(1)) };
    } catch {
      return undefined;
    }
  }

  get shared(): Markup {
    const fonts = [...this.fonts].join("");
    const glyphs = [...this.glyphs.values()].join("");
    return { markup: `<svg class="glyphs" aria-hidden="true"><style>${fonts}</style><defs>${glyphs}</defs></svg>` };
  }

  private take(data: string, inputFrom: "musicxml" | "mei"): boolean {
    this.toolkit.setOptions({ inputFrom });
    return Boolean(this.toolkit.loadData(data));
  }

  /** Works on tags alone: in the text between them, Verovio has escaped every angle bracket. */
  private trimmed(svg: string): string {
    return svg
      .replace(/<defs>(.*?)<\/defs>/s, (_, defs: string) => {
        for (const [, code = "", shape] of defs.matchAll(/<g id="(\w+)-\w+">(.*?)<\/g>/gs)) {
          this.glyphs.set(code, `<g id="${code}">${shape}</g>`);
        }
        return "";
      })
      .replace(/<(style|desc)[^>]*>(.*?)<\/\1>/gs, (_, __, text: string) => {
        if (text.includes("@font-face")) this.fonts.add(text);
        return "";
      })
      .replace(/<[^>]+>/g, (tag) => tag.replace(/ id="[^"]*"/, "").replace(/ href="#(\w+)-\w+"/, ' href="#$1"'));
  }
}

/** The writer knows no colour for a direction. The coloured ones are those that a score written without them lacks. */
function withColouredDirections(score: Score): string {
  const xml = writeMusicXml(score, {}, () => {});
  const colour = score.parts.flatMap((part) => part.directions.map(colourOf)).find(Boolean);
  if (!colour) return xml;
  const parts = score.parts.map((part) => ({ ...part, directions: part.directions.filter((it) => !colourOf(it)) }));
  const others: string[] = writeMusicXml({ ...score, parts }, {}, () => {}).match(DIRECTION) ?? [];
  // Without the coloured lines, the others may have other numbers and offsets.
  const gist = (element = ""): string => element.replace(/ number="\d+"|<offset.*?<\/offset>/g, "");
  return xml.replace(DIRECTION, (element) => {
    if (gist(element) !== gist(others[0])) return element.replace(/<direction-type><[\w-]+/g, `$& color="${colour}"`);
    others.shift();
    return element;
  });
}
