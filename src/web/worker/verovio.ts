import { enableLog, enableLogToBuffer, LOG_WARNING, VerovioToolkit } from "verovio/esm";
import createModule from "verovio/wasm";

/** Music to lay out. Its `<measure>`s have the ids that `barId` gives. */
export interface VerovioInput {
  readonly xml: string;
  readonly options: Readonly<Record<string, number | string | boolean>> & { readonly pageWidth: number };
}

const OPTIONS = {
  inputFrom: "musicxml",
  header: "encoded",
  footer: "none",
  condense: "none",
  expandNever: true,
  svgViewBox: true,
  svgFormatRaw: true,
  svgRemoveXlink: true,
  svgAdditionalAttribute: ["staff@n", "note@cue"],
  pageMarginTop: 140,
  pageMarginBottom: 100,
  pageMarginLeft: 120,
  pageMarginRight: 120,
  bottomMarginHeader: 12,
};

export const SIDE_MARGINS = OPTIONS.pageMarginLeft + OPTIONS.pageMarginRight;

export function barId(index: number): string {
  return `bar-${index}`;
}

/** Verovio holds one layout at a time, and draws its pages singly. */
export class Press {
  private held?: VerovioInput;
  /** For each note's id: when it begins and ends, in quarter notes from the start of its bar. */
  private times = new Map<string, { readonly bar: number; readonly on: number; off?: number }>();

  private constructor(private readonly toolkit: VerovioToolkit) {}

  static async start(): Promise<Press> {
    const module = await createModule({ print() {}, printErr() {} });
    enableLog(LOG_WARNING, module);
    enableLogToBuffer(1, module);
    return new Press(new VerovioToolkit(module));
  }

  /** Of the bars with those indices, the one that begins each page. */
  firstBars(layout: VerovioInput, bars: readonly number[]): number[] {
    this.hold(layout);
    const firsts = new Map<number, number>();
    // A bar inside a multi-bar rest has no page of its own.
    for (const bar of bars.toReversed()) firsts.set(this.toolkit.getPageWithElement(barId(bar)), bar);
    return Array.from({ length: this.toolkit.getPageCount() }, (_, page) => firsts.get(page + 1) ?? 0);
  }

  /** The page, counted from 0, with the index on each bar and the times on each note. */
  draw(layout: VerovioInput, page: number): string {
    this.hold(layout);
    const svg = this.toolkit.renderToSVG(page + 1);
    const squeeze = Math.min(
      ...[...this.toolkit.getLog().matchAll(/compressed \(.*: ([\d.]+)\)/g)].map(([, it]) => Number(it)),
    );
    // A system that was given too many bars gets a wider page, which is then shown smaller.
    if (squeeze > 0 && squeeze < 1 && layout.options.breaks === "encoded") {
      this.hold({
        ...layout,
        options: { ...layout.options, pageWidth: Math.round(layout.options.pageWidth / squeeze) },
      });
      return this.annotated(this.toolkit.renderToSVG(page + 1));
    }
    return this.annotated(svg);
  }

  private hold(layout: VerovioInput): void {
    if (layout === this.held) return;
    this.held = undefined;
    this.toolkit.resetOptions();
    this.toolkit.setOptions({ ...OPTIONS, ...layout.options });
    if (!this.toolkit.loadData(layout.xml)) throw new Error("Verovio cannot read this music");
    this.held = layout;
    this.times.clear();
  }

  /** Works on tags alone: in the text between them, Verovio has escaped every angle bracket. */
  private annotated(svg: string): string {
    if (!this.times.size) this.timeNotes();
    return svg.replace(/<g id="([\w-]+)"/g, (tag, id: string) => {
      if (id.startsWith("bar-")) return `<g data-bar="${id.slice("bar-".length)}"`;
      const time = this.times.get(id);
      return time ? `<g data-on="${time.on}" data-off="${time.off}"` : tag;
    });
  }

  private timeNotes(): void {
    let bar = 0;
    for (const { qstamp, measureOn, on = [], off = [] } of this.toolkit.renderToTimemap({ includeMeasures: true })) {
      if (measureOn) bar = qstamp;
      for (const id of on) this.times.set(id, { bar, on: qstamp - bar });
      for (const time of off.flatMap((id) => this.times.get(id) ?? [])) time.off = qstamp - time.bar;
    }
  }
}
