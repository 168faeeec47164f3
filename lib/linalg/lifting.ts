// Exact solutions of linear systems by p-adic lifting (Dixon, 1982): one factorization modulo a prime gives the
// solution's digits one by one, and a short fraction is then recovered from them. Each answer is checked exactly.
import { abs, lehmerSteps, roughBitLength } from '../numbers/integers.js';
import { ModularFactors, type SparseRow, reduce, residueOf, sparseDot } from './modular.js';
import { type Vector, isZero } from './vectors.js';

export interface Fractions {
  readonly numerators: bigint[];
  /** Positive. */
  readonly denominator: bigint;
}

/** A random residue looks like a fraction this many bits shorter than the modulus only by rare chance. */
const SPARE_BITS = 21n;

/** The digits of an integer in base p, each within p / 2 of zero. */
function digitsOf(value: bigint, prime: number): number[] {
  const digits: number[] = [];
  const base = BigInt(prime);
  while (Math.abs(Number(value)) >= 2 ** 52) {
    const digit = residueOf(value, prime);
    digits.push(digit);
    value = (value - BigInt(digit)) / base;
  }
  for (let rest = Number(value); rest !== 0; rest = (rest - digits[digits.length - 1]) / prime)
    // A tie goes towards zero, or the digits of 1 in base 2 would never end.
    digits.push(rest > 0 ? 0 - reduce(-rest, prime) : reduce(rest, prime));
  return digits;
}

