/** Routines that a platform may lend, where its own are faster than those in JavaScript. The results are the same. */
export const native: {
  /** Throws if the result would be longer than `most`. */
  inflate?: (data: Uint8Array, most: number) => Uint8Array;
  crc32?: (data: Uint8Array) => number;
} = {};
