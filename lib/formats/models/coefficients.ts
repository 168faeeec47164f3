// A model may have millions of coefficients, and most are short decimals. Those are held as doubles.
import { gcdOfDoubles } from '../../algebra/numbers/integers.js';
import { parseNumber } from '../../algebra/numbers/number-token.js';
import { Rational, inLowestTerms } from '../../algebra/numbers/rational.js';
import { POWERS_OF_TEN } from '../../algebra/numbers/split-number.js';

/** A double stands for the decimal of at most 15 digits and 15 places to which it is nearest. No two share a double. */
export type Coefficient = number | Rational;

const MOST_DIGITS = 15;
/** The digits of a short decimal, as an integer, are below this. So is its denominator, or equal to it. */
export const SHORT_LIMIT = POWERS_OF_TEN[MOST_DIGITS];

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const DIGIT_ZERO = 48;
const EXPONENT = /^e[-+]?\d{1,3}$/i;

function shortDecimal(word: string): number | undefined {
  const first = word.charCodeAt(0);
  let at = first === MINUS || first === PLUS ? 1 : 0;
  let digits = 0;
  /** Zeros count only once another digit follows them. */
  let zeros = 0;
  let exponent = 0;
  let hasPoint = false;
  let hasDigit = false;
  for (; at < word.length; at++) {
    const digit = word.charCodeAt(at) - DIGIT_ZERO;
    if (digit === POINT - DIGIT_ZERO && !hasPoint) hasPoint = true;
    else if (digit < 0 || digit > 9) break;
    else {
      hasDigit = true;
      if (hasPoint) exponent--;
      if (digit === 0) zeros++;
      else {
        digits = digits * POWERS_OF_TEN[zeros + 1] + digit;
        zeros = 0;
      }
    }
  }
  if (!hasDigit || (at < word.length && !EXPONENT.test(word.slice(at)))) return undefined;
  exponent += at < word.length ? zeros + Number(word.slice(at + 1)) : zeros;
  if (digits === 0) return 0;
  if (!(digits < SHORT_LIMIT) || Math.abs(exponent) > MOST_DIGITS) return undefined;
  const size = exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent];
  if (size >= SHORT_LIMIT) return undefined;
  return first === MINUS ? -size : size;
}

const PLAIN_DECIMAL = /^[-+]?\d{0,20}\.\d{1,40}$/;
/** By places and cancelled factors, so that millions of decimals share a few. */
const denominators = new Map<number, bigint>();

/** A double with all its digits. Only twos or fives can cancel, so it needs no gcd. */
function longDecimal(word: string): Rational | undefined {
  if (!PLAIN_DECIMAL.test(word) || word.endsWith('0')) return undefined;
  const places = word.length - 1 - word.indexOf('.');
  let digits = BigInt(word.replace('.', ''));
  const prime = word.endsWith('5') ? 5n : 2n;
  let cancelled = 0;
  for (; cancelled < places && digits % prime === 0n; cancelled++) digits /= prime;
  const key = (64 * places + cancelled) * (prime === 5n ? -1 : 1);
  const denominator = denominators.get(key) ?? 10n ** BigInt(places) / prime ** BigInt(cancelled);
  denominators.set(key, denominator);
  return inLowestTerms(digits, denominator);
}

export function parseCoefficient(word: string, file: string, line: number): Coefficient {
  return shortDecimal(word) ?? longDecimal(word) ?? parseNumber(word, { file, line });
}

export function negated(value: Coefficient): Coefficient {
  return typeof value === 'number' ? 0 - value : inLowestTerms(-value.numerator, value.denominator);
}

/** The least power of ten from `scale` on that makes a short decimal whole; or one at which it has too many digits. */
export function scaleFor(value: number, scale: number): number {
  let power = scale;
  while (Math.abs(value * power) < SHORT_LIMIT && Math.round(value * power) / power !== value) power *= 10;
  return power;
}

export function toRational(value: Coefficient): Rational {
  if (typeof value !== 'number') return value;
  if (Number.isInteger(value)) return new Rational(BigInt(value));
  const scale = scaleFor(value, 1);
  const digits = Math.round(value * scale);
  const common = gcdOfDoubles(Math.abs(digits), scale);
  return inLowestTerms(BigInt(digits / common), BigInt(scale / common));
}
