// A number of up to 25 digits as a head and a tail; `lib/algebra/numbers/split-number.ts` defines those.
import { areWhole, hasLongDecimal, numberCount, wasPadded } from './state';

/** 2^53 - 1 */
export const SAFE: f64 = 9007199254740991;

const TAIL_DIGITS = 10;
const WIDEST_EXPONENT = 60;
/** A short decimal has a power of ten below this one as its factor or denominator. */
const SHORT_EXPONENT = 16;
const POWERS: usize = 16;

export function initPowers(): void {
  for (let exponent = 0, power: u64 = 1; exponent < SHORT_EXPONENT; exponent++, power *= 10)
    store<u64>(POWERS + 8 * exponent, power);
}

// @inline
function powerOfTen(exponent: i32): u64 {
  return load<u64>(POWERS + 8 * exponent);
}

/** How many of these eight bytes, less 0x30 each, are digits before the first that is none. Adding 0x76 carries unless a byte is below 10. */
// @inline
function digitCount(word: u64): i32 {
  return (<i32>ctz((word | (word + 0x7676767676767676)) & 0x8080808080808080)) >> 3;
}

/** The value of the first `count` of them, for 1 to 8. */
// @inline
function digitValue(word: u64, count: i32): u64 {
  const digits = word << (64 - 8 * count);
  const pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
  return (fours * 10000 + (fours >> 32)) & 0xffffffff;
}

// @inline
function wordAt(at: usize): u64 {
  return load<u64>(at) ^ 0x3030303030303030;
}

/** A number that ends at most at 2^53 - 1 was exact all the way. */
// @inline
function storeShort(heads: usize, tails: usize, digits: f64, exponent: i32, denominator: f64): bool {
  if (abs(exponent) >= SHORT_EXPONENT) return false;
  const numerator = exponent > 0 ? digits * <f64>powerOfTen(exponent) : digits;
  store<f64>(heads, numerator + 0);
  store<f64>(tails, exponent < 0 ? -(<f64>powerOfTen(-exponent)) : -denominator);
  return abs(numerator) <= SAFE;
}

/** The number is (head 10^lowDigits + low) 10^exponent / denominator. Returns whether two doubles hold it. */
// @inline
function storeDecimal(
  heads: usize,
  tails: usize,
  sign: f64,
  head: u64,
  low: u64,
  lowDigits: i32,
  exponent: i32,
  denominator: f64,
): bool {
  if (
    i32(lowDigits < 2) & i32(abs(exponent) < SHORT_EXPONENT) &&
    storeShort(heads, tails, sign * <f64>(<i64>(head * powerOfTen(lowDigits) + low)), exponent, denominator)
  )
    return true;
  exponent += lowDigits;
  if (denominator != 1 || abs(exponent) > WIDEST_EXPONENT) return false;
  if (low == 0) {
    for (; head > 0 && head % 10 == 0 && exponent < WIDEST_EXPONENT; exponent++) head /= 10;
    wasPadded = true;
    if (storeShort(heads, tails, sign * <f64>head, head ? exponent : 0, 1)) return true;
  }
  store<f64>(heads, sign * <f64>(<i64>head));
  store<f64>(
    tails,
    <f64>(<i64>(low * powerOfTen(TAIL_DIGITS - lowDigits) * 128 + exponent + WIDEST_EXPONENT + 1)),
  );
  return (hasLongDecimal = true);
}

/** Any number that is not a short integer. Returns its end, or 0. */
// @inline
function scanDecimal(start: usize, sign: f64, heads: usize, tails: usize): usize {
  let at = start;
  let head: u64 = 0;
  let low: u64 = 0;
  let lowDigits = 0;
  let point: usize = 0;
  for (;;) {
    const word = wordAt(at);
    const count = digitCount(word);
    if (count > 0) {
      // The head takes digits until it has 15.
      let taken = 0;
      if (head < powerOfTen(15 - count)) taken = count;
      else for (let room = 14; room > 6; room--) taken += i32(head < powerOfTen(room));
      if (taken > 0) head = head * powerOfTen(taken) + digitValue(word, taken);
      if (taken < count)
        low = low * powerOfTen(count - taken) + digitValue(word >> (8 * taken), count - taken);
      if ((lowDigits += count - taken) > TAIL_DIGITS) return 0;
      at += count;
    }
    if (count == 8) continue;
    if (load<u8>(at) != 46 || point || at == start) break;
    point = ++at;
  }
  if (at == start) return 0;
  let exponent = point ? <i32>(point - at) : 0;
  let denominator: f64 = 1;
  const mark = load<u8>(at);
  const isFraction = mark == 47 && !point;
  if (isFraction || (mark | 32) == 101) {
    const partSign = load<u8>(++at);
    if (!isFraction && (partSign == 45 || partSign == 43)) at++;
    const partStart = at;
    let part: f64 = 0;
    for (; <u32>load<u8>(at) - 48 < 10; at++) part = part * 10 + <f64>(load<u8>(at) - 48);
    if (at == partStart || part > (isFraction ? SAFE : 1e6) || (isFraction && part == 0)) return 0;
    if (isFraction) denominator = part;
    else exponent += partSign == 45 ? -(<i32>part) : <i32>part;
  }
  areWhole = false;
  return isBlank(load<u8>(at)) &&
    storeDecimal(heads, tails, sign, head, low, lowDigits, exponent, denominator)
    ? at
    : 0;
}

// @inline
function isBlank(code: u32): bool {
  return code == 32 || code - 9 < 5;
}

/** Stores up to `wanted` numbers. Returns where the next word starts, or the line's LF. */
export function scanNumbers(start: usize, wanted: i32, heads: usize, tails: usize): usize {
  areWhole = true;
  hasLongDecimal = wasPadded = false;
  let at = start;
  let count = 0;
  for (; ; count++, heads += 8, tails += 8) {
    let code: u32 = load<u8>(at);
    while (code != 10 && isBlank(code)) code = load<u8>(++at);
    if (count == wanted) break;
    const isNegative = <i64>(code == 45);
    const first = at + <usize>isNegative + <usize>(code == 43);
    const word = wordAt(first);
    const digits = digitCount(word);
    const next = load<u8>(first + digits);
    if (digits > 0 && isBlank(next)) {
      store<f64>(heads, <f64>(((<i64>digitValue(word, digits)) ^ -isNegative) + isNegative));
      store<f64>(tails, -1);
      at = first + digits + <usize>(next == 32);
      continue;
    }
    const end = scanDecimal(first, 1 - 2 * <f64>isNegative, heads, tails);
    if (!end) break;
    at = end;
  }
  numberCount = count;
  return at;
}
