import type { MidiControls } from "../../instruments/midi-controls.ts";
import { groupBy, sum } from "../../model/collections.ts";
import { type Key, tonic } from "../../model/key.ts";
import { metreName } from "../../model/metre.ts";
import { pitchName } from "../../model/pitch.ts";
import type { Part, Score } from "../../model/score.ts";
import { type MidiPlayer, tracksOf } from "../players/index.ts";
import type { KeySignature, Sequence } from "../read/sequence.ts";
import type { Choices, Ground } from "./choices.ts";
import { handsOf } from "./texture/layers.ts";

interface Grounds {
  readonly sequence: Sequence;
  readonly players: readonly MidiPlayer[];
  readonly controls: MidiControls;
  readonly key: KeySignature & { readonly from: Ground };
  readonly feels: readonly Choices["timing"][];
}

/** What was chosen for a score. */
export function summarise({ bars, parts }: Score, { sequence, players, controls, key, feels }: Grounds): Choices {
  const { metre, number, length } = bars[0]!;
  const stated = sequence.metres[1]?.tick === 4 * sequence.ticksPerQuarter * length.toNumber();
  return {
    metre: { value: metreName(metre), from: controls.metre ? "option" : sequence.metres.length ? "file" : "default" },
    pickup: {
      value: number === "0" ? `${length}` : "none",
      from: controls.pickup ? "option" : stated ? "file" : "music",
    },
    key: {
      value: keyName({ kind: "fifths", fifths: key.fifths, mode: key.minor ? "minor" : "major" }),
      from: key.from,
    },
    timing: (["free", "played"] as const).find((feel) => feels.includes(feel)) ?? "exact",
    parts: parts.map((part, index) => partChoices(part, players[index]!)),
  };
}

function keyName(key: Key): string {
  return key.kind === "fifths" ? `${pitchName(tonic(key.fifths, key.mode))} ${key.mode}` : "none";
}

function partChoices({ voices, staves }: Part, player: MidiPlayer): Choices["parts"][number] {
  const events = voices.flatMap((voice) => voice.events.filter(({ grace }) => !grace));
  const hands = handsOf(player);
  return {
    name: player.name || player.instrument.names.en,
    tracks: player.bundles.flatMap(({ ids }) => ids),
    notes: sum(tracksOf(player).map(({ notes }) => notes.length)),
    key: keyName(staves[0]!.keys[0]!.value),
    shortest: 2 ** events.reduce((log, { value }) => Math.max(log, value.log), 0),
    tuplets: [...new Set(events.flatMap(({ tuplets }) => tuplets?.[0]?.actual ?? []))].sort((a, b) => a - b),
    voices: Math.max(...[...groupBy(voices, ({ staff }) => staff).values()].map((own) => own.length)),
    ...(hands && { hands }),
    swing: player.bundles.some(({ controls }) => controls.swing),
  };
}
