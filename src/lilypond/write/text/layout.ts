// Text layout: a piece of LilyPond is a list of lines.

export type Lines = readonly string[];

export function indent(lines: Lines): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function block(open: string, lines: Lines, close = "}"): string[] {
  return [open, ...indent(lines), close];
}

/** The lines, with words before the first. */
export function prefixed(words: string, lines: Lines): string[] {
  return lines.map((line, index) => (index ? line : spaced(words, line)));
}

export function spaced(...words: readonly (string | false | undefined)[]): string {
  let text = "";
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (word) text = text ? `${text} ${word}` : word;
  }
  return text;
}

/** The settings of a new context, if there are any. */
export function withBlock(settings: Lines): string | false {
  return settings.length > 0 && `\\with { ${settings.join(" ")} }`;
}

export function fileText(lines: Lines): string {
  return `${lines.join("\n")}\n`;
}

/** One bar, or a run of bars, closed by a bar check. */
export function barLine(music: string, number?: string): string {
  return number === undefined ? `${music} |` : `${music} |  % ${number.replace(/[^\w.-]/g, "")}`;
}

/** Bars are numbered now and then, and after each run of empty ones. */
export function isLandmark(number: string): boolean {
  return /[05]$/.test(number) && number !== "0";
}
