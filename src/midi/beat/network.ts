// Runs a small recurrent network (a bidirectional LSTM) over rows of cues. scripts/beat/train.py writes its weights.

/** For each row a scale, a bias, and a digit of base 64 for each weight. */
interface StoredMatrix {
  readonly scales: string;
  readonly biases: string;
  readonly digits: string;
}

export interface StoredNetwork {
  readonly first: StoredMatrix;
  readonly layers: readonly { readonly forwards: StoredMatrix; readonly backwards: StoredMatrix }[];
  readonly last: StoredMatrix;
}

interface Neuron {
  readonly weights: Float32Array;
  readonly bias: number;
}

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const ZERO_DIGIT = 31;

/** The network's raw answers for each row. */
export function infer(network: StoredNetwork, rows: readonly (readonly number[])[]): Float32Array[] {
  const first = neuronsOf(network.first);
  let signals = rows.map((row) => respond(first, Float32Array.from(row)).map((signal) => Math.max(0, signal)));
  for (const { forwards, backwards } of network.layers) {
    const ahead = neuronsOf(forwards);
    const cells = ahead.length / 4;
    const steps = signals.map((input) => ({ input, output: new Float32Array(2 * cells) }));
    remember(ahead, steps, 0);
    remember(neuronsOf(backwards), steps.toReversed(), cells);
    signals = steps.map(({ output }) => output);
  }
  const last = neuronsOf(network.last);
  return signals.map((signal) => respond(last, signal));
}

function neuronsOf({ scales, biases, digits }: StoredMatrix): Neuron[] {
  const offsets = biases.split(" ");
  const width = digits.length / offsets.length;
  return scales.split(" ").map((text, row) => {
    const scale = Number(text);
    const weight = (_: number, column: number): number =>
      scale * (DIGITS.indexOf(digits.charAt(row * width + column)) - ZERO_DIGIT);
    return { weights: new Float32Array(width).map(weight), bias: Number(offsets[row]) };
  });
}

/** Goes through the steps in order, and writes what its cells hold into each one's output, from `offset` on. */
function remember(
  gates: readonly Neuron[],
  steps: readonly { input: Float32Array; output: Float32Array }[],
  offset: number,
): void {
  const count = gates.length / 4;
  const [admit, keep, propose, show] = [0, 1, 2, 3].map((gate) => gates.slice(gate * count, (gate + 1) * count));
  const cells = Array.from({ length: count }, (_, cell) => ({
    admit: admit![cell]!,
    keep: keep![cell]!,
    propose: propose![cell]!,
    show: show![cell]!,
    memory: 0,
  }));
  const seen = new Float32Array(gates[0]?.weights.length ?? 0);
  for (const { input, output } of steps) {
    seen.set(input);
    cells.forEach((cell, index) => {
      const proposed = sigmoid(fire(cell.admit, seen)) * squash(fire(cell.propose, seen));
      cell.memory = sigmoid(fire(cell.keep, seen)) * cell.memory + proposed;
      output[offset + index] = sigmoid(fire(cell.show, seen)) * squash(cell.memory);
    });
    seen.set(output.subarray(offset, offset + count), input.length);
  }
}

function respond(neurons: readonly Neuron[], input: Float32Array): Float32Array {
  const output = new Float32Array(neurons.length);
  neurons.forEach((neuron, index) => {
    output[index] = fire(neuron, input);
  });
  return output;
}

/** Nearly all the time is spent here. Two sums let the processor work on both at once. */
function fire({ weights, bias }: Neuron, input: Float32Array): number {
  let even = bias;
  let odd = 0;
  let index = weights.length - 1;
  for (; index > 0; index -= 2) {
    even += weights[index]! * input[index]!;
    odd += weights[index - 1]! * input[index - 1]!;
  }
  return even + odd + (index === 0 ? weights[0]! * input[0]! : 0);
}

function sigmoid(value: number): number {
  return 1 / (1 + Math.exp(-value));
}

/** The hyperbolic tangent, at half the cost of `Math.tanh`. */
function squash(value: number): number {
  return 2 * sigmoid(2 * value) - 1;
}
