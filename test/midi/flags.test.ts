import { Command } from "commander";
import { midiOptions, withMidiOptions } from "../../src/cli/midi-options.ts";

function controls(...args) {
  const command = withMidiOptions(new Command().exitOverride().configureOutput({ writeErr() {} }));
  return midiOptions(command.parse(args, { from: "user" }).opts());
}

test.each([
  ["--title", "Night Bus", { title: "Night Bus" }],
  ["--key", "E flat", { key: "Eb" }],
  ["--key", "f♯ minor", { key: "F#m" }],
  ["--key", "bb", { key: "Bb" }],
  ["--key", "B-flat Major", { key: "Bb" }],
  ["--meter", "3/4", { metre: "3/4" }],
  ["--metre", "C", { metre: "4/4" }],
  ["--metre", "cut", { metre: "2/2" }],
  ["--shortest", "1/16", { shortest: 16 }],
  ["--shortest", "32nd", { shortest: 32 }],
  ["--split-point", "60", { splitPoint: "C4" }],
  ["--split-point", "f#3", { splitPoint: "F#3" }],
  ["--pickup", "none", { pickup: "0" }],
  ["--tuplets", "3, 6,5", { tuplets: [3, 5] }],
  ["--tempo", "92.5 bpm", { tempo: 92.5 }],
  ["--offset", "-20", { offset: -20 }],
  ["--beats", "Click", { beats: "Click" }],
  ["--separate", "Kick", { tracks: { Kick: { separate: true } } }],
])("%s %s", async (flag, value, expected) => {
  expect(await controls(flag, value)).toEqual({ tracks: {}, ...expected });
});

test("a switch counts only where it is given", async () => {
  expect(await controls()).toBeUndefined();
  expect(await controls("--no-swing", "--no-bends")).toEqual({ swing: false, bends: false, tracks: {} });
});

test.each([
  ["--key", "H", /such as Eb/],
  ["--shortest", "1/12", /4, 8, 16/],
  ["--split-point", "4", /MIDI key such as 60/],
  ["--metre", "waltz", /--metre: expected a metre/],
  ["--beats", "absent.txt", /no such file/],
])("%s %s is refused", async (flag, value, message) => {
  await expect(async () => controls(flag, value)).rejects.toThrow(message);
});
