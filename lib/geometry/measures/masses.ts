// Two ways to add up the masses of a volume: exactly, or in doubles where only decimals will be shown.
import { type TwinRow, determinantSize } from '../../algebra/linear/determinant.js';
import { integerMultiple } from '../../algebra/numbers/approximate.js';
import { gcd, quotient, roughBitLength } from '../../algebra/numbers/integers.js';
import { Rational, inLowestTerms, toFractions } from '../../algebra/numbers/rational.js';
import { fractionOfDouble } from '../../algebra/numbers/split-number.js';
import { roundedDeterminantSize } from './rounded-determinant.js';

/** A mass is a vector: its amount, and then its moments if they are wanted. */
export interface Masses<Mass> {
  /** The amount 1, without moments. */
  unit(length: number): Mass;
  /** A new mass. */
  scale(mass: Mass, numerator: bigint, denominator: bigint): Mass;
  /** As `scale`, for a fraction that may not be in lowest terms. */
  times(mass: Mass, numerator: bigint, denominator: bigint): Mass;
  /** The absolute value of a determinant, as precisely as these masses need it. */
  determinantSize(rows: readonly TwinRow[]): bigint;
  /** Adds the amount times a point, whose first entry is its denominator, to the moments. */
  shift(mass: Mass, point: readonly bigint[]): Mass;
  /** Adds a multiple of the second. It may change the first, since a new mass for each term costs more than the sum. */
  add(first: Mass, second: Mass, factor: bigint): Mass;
  /** Undefined if doubles could not hold it, or cannot prove it right to 12 digits. */
  amountOf(mass: Mass): Rational | undefined;
  /** The moments over the amount. */
  meanOf(mass: Mass): Rational[];
}

/** The numerators over the product of the factors, which are numbered and ascend. */
interface Factored {
  readonly numerators: bigint[];
  readonly factors: readonly number[];
}

function productOf(values: readonly bigint[], from = 0, to = values.length): bigint {
  if (to - from < 2) return to > from ? values[from] : 1n;
  const middle = (from + to) >> 1;
  return productOf(values, from, middle) * productOf(values, middle, to);
}