/** The denominator of a short fraction that is the residue: Euclid's remainders drop suddenly there. 0 if none does. */
function findDenominator(residue: bigint, modulus: bigint, spareBits: bigint): bigint {
  let [a, b, before, factor] = [modulus, abs(residue), 0n, 1n];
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

/** A regular square matrix of integers, ready to solve with. */
export class LiftingSolver {
  /** The matrix in base p. Each run has the digits of one row at one position: its row, that position, and its end. */
  private readonly runs: Int32Array;
  private readonly columns: Int32Array;
  private readonly digits: Float64Array;
  private readonly depth: number = 1;
  /** The digits that the last denominator needs. The next solution is likely to have the same. */
  private lastGoal = 4;
  /** A bound on the length of the determinant. */
  private readonly determinantBits: number = 0;

  private constructor(
    private readonly rows: readonly SparseRow[],
    private readonly factors: ModularFactors,
  ) {
    const [runs, columns, digits]: number[][] = [[], [], []];
    for (let row = 0; row < rows.length; row++) {
      const entries = rows[row].values.map((value) => digitsOf(value, factors.prime));
      const depth = entries.reduce((most, { length }) => Math.max(most, length), 0);
      for (let position = 0; position < depth; position++) {
        for (let at = 0; at < entries.length; at++) {
          if (position >= entries[at].length) continue;
          columns.push(rows[row].columns[at]);
          digits.push(entries[at][position]);
        }
        runs.push(row, position, digits.length);
      }
      this.depth = Math.max(this.depth, depth);
      this.determinantBits += depth * Math.log2(factors.prime) + Math.log2(entries.length);
    }
    [this.runs, this.columns, this.digits] = [
      new Int32Array(runs),
      new Int32Array(columns),
      new Float64Array(digits),
    ];
  }

  /** Undefined if the matrix is singular modulo the prime. */
  static of(rows: readonly SparseRow[], prime: number): LiftingSolver | undefined {
    const factors = ModularFactors.of(rows, prime);
    return factors && new LiftingSolver(rows, factors);
  }

  /** The x with A x = b, or with x A = b. */
  solve(b: Vector, isTransposed = false): Fractions {
    if (isZero(b)) return { numerators: [...b], denominator: 1n };
    const size = b.length;
    const wanted = b.map((entry) => digitsOf(entry, this.factors.prime));
    const sideBits = Math.log2(this.factors.prime) * Math.max(...wanted.map(({ length }) => length));
    const residual = new Float64Array(size * this.depth);
    const lifted: Float64Array[] = [];
    for (let goal = this.lastGoal; ; goal = 2 * Math.ceil(0.7 * goal)) {
      while (lifted.length < goal) {
        for (let i = 0; i < size; i++)
          if (lifted.length < wanted[i].length) residual[i] += wanted[i][lifted.length];
        lifted.push(this.lift(residual, isTransposed));
      }
      // A fraction whose own continued fraction has a huge term would look short at every length. So once the modulus has
      // passed Hadamard's bound on the solution, ever more spare bits are asked for.
      const bits = goal * Math.log2(this.factors.prime);
      const isPastBound = bits > 2 * (this.determinantBits + sideBits) + 64;
      const solution = this.recover(lifted, isPastBound ? BigInt(Math.floor(bits / 3)) : SPARE_BITS);
      if (!solution || !this.holds(solution, b, isTransposed)) continue;
      this.lastGoal = 4 + 2 * Math.ceil(roughBitLength(solution.denominator) / Math.log2(this.factors.prime));
      return solution;
    }
  }

  /** The next digit of the solution. The residual, held position by position, loses it and is divided by p. */
  private lift(residual: Float64Array, isTransposed: boolean): Float64Array {
    const { runs, columns, digits, factors } = this;
    const size = this.rows.length;
    const x = factors.solve(residual.slice(0, size), isTransposed);
    for (let run = 0, at = 0; run < runs.length; run += 3) {
      const row = runs[run];
      const offset = runs[run + 1] * size;
      const end = runs[run + 2];
      if (isTransposed)
        for (const weight = x[row]; at < end; at++) residual[offset + columns[at]] -= digits[at] * weight;
      else {
        let sum = 0;
        for (; at < end; at++) sum += digits[at] * x[columns[at]];
        residual[offset + row] -= sum;
      }
    }
    // Carrying keeps each sum below 2^53, however many positions there are.
    for (let i = 0; i < size; i++) {
      let carry = residual[i] / factors.prime;
      let at = i;
      for (; at + size < residual.length; at += size) {
        const sum = residual[at + size] + carry;
        carry = Math.trunc(sum / factors.prime);
        residual[at] = sum - carry * factors.prime;
      }
      residual[at] = carry;
    }
    return x;
  }

  private recover(lifted: readonly Float64Array[], spareBits: bigint): Fractions | undefined {
    const { prime } = this.factors;
    const square = BigInt(prime * prime);
    const modulus = square ** BigInt(lifted.length / 2);
    const [half, short] = [modulus >> 1n, modulus >> spareBits];
    const centred = (value: bigint): bigint =>
      value > half ? value - modulus : value < -half ? value + modulus : value;
    const numerators: bigint[] = [];
    let denominator = 1n;
    for (let i = 0; i < this.rows.length; i++) {
      let residue = 0n;
      for (let at = lifted.length - 2; at >= 0; at -= 2) {
        const pair = lifted[at + 1][i] * prime + lifted[at][i];
        if (pair !== 0 || residue !== 0n) residue = residue * square + BigInt(pair);
      }
      let numerator = centred((residue * denominator) % modulus);
      if (abs(numerator) > short) {
        const factor = findDenominator(numerator, modulus, spareBits);
        denominator *= factor;
        if (factor === 0n || denominator > short) return undefined;
        numerator = centred((numerator * factor) % modulus);
        for (let earlier = 0; earlier < i; earlier++) numerators[earlier] *= factor;
      }
      numerators.push(numerator);
    }
    return { numerators, denominator };
  }

  private holds({ numerators, denominator }: Fractions, b: Vector, isTransposed: boolean): boolean {
    if (!isTransposed) return this.rows.every((row, i) => sparseDot(row, numerators) === b[i] * denominator);
    const rest = b.map((entry) => entry * denominator);
    this.rows.forEach(({ columns, values }, i) => {
      if (numerators[i] !== 0n)
        for (let at = 0; at < columns.length; at++) rest[columns[at]] -= values[at] * numerators[i];
    });
    return isZero(rest);
  }
}
