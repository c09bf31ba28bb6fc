// What the page and its worker say to each other. All of it is plain data.
import type { Diagnostic, Inspection, Options } from "../api/index.ts";

export interface SourceFile {
  /** Tells a file from another of the same name. */
  readonly id: number;
  readonly file: File;
}

export type JobOptions = Pick<Options, "map" | "midi" | "concert" | "combine" | "cues" | "paper">;

/** All that the user has chosen. Every request carries it, so a new worker can take over from one that was stopped. */
export interface WebJob {
  /** The movements, in order. */
  readonly sources: readonly SourceFile[];
  readonly options: JobOptions;
  /** For a player id, the id of the instrument that their part is written for. */
  readonly writtenFor: ReadonlyMap<string, string>;
}

export interface Overview {
  readonly title: string;
  readonly composer?: string;
  /** What the names of downloads begin with. */
  readonly stem: string;
  readonly movements: readonly MovementOverview[];
  readonly warnings: readonly Warning[];
  /** What to call each instrument id that is in use. */
  readonly instrumentNames: Readonly<Record<string, string>>;
}

export interface MovementOverview extends Inspection {
  readonly players: readonly { readonly id: string; readonly name: string }[];
  /** A MIDI file's tracks, with those that are dropped or merged. */
  readonly tracks: readonly { readonly id: string; readonly name: string }[];
}

export interface Warning extends Diagnostic {
  readonly movement?: number;
  /** The bar's place in its movement, from 0. */
  readonly barIndex?: number;
  /** The ids of the part's players. */
  readonly players?: readonly string[];
}

/** A movement's score, or one player's part of it. */
export interface ScoreView {
  readonly movement: number;
  readonly player?: string;
}

export interface Pagination {
  /** The index of the bar that begins each page. */
  readonly firstBars: readonly number[];
  /** In millimetres. */
  readonly paper: { readonly width: number; readonly height: number };
  /** The ids of the players on each staff, from the top down. */
  readonly staves: readonly (readonly string[])[];
}

export type DownloadKind = "project" | "musicxml" | "mid" | "ly" | "players-musicxml" | "players-mid";

export interface Download {
  readonly file: File;
  /** What the writer could not carry over. */
  readonly warnings: readonly Warning[];
}

export interface WorkerProgress {
  readonly doing: string;
  /** From 0 to 1, where it is known. */
  readonly share?: number;
}

export interface InstrumentChoice {
  readonly id: string;
  readonly name: string;
  readonly family: string;
}
