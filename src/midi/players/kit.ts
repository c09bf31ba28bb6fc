// The General MIDI keys of a drum set.
const KICKS = [35, 36];
const PEDAL_HI_HAT = 44;
/** Hi-hats and rides, on which a drummer keeps time, and an orchestra's percussionist does not. */
const TIMEKEEPERS = [42, PEDAL_HI_HAT, 46, 51, 59];
const TAMBOURINE = 54;
const FURTHER_CYMBALS = [55, 57, 59];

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
