import type { TrackControls } from "../../api/index.ts";
import type { MenuItem } from "./controls.tsx";

export const plain = <T>(values: readonly T[]): MenuItem<T>[] => values.map((value) => [value, `${value}`]);
const spelled = (text: string): string => text.replace(/^([A-G])b/, "$1♭").replace("#", "♯");
const keys = (tonics: string, suffix: string, mode: string): MenuItem<string>[] =>
  tonics.split(" ").map((tonic) => [tonic + suffix, `${spelled(tonic)} ${mode}`]);

export const METRES = plain("2/2 3/2 4/2 2/4 3/4 4/4 5/4 6/4 7/4 3/8 5/8 6/8 7/8 9/8 12/8".split(" "));
export const PICKUPS: MenuItem<string>[] = [
  ["0", "None"],
  ...plain("1/16 1/8 3/16 1/4 3/8 1/2 5/8 3/4 7/8".split(" ")),
];
export const KEYS = [
  ...keys("Cb Gb Db Ab Eb Bb F C G D A E B F# C#", "", "major"),
  ...keys("Ab Eb Bb F C G D A E B F# C# G# D# A#", "m", "minor"),
];
export const SHORTEST = ([4, 8, 16, 32, 64, 128] as const).map((value) => [value, `1/${value}`] as const);
export const TUPLETS: MenuItem<TrackControls["tuplets"]>[] = [
  [[], "None"],
  [[3], "Triplets"],
  [[3, 5], "3 and 5"],
  [[3, 5, 7], "3, 5 and 7"],
  [[3, 5, 7, 9, 11, 13], "Up to 13"],
];
export const SPLIT_POINTS = [3, 4].flatMap((octave) =>
  "C C# D Eb E F F# G Ab A Bb B".split(" ").map((name): MenuItem<string> => [name + octave, spelled(name) + octave]),
);
export const SWING: MenuItem<boolean>[] = [
  [true, "Write straight"],
  [false, "Never"],
];

export const LENGTHS: MenuItem<boolean>[] = [
  [false, "Tidied"],
  [true, "As played"],
];
export const BENDS: MenuItem<boolean>[] = [
  [true, "Follow"],
  [false, "Ignore"],
];
