// The host's side of `kernel/vectors.ts`.
import type { Kernel } from '../../runtime/kernel-host.js';
import { abs, roughBitLength } from './integers.js';

export interface LongExports {
  newLongVector(count: number, limbs: number): number;
}

const CHUNK_BITS = 64n;

export function longestBits(entries: readonly bigint[]): number {
  return entries.reduce((most, entry) => Math.max(most, entry === 0n ? 0 : roughBitLength(entry)), 0);
}

/** Puts a vector into the kernel's memory, and returns its address. */
export function writeLongVector(kernel: Kernel<LongExports>, entries: readonly bigint[]): number {
  const limbs = Math.ceil((longestBits(entries) + 3) / 32);
  const vector = kernel.exports.newLongVector(entries.length, limbs);
  kernel.refreshViews();
  const { int32, uint64 } = kernel;
  const stride = int32[vector >>> 2] >>> 2;
  entries.forEach((entry, j) => {
    const at = (vector >>> 2) + 2 + j * stride;
    let length = 0;
    for (let rest = abs(entry); rest > 0n; rest >>= CHUNK_BITS, length += 2)
      uint64[(at + 2 + length) >>> 1] = rest;
    if (length > 0 && int32[at + 1 + length] === 0) length--;
    int32[at] = entry < 0n ? -length : length;
  });
  return vector;
}

/** The long integer that starts at this word. */
export function readLong({ int32, uint64 }: Pick<Kernel<unknown>, 'int32' | 'uint64'>, at: number): bigint {
  let length = Math.abs(int32[at]);
  if (length === 0) return 0n;
  let value =
    length % 2 === 1 ? BigInt(int32[at + 1 + length--] >>> 0) : uint64[(at + 2 + (length -= 2)) >>> 1];
  for (; length > 0; length -= 2) value = (value << CHUNK_BITS) | uint64[(at + length) >>> 1];
  return int32[at] < 0 ? -value : value;
}

/** The word at which an entry starts. */
export function entryAt(int32: Int32Array, vector: number, index: number): number {
  return (vector >>> 2) + 2 + index * (int32[vector >>> 2] >>> 2);
}
