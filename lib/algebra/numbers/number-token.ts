import { InputError, type SourceLocation, quote } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { Rational } from './rational.js';

const DECIMAL = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[ed]([-+]?\d+))?$/i;
/** The minus sign, and the dashes that word processors put in its place. */
const MINUS_SIGNS = /[\u2010-\u2013\u2212\ufe63\uff0d]/g;
const NOT_FINITE = /^[-+]?(?:nan|inf|infinity|\u221e)$/i;

function withAsciiMinus(text: string): string {
  return text.replace(MINUS_SIGNS, '-');
}

/** Whether the word was meant as a number, well formed or not. */
export function looksNumeric(word: string): boolean {
  const plain = withAsciiMinus(word.slice(0, 12));
  return /^[-+]?[.,]?\d/.test(plain) || NOT_FINITE.test(plain);
}

/** Whether the word is made of nothing but a number's characters. */
export function isAllNumeric(word: string): boolean {
  return (
    looksNumeric(word) &&
    (/^[-+.,/\ded]+$/i.test(withAsciiMinus(word)) || NOT_FINITE.test(word)) &&
    !/[ed]$/i.test(word)
  );
}

function whyNotANumber(word: string): string {
  if (NOT_FINITE.test(word)) return `${quote(word)} is not a finite number`;
  if (/^[-+]?\d*(?:\.\d{3})*,\d+(?:e[-+]?\d+)?$/i.test(word)) {
    return `${quote(word)} has a comma: write a decimal point for a decimal comma, and no thousands separator`;
  }
  if (/[,;]/.test(word))
    return `${quote(word)} is not a number: separate numbers by spaces, not by commas or semicolons`;
  return `${quote(word)} is not a number`;
}

function parseDecimal(part: string, word: string, at?: SourceLocation): [bigint, bigint] {
  const match = DECIMAL.exec(part);
  if (!match) throw new InputError(whyNotANumber(word), at);
  const [, minus, whole, decimals = '', exponent = '0'] = match;
  if (whole.length + decimals.length > LIMITS.digits)
    throw new InputError(`a number has more than ${LIMITS.digits} digits, the limit`, at);
  if (Math.abs(Number(exponent)) > LIMITS.exponent)
    throw new InputError(`the exponent of ${quote(word)} is past the limit of ${LIMITS.exponent}`, at);
  const digits = BigInt(`${minus}0${whole}${decimals}`);
  const shift = Number(exponent) - decimals.length;
  return shift < 0 ? [digits, 10n ** BigInt(-shift)] : [digits * 10n ** BigInt(shift), 1n];
}

/** The exact value of an integer, a decimal with an optional exponent (`e` or Fortran's `D`), or a quotient of two. */
export function parseNumber(text: string, at?: SourceLocation): Rational {
  if (text.length > 2 * LIMITS.digits + 100)
    throw new InputError(`a word is longer than the limit of ${LIMITS.digits} digits in a number`, at);
  const word = withAsciiMinus(text);
  const slash = word.indexOf('/');
  if (slash < 0) return new Rational(...parseDecimal(word, word, at));
  const [topDigits, topScale] = parseDecimal(word.slice(0, slash), word, at);
  const [bottomDigits, bottomScale] = parseDecimal(word.slice(slash + 1), word, at);
  if (bottomDigits === 0n) throw new InputError(`${quote(word)} has a zero denominator`, at);
  return new Rational(topDigits * bottomScale, topScale * bottomDigits);
}

/** A count or an index: digits alone. */
export function parseWhole(word: string): number | undefined {
  return /^\+?\d+$/.test(word) ? Number(word) : undefined;
}
