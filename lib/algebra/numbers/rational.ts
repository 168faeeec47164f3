import { InputError } from '../../runtime/errors.js';
import { gcd, lcm, quotient, sign } from './integers.js';

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator = 1n) {
    if (denominator === 0n) throw new InputError('a denominator must not be zero');
    const divisor = denominator === 1n ? 1n : gcd(numerator, denominator) * BigInt(sign(denominator));
    this.numerator = divisor === 1n ? numerator : numerator / divisor;
    this.denominator = divisor === 1n ? denominator : denominator / divisor;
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
    return quotient(this.numerator, this.denominator);
  }

  /** `3` or `-1/2`, as in a cdd file. */
  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** Arithmetic and comparison see the nearest double. Text, and `+`, which may mean either, see the fraction. */
  [Symbol.toPrimitive](hint: string): number | string {
    return hint === 'number' ? this.toNumber() : this.toString();
  }

  /** @internal What `console.log` shows in Node. */
  [Symbol.for('nodejs.util.inspect.custom')](
    _: number,
    { stylize }: { stylize: (text: string, style: string) => string },
  ): string {
    return stylize(this.toString(), 'number');
  }
}

/** For a numerator and a positive denominator that are known to have no common factor. */
export function inLowestTerms(numerator: bigint, denominator: bigint): Rational {
  const fraction: { numerator: bigint; denominator: bigint } = new Rational(numerator);
  fraction.denominator = denominator;
  return fraction as Rational;
}

/** The numerators over one positive denominator, each in lowest terms. One long gcd serves them all. */
export function toFractions(numerators: readonly bigint[], denominator: bigint): Rational[] {
  // A whole number, such as the leading 1 of a point, would make the product zero, and each gcd long.
  const isWhole = numerators.map((entry) => entry % denominator === 0n);
  const shared = gcd(
    denominator,
    numerators.reduce((product, entry, j) => (isWhole[j] ? product : (product * entry) % denominator), 1n),
  );
  return numerators.map((entry, j) => {
    const divisor = isWhole[j] ? denominator : shared === 1n ? 1n : gcd(entry, shared);
    return divisor === 1n
      ? inLowestTerms(entry, denominator)
      : inLowestTerms(entry / divisor, denominator / divisor);
  });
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
