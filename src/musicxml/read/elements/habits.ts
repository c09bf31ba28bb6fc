import { child, children, type Element } from "../../xml/element.ts";

/** How the program that wrote the file goes about it. */
export interface Habits {
  /** It stops an octave line before its last note. */
  readonly stopsEarly: boolean;
  /** It gives the octave of a clef as a transposition too. */
  readonly doublesOctaves: boolean;
  /** It hides a resting staff for one system at a time. */
  readonly hidesBySystem: boolean;
  /** It states beams, so that a note without one has a flag. */
  readonly beamed: boolean;
}

export function habitsOf(root: Element, beamed: boolean): Habits {
  const programs = children(child(child(root, "identification"), "encoding"), "software");
  const isBy = (name: RegExp): boolean => programs.some(({ text }) => name.test(text));
  return {
    stopsEarly: isBy(/finale|sibelius/i),
    doublesOctaves: isBy(/sibelius/i),
    hidesBySystem: isBy(/musescore/i),
    beamed,
  };
}
