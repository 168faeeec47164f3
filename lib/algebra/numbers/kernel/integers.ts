// Long integers: a count of 32-bit limbs, which is negative for a negative number, then after 8 bytes the limbs, least
// first. The top limb is not zero. Callers provide the room.
import { get, set } from '../../../runtime/kernel/memory';

export const LONG_HEADER: usize = 8;
const BASE: u64 = 1 << 32;

export function signedLength(long: usize): i32 {
  return load<i32>(long);
}

export function lengthOf(long: usize): i32 {
  const length = load<i32>(long);
  return select(-length, length, length < 0);
}

export function limb(long: usize, index: i32): u64 {
  return <u64>get<u32>(long + LONG_HEADER, index);
}

export function setLimb(long: usize, index: i32, value: u64): void {
  set<u32>(long + LONG_HEADER, index, <u32>value);
}

/** Drops the zeros at the top, and sets the count. */
// @inline
export function trim(long: usize, length: i32, isNegative: bool): void {
  while (length > 0 && limb(long, length - 1) == 0) length--;
  store<i32>(long, select(-length, length, isNegative));
}

// @inline
export function setSmall(long: usize, value: i64): void {
  const size = <u64>abs(value);
  store<u64>(long + LONG_HEADER, size);
  const length = i32(size != 0) + i32(size >= BASE);
  store<i32>(long, select(-length, length, value < 0));
}

/** For at most 63 bits. */
export function toSmall(long: usize): i64 {
  const size = <i64>(lengthOf(long) > 1 ? load<u64>(long + LONG_HEADER) : lengthOf(long) ? limb(long, 0) : 0);
  return signedLength(long) < 0 ? -size : size;
}

export function bitLength(long: usize): i32 {
  const length = lengthOf(long);
  return length ? 32 * length - <i32>clz(<u32>limb(long, length - 1)) : 0;
}

// @inline
export function copy(target: usize, source: usize): void {
  for (let at: usize = 0, end = LONG_HEADER + 4 * lengthOf(source); at < end; at += 8)
    store<u64>(target + at, load<u64>(source + at));
}

export function negate(long: usize): void {
  store<i32>(long, -signedLength(long));
}

/** The number over 2^shift, off by at most 2^-52 of itself; or 0 where that is far below 1. */
export function toDouble(long: usize, shift: i32): f64 {
  const length = lengthOf(long);
  const lowest = max(0, length - 3);
  let value: f64 = 0;
  for (let i = length - 1; i >= lowest; i--) value = value * 4294967296.0 + <f64>(<u32>limb(long, i));
  const exponent = 32 * lowest - shift;
  value = exponent < -100 ? 0 : value * reinterpret<f64>((<u64>(1023 + exponent)) << 52);
  return signedLength(long) < 0 ? -value : value;
}

/** Replaces the lowest limbs by their two's complement. */
export function complement(long: usize, length: i32): void {
  let carry: u64 = 1;
  for (let i = 0; i < length; i++) {
    carry += limb(long, i) ^ (BASE - 1);
    setLimb(long, i, carry);
    carry >>= 32;
  }
}

/** Adds factor b to the limbs from `target` on, and returns what is carried out of b's length. */
// @inline
function addRow(target: usize, factor: u64, b: usize, bytes: usize): u64 {
  let carry: u64 = 0;
  for (let at: usize = 0; at < bytes; at += 4) {
    carry += factor * <u64>load<u32>(b + at, LONG_HEADER) + <u64>load<u32>(target + at, LONG_HEADER);
    store<u32>(target + at, <u32>carry, LONG_HEADER);
    carry >>= 32;
  }
  return carry;
}

/** Adds the two limbs `low` and `high` times b. The limbs just past b's length are written, and not read. */
// @inline
function addTwoRows(target: usize, low: u64, high: u64, b: usize, bytes: usize): void {
  let carry: u64 = 0;
  let next: u64 = 0;
  for (let at: usize = 0; at < bytes; at += 4) {
    const digit = <u64>load<u32>(b + at, LONG_HEADER);
    const sum = low * digit + <u64>load<u32>(target + at, LONG_HEADER) + carry;
    store<u32>(target + at, <u32>sum, LONG_HEADER);
    next += high * digit + (sum >> 32);
    carry = next & 0xffffffff;
    next >>= 32;
  }
  store<u32>(target + bytes, <u32>carry, LONG_HEADER);
  store<u32>(target + bytes, <u32>next, LONG_HEADER + 4);
}

/** The product needs room for the limbs of both factors, and is neither of them. */
export function multiply(product: usize, a: usize, b: usize): void {
  const aLength = lengthOf(a);
  const bLength = lengthOf(b);
  if (aLength == 0 || bLength == 0) return store<i32>(product, 0);
  const first = limb(a, 0);
  let carry: u64 = 0;
  for (let k = 0; k < bLength; k++) {
    carry += first * limb(b, k);
    setLimb(product, k, carry);
    carry >>= 32;
  }
  setLimb(product, bLength, carry);
  let i = 1;
  for (; i + 1 < aLength; i += 2) addTwoRows(product + 4 * i, limb(a, i), limb(a, i + 1), b, 4 * bLength);
  if (i < aLength) setLimb(product, i + bLength, addRow(product + 4 * i, limb(a, i), b, 4 * bLength));
  const length = aLength + bLength - i32(limb(product, aLength + bLength - 1) == 0);
  store<i32>(product, select(-length, length, (signedLength(a) ^ signedLength(b)) < 0));
}

/** sum += term. The sum needs room for one limb more than the longer. */
export function add(sum: usize, term: usize): void {
  const termLength = lengthOf(term);
  if (termLength == 0) return;
  const own = lengthOf(sum);
  const length = max(own, termLength);
  for (let i = own; i < length; i++) setLimb(sum, i, 0);
  const isNegative = (own ? signedLength(sum) : signedLength(term)) < 0;
  const side: i64 = isNegative == signedLength(term) < 0 ? 1 : -1;
  let carry: i64 = 0;
  let i = 0;
  for (; i < termLength; i++) {
    carry += <i64>limb(sum, i) + side * <i64>limb(term, i);
    setLimb(sum, i, carry);
    carry >>= 32;
  }
  for (; carry != 0 && i < length; i++) {
    carry += <i64>limb(sum, i);
    setLimb(sum, i, carry);
    carry >>= 32;
  }
  if (carry < 0) complement(sum, length);
  setLimb(sum, length, u64(carry > 0));
  trim(sum, length + 1, isNegative != carry < 0);
}
