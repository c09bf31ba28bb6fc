import { Matrix } from "../../src/midi/beat/matrix.ts";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const table = (length, entry) => Array.from({ length }, (_, index) => entry(index));

test.each([
  ["mixed weights", (row, column) => ((7 * row + 13 * column ** 2) % 63) - 31, (column) => Math.sin(column)],
  // The largest sums that there can be, with both signs side by side.
  ["the heaviest weights", (row) => (row % 2 ? 31 : -31), () => 3],
  ["silence", () => 31, () => 0],
])("rows that share a number do not spill into each other: %s", (_, weight, signal) => {
  const weights = table(29, (row) => table(144, (column) => weight(row, column)));
  const input = Float64Array.from(table(144, signal));
  const matrix = new Matrix({
    scales: table(29, () => 0.01).join(" "),
    biases: table(29, (row) => row).join(" "),
    digits: weights
      .flat()
      .map((one) => DIGITS[one + 31])
      .join(""),
  });
  const products = matrix.times(input);
  weights.forEach((row, index) => {
    const exact = index + 0.01 * row.reduce((total, one, column) => total + one * input[column], 0);
    expect(Math.abs(products[index] - exact)).toBeLessThanOrEqual(0.05 + 0.02 * Math.abs(exact - index));
  });
});
