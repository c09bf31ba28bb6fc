import type { SoundingNote } from "./playback.ts";

interface Timbre {
  /** The strength of each harmonic, from the fundamental up. */
  readonly harmonics: readonly number[];
  /** In seconds. */
  readonly attack: number;
  /** For a struck or plucked sound: the seconds in which it falls to about a third. */
  readonly decay?: number;
}

const STRUCK: Timbre = { harmonics: [1, 0.5, 0.25, 0.14, 0.07, 0.04], attack: 0.004, decay: 0.7 };
const PLUCKED: Timbre = { harmonics: [1, 0.45, 0.25, 0.1, 0.05], attack: 0.003, decay: 0.25 };
const BOWED: Timbre = { harmonics: [1, 0.6, 0.4, 0.26, 0.18, 0.12, 0.08, 0.05], attack: 0.035 };
const BRASS: Timbre = { harmonics: [1, 0.75, 0.5, 0.28, 0.14, 0.06], attack: 0.025 };
const DOUBLE_REED: Timbre = { harmonics: [0.7, 0.8, 0.6, 0.25, 0.15, 0.06], attack: 0.02 };
const CLARINET: Timbre = { harmonics: [1, 0.03, 0.45, 0.03, 0.2, 0.02, 0.08], attack: 0.02 };
const PURE: Timbre = { harmonics: [1, 0.2, 0.07], attack: 0.03 };

/** Each holds from that General MIDI program, counted from 0, up to the next. */
const TIMBRES: readonly (readonly [number, Timbre])[] = [
  [0, STRUCK],
  [16, CLARINET],
  [24, PLUCKED],
  [40, BOWED],
  [45, PLUCKED],
  [48, BOWED],
  [52, PURE],
  [56, BRASS],
  [64, DOUBLE_REED],
  [71, CLARINET],
  [72, PURE],
  [104, PLUCKED],
];

const LOUDEST_GAIN = 0.16;
const RELEASE_SECONDS = 0.04;
const DRUM_DECAY_SECONDS = 0.05;
/** A fade has become inaudible after this many of its time constants. */
const FADE_LENGTH = 6;

/** A plain sound for each family of instruments, made of a few harmonics. */
export class Synth {
  private readonly waves = new Map<Timbre, PeriodicWave>();
  private readonly noise: AudioBuffer;

  constructor(private readonly context: BaseAudioContext) {
    this.noise = context.createBuffer(1, context.sampleRate, context.sampleRate);
    this.noise.copyToChannel(
      Float32Array.from({ length: context.sampleRate }, () => 2 * Math.random() - 1),
      0,
    );
  }

  /** `start` and `end` are on the context's clock. */
  strike({ key, velocity, program }: SoundingNote, start: number, end: number, output: AudioNode): void {
    const envelope = new GainNode(this.context, { gain: 0 });
    const level = LOUDEST_GAIN * (velocity / 127) ** 1.5;
    const timbre = program === undefined ? undefined : TIMBRES.findLast(([first]) => first <= program)?.[1];
    const source = timbre ? this.tone(key, timbre, envelope) : this.drum(key, envelope);
    const { attack = 0.001, decay } = timbre ?? { decay: DRUM_DECAY_SECONDS };
    const release = Math.max(end, start + attack);
    envelope.gain.setValueAtTime(0, start).linearRampToValueAtTime(timbre ? level : 4 * level, start + attack);
    if (decay) envelope.gain.setTargetAtTime(0, start + attack, decay);
    envelope.gain.setTargetAtTime(0, release, RELEASE_SECONDS);
    envelope.connect(output);
    source.start(start);
    source.stop(release + FADE_LENGTH * RELEASE_SECONDS);
  }

  private tone(key: number, timbre: Timbre, output: AudioNode): AudioScheduledSourceNode {
    const periodicWave = this.waves.get(timbre) ?? new PeriodicWave(this.context, { imag: [0, ...timbre.harmonics] });
    this.waves.set(timbre, periodicWave);
    const oscillator = new OscillatorNode(this.context, { periodicWave, frequency: 440 * 2 ** ((key - 69) / 12) });
    oscillator.connect(output);
    return oscillator;
  }

  /** Noise, which is the brighter the higher the drum's key: a bass drum is 36, and cymbals begin at 42. */
  private drum(key: number, output: AudioNode): AudioScheduledSourceNode {
    const source = new AudioBufferSourceNode(this.context, { buffer: this.noise, loop: true });
    const frequency = key <= 36 ? 120 : key < 42 ? 1500 : 6000;
    source.connect(new BiquadFilterNode(this.context, { type: "bandpass", frequency })).connect(output);
    return source;
  }
}
