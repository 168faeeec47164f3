import { roughBitLength } from './integers.js';
import { Rational } from './rational.js';

const BITS = 100;

/** The least integer whose square is at least the value, by Newton's method. */
export function rootAbove(value: bigint): bigint {
  if (value === 0n) return 0n;
  const shift = BigInt(Math.max(0, (roughBitLength(value) >> 1) - 50));
  // The start is above the root, by more than the rounding of doubles and the bits that are cut off.
  let root = (BigInt(Math.ceil(Math.sqrt(Number(value >> (2n * shift))))) + 4n) << shift;
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next;
  return root * root === value ? root : root + 1n;
}

/** The square root of a quotient, if that is a fraction. */
export function exactRoot(numerator: bigint, denominator: bigint): Rational | undefined {
  const root = rootAbove(numerator * denominator);
  return root * root === numerator * denominator ? new Rational(root, denominator) : undefined;
}

/** The square root of a quotient to 90 bits or more, over a power of two. */
export function roundedRoot(numerator: bigint, denominator: bigint): Rational {
  const shift = BigInt(Math.max(0, BITS + ((roughBitLength(denominator) - roughBitLength(numerator)) >> 1)));
  return new Rational(rootAbove((numerator << (2n * shift)) / denominator), 1n << shift);
}
