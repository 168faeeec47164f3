import { InputError } from '../errors.js';
import { gcd, lcm, roughBitLength, sign } from './integers.js';

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator = 1n) {
    if (denominator === 0n) throw new InputError('a denominator must not be zero');
    const divisor = denominator === 1n ? 1n : gcd(numerator, denominator) * BigInt(sign(denominator));
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
  }

  add(other: Rational): Rational {
    const numerator = this.numerator * other.denominator + other.numerator * this.denominator;
    return new Rational(numerator, this.denominator * other.denominator);
  }

  subtract(other: Rational): Rational {
    return this.add(new Rational(-other.numerator, other.denominator));
  }

  multiply(other: Rational): Rational {
    return new Rational(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  divide(other: Rational): Rational {
    return new Rational(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  /** -1, 0 or 1 as this is less than, equal to or greater than the other. */
  compare(other: Rational): number {
    return sign(this.numerator * other.denominator - other.numerator * this.denominator);
  }

  /** The nearest double, or one next to it. */
  toNumber(): number {
    const [top, bottom] = [this.numerator, this.denominator].map((part) =>
      Math.max(0, roughBitLength(part) - 80),
    );
    const quotient = Number(this.numerator >> BigInt(top)) / Number(this.denominator >> BigInt(bottom));
    const half = Math.trunc((top - bottom) / 2);
    return quotient * 2 ** half * 2 ** (top - bottom - half);
  }

  /** `3` or `-1/2`, as in a cdd file. */
  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

/** The entries as integers over their least common denominator. */
export function overCommonDenominator(entries: readonly Rational[]): {
  integers: bigint[];
  denominator: bigint;
} {
  const denominator = entries.reduce((common, entry) => lcm(common, entry.denominator), 1n);
  return {
    integers: entries.map((entry) => entry.numerator * (denominator / entry.denominator)),
    denominator,
  };
}
