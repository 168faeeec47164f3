// The checks in this folder use plain integers and textbook methods, and none of the solvers' code.
import { type Vector, combine, dot, sizeOfProduct } from '../linalg/vectors.js';
import { abs, roughBitLength, sign } from '../numbers/integers.js';

export interface Arithmetic {
  readonly isExact: boolean;
  /** The product of two vectors, or 0 if it counts as zero. */
  product(first: Vector, second: Vector): bigint;
  /** A positive multiple of a first + b second, where `divisor` is known to divide that. */
  mix(a: bigint, first: Vector, b: bigint, second: Vector, divisor: bigint): bigint[];
}

export const EXACT: Arithmetic = {
  isExact: true,
  product: dot,
  mix: (a, first, b, second, divisor) => combine(a, first, b, second).map((entry) => entry / divisor),
};

const KEPT_BITS = 128;

/** For rounded decimals: a sum counts as zero once it has cancelled to within the tolerance of its terms. */
export function withinTolerance(tolerance: number): Arithmetic {
  const parts = BigInt(Math.ceil(1 / Math.max(tolerance, 1e-300)));
  const unlessCancelled = (sum: bigint, size: bigint): bigint => (abs(sum) * parts <= size ? 0n : sum);
  return {
    isExact: false,
    product: (first, second) => unlessCancelled(dot(first, second), sizeOfProduct(first, second)),
    mix(a, first, b, second) {
      const sums = first.map((entry, j) =>
        unlessCancelled(a * entry + b * second[j], abs(a * entry) + abs(b * second[j])),
      );
      const shift = Math.min(...sums.filter((sum) => sum !== 0n).map(roughBitLength)) - KEPT_BITS;
      return shift > 0 && shift < Infinity
        ? sums.map((sum) => BigInt(sign(sum)) * (abs(sum) >> BigInt(shift)))
        : sums;
    },
  };
}
