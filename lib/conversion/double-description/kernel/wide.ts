// The 128-bit integers that a crossing passes through on its way back to 64 bits.
import { wideHigh, wideIsNegative, wideLow } from './state';

const HALF: u64 = 0xffffffff;

/** The upper half of the product of a nonnegative and a signed factor. */
function multiplyHigh(a: i64, b: i64): i64 {
  const aLow = (<u64>a) & HALF;
  const bLow = (<u64>b) & HALF;
  const first = (a >> 32) * <i64>bLow + <i64>((aLow * bLow) >> 32);
  const second = <i64>aLow * (b >> 32) + (first & (<i64>HALF));
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/** Computes alpha p + beta q for 0 <= alpha, beta < 2^63 and |p|, |q| < 2^62. */
export function combineWide(alpha: i64, p: i64, beta: i64, q: i64): void {
  const first = <u64>(alpha * p);
  const low = first + <u64>(beta * q);
  const high = multiplyHigh(alpha, p) + multiplyHigh(beta, q) + i64(low < first);
  wideIsNegative = high < 0;
  wideLow = wideIsNegative ? -low : low;
  wideHigh = wideIsNegative ? ~high + i64(low == 0) : high;
}

/** One 32-bit digit of (upper 2^32 + next) / divisor, for upper < divisor and a divisor with its top bit set. */
function quotientDigit(upper: u64, next: u64, divisor: u64): u64 {
  const top = divisor >> 32;
  let digit = upper / top;
  let rest = upper - digit * top;
  // The estimate is at most 2 too large (Knuth, The Art of Computer Programming, 4.3.1).
  while (digit > HALF || digit * (divisor & HALF) > ((rest << 32) | next)) {
    digit--;
    rest += top;
    if (rest > HALF) break;
  }
  return digit;
}

/** The floor of (high 2^64 + low) / divisor, for high < divisor < 2^63. */
export function divideWide(high: u64, low: u64, divisor: u64): u64 {
  const shift = clz(divisor);
  divisor <<= shift;
  high = (high << shift) | (low >> (64 - shift));
  low <<= shift;
  const first = quotientDigit(high, low >> 32, divisor);
  const rest = ((high << 32) | (low >> 32)) - first * divisor;
  return (first << 32) | quotientDigit(rest, low & HALF, divisor);
}
