export const OUTPUT_FORMATS = ["musicxml", "mxl", "mid", "ly"] as const;

/** Named for its usual extension. */
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export type Target = OutputFormat | "project";

const ALIASES = new Map([
  ["xml", "musicxml"],
  ["midi", "mid"],
]);

/** The format that a file's extension asks for. */
export function formatOfName(name: string): OutputFormat | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  return OUTPUT_FORMATS.find((format) => format === (ALIASES.get(extension) ?? extension));
}
