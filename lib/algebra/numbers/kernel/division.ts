// Division and greatest common divisors of long integers. Signs are ignored, except that a quotient has its dividend's.
import { gcd } from '../../../runtime/kernel/words';
import {
  LONG_HEADER,
  bitLength,
  complement,
  copy,
  lengthOf,
  limb,
  setLimb,
  setSmall,
  signedLength,
  trim,
} from './integers';

/** The 64 bits from this one upwards. */
// @inline
function bitsFrom(long: usize, length: i32, bit: i32): u64 {
  const index = bit >> 5;
  const low =
    (index < length ? limb(long, index) : 0) | (index + 1 < length ? limb(long, index + 1) << 32 : 0);
  const high = index + 2 < length ? limb(long, index + 2) : 0;
  return (low >> (bit & 31)) | ((high << 32) << (32 - (bit & 31)));
}

function divideByLimb(quotient: usize, rest: usize, divisor: u64): void {
  const length = lengthOf(rest);
  let remainder: u64 = 0;
  for (let i = length - 1; i >= 0; i--) {
    const part = (remainder << 32) | limb(rest, i);
    const digit = part / divisor;
    remainder = part - digit * divisor;
    setLimb(quotient, i, digit);
  }
  trim(quotient, length, signedLength(rest) < 0);
  setSmall(rest, remainder);
}

/**
 * Divides `rest`, which is left as the remainder and needs room for one more limb (Knuth, The Art of Computer
 * Programming, 4.3.1). Each digit is estimated from the divisor's top 32 bits, and is then at most 2 too large.
 */
export function divide(quotient: usize, rest: usize, divisor: usize): void {
  const size = lengthOf(divisor);
  if (size == 1) return divideByLimb(quotient, rest, limb(divisor, 0));
  const length = lengthOf(rest);
  const isNegative = signedLength(rest) < 0;
  const shift = bitLength(divisor) - 32;
  const top = bitsFrom(divisor, size, shift);
  setLimb(rest, length, 0);
  for (let place = length - size; place >= 0; place--) {
    const window = rest + 4 * place;
    let digit = min<u64>(bitsFrom(window, size + 1, shift) / top, 0xffffffff);
    let carry: u64 = 0;
    for (let i = 0; i < size; i++) {
      const taken = digit * limb(divisor, i) + carry;
      const own = limb(window, i);
      carry = (taken >> 32) + u64(own < (taken & 0xffffffff));
      setLimb(window, i, own - taken);
    }
    let excess = <i64>limb(window, size) - <i64>carry;
    for (; excess < 0; digit--) {
      carry = 0;
      for (let i = 0; i < size; i++) {
        carry += limb(window, i) + limb(divisor, i);
        setLimb(window, i, carry);
        carry >>= 32;
      }
      excess += carry;
    }
    setLimb(window, size, excess);
    setLimb(quotient, place, digit);
  }
  trim(quotient, max(0, length - size + 1), isNegative);
  trim(rest, min(length, size), false);
}

/** The inverse of an odd limb modulo 2^32, by Newton's method. */
export function invertLimb(odd: u32): u32 {
  let inverse = odd;
  for (let round = 0; round < 4; round++) inverse *= 2 - odd * inverse;
  return inverse;
}

/** Drops this many bits from the bottom. Returns false, and leaves it as it is, if they are not all zero. */
export function dropZeros(long: usize, bits: i32): bool {
  const length = lengthOf(long);
  if (zerosAtBottom(long) < bits) return false;
  for (let i = 0; i + (bits >> 5) < length; i++) setLimb(long, i, bitsFrom(long, length, bits + 32 * i));
  trim(long, length - (bits >> 5), signedLength(long) < 0);
  return true;
}

/** For a number that is not zero. */
export function zerosAtBottom(long: usize): i32 {
  let index = 0;
  while (limb(long, index) == 0) index++;
  return 32 * index + <i32>ctz(limb(long, index));
}

