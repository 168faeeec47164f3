// Two ways to add up the masses of a volume: exactly, or in doubles where only decimals will be shown.
import { integerMultiple } from '../../algebra/numbers/approximate.js';
import { gcd, quotient } from '../../algebra/numbers/integers.js';
import { Rational, inLowestTerms, toFractions } from '../../algebra/numbers/rational.js';
import { fractionOfDouble } from '../../algebra/numbers/split-number.js';

/** A mass is a vector: its amount, and then its moments if they are wanted. */
export interface Masses<Mass> {
  /** The amount 1, without moments. */
  unit(length: number): Mass;
  /** A new mass. */
  scale(mass: Mass, numerator: bigint, denominator: bigint): Mass;
  /** Adds the amount times a point, whose first entry is its denominator, to the moments. */
  shift(mass: Mass, point: readonly bigint[]): Mass;
  /** Adds a multiple of the second. It may change the first, since a new mass for each term costs more than the sum. */
  add(first: Mass, second: Mass, factor: bigint): Mass;
  /** Undefined if doubles could not hold it. */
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

/** Doubles lose digits below this, and overflow soon after its inverse. */
const LEAST_AMOUNT = 1e-280;

const checked = (amount: number): number =>
  amount > LEAST_AMOUNT && amount < 1 / LEAST_AMOUNT ? amount : NaN;

/** Every amount is positive, so that no sum cancels and each step loses only one rounding. */
export const ROUNDED_MASSES: Masses<number[]> = {
  unit: (length) => Array.from({ length }, (_, j) => Number(j === 0)),
  scale(mass, numerator, denominator) {
    const factor = checked(quotient(numerator, denominator));
    return mass.map((entry, j) => (j === 0 ? checked(entry * factor) : entry * factor));
  },
  shift: (mass, point) =>
    mass.map((entry, j) => (j > 0 ? entry + mass[0] * quotient(point[j], point[0]) : entry)),
  add: (first, second, factor) => first.map((entry, j) => entry + checked(Number(factor)) * second[j]),
  amountOf: (mass) => (mass.every(Number.isFinite) ? new Rational(...fractionOfDouble(mass[0])) : undefined),
  meanOf(mass) {
    const [amount, ...moments] = integerMultiple(mass);
    return toFractions(moments, amount);
  },
};
