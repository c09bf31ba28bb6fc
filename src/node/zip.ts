import zlib from "node:zlib";

/** Node's own unzipping, which the MusicXML reader takes in place of the slower one that also runs in a browser. */
export const NODE_ZIP = {
  inflate: (data: Uint8Array, most: number): Uint8Array =>
    zlib.inflateRawSync(data, { maxOutputLength: most + 1, chunkSize: most + 64 }),
  // Node has it from 20.15 on.
  crc32: zlib.crc32 as ((data: Uint8Array) => number) | undefined,
};
