import { oneLine, terminalText } from "./text.ts";

const BAR_WIDTH = 24;

/** A progress bar on the last line of a terminal. With no terminal it does nothing. */
export class Progress {
  private done = 0;
  private label = "";

  constructor(
    private readonly total: number,
    private terminal: NodeJS.WriteStream | undefined,
  ) {
    this.draw();
  }

  /** One more is finished. The bar goes away with the last. */
  tick(label = ""): void {
    this.done++;
    this.label = terminalText(oneLine(label));
    if (this.done < this.total) this.draw();
    else this.stop();
  }

  stop(): void {
    this.erase();
    this.terminal = undefined;
  }

  erase(): void {
    this.terminal?.write("\r\x1b[K");
  }

  draw(): void {
    if (!this.terminal || !this.total) return;
    const bar = "█".repeat(Math.round((BAR_WIDTH * this.done) / this.total)).padEnd(BAR_WIDTH, "░");
    const line = `${bar} ${this.done}/${this.total} ${this.label}`;
    this.terminal.write(`\r${line.slice(0, (this.terminal.columns || 80) - 1)}\x1b[K`);
  }
}
