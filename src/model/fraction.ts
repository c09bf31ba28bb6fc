export function gcd(a: number, b: number): number {
  while (b) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return Math.abs(a);
}

export function lcm(a: number, b: number): number {
  return (a / gcd(a, b)) * b;
}

/** An exact rational in lowest terms. Times and lengths are fractions of a whole note. */
export class Fraction {
  readonly n: number;
  readonly d: number;

  constructor(n: number, d = 1) {
    if (!Number.isSafeInteger(n) || !Number.isSafeInteger(d) || d === 0) {
      throw new RangeError(`the time ${n}/${d} cannot be held exactly`);
    }
    const divisor = d < 0 ? -gcd(n, d) : gcd(n, d);
    // Nothing is cut off. But after one quotient that it holds as a float, V8 would box the terms of every fraction.
    this.n = Math.trunc(n / divisor) || 0;
    this.d = Math.trunc(d / divisor);
  }

  /** Reads "3/8" or "2". */
  static parse(text: string): Fraction {
    const [n, d = "1"] = text.split("/");
    return new Fraction(Number(n), Number(d));
  }

  add(other: Fraction): Fraction {
    return this.plus(other.n, other.d);
  }

  sub(other: Fraction): Fraction {
    return this.plus(-other.n, other.d);
  }

  mul(other: Fraction | number): Fraction {
    if (typeof other === "number") return new Fraction(this.n * other, this.d);
    return new Fraction(this.n * other.n, this.d * other.d);
  }

  div(other: Fraction | number): Fraction {
    if (typeof other === "number") return new Fraction(this.n, this.d * other);
    return new Fraction(this.n * other.d, this.d * other.n);
  }

  /** Negative, zero or positive, as `sort` wants it. */
  cmp(other: Fraction): number {
    return this.n * other.d - other.n * this.d;
  }

  eq(other: Fraction): boolean {
    return this.n === other.n && this.d === other.d;
  }

  lt(other: Fraction): boolean {
    return this.cmp(other) < 0;
  }

  le(other: Fraction): boolean {
    return this.cmp(other) <= 0;
  }

  gt(other: Fraction): boolean {
    return this.cmp(other) > 0;
  }

  ge(other: Fraction): boolean {
    return this.cmp(other) >= 0;
  }

  min(other: Fraction): Fraction {
    return other.lt(this) ? other : this;
  }

  max(other: Fraction): Fraction {
    return other.gt(this) ? other : this;
  }

  isZero(): boolean {
    return this.n === 0;
  }

  toNumber(): number {
    return this.n / this.d;
  }

  toString(): string {
    return this.d === 1 ? `${this.n}` : `${this.n}/${this.d}`;
  }

  private plus(n: number, d: number): Fraction {
    if (n === 0) return this;
    if (d === this.d) return new Fraction(this.n + n, d);
    const common = lcm(this.d, d);
    return new Fraction(this.n * (common / this.d) + n * (common / d), common);
  }
}

export function frac(n: number, d = 1): Fraction {
  return new Fraction(n, d);
}

export const ZERO = frac(0);
export const ONE = frac(1);
