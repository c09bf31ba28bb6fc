// Arithmetic for the cues. It runs for every attack, mostly before the compiler has warmed up, so it keeps to plain loops.

export function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

/** An interval in semitones, where each further one counts for less. */
export function leap(interval: number): number {
  return Math.sign(interval) * Math.log1p(Math.abs(interval)) * 0.7;
}

/** For each value, the mean of those within `reach` places of it. */
export function localMeans(values: readonly number[], reach: number): number[] {
  const totals = [0];
  for (const value of values) totals.push(totals[totals.length - 1]! + value);
  return values.map((_, index) => {
    const from = Math.max(0, index - reach);
    const to = Math.min(values.length, index + reach + 1);
    return (totals[to]! - totals[from]!) / (to - from);
  });
}

/** For each item, how far its measure lies above the mean of those within `reach` places. */
export function prominences<T>(items: readonly T[], reach: number, measure: (item: T) => number): number[] {
  const values = items.map(measure);
  return localMeans(values, reach).map((mean, index) => values[index]! - mean);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let place = 0; place < a.length; place++) total += a[place]! * b[place]!;
  return total;
}

export function cosine(a: Float64Array, b: Float64Array): number {
  return dot(a, b) / Math.sqrt((dot(a, a) + 1e-6) * (dot(b, b) + 1e-6));
}

/** `a` and so many times `b`. */
export function plus(a: Float64Array, b: Float64Array, times = 1): Float64Array {
  const total = a.slice();
  for (let place = 0; place < a.length; place++) total[place]! += times * b[place]!;
  return total;
}