/**
 * Divides by an odd divisor from the lowest limb up, which needs no trial quotients (Jebelean, 1993). Returns whether
 * nothing is left over. It spoils `rest`.
 */
export function divideExactly(quotient: usize, rest: usize, divisor: usize, inverse: u32): bool {
  const size = lengthOf(divisor);
  const length = lengthOf(rest);
  const digits = length - size + 1;
  if (digits < 1) return false;
  let borrow: u64 = 0;
  for (let place = 0; place < digits; place++) {
    const window = rest + 4 * place;
    const digit = <u64>(<u32>limb(window, 0) * inverse);
    setLimb(quotient, place, digit);
    let carry: i64 = 0;
    let high: u64 = 0;
    for (let i = 0; i < size; i++) {
      high += digit * limb(divisor, i);
      carry += <i64>limb(window, i) - <i64>(high & 0xffffffff);
      setLimb(window, i, carry);
      carry >>= 32;
      high >>= 32;
    }
    const top = <i64>(place + size < length ? limb(window, size) : 0) + carry - <i64>(high + borrow);
    setLimb(window, size, top);
    borrow = -(top >> 32);
  }
  let left = borrow;
  for (let i = digits; i <= length; i++) left |= limb(rest, i);
  trim(quotient, digits, signedLength(rest) < 0);
  return left == 0;
}

function isBelow(a: usize, b: usize): bool {
  let i = lengthOf(a);
  if (i != lengthOf(b)) return i < lengthOf(b);
  while (--i >= 0) if (limb(a, i) != limb(b, i)) return limb(a, i) < limb(b, i);
  return false;
}

function propagateCarry(long: usize, length: i32, carry: i64): void {
  setLimb(long, length, carry);
  if (carry < 0) complement(long, length + 1);
  trim(long, length + 1, false);
}

/** Lehmer's method: Euclid's steps on the top 63 bits of a >= b, applied at once. Returns false if there was none. */
function takeSteps(a: usize, b: usize): bool {
  const length = lengthOf(a);
  const shift = bitLength(a) - 63;
  let x = <i64>bitsFrom(a, length, shift);
  let y = <i64>bitsFrom(b, lengthOf(b), shift);
  let p: i64 = 1;
  let q: i64 = 0;
  let r: i64 = 0;
  let s: i64 = 1;
  // The factors stay below 2^30, and the matrix has determinant 1 or -1 whatever the quotients.
  while (y > (<i64>1) << 33) {
    const times = <i64>(<u64>x / <u64>y);
    const rest = x - times * y;
    const nextR = p - times * r;
    const nextS = q - times * s;
    x = y;
    y = rest;
    p = r;
    q = s;
    r = nextR;
    s = nextS;
  }
  if (q == 0) return false;
  for (let i = lengthOf(b); i < length; i++) setLimb(b, i, 0);
  let first: i64 = 0;
  let second: i64 = 0;
  for (let i = 0; i < length; i++) {
    first += p * <i64>limb(a, i) + q * <i64>limb(b, i);
    second += r * <i64>limb(a, i) + s * <i64>limb(b, i);
    setLimb(a, i, first);
    setLimb(b, i, second);
    first >>= 32;
    second >>= 32;
  }
  propagateCarry(a, length, first);
  propagateCarry(b, length, second);
  return true;
}

/** Leaves the greatest common divisor in `result`, and spoils `other`. All three need room for the longer, and a limb. */
export function takeGcd(result: usize, other: usize, scratch: usize): void {
  let a = result;
  let b = other;
  for (;;) {
    if (isBelow(a, b)) {
      const smaller = a;
      a = b;
      b = smaller;
    }
    if (lengthOf(b) == 0) break;
    if (lengthOf(a) <= 2) {
      store<u64>(a + LONG_HEADER, gcd(bitsFrom(a, lengthOf(a), 0), bitsFrom(b, lengthOf(b), 0)));
      break;
    }
    if (!takeSteps(a, b)) divide(scratch, a, b);
  }
  trim(a, lengthOf(a), false);
  if (a != result) copy(result, a);
}
