// The General MIDI keys of a drum set, and of hand percussion.
const KICKS = [35, 36];
const PEDAL_HI_HAT = 44;
/** Hi-hats and rides, on which a drummer keeps time, and an orchestra's percussionist does not. */
const TIMEKEEPERS = [42, PEDAL_HI_HAT, 46, 51, 59];
const TAMBOURINE = 54;
const FURTHER_CYMBALS = [55, 57, 59];

/** By the registry's key where it has one, each with its sounds from the lowest up. */
export const HAND_PERCUSSION: Readonly<Record<string, readonly number[]>> = {
  "hand-clap": [39],
  tambourine: [TAMBOURINE],
  cowbell: [56],
  vibraslap: [58],
  bongos: [61, 60],
  congas: [64, 63, 62],
  timbales: [66, 65],
  agogo: [68, 67],
  cabasa: [69],
  maracas: [70],
  "samba-whistle": [72, 71],
  guiro: [74, 73],
  claves: [75],
  "wood-block": [77, 76],
  cuica: [79, 78],
  triangle: [81, 80],
  shaker: [82],
  "sleigh-bells": [83],
  "wind-chimes": [84],
  castanets: [85],
  surdo: [87, 86],
};
const INSTRUMENTS = new Map(Object.entries(HAND_PERCUSSION).flatMap(([name, keys]) => keys.map((key) => [key, name])));

export function handPercussionOf(key: number): string | undefined {
  return INSTRUMENTS.get(key);
}

export function isKitPiece(key: number): boolean {
  return (key >= Math.min(...KICKS) && key < TAMBOURINE) || FURTHER_CYMBALS.includes(key);
}

/** Whether these drums are a set. */
export function playsKit(keys: readonly number[]): boolean {
  return [KICKS, TIMEKEEPERS].every((kind) => kind.some((key) => keys.includes(key)));
}

export function isForFoot(key: number): boolean {
  return key === PEDAL_HI_HAT || KICKS.includes(key);
}
