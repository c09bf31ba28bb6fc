// Touches to the MusicXML of a preview. They work on tags alone: the writer has escaped every angle bracket in a text.
import { barId } from "./verovio.ts";

const MULTI_BAR_REST = /(<attributes><measure-style><multiple-rest>.*?<\/attributes>)(.*?)(?=<note)/gs;

/** Verovio skips what follows a multi-bar rest in its bar, such as a new tempo, and sets no space before a metronome. */
export function forVerovio(xml: string): string {
  return xml
    .replace(MULTI_BAR_REST, "$2$1")
    .replace(/(?=<\/words><\/direction-type><direction-type><metronome)/g, "\u2002");
}

/** Gives each bar its id, counting from `first`, and a line break if it begins one of the systems. */
export function withBars(xml: string, first: number, systems: readonly number[]): string {
  let bar = first;
  return xml.replace(/<part |<measure ([^>]*)>/g, (tag, attributes?: string) => {
    if (attributes === undefined) {
      bar = first;
      return tag;
    }
    const index = bar++;
    const lineBreak = systems.includes(index) ? '<print new-system="yes"/>' : "";
    return `<measure id="${barId(index)}" ${attributes}>${lineBreak}`;
  });
}

/** Hides each part's first time signature. */
export function withoutMetre(xml: string): string {
  return xml.replace(/(<part .*?<time)\b(?!-)/gs, '$1 print-object="no"');
}
