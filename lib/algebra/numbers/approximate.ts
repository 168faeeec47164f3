import { roughBitLength } from './integers.js';
import { MOST_BITS } from './most-bits.js';

/**
 * Writes a positive multiple of the vector as doubles. Each entry is off by at most 2^-53 of itself, plus, if
 * the vector is too long for that, 2^-390 of the largest entry. The floating filters' bounds rely on this.
 */
export function approximateInto(vector: readonly bigint[], target: Float64Array, offset = 0): void {
  let largest = 0;
  for (let j = 0; j < vector.length; j++) {
    target[offset + j] = Number(vector[j]);
    largest = Math.max(largest, Math.abs(target[offset + j]));
  }
  if (largest <= 2 ** MOST_BITS) return;
  const shift = BigInt(Math.max(...vector.map(roughBitLength)) - MOST_BITS);
  vector.forEach(
    (entry, j) => (target[offset + j] = Number(entry < 0n ? -(-entry >> shift) : entry >> shift)),
  );
}

export function approximate(vector: readonly bigint[]): Float64Array {
  const doubles = new Float64Array(vector.length);
  approximateInto(vector, doubles);
  return doubles;
}

/** An integer multiple of finite doubles, with every bit of each. */
export function integerMultiple(doubles: ArrayLike<number>): bigint[] {
  const entries = Array.from(doubles);
  const exponents = entries.map((entry) => Math.max(-1000, Math.floor(Math.log2(Math.abs(entry))) - 54));
  const least = Math.min(...exponents.filter((_, j) => entries[j] !== 0));
  return entries.map((entry, j) =>
    entry === 0 ? 0n : BigInt(Math.round(entry / 2 ** exponents[j])) << BigInt(exponents[j] - least),
  );
}
