import { abs, roughBitLength } from '../numbers/integers.js';
import type { Rational } from '../numbers/rational.js';

/** How results are printed as decimals. */
export interface DecimalStyle {
  /** The digits after the point. */
  readonly digits: number;
  /** Whether a number within 1e-6 of an integer is printed as that integer. */
  readonly roundsToIntegers: boolean;
  /** For a point's coordinates, by column, the size of a polyhedron that is smaller than 1: rounding must not flatten it. */
  readonly smallScales?: readonly number[];
}

const ROUNDING = 1e-6;

function roundedQuotient(numerator: bigint, denominator: bigint): bigint {
  return (2n * numerator + denominator) / (2n * denominator);
}

/** As C prints `%.8e`, for a positive fraction. */
function scientific(numerator: bigint, denominator: bigint, digits: number): string {
  let exponent = Math.floor((roughBitLength(numerator) - roughBitLength(denominator) - 8) * Math.log10(2));
  for (; ; exponent++) {
    const shift = 10n ** BigInt(Math.abs(digits - exponent));
    const mantissa = `${digits >= exponent ? roundedQuotient(numerator * shift, denominator) : roundedQuotient(numerator, denominator * shift)}`;
    if (mantissa.length > digits + 1) continue;
    return `${mantissa[0]}.${mantissa.slice(1)}e${exponent < 0 ? '-' : '+'}${`${Math.abs(exponent)}`.padStart(2, '0')}`;
  }
}

/** The fraction, whose denominator is positive. `scale` shrinks the distance from 0 within which it is rounded to 0. */
export function formatDecimal(
  numerator: bigint,
  denominator: bigint,
  style: DecimalStyle,
  scale = 1,
): string {
  if (numerator === 0n) return '0';
  const size = abs(numerator);
  const minus = numerator < 0n ? '-' : '';
  const nearest = roundedQuotient(size, denominator);
  if (style.roundsToIntegers && nearest < 10n ** 15n) {
    const distance = Number((abs(size - nearest * denominator) << 1000n) / denominator) / 2 ** 1000;
    if (nearest > 0n && distance <= ROUNDING) return `${minus}${nearest}`;
    if (nearest === 0n && distance <= ROUNDING * scale) return '0';
  }
  return minus + scientific(size, denominator, style.digits);
}

export function formatNumber(value: Rational, style?: DecimalStyle, scale?: number): string {
  return style ? formatDecimal(value.numerator, value.denominator, style, scale) : value.toString();
}

/** The decimal that is exactly this number, or else the fraction. */
export function formatExactly(value: Rational): string {
  const { numerator, denominator } = value;
  const places = roughBitLength(denominator) + 3;
  const scale = 10n ** BigInt(places);
  if (denominator === 1n || scale % denominator !== 0n) return value.toString();
  const digits = `${abs(numerator) * (scale / denominator)}`.padStart(places + 1, '0');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return `${numerator < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places, end)}`;
}
