// Runs a small recurrent network (a bidirectional LSTM) over rows of cues. scripts/beat/train.py writes its weights.
// The loops here index arrays whose sizes the weights fix.
import { Matrix, type StoredMatrix } from "./matrix.ts";

export interface StoredNetwork {
  readonly first: StoredMatrix;
  readonly layers: readonly { readonly forwards: StoredMatrix; readonly backwards: StoredMatrix }[];
  readonly last: StoredMatrix;
}

/** Rows of one width, one after another. */
export interface Signals {
  readonly width: number;
  readonly values: Float64Array;
}

/** A cell's gates admit, keep, propose and show. */
const GATES = 4;
/** The sigmoid is read from a table, with so many entries for 1, up to this far from 0. */
const FINENESS = 128;
const FLAT_FROM = 10;
const SIGMOID = new Float64Array(2 * FLAT_FROM * FINENESS).map(
  (_, index) => 1 / (1 + Math.exp(FLAT_FROM - (index + 0.5) / FINENESS)),
);

const matrices = new WeakMap<StoredMatrix, Matrix>();

function matrixOf(stored: StoredMatrix): Matrix {
  const matrix = matrices.get(stored) ?? new Matrix(stored);
  matrices.set(stored, matrix);
  return matrix;
}

/** The network's raw answers for each row. */
export function infer(network: StoredNetwork, rows: readonly (readonly number[])[]): Signals {
  const first = matrixOf(network.first);
  const cues = blank(rows.length, first.columns);
  rows.forEach((row, index) => {
    if (row.length !== cues.width) throw new Error("the network was trained for other cues");
    cues.values.set(row, index * cues.width);
  });
  let signals = respond(first, cues, 0);
  for (const { forwards, backwards } of network.layers) {
    const output = blank(rows.length, (2 * matrixOf(forwards).rows) / GATES);
    remember(matrixOf(forwards), signals, output, 1);
    remember(matrixOf(backwards), signals, output, -1);
    signals = output;
  }
  return respond(matrixOf(network.last), signals, -Infinity);
}

function blank(rows: number, width: number): Signals {
  return { width, values: new Float64Array(rows * width) };
}

function respond(matrix: Matrix, { width, values }: Signals, least: number): Signals {
  const output = blank(values.length / width, matrix.rows);
  for (let from = 0, to = 0; from < values.length; from += width) {
    const products = matrix.times(values.subarray(from, from + width));
    for (let row = 0; row < matrix.rows; row++) output.values[to++] = Math.max(least, products[row]!);
  }
  return output;
}

/** Goes through the rows one way, and writes what its cells show into that way's half of each row of the output. */
function remember(gates: Matrix, { width, values }: Signals, output: Signals, way: 1 | -1): void {
  const cells = gates.rows / GATES;
  const rows = values.length / width;
  const memories = new Float64Array(cells);
  const seen = new Float64Array(gates.columns);
  const shown = seen.subarray(width);
  for (let row = way > 0 ? 0 : rows - 1; row >= 0 && row < rows; row += way) {
    seen.set(values.subarray(row * width, (row + 1) * width));
    update(gates.times(seen), memories, shown);
    output.values.set(shown, row * output.width + (way > 0 ? 0 : cells));
  }
}

function update(gates: Float64Array, memories: Float64Array, shown: Float64Array): void {
  const cells = memories.length;
  // A sigmoid, stretched, is the hyperbolic tangent.
  for (let cell = 0; cell < cells; cell++) gates[2 * cells + cell]! *= 2;
  squash(gates);
  for (let cell = 0; cell < cells; cell++) {
    memories[cell] = gates[cells + cell]! * memories[cell]! + gates[cell]! * (2 * gates[2 * cells + cell]! - 1);
    shown[cell] = 2 * memories[cell]!;
  }
  squash(shown);
  for (let cell = 0; cell < cells; cell++) shown[cell] = gates[3 * cells + cell]! * (2 * shown[cell]! - 1);
}

/** Replaces each value by its sigmoid. */
function squash(values: Float64Array): void {
  const table = SIGMOID;
  for (let index = 0; index < values.length; index++) {
    const place = ((values[index]! + FLAT_FROM) * FINENESS) | 0;
    values[index] = table[Math.max(0, Math.min(table.length - 1, place))]!;
  }
}
