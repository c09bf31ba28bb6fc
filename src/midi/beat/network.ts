// Runs a small recurrent network (a bidirectional LSTM) over rows of cues. scripts/beat/train.py writes its weights.
// The loops here take most of the time, and index arrays whose sizes the weights fix.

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

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const DIGIT_VALUES = new Map([...DIGITS].map((digit, index) => [digit, index - 31]));
/** A cell has four gates, and rows are multiplied four at a time. */
const FOUR = 4;

class Matrix {
  readonly rows: number;
  readonly columns: number;
  /** For each four rows: their biases, and then their weights for each column. */
  private readonly values: Float64Array;
  private readonly products: Float64Array;

  constructor({ scales, biases, digits }: StoredMatrix) {
    const offsets = biases.split(" ").map(Number);
    this.rows = offsets.length;
    this.columns = digits.length / this.rows;
    this.products = new Float64Array(FOUR * Math.ceil(this.rows / FOUR));
    this.values = new Float64Array(this.products.length * (this.columns + 1));
    scales.split(" ").forEach((text, row) => {
      const scale = Number(text);
      const start = (row - (row % FOUR)) * (this.columns + 1) + (row % FOUR);
      this.values[start] = Number(offsets[row]);
      for (let column = 0; column < this.columns; column++) {
        const digit = Number(DIGIT_VALUES.get(digits.charAt(row * this.columns + column)));
        this.values[start + FOUR * (column + 1)] = scale * digit;
      }
    });
  }

  /** The result holds until the next call. */
  times(input: Float64Array): Float64Array {
    const { values, products, columns } = this;
    for (let row = 0, at = 0; row < products.length; row += FOUR) {
      let a = values[at++]!;
      let b = values[at++]!;
      let c = values[at++]!;
      let d = values[at++]!;
      for (let column = 0; column < columns; column++, at = (at + FOUR) | 0) {
        const signal = input[column]!;
        a += signal * values[at]!;
        b += signal * values[(at + 1) | 0]!;
        c += signal * values[(at + 2) | 0]!;
        d += signal * values[(at + 3) | 0]!;
      }
      products[row] = a;
      products[row + 1] = b;
      products[row + 2] = c;
      products[row + 3] = d;
    }
    return products;
  }
}

const matrices = new WeakMap<StoredMatrix, Matrix>();

function matrixOf(stored: StoredMatrix): Matrix {
  const matrix = matrices.get(stored) ?? new Matrix(stored);
  matrices.set(stored, matrix);
  return matrix;
}

/** The network's raw answers for each row. */
export function infer(network: StoredNetwork, rows: readonly (readonly number[])[]): Float32Array[] {
  let signals = respond(matrixOf(network.first), rows).map((row) => row.map((signal) => Math.max(0, signal)));
  for (const { forwards, backwards } of network.layers) {
    const cells = matrixOf(forwards).rows / FOUR;
    const steps = signals.map((input) => ({ input, output: new Float32Array(2 * cells) }));
    remember(matrixOf(forwards), steps, 0);
    remember(matrixOf(backwards), steps.toReversed(), cells);
    signals = steps.map(({ output }) => output);
  }
  return respond(matrixOf(network.last), signals);
}

function respond(matrix: Matrix, rows: readonly ArrayLike<number>[]): Float32Array<ArrayBuffer>[] {
  const input = new Float64Array(matrix.columns);
  return rows.map((row) => {
    if (row.length !== input.length) throw new Error("the network was trained for other cues");
    input.set(row);
    return new Float32Array(matrix.times(input).subarray(0, matrix.rows));
  });
}

/** Goes through the steps in order, and writes what its cells show into each one's output, from `offset` on. */
function remember(
  gates: Matrix,
  steps: readonly { input: Float32Array; output: Float32Array }[],
  offset: number,
): void {
  const cells = gates.rows / FOUR;
  const memories = new Float64Array(cells);
  const seen = new Float64Array(gates.columns);
  for (const { input, output } of steps) {
    seen.set(input);
    const sums = gates.times(seen);
    const open = (gate: number, cell: number, steepness = 1): number => sigmoid(steepness * sums[gate * cells + cell]!);
    for (let cell = 0; cell < cells; cell++) {
      // The gates admit, keep, propose and show. A sigmoid, stretched, is the hyperbolic tangent.
      const memory = open(1, cell) * memories[cell]! + open(0, cell) * (2 * open(2, cell, 2) - 1);
      const shown = open(3, cell) * (2 * sigmoid(2 * memory) - 1);
      memories[cell] = memory;
      seen[input.length + cell] = shown;
      output[offset + cell] = shown;
    }
  }
}

function sigmoid(value: number): number {
  return 1 / (1 + Math.exp(-value));
}