function areEqual(first: readonly number[], second: readonly number[]): boolean {
  if (first === second || first.length !== second.length) return first === second;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

/** A multiple of the gcd of the number with the product of the factors, from one short gcd for each factor. */
function sharedPart(value: bigint, factors: readonly bigint[]): bigint {
  if (factors.length < 2) return gcd(value, factors[0] ?? 1n);
  const middle = factors.length >> 1;
  const [low, high] = [factors.slice(0, middle), factors.slice(middle)].map((half) =>
    sharedPart(value % productOf(half), half),
  );
  return low * high;
}

/** Denominators stay products of short factors, so that a sum needs no long gcd. */
export class ExactMasses implements Masses<Factored> {
  private readonly values: bigint[] = [];
  private readonly numbers = new Map<bigint, number>();
  /** Masses that get the same factor one after another go on sharing one list. */
  private last: { factors?: readonly number[]; factor?: number; result: readonly number[] } = { result: [] };

  unit(length: number): Factored {
    return { numerators: Array.from({ length }, (_, j) => (j === 0 ? 1n : 0n)), factors: [] };
  }

  scale({ numerators, factors }: Factored, numerator: bigint, denominator: bigint): Factored {
    const scaled = numerators.length === 1 ? [numerators[0]] : numerators.slice();
    if (numerator === denominator) return { numerators: scaled, factors };
    for (let j = 0; numerator !== 1n && j < scaled.length; j++) scaled[j] *= numerator;
    return { numerators: scaled, factors: this.withFactor(factors, denominator) };
  }

  times(mass: Factored, numerator: bigint, denominator: bigint): Factored {
    if (numerator === denominator) return mass;
    const divisor = gcd(numerator, denominator);
    return this.scale(mass, numerator / divisor, denominator / divisor);
  }

  determinantSize(rows: readonly TwinRow[]): bigint {
    return determinantSize(rows);
  }

  shift({ numerators, factors }: Factored, point: readonly bigint[]): Factored {
    return {
      numerators: numerators.map((entry, j) => entry * point[0] + (j > 0 ? numerators[0] * point[j] : 0n)),
      factors: this.withFactor(factors, point[0]),
    };
  }

  add(first: Factored, second: Factored, factor: bigint): Factored {
    if (areEqual(first.factors, second.factors)) {
      for (let j = 0, { numerators } = second; j < numerators.length; j++)
        first.numerators[j] += factor === 1n ? numerators[j] : factor * numerators[j];
      return first;
    }
    const factors: number[] = [];
    const onlyFirst: bigint[] = [];
    const onlySecond: bigint[] = [];
    for (let i = 0, j = 0; i < first.factors.length || j < second.factors.length;) {
      const a = i < first.factors.length ? first.factors[i] : this.values.length;
      const b = j < second.factors.length ? second.factors[j] : this.values.length;
      factors.push(Math.min(a, b));
      if (a <= b) i++;
      if (b <= a) j++;
      if (a < b) onlyFirst.push(this.values[a]);
      if (b < a) onlySecond.push(this.values[b]);
    }
    const up = productOf(onlySecond);
    const over = factor * productOf(onlyFirst);
    return {
      numerators: first.numerators.map((entry, j) => entry * up + second.numerators[j] * over),
      factors,
    };
  }

  amountOf({ numerators: [amount], factors }: Factored): Rational {
    const values = factors.map((factor) => this.values[factor]);
    const shared = sharedPart(amount, values);
    const divisor = gcd(shared, amount % shared);
    return inLowestTerms(amount / divisor, productOf(values) / divisor);
  }

  meanOf({ numerators }: Factored): Rational[] {
    return toFractions(numerators.slice(1), numerators[0]);
  }

  private withFactor(factors: readonly number[], value: bigint): readonly number[] {
    if (value === 1n) return factors;
    const factor = this.numbers.get(value) ?? this.values.push(value) - 1;
    this.numbers.set(value, factor);
    const { last } = this;
    if (last.factors !== factors || last.factor !== factor)
      this.last = {
        factors,
        factor,
        result: factors.toSpliced(factors.findLastIndex((other) => other <= factor) + 1, 0, factor),
      };
    return this.last.result;
  }
}

/** The entries times 2^exponent, since the factors on the way to a volume of long numbers are far outside the range of doubles. */
interface Rounded {
  readonly entries: number[];
  readonly exponent: number;
  /** The amount is off by at most this many times 2^-53 of itself, to first order. */
  readonly roundings: number;
}

/** A scaling rounds two integers, their quotient and a product. One more covers two rounded determinants and dropped bits. */
const ROUNDINGS_OF_SCALING = 5;
/** With the terms of higher order, so many roundings stay below 10^-12. */
const MOST_ROUNDINGS = 9000;
/** Amounts stay within 2^±RANGE and factors below 2^RANGE, so that no step leaves the range of doubles. */
const RANGE = 200;

/** The bits that an integer must lose to be below 2^RANGE. */
function excessBits(value: bigint): number {
  return value <= Number.MAX_SAFE_INTEGER ? 0 : Math.max(0, roughBitLength(value) - RANGE);
}

function scaled({ entries, exponent, roundings }: Rounded, numerator: bigint, denominator: bigint): Rounded {
  const up = excessBits(numerator);
  const down = excessBits(denominator);
  const factor =
    Number(up ? numerator >> BigInt(up) : numerator) /
    Number(down ? denominator >> BigInt(down) : denominator);
  const amount = entries[0] * factor;
  const shift = amount > 2 ** RANGE || amount < 2 ** -RANGE ? Math.round(Math.log2(amount)) : 0;
  const unit = shift === 0 ? factor : factor * 2 ** -shift;
  return {
    entries: entries.map((entry) => entry * unit),
    exponent: exponent + up - down + shift,
    roundings: roundings + ROUNDINGS_OF_SCALING,
  };
}

/** Every amount is positive, so that no sum cancels and each step loses only one rounding. */
export const ROUNDED_MASSES: Masses<Rounded> = {
  unit: (length) => ({
    entries: Array.from({ length }, (_, j) => Number(j === 0)),
    exponent: 0,
    roundings: 0,
  }),
  scale: scaled,
  times: scaled,
  determinantSize: roundedDeterminantSize,
  shift: (mass, point) => ({
    ...mass,
    entries: mass.entries.map((entry, j) =>
      j > 0 ? entry + mass.entries[0] * quotient(point[j], point[0]) : entry,
    ),
  }),
  add(first, given, factor) {
    const second = factor === 1n ? given : scaled(given, factor, 1n);
    const exponent = Math.max(first.exponent, second.exponent);
    // A term that underflows here is far below the last bit of the other.
    const own = first.exponent === exponent ? 1 : 2 ** (first.exponent - exponent);
    const other = second.exponent === exponent ? 1 : 2 ** (second.exponent - exponent);
    const entries = first.entries.map((entry, j) => own * entry + other * second.entries[j]);
    const share = (own * first.entries[0]) / entries[0];
    return { entries, exponent, roundings: share * first.roundings + (1 - share) * second.roundings + 1 };
  },
  amountOf({ entries, exponent, roundings }) {
    if (!entries.every(Number.isFinite) || !(entries[0] > 0 && roundings <= MOST_ROUNDINGS)) return undefined;
    const [numerator, denominator] = fractionOfDouble(entries[0]);
    return new Rational(
      numerator << BigInt(Math.max(0, exponent)),
      denominator << BigInt(Math.max(0, -exponent)),
    );
  },
  meanOf({ entries }) {
    const [amount, ...moments] = integerMultiple(entries);
    return toFractions(moments, amount);
  },
};
