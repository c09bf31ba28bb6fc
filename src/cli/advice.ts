import type { Remedy } from "../model/diagnostic.ts";

/** "splitPoint" is `--split-point`. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** A warning's or an error's message, with its remedy as a flag. All advice about flags is worded here. */
export function advised({ message, remedy }: { readonly message: string; readonly remedy?: Remedy }): string {
  if (!remedy) return message;
  const flag = [flagOf(remedy.option), remedy.value].filter(Boolean).join(" ");
  return `${message.replace(/\.$/, "")}. ${remedy.goal}, use ${flag}`;
}
