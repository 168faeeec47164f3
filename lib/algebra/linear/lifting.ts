// Exact solutions of linear systems by p-adic lifting (Dixon, 1982): one factorization modulo a prime gives the
// solution's digits one by one. The digits of a random combination of its entries suggest their common denominator.
// With the right side times that, the solution is whole, and its digits end: the residual, which is held exactly,
// becomes zero. Only that proves a solution.
import { InputError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { withRoom } from '../numbers/growth.js';
import { abs, lehmerSteps, roughBitLength } from '../numbers/integers.js';
import { seededRandom } from '../numbers/random.js';
import { previousPrime, reduce } from './modular.js';
import { SparseFactors } from './sparse-factors.js';
import { type IntegerMatrix, MatrixBuilder } from './sparse-matrix.js';
import type { Vector } from './vectors.js';

export interface Fractions {
  readonly numerators: bigint[];
  /** Positive, and not always the least. */
  readonly denominator: bigint;
}

/** A random residue looks like a fraction this many bits shorter than the modulus only by rare chance. */
const SPARE_BITS = 21n;
/** A combination lacks a small factor of the denominator too often, so these are always put in. */
const SMALL_FACTORS = 2520n;

/** The digits of an integer in base p, each within p / 2 of zero. */
function digitsOf(value: bigint, prime: number): number[] {
  const digits: number[] = [];
  let rest = Number(value);
  for (let square; Math.abs(rest) >= 2 ** 52; rest = Number(value)) {
    square ??= BigInt(prime * prime);
    const pair = Number(value % square);
    const low = reduce(pair, prime);
    const high = reduce((pair - low) / prime, prime);
    digits.push(low, high);
    value = (value - BigInt(high * prime + low)) / square;
  }
  for (; rest !== 0; rest = (rest - digits[digits.length - 1]) / prime) digits.push(reduce(rest, prime));
  return digits;
}

function productOfDigits(first: readonly number[], second: readonly number[], prime: number): number[] {
  const product = first.length > 0 ? new Array<number>(first.length + second.length).fill(0) : [];
  for (let shift = 0; shift < first.length; shift++) {
    let carry = 0;
    for (let at = 0; at < second.length; at++) {
      const sum = product[shift + at] + first[shift] * second[at] + carry;
      carry = Math.round(sum / prime);
      product[shift + at] = sum - carry * prime;
    }
    product[shift + second.length] = carry;
  }
  return product;
}

/** The denominator of a short fraction that is the residue: Euclid's remainders drop suddenly there. 0 if none does. */
function findDenominator(residue: bigint, modulus: bigint, spareBits: bigint): bigint {
  let a = modulus;
  let b = abs(residue);
  let before = 0n;
  let factor = 1n;
  while (b << spareBits > a) {
    if (a < 1n << (spareBits + SPARE_BITS)) return 0n;
    const [p, q, r, s] = lehmerSteps(a, b) ?? [0n, 1n, 1n, -(a / b)];
    [a, b, before, factor] = [p * a + q * b, r * a + s * b, p * before + q * factor, r * before + s * factor];
    if (a < 0n) [a, before] = [-a, -before];
    if (b < 0n) [b, factor] = [-b, -factor];
    if (a < b) [a, b, before, factor] = [b, a, factor, before];
  }
  return abs(factor);
}

/** The primes of the thresholds, and then ever smaller ones. Only finitely many divide a determinant. */
export function* primes(): Generator<number, never, void> {
  yield* THRESHOLDS.primes;
  for (let prime = 1_799_003; ;) yield (prime = previousPrime(prime));
}

/** The regular part of a matrix in base p, in the order of the pivots: one matrix for each position of a digit. */
function digitMatrices(matrix: IntegerMatrix, factors: SparseFactors): MatrixBuilder[] {
  const { starts, columns, values, integers } = matrix;
  const { rank, pivotRows, columnPlaces, prime } = factors;
  const positions = [new MatrixBuilder(rank, integers.length)];
  for (let k = 0; k < rank; k++) {
    for (let at = starts[pivotRows[k]], end = starts[pivotRows[k] + 1]; at < end; at++) {
      const place = columnPlaces[columns[at]];
      if (place < 0) continue;
      const long = Math.abs(values[at]) < 2 ** 52 ? undefined : digitsOf(integers[at], prime);
      for (let position = 0, rest = values[at]; long ? position < long.length : rest !== 0; position++) {
        const digit = long ? long[position] : reduce(rest, prime);
        rest = (rest - digit) / prime;
        if (position === positions.length) {
          positions.push(new MatrixBuilder(rank, rank));
          positions[position].rowCount = k;
        }
        positions[position].add(place, digit);
      }
    }
    for (const digits of positions) digits.endRow();
  }
  return positions;
}

/** The digits of one solution, as far as they have been lifted. */
class Expansion {
  length = 0;
  /** Whether the digits are the whole solution. */
  hasEnded = false;
  private digits: Float64Array;
  /** Position by position. */
  private readonly residual: Float64Array;
  private readonly x: Float64Array;
  readonly sideLength: number;

  /** @param side the digits of each entry of the right side */
  constructor(
    private readonly factors: SparseFactors,
    private readonly matrices: readonly MatrixBuilder[],
    private readonly side: readonly (readonly number[])[],
    private readonly isTransposed: boolean,
  ) {
    this.sideLength = side.reduce((most, { length }) => Math.max(most, length), 0);
    this.digits = new Float64Array(factors.rank * (this.sideLength + 3));
    this.residual = new Float64Array(factors.rank * matrices.length);
    this.x = new Float64Array(factors.rank);
  }

  /** Returns `hasEnded`. */
  liftTo(goal: number): boolean {
    const { side, residual, x } = this;
    for (const size = x.length; this.length < goal && !this.hasEnded;) {
      const step = this.length++;
      if (step < this.sideLength)
        for (let i = 0; i < size; i++) if (step < side[i].length) residual[i] += side[i][step];
      for (let i = 0; i < size; i++) x[i] = residual[i];
      this.factors.solveInOrder(x, this.isTransposed);
      this.digits = withRoom(this.digits, size * this.length);
      this.digits.set(x, size * step);
      this.subtractProduct();
      this.hasEnded = this.divideResidual() && this.length >= this.sideLength;
    }
    return this.hasEnded;
  }

  /** A combination of the entries with random weights, modulo p to the length. */
  combination(seed: number): bigint {
    const { digits, x: weights } = this;
    const random = seededRandom(seed);
    for (let i = 0; i < weights.length; i++) weights[i] = Math.floor(random() * 2 ** 12);
    const base = BigInt(this.factors.prime);
    let value = 0n;
    for (let step = this.length - 1; step >= 0; step--) {
      let sum = 0;
      for (let i = 0, at = step * weights.length; i < weights.length; i++) sum += weights[i] * digits[at + i];
      value = value * base + BigInt(sum);
    }
    return value;
  }

  entry(place: number): bigint {
    const { digits } = this;
    const { rank, prime } = this.factors;
    let at = (this.length - 1) * rank + place;
    while (at >= 0 && digits[at] === 0) at -= rank;
    if (at < 0) return 0n;
    const square = BigInt(prime * prime);
    let value = 0n;
    if ((at - place) % (2 * rank) === 0) {
      value = BigInt(digits[at]);
      at -= rank;
    }
    for (; at >= 0; at -= 2 * rank) value = value * square + BigInt(digits[at] * prime + digits[at - rank]);
    return value;
  }

  private subtractProduct(): void {
    const { residual, x, matrices } = this;
    for (let position = 0, size = x.length; position < matrices.length; position++) {
      const { starts, columns, values } = matrices[position];
      const offset = position * size;
      if (this.isTransposed) {
        for (let row = 0; row < size; row++) {
          const weight = x[row];
          if (weight === 0) continue;
          for (let at = starts[row], end = starts[row + 1]; at < end; at++)
            residual[offset + columns[at]] -= values[at] * weight;
        }
      } else {
        for (let row = 0, at = 0; row < size; row++) {
          let sum = 0;
          for (const end = starts[row + 1]; at < end; at++) sum += values[at] * x[columns[at]];
          residual[offset + row] -= sum;
        }
      }
    }
  }

  /** Divides by p, and returns whether zero is left. Carrying keeps each sum below 2^53, however many positions there are. */
  private divideResidual(): boolean {
    const { residual } = this;
    const { rank, prime } = this.factors;
    let size = 0;
    for (let i = 0; i < rank; i++) {
      let carry = residual[i] / prime;
      let at = i;
      for (; at + rank < residual.length; at += rank) {
        const sum = residual[at + rank] + carry;
        carry = Math.trunc(sum / prime);
        size += Math.abs((residual[at] = sum - carry * prime));
      }
      size += Math.abs((residual[at] = carry));
    }
    return size === 0;
  }
}

/** A matrix of integers, ready to solve with. Rows and columns that are independent modulo a prime are independent. */
export class LiftingSolver {
  readonly factors: SparseFactors;
  private matrices?: MatrixBuilder[];
  /** The digits that the last denominator needs. The next solution is likely to have the same. */
  private lastGoal = 4;

  constructor(
    private readonly matrix: IntegerMatrix,
    prime: number,
  ) {
    const size = Math.min(matrix.rowCount, matrix.columnCount);
    // So many products of residues add up exactly in a double.
    if (size > LIMITS.columns)
      throw new InputError(`a basis has ${size} rows other than bounds, and the limit is ${LIMITS.columns}`);
    this.factors = SparseFactors.modulo(matrix, prime);
  }

  /** Undefined if the rows are dependent modulo each of the primes. */
  static of(
    matrix: IntegerMatrix,
    candidates: Iterable<number> = THRESHOLDS.primes,
  ): LiftingSolver | undefined {
    for (const prime of candidates) {
      const solver = new LiftingSolver(matrix, prime);
      if (solver.factors.rank === matrix.rowCount) return solver;
    }
    return undefined;
  }

  /** The x with A x = b, or with x A = b, in the lines that have a pivot. Its other entries are zero. */
  solve(b: Vector, isTransposed = false): Fractions {
    const { factors, matrix } = this;
    const { prime, pivotRows, pivotColumns } = factors;
    const matrices = (this.matrices ??= digitMatrices(matrix, factors));
    const side = Array.from(isTransposed ? pivotColumns : pivotRows, (line) =>
      b[line] === 0n ? [] : digitsOf(b[line], prime),
    );
    const fraction = new Expansion(factors, matrices, side, isTransposed);
    let whole = fraction;
    let denominator = 1n;
    const { sideLength } = fraction;
    for (let goal = sideLength + this.lastGoal; !whole.hasEnded; goal = Math.ceil(1.4 * goal)) {
      whole = fraction;
      denominator = fraction.liftTo(goal) ? 1n : this.guessDenominator(fraction);
      if (denominator <= 1n) continue;
      const factor = digitsOf(denominator, prime);
      const multiple = side.map((digits) => productOfDigits(digits, factor, prime));
      whole = new Expansion(factors, matrices, multiple, isTransposed);
      whole.liftTo(goal + sideLength + factor.length);
    }
    this.lastGoal = 3 + 2 * Math.floor(roughBitLength(denominator) / Math.log2(prime));
    const numerators = new Array<bigint>(isTransposed ? matrix.rowCount : matrix.columnCount).fill(0n);
    (isTransposed ? pivotRows : pivotColumns).forEach(
      (line, place) => (numerators[line] = whole.entry(place)),
    );
    return { numerators, denominator };
  }

  /** 0 if the digits so far show none. */
  private guessDenominator(fraction: Expansion): bigint {
    const { prime, rank } = this.factors;
    const { length, sideLength } = fraction;
    // A fraction whose own continued fraction has a huge term would look short at every length. So once the modulus has
    // passed Hadamard's bound on the solution, ever more spare bits are asked for.
    const digitBits = Math.log2(prime);
    const bound =
      rank * ((this.matrices?.length ?? 1) * digitBits + Math.log2(rank)) + sideLength * digitBits;
    const spareBits =
      length * digitBits > 2 * bound + 64 ? BigInt(Math.floor((length * digitBits) / 3)) : SPARE_BITS;
    const modulus = BigInt(prime) ** BigInt(length);
    let denominator = 1n;
    for (const seed of [2 * length, 2 * length + 1]) {
      const residue = abs(fraction.combination(seed) * denominator) % modulus;
      denominator *= findDenominator(
        2n * residue > modulus ? modulus - residue : residue,
        modulus,
        spareBits,
      );
      if (denominator === 0n) return 0n;
    }
    return denominator * SMALL_FACTORS;
  }
}
