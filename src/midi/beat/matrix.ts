// A matrix of small whole numbers, times a vector: most of the time that the networks take.
// A double holds whole numbers of 54 bits with the sign, so three rows share each one, and are multiplied at once.

/** For each row a scale, a bias, and a digit of base 64 for each weight. */
export interface StoredMatrix {
  readonly scales: string;
  readonly biases: string;
  readonly digits: string;
}

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const DIGIT_VALUES = new Int8Array(128);
for (const [index, digit] of [...DIGITS].entries()) DIGIT_VALUES[digit.charCodeAt(0)] = index - 31;

/** A row's sum must stay within half of this, or it spills into its neighbour's. */
const LANE = 2 ** 18;
const LANES = 3;
/** So many doubles are summed in one pass over the input, which keeps them all in registers. */
const SUMS = 8;
const BLOCK = LANES * SUMS;

export class Matrix {
  readonly rows: number;
  readonly columns: number;
  private readonly scales: Float64Array;
  private readonly biases: Float64Array;
  /** Block by block, and in each block column by column. */
  private readonly weights: Float64Array;
  /** The longest input with which no sum can spill: a product of vectors is at most that of their lengths. */
  private readonly longest: number;
  private readonly rounded: Float64Array;
  private readonly sums: Float64Array;
  private readonly products: Float64Array;

  constructor({ scales, biases, digits }: StoredMatrix) {
    this.scales = Float64Array.from(scales.split(" "), Number);
    this.biases = Float64Array.from(biases.split(" "), Number);
    this.rows = this.scales.length;
    this.columns = digits.length / this.rows;
    this.rounded = new Float64Array(this.columns);
    this.sums = new Float64Array(SUMS * Math.ceil(this.rows / BLOCK));
    this.products = new Float64Array(LANES * this.sums.length);
    this.weights = new Float64Array(this.sums.length * this.columns);
    let heaviest = 1;
    for (let row = 0; row < this.rows; row++) heaviest = Math.max(heaviest, this.pack(row, digits));
    this.longest = LANE / 2 / heaviest - Math.sqrt(this.columns);
  }

  /** The input is rounded, to about a hundredth of a usual value. The result holds until the next call. */
  times(input: Float64Array): Float64Array {
    const unit = this.round(input);
    this.multiply();
    const { sums, products, scales, biases, rows } = this;
    for (let index = 0, row = 0; index < sums.length; index++, row += LANES) {
      const high = Math.floor(sums[index]! / (LANE * LANE) + 0.5);
      const rest = sums[index]! - high * (LANE * LANE);
      const middle = Math.floor(rest / LANE + 0.5);
      products[row] = rest - middle * LANE;
      products[row + 1] = middle;
      products[row + 2] = high;
    }
    for (let row = 0; row < rows; row++) products[row] = products[row]! * unit * scales[row]! + biases[row]!;
    return products;
  }

  /** Adds a row to the weights, and returns its length. */
  private pack(row: number, digits: string): number {
    const { weights, columns } = this;
    const start = Math.floor(row / BLOCK) * SUMS * columns + Math.floor((row % BLOCK) / LANES);
    const lane = LANE ** (row % LANES);
    let squares = 0;
    for (let column = 0; column < columns; column++) {
      const weight = DIGIT_VALUES[digits.charCodeAt(row * columns + column)]!;
      weights[start + SUMS * column]! += weight * lane;
      squares += weight * weight;
    }
    return Math.sqrt(squares);
  }

  /** Makes whole numbers of the input, as large as they may be, and returns what 1 stands for. */
  private round(input: Float64Array): number {
    const { rounded, columns } = this;
    let squares = 1e-9;
    for (let column = 0; column < columns; column++) squares += input[column]! * input[column]!;
    const factor = this.longest / Math.sqrt(squares);
    for (let column = 0; column < columns; column++) rounded[column] = Math.floor(input[column]! * factor + 0.5);
    return 1 / factor;
  }

  private multiply(): void {
    const { weights, rounded, sums, columns } = this;
    for (let first = 0, at = 0; first < sums.length; first += SUMS) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      let e = 0;
      let f = 0;
      let g = 0;
      let h = 0;
      // `| 0` spares the compiler a check for overflow.
      for (let column = 0; column < columns; column++, at = (at + SUMS) | 0) {
        const signal = rounded[column]!;
        a += signal * weights[at]!;
        b += signal * weights[(at + 1) | 0]!;
        c += signal * weights[(at + 2) | 0]!;
        d += signal * weights[(at + 3) | 0]!;
        e += signal * weights[(at + 4) | 0]!;
        f += signal * weights[(at + 5) | 0]!;
        g += signal * weights[(at + 6) | 0]!;
        h += signal * weights[(at + 7) | 0]!;
      }
      sums[first] = a;
      sums[first + 1] = b;
      sums[first + 2] = c;
      sums[first + 3] = d;
      sums[first + 4] = e;
      sums[first + 5] = f;
      sums[first + 6] = g;
      sums[first + 7] = h;
    }
  }
}
