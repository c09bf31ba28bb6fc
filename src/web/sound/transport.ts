import type { Playback } from "./playback.ts";
import { Synth } from "./synth.ts";

/** Notes are handed to the browser this far ahead: more than the second to which a hidden tab's timers are slowed. */
const AHEAD_SECONDS = 1.5;
const REFILL_MILLISECONDS = 250;
const LEAD_IN_SECONDS = 0.08;

/** Plays a movement from any time, with any of its players. */
export class Transport {
  private readonly context = new AudioContext();
  private readonly synth = new Synth(this.context);
  /** The context's time at the music's zero. */
  private origin = 0;
  private from = 0;
  private output?: AudioNode;
  private timer?: number;

  /** The seconds into the music. */
  get position(): number {
    return Math.max(this.from, this.context.currentTime - this.origin);
  }

  play({ notes }: Playback, from: number, heard: (player: string) => boolean): void {
    this.stop();
    this.context.resume();
    this.from = from;
    this.origin = this.context.currentTime + LEAD_IN_SECONDS - from;
    const output = new DynamicsCompressorNode(this.context);
    output.connect(this.context.destination);
    this.output = output;
    const latestFirst = notes.filter(({ end, player }) => end > from && heard(player)).reverse();
    const refill = (): void => {
      for (
        let note = latestFirst.at(-1);
        note && note.start < this.position + AHEAD_SECONDS;
        note = latestFirst.at(-1)
      ) {
        latestFirst.pop();
        this.synth.strike(note, this.origin + Math.max(from, note.start), this.origin + note.end, output);
      }
    };
    refill();
    this.timer = setInterval(refill, REFILL_MILLISECONDS);
  }

  stop(): void {
    clearInterval(this.timer);
    this.output?.disconnect();
  }

  close(): void {
    this.stop();
    this.context.close();
  }
}
