// Cramer's rule for a small system that is solved only once. The determinant and the numerators are found modulo enough
// primes to pass Hadamard's bound, which takes a fraction of the time of an elimination in long integers.
import type { Fractions } from './lifting.js';
import { invert, previousPrime, reduce } from './modular.js';

/** Doubles hold the product of two residues, and a number with two such digits. */
const PRIME_BITS = 25;
/** Joining the residues takes the square of their number, so lifting is quicker for longer numbers. */
const MOST_BITS = 2000;
const PRIMES = [2 ** 26 - 5];
/** For each prime, the inverses of those before it. */
const INVERSES: number[][] = [[]];

function primeAt(place: number): number {
  while (PRIMES.length <= place) {
    const prime = previousPrime(PRIMES[PRIMES.length - 1]);
    INVERSES.push(PRIMES.map((earlier) => invert(reduce(earlier, prime), prime)));
    PRIMES.push(prime);
  }
  return PRIMES[place];
}

/** A vector of integers whose residues are remembered. */
export class ModularVector {
  /** At least the bits of its length. */
  readonly bits: number;
  private readonly doubles: number[];
  private readonly residues: number[][] = [];

  constructor(private readonly integers: readonly bigint[]) {
    this.doubles = integers.map(Number);
    const square = this.doubles.reduce((sum, entry) => sum + entry * entry, 1);
    this.bits = Math.log2(square) / 2;
  }

  modulo(place: number): number[] {
    const prime = primeAt(place);
    return (this.residues[place] ??= this.doubles.map((entry, j) =>
      reduce(Math.abs(entry) < 2 ** 52 ? entry : Number(this.integers[j] % BigInt(prime)), prime),
    ));
  }
}

let matrix = new Float64Array(0);

/**
 * The numerators and then the determinant, modulo one prime; undefined if the vectors seem dependent. It moves the
 * columns that have its pivots to the front, and takes only the first `choice` of them into question.
 */
function solveModulo(
  vectors: readonly ModularVector[],
  columns: number[],
  choice: number,
  place: number,
): number[] | undefined {
  const prime = primeAt(place);
  const stride = vectors.length;
  const size = stride - 1;
  if (matrix.length < choice * stride) matrix = new Float64Array(choice * stride);
  const cells = matrix;
  for (let i = 0; i < stride; i++) {
    const residues = vectors[i].modulo(place);
    for (let e = 0; e < choice; e++) cells[e * stride + i] = residues[columns[e]];
  }
  const values = new Array<number>(stride).fill(1);
  for (let k = 0; k < size; k++) {
    let pivot = k;
    while (pivot < choice && cells[pivot * stride + k] === 0) pivot++;
    if (pivot >= choice || (pivot > k && place > 0)) return undefined;
    if (pivot > k) {
      [columns[k], columns[pivot]] = [columns[pivot], columns[k]];
      const own = cells.slice(k * stride, (k + 1) * stride);
      cells.copyWithin(k * stride, pivot * stride, (pivot + 1) * stride).set(own, pivot * stride);
    }
    const row = k * stride;
    const inverse = invert(cells[row + k], prime);
    values[size] = reduce(values[size] * cells[row + k], prime);
    for (let i = k + 1; i < stride; i++) cells[row + i] = reduce(cells[row + i] * inverse, prime);
    for (let other = row + stride; other < choice * stride; other += stride)
      for (let i = k + 1, factor = cells[other + k]; i < stride; i++)
        cells[other + i] = reduce(cells[other + i] - factor * cells[row + i], prime);
  }
  for (let k = size - 1; k >= 0; k--) {
    let value = reduce(cells[k * stride + size] * values[size], prime);
    for (let i = k + 1; i < size; i++) value = reduce(value - cells[k * stride + i] * values[i], prime);
    values[k] = value;
  }
  return values;
}

/** The integer of least size with these residues, by Garner's digits. It overwrites the residues. */
function integerOf(residues: readonly number[][], entry: number): bigint {
  for (let place = 1; place < residues.length; place++)
    for (let earlier = 0; earlier < place; earlier++) {
      const rest = reduce(residues[place][entry] - residues[earlier][entry], PRIMES[place]);
      residues[place][entry] = reduce(rest * INVERSES[place][earlier], PRIMES[place]);
    }
  let value = 0n;
  for (let place = (residues.length - 1) & ~1; place >= 0; place -= 2) {
    const pair = BigInt(residues[place][entry] + PRIMES[place] * (residues[place + 1]?.[entry] ?? 0));
    value = value === 0n ? pair : value * BigInt(PRIMES[place] * PRIMES[place + 1]) + pair;
  }
  return value;
}

/**
 * Weights on the vectors that give the target in as many of the columns as there are vectors, and so in all if any
 * weights do. Undefined if the vectors are dependent in those columns, or seem so modulo a prime, or are too long.
 */
export function solveByResidues(
  basis: readonly ModularVector[],
  target: ModularVector,
  columns: readonly number[],
): Fractions | undefined {
  const vectors = [...basis, target];
  const order = [...columns];
  const least = vectors.reduce((bits, vector) => Math.min(bits, vector.bits), Infinity);
  const bits = vectors.reduce((sum, vector) => sum + vector.bits, 2 - least);
  if (!(bits < MOST_BITS)) return undefined;
  const residues: number[][] = [];
  for (let place = 0; place * PRIME_BITS < bits; place++) {
    const values = solveModulo(vectors, order, place === 0 ? order.length : basis.length, place);
    if (!values) return undefined;
    residues.push(values);
  }
  const determinant = integerOf(residues, basis.length);
  const numerators = basis.map((_, entry) => integerOf(residues, entry));
  return determinant > 0n
    ? { numerators, denominator: determinant }
    : { numerators: numerators.map((entry) => -entry), denominator: -determinant };
}
