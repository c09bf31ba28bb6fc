/** A movement as it is played, with repeats taken. Times are in seconds. */
export interface Playback {
  /** In time order. */
  readonly notes: readonly SoundingNote[];
  /** In the order of playing. `index` is the bar's place in the written score. */
  readonly bars: readonly PlaybackBar[];
  readonly tempos: readonly TempoPoint[];
  readonly seconds: number;
}

export interface SoundingNote {
  readonly start: number;
  readonly end: number;
  readonly key: number;
  readonly velocity: number;
  /** The General MIDI program; none for a drum. */
  readonly program?: number;
  readonly player: string;
}

export interface PlaybackBar {
  readonly index: number;
  readonly number: string;
  readonly start: number;
  readonly quarters: number;
}

export interface TempoPoint {
  readonly start: number;
  readonly quarters: number;
  readonly secondsAQuarter: number;
}

/** Where the music is: a written bar, and the quarter notes since its start. */
export interface PlayedPlace {
  readonly bar: PlaybackBar;
  readonly offset: number;
}

export function secondsAt(tempos: readonly TempoPoint[], quarters: number): number {
  const tempo = tempos.findLast((point) => point.quarters <= quarters);
  return tempo ? tempo.start + (quarters - tempo.quarters) * tempo.secondsAQuarter : 0;
}

export function placeAt({ bars, tempos }: Playback, seconds: number): PlayedPlace | undefined {
  const bar = bars.findLast(({ start }) => start <= seconds);
  const tempo = tempos.findLast(({ start }) => start <= seconds);
  if (!bar || !tempo) return undefined;
  return { bar, offset: Math.max(0, tempo.quarters + (seconds - tempo.start) / tempo.secondsAQuarter - bar.quarters) };
}
