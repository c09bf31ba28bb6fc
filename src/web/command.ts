import type { JobOptions, MovementOverview, WebJob } from "./job.ts";

/** The command that writes the project that the page would download. */
export function importCommand({ sources, options }: WebJob, stem: string): string {
  const { map = {}, midi, concert, combine, cues, paper } = options;
  const files = sources.map(({ file }) => (file.name.startsWith("-") ? `./${file.name}` : file.name));
  const switches = Object.entries({ concert, combine, cues }).flatMap(([name, on]) => (on ? [`--${name}`] : []));
  // Controls for single tracks have no flags, so all controls go by the mapping file.
  const players = midi
    ? ["--mapping", mappingName(stem)]
    : Object.entries(map).flatMap(([part, instrument]) => ["--map", `${part}=${instrument}`]);
  const words = [
    "lyscore",
    "import",
    ...files,
    "-o",
    stem,
    ...switches,
    ...(paper ? ["--paper", paper] : []),
    ...players,
  ];
  return words.map(shellWord).join(" ");
}

export function partCommands({ writtenFor }: WebJob, stem: string): string[] {
  return [...writtenFor].map(([player, instrument]) => {
    return ["lyscore", "build", stem, "--part", player, "--as", instrument].map(shellWord).join(" ");
  });
}

function mappingName(stem: string): string {
  return `${stem}-mapping.json`;
}

export function mappingFile({ map, midi }: JobOptions, stem: string): File {
  const text = JSON.stringify({ format: 1, parts: map, midi }, null, 2);
  return new File([text, "\n"], mappingName(stem), { type: "application/json" });
}

/** Double quotes where they are safe, since Windows takes them too. */
function shellWord(word: string): string {
  if (/^[\p{L}\p{N}_./-]+$/u.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

/** What a map calls the part: its name, which holds for all movements, or else its place. */
export function mapEntry({ parts, midi }: MovementOverview, index: number): string {
  const names = parts.map(({ name }) => name.normalize().trim().replace(/\s+/g, " "));
  const name = names[index] ?? "";
  if (name && names.filter((other) => other.toLowerCase() === name.toLowerCase()).length === 1) return name;
  const track = midi?.parts[index]?.tracks[0];
  return track && /^\d+$/.test(track) ? `Track ${track}` : `#${index + 1}`;
}
