// Vectors of long integers: the bytes from one entry to the next, the number of entries, and the entries.
// `lib/kernels/long-vectors.ts` reads and writes them for the host.
import { allocate, release, set } from '../memory';
import { divide, takeGcd } from './division';
import { LONG_HEADER, addProduct, bitLength, copy, lengthOf, limb, multiply, toDouble } from './integers';

const VECTOR_HEADER: usize = 8;
/** Products of two rounded entries, and their sums, stay far from overflow. */
const MOST_BITS = 400;

export function entryOf(vector: usize, index: i32): usize {
  return vector + VECTOR_HEADER + load<usize>(vector) * index;
}

export function countOf(vector: usize): i32 {
  return load<i32>(vector, 4);
}

/** The limbs that each entry has room for. */
export function roomOf(vector: usize): i32 {
  return <i32>((load<usize>(vector) - LONG_HEADER) >> 2);
}

export function newLongVector(count: i32, limbs: i32): usize {
  const stride = LONG_HEADER + 4 * ((max(limbs, 2) + 1) & ~1);
  const vector = allocate(VECTOR_HEADER + <u64>stride * count);
  store<usize>(vector, stride);
  store<i32>(vector, count, 4);
  return vector;
}

export function releaseLongVector(vector: usize): void {
  release(vector, VECTOR_HEADER + load<usize>(vector) * countOf(vector));
}

/** The vector if it has the room, and otherwise a larger one in its place. */
export function withRoom(vector: usize, count: i32, limbs: i32): usize {
  if (vector && roomOf(vector) >= limbs) return vector;
  if (vector) releaseLongVector(vector);
  return newLongVector(count, limbs + (limbs >> 1));
}

export function mostBits(vector: usize): i32 {
  let bits = 0;
  for (let j = 0; j < countOf(vector); j++) bits = max(bits, bitLength(entryOf(vector, j)));
  return bits;
}

/** A copy with no more room than it needs. */
export function compacted(vector: usize, bits: i32): usize {
  const own = newLongVector(countOf(vector), (bits + 31) >> 5);
  for (let j = 0; j < countOf(vector); j++) copy(entryOf(own, j), entryOf(vector, j));
  return own;
}

/** Writes a positive multiple as doubles, as closely as `lib/numbers/approximate.ts` promises, but for one more rounding. */
export function approximate(doubles: usize, vector: usize, bits: i32): void {
  const shift = max(0, bits - MOST_BITS);
  for (let j = 0; j < countOf(vector); j++) set<f64>(doubles, j, toDouble(entryOf(vector, j), shift));
}

export function dot(sum: usize, first: usize, second: usize): void {
  store<i32>(sum, 0);
  for (let j = 0; j < countOf(first); j++) addProduct(sum, entryOf(first, j), entryOf(second, j));
}

let combined: usize;
let temporaries: usize;

export function initLongVectors(): void {
  combined = temporaries = 0;
}

function isOne(long: usize): bool {
  return lengthOf(long) == 1 && limb(long, 0) == 1;
}

/**
 * The primitive multiple of alpha p + beta q, good until the next call. Entries are divided as they come, by the gcd
 * of the first two; when the content turns out smaller, the earlier quotients are multiplied up.
 */
export function primitiveCombination(alpha: usize, p: usize, beta: usize, q: usize): usize {
  const count = countOf(p);
  const limbs = max(lengthOf(alpha) + roomOf(p), lengthOf(beta) + roomOf(q)) + 4;
  combined = withRoom(combined, count, limbs);
  temporaries = withRoom(temporaries, 5, limbs);
  const content = entryOf(temporaries, 0);
  const rest = entryOf(temporaries, 1);
  const before = entryOf(temporaries, 2);
  const factor = entryOf(temporaries, 3);
  const scratch = entryOf(temporaries, 4);
  store<i32>(content, 0);
  for (let j = 0, seen = 0; j < count; j++) {
    const entry = entryOf(combined, j);
    multiply(entry, alpha, entryOf(p, j));
    addProduct(entry, beta, entryOf(q, j));
    if (seen == 2 || lengthOf(entry) == 0) continue;
    copy(rest, entry);
    takeGcd(content, rest, scratch);
    seen++;
  }
  if (lengthOf(content) == 0 || isOne(content)) return combined;
  for (let j = 0; j < count; j++) {
    const entry = entryOf(combined, j);
    if (lengthOf(entry) == 0) continue;
    copy(rest, entry);
    divide(scratch, rest, content);
    if (lengthOf(rest) == 0) {
      copy(entry, scratch);
      continue;
    }
    copy(before, content);
    takeGcd(content, rest, scratch);
    divide(factor, before, content);
    for (let k = 0; k < j; k++) {
      multiply(scratch, factor, entryOf(combined, k));
      copy(entryOf(combined, k), scratch);
    }
    j--;
  }
  return combined;
}
