import { name, noise, play, program } from "../midi/files.ts";

/** Short pieces at 480 ticks a quarter, each hand as a line for `play`. */
const twice = (line) => `${line} | ${line}`;

export const WALTZ = {
  right: `G4:480 | ${twice(`E5:960 D5:240 C5 | B4:480 C5 D5 | F5:960 E5:240 D5 | E5:960 G4:480 |
    A5:960 G5:240 F5 | G5:480 E5 C5 | D5:720 E5:240 F5 B4 | C5:960 G4:480`)} | C5:1440`,
  left: `r:480 | ${twice(`C3 G3+C4 G3+C4 | G2 F3+G3 F3+G3 | B2 G3+D4 G3+D4 | C3 E3+G3 E3+G3 |
    F2 A3+C4 A3+C4 | E2 G3+C4 G3+C4 | G2 F3+G3 F3+G3 | C3 E3+G3 E3+G3`)} | C2+C3:1440`,
};

export const HYMN = {
  right:
    twice(`B4+G5:960 D5+B5:480 B4+G5 | D5+A5:720 F#5:240 A4+D5:960 | C5+E5:480 B4+G5 E5+C6 C5+A5 | D5+B5:720 G5:240 D5+A5:960 |
    D5+B5:480 E5+C6 F#5+D6 G5+B5 | E5+C6:720 A5:240 C5+E5:960 | B4+D5:480 B4+G5 C5+A5 A4+F#5 | B4+G5:1920`),
  left: twice(`G2:480 A2 B2 E3 | F#2 A2 D3 B2 | C3 E3 A2 F#2 | G2 E3 D3:960 |
    G3:480 E3 D3 E3 | A2 B2 C3 A2 | B2 E3 C3 D3 | G2:1920`),
};

/** Its strain has nine bars, since an even number could as well be 12/8. */
export const BARCAROLLE = {
  right: twice(`A4:480 C5:240 F5:480 E5:240 | D5:720 Bb4:480 D5:240 | C5:480 G4:240 Bb4:480 E5:240 | F5:720 C5 |
    D5:480 F5:240 Bb5:480 A5:240 | A5:720 F5:480 C5:240 | D5:480 G5:240 Bb5:480 A5:240 | G5:360 F5:120 E5:240 D5:480 E5:240 | F5:1440`),
  left: twice(`F2:240 C3 F3 A3 F3 C3 | Bb1 F2 Bb2 D3 Bb2 F2 | C2 G2 C3 E3 C3 G2 | F2 C3 F3 A3 F3 C3 |
    Bb1 F2 Bb2 D3 Bb2 F2 | F2 C3 F3 A3 F3 C3 | G1 D2 G2 Bb2 G2 D2 | C2 G2 C3 E3 C3 G2 | F2+C3:1440`),
};

/** From a piece's ticks to a file's at its untouched 120: the tempo sways by an eighth, and drifts. */
export function rubato(quartersPerMinute) {
  return (tick) => 700 + (120 / quartersPerMinute) * (tick + 110 * Math.sin(tick / 900) + 260 * Math.sin(tick / 4100));
}

/** One piano track, played by that clock, and about 12 ms off it. */
export function played({ right, left }, clock, more = [], gate = 0.9) {
  const error = noise(12);
  const events = [...play(right, { gate }), ...play(left, { gate }), ...more];
  return [
    name("Piano"),
    program(0),
    ...events.map(([tick, ...bytes]) => [Math.round(clock(tick) + error()), ...bytes]),
  ];
}

/** The times of so many beats by that clock, in seconds. */
export function tapsOf(clock, count, ticks = 480) {
  return Array.from({ length: count }, (_, beat) => clock(beat * ticks) / 960);
}
