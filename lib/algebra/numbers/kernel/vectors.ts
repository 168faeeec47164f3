// Vectors of long integers: the bytes from one entry to the next, the number of entries, and the entries.
// `../long-vectors.ts` reads and writes them for the host.
import { allocate, release, set } from '../../../runtime/kernel/memory';
import { MOST_BITS } from '../most-bits';
import { divide, divideExactly, dropZeros, invertLimb, takeGcd, zerosAtBottom } from './division';
import { LONG_HEADER, add, bitLength, copy, lengthOf, limb, multiply, toDouble } from './integers';

const VECTOR_HEADER: usize = 8;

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

/** Writes a positive multiple as doubles, as closely as `../approximate.ts` promises, but for one more rounding. */
export function approximate(doubles: usize, vector: usize, bits: i32): void {
  const shift = max(0, bits - MOST_BITS);
  for (let j = 0; j < countOf(vector); j++) set<f64>(doubles, j, toDouble(entryOf(vector, j), shift));
}

/** The sum and the term each need room for a product and two limbs. */
export function dot(sum: usize, first: usize, second: usize, term: usize): void {
  store<i32>(sum, 0);
  for (let j = 0, count = countOf(first); j < count; j++) {
    multiply(term, entryOf(first, j), entryOf(second, j));
    add(sum, term);
  }
}

/** In a vector of more entries than this, shortening the two factors first pays for its gcd. */
const FEWEST_TO_CANCEL = 16;
export const TEMPORARY_COUNT = 5;

let ownCombined: usize;
let ownTemporaries: usize;

export function initLongVectors(): void {
  ownCombined = ownTemporaries = 0;
}

function isOne(long: usize): bool {
  return lengthOf(long) == 1 && limb(long, 0) == 1;
}

function cancel(alpha: usize, beta: usize, temporaries: usize): void {
  const common = entryOf(temporaries, 0);
  const rest = entryOf(temporaries, 1);
  copy(common, alpha);
  copy(rest, beta);
  takeGcd(common, rest, entryOf(temporaries, 2));
  if (isOne(common)) return;
  copy(rest, alpha);
  divide(alpha, rest, common);
  copy(rest, beta);
  divide(beta, rest, common);
}

/**
 * Divides the entries as they come by a multiple of their content. When that turns out too large, it shrinks, and the
 * earlier quotients are multiplied up.
 */
function divideByContent(combined: usize, content: usize, temporaries: usize): void {
  const rest = entryOf(temporaries, 1);
  const scratch = entryOf(temporaries, 2);
  const odd = entryOf(temporaries, 3);
  const factor = entryOf(temporaries, 4);
  for (let j = 0, count = countOf(combined); j < count && !isOne(content);) {
    const twos = zerosAtBottom(content);
    copy(odd, content);
    dropZeros(odd, twos);
    const inverse = invertLimb(<u32>limb(odd, 0));
    for (; j < count; j++) {
      const entry = entryOf(combined, j);
      if (lengthOf(entry) == 0) continue;
      copy(rest, entry);
      if ((twos && !dropZeros(rest, twos)) || !divideExactly(scratch, rest, odd, inverse)) break;
      copy(entry, scratch);
    }
    if (j == count) return;
    copy(odd, content);
    copy(rest, entryOf(combined, j));
    takeGcd(content, rest, scratch);
    divide(factor, odd, content);
    for (let k = 0; k < j; k++) {
      multiply(scratch, factor, entryOf(combined, k));
      copy(entryOf(combined, k), scratch);
    }
  }
}

/** The primitive multiple of alpha p + beta q, good until the next call. It may shorten alpha and beta. */
export function primitiveCombination(alpha: usize, p: usize, beta: usize, q: usize): usize {
  const count = countOf(p);
  const limbs = max(lengthOf(alpha), lengthOf(beta)) + max(roomOf(p), roomOf(q)) + 4;
  ownCombined = withRoom(ownCombined, count, limbs);
  ownTemporaries = withRoom(ownTemporaries, TEMPORARY_COUNT, limbs);
  combineInto(ownCombined, alpha, p, beta, q, ownTemporaries);
  return ownCombined;
}

/** As `primitiveCombination`, on any thread. The result and the temporaries need room for a product and four limbs. */
export function combineInto(
  combined: usize,
  alpha: usize,
  p: usize,
  beta: usize,
  q: usize,
  temporaries: usize,
): void {
  const count = countOf(p);
  if (count > FEWEST_TO_CANCEL) cancel(alpha, beta, temporaries);
  const term = entryOf(temporaries, 1);
  // The sum of the entries and one of them share few factors by chance; two entries may share many by their structure.
  const content = entryOf(temporaries, 0);
  const other = entryOf(temporaries, 3);
  store<i32>(content, 0);

  let last = 0;
  for (let j = 0; j < count; j++) {
    const entry = entryOf(combined, j);
    multiply(entry, alpha, entryOf(p, j));
    multiply(term, beta, entryOf(q, j));
    add(entry, term);
    if (lengthOf(entry) == 0) continue;
    add(content, entry);
    last = j;
  }
  copy(other, entryOf(combined, last));
  takeGcd(content, other, entryOf(temporaries, 2));
  if (lengthOf(content)) divideByContent(combined, content, temporaries);
}
