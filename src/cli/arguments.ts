import { InvalidArgumentError } from "commander";

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a whole number above zero.");
  return Number(text);
}

/** Lets a flag be given several times. */
export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Takes a choice in any case. */
export function oneOf<Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
  return (text) => {
    const choice = choices.find((name) => name === text.trim().toLowerCase());
    if (choice) return choice;
    throw new InvalidArgumentError(`Allowed choices are ${choices.join(", ")}.`);
  };
}

/** LilyPond calls each language by its own name. */
const ENDONYMS = new Map(
  Object.entries({
    dutch: "nederlands",
    german: "deutsch",
    italian: "italiano",
    french: "français",
    francais: "français",
    spanish: "español",
    swedish: "svenska",
    norwegian: "norsk",
    finnish: "suomi",
    portuguese: "português",
    flemish: "vlaams",
  }),
);

export function languageName(text: string): string {
  const name = text.trim().toLowerCase().normalize();
  return ENDONYMS.get(name) ?? name;
}
