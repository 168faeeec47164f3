import { range } from '../steps.js';
import { abs, quotient, roughBitLength } from './integers.js';
import type { Rational } from './rational.js';
import type { RowTable } from './row-table.js';

export const DEFAULT_TOLERANCE = 1e-6;

/** Writes how far each entry of a row may be printed from its value. */
export type Leeway = (rows: RowTable, index: number, errors: Float64Array) => void;

/** How results are printed as decimals. */
export interface DecimalStyle {
  /** The digits after the point. A number gets more where its leeway asks for them, unless they are fixed. */
  readonly digits: number;
  readonly isFixed: boolean;
  /** Whether a number within 1e-6 of an integer, and within its leeway, is printed as that integer. */
  readonly roundsToIntegers: boolean;
  readonly leeway?: Leeway;
}

export const DEFAULT_STYLE: DecimalStyle = { digits: 8, isFixed: false, roundsToIntegers: true };

/** Results that are used again keep nearly all the digits of a double. */
export const KEPT_STYLE: DecimalStyle = { ...DEFAULT_STYLE, digits: 14 };

const ROUNDING = 1e-6;
const DIGITS_OF_DOUBLES = 16;
const MOST_DIGITS = 60;

function roundedQuotient(numerator: bigint, denominator: bigint): bigint {
  return (2n * numerator + denominator) / (2n * denominator);
}

/** The digits after the point that keep a number within the leeway. */
function digitsFor(size: number, leeway: number, style: DecimalStyle): number {
  const needed = Math.ceil(Math.floor(Math.log10(size)) - Math.log10(2 * leeway));
  return style.isFixed || !(needed > style.digits) ? style.digits : Math.min(needed, MOST_DIGITS);
}

/** As C prints it, but without the zeros that trail after the usual digits. */
function scientific(mantissa: string, exponent: string, usual: number): string {
  const wanted = usual + 2 + Number(mantissa.startsWith('-'));
  let end = mantissa.length;
  while (end > wanted && mantissa[end - 1] === '0') end--;
  const digits =
    end >= wanted
      ? mantissa.slice(0, end)
      : (mantissa.includes('.') ? mantissa : `${mantissa}.`).padEnd(wanted, '0');
  return `${digits}e${exponent.length > 2 ? exponent : `${exponent[0]}0${exponent[1]}`}`;
}

export function formatDouble(value: number, leeway: number, style: DecimalStyle): string {
  if (value === 0) return '0';
  const nearest = Math.round(value);
  if (
    style.roundsToIntegers &&
    Math.abs(nearest) < 1e15 &&
    Math.abs(value - nearest) <= Math.min(ROUNDING, leeway)
  )
    return `${nearest}`;
  const digits = digitsFor(Math.abs(value), leeway, style);
  const text = digits < DIGITS_OF_DOUBLES ? value.toExponential(digits) : value.toExponential();
  const at = text.lastIndexOf('e');
  return scientific(text.slice(0, at), text.slice(at + 1), style.digits);
}

/** The fraction, whose denominator is positive. */
export function formatDecimal(
  numerator: bigint,
  denominator: bigint,
  leeway: number,
  style: DecimalStyle,
): string {
  if (numerator === 0n) return '0';
  const size = abs(numerator);
  const minus = numerator < 0n ? '-' : '';
  const nearest = roundedQuotient(size, denominator);
  if (style.roundsToIntegers && nearest < 10n ** 15n) {
    const distance = abs(size - nearest * denominator);
    if (distance === 0n || quotient(distance, denominator) < Math.min(ROUNDING, leeway))
      return nearest > 0n ? `${minus}${nearest}` : '0';
  }
  const digits = digitsFor(quotient(size, denominator), leeway, style);
  for (
    let exponent = Math.floor((roughBitLength(size) - roughBitLength(denominator) - 8) * Math.log10(2));
    ;
    exponent++
  ) {
    const shift = 10n ** BigInt(Math.abs(digits - exponent));
    const mantissa = `${digits >= exponent ? roundedQuotient(size * shift, denominator) : roundedQuotient(size, denominator * shift)}`;
    if (mantissa.length <= digits + 1)
      return scientific(
        `${minus}${mantissa[0]}.${mantissa.slice(1)}`,
        `${exponent < 0 ? '' : '+'}${exponent}`,
        style.digits,
      );
  }
}

/** A fraction without a style. By default it keeps its leading digits, however small it is. */
export function formatNumber(value: Rational, style?: DecimalStyle, leeway?: number): string {
  if (!style) return value.toString();
  return formatDecimal(
    value.numerator,
    value.denominator,
    leeway ?? 1e-8 * Math.abs(value.toNumber()),
    style,
  );
}

/** With 15 significant digits, as a person would write it. */
export function formatReadably({ numerator, denominator }: Rational): string {
  const text = formatDecimal(numerator, denominator, 0, {
    digits: 14,
    isFixed: true,
    roundsToIntegers: false,
  });
  const [mantissa, exponent = '0'] = text.split('e');
  return Math.abs(Number(exponent)) < 300 ? String(Number(text)) : `${Number(mantissa)}e${exponent}`;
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

/** Prints rows as decimals. A point keeps its scale; any other row is scaled as cdd does, so that its least entry is 1. */
export class DecimalRows {
  private readonly values: Float64Array;
  private readonly errors: Float64Array;

  constructor(
    private readonly rows: RowTable,
    private readonly arePoints: boolean,
    private readonly style: DecimalStyle,
  ) {
    this.values = new Float64Array(rows.width);
    this.errors = new Float64Array(rows.width);
  }

  wordsOf(index: number, style = this.style): string[] {
    const { rows, values, errors } = this;
    rows.valuesInto(index, values);
    if (style.leeway) style.leeway(rows, index, errors);
    else errors.set(values.map((value) => 1e-8 * Math.abs(value)));
    const integers =
      rows.isSpelt(index) && style.digits < DIGITS_OF_DOUBLES ? undefined : rows.integers(index);
    const isPoint = this.arePoints && rows.leadingSign(index) > 0;
    let unit = isPoint ? 0 : -1;
    for (let j = 0; j < values.length && !isPoint; j++) {
      if (Math.abs(values[j]) < errors[j]) values[j] = 0;
      else if (
        (integers ? integers[j] !== 0n : values[j] !== 0) &&
        (unit < 0 ||
          (integers ? abs(integers[j]) < abs(integers[unit]) : Math.abs(values[j]) < Math.abs(values[unit])))
      )
        unit = j;
    }
    const words: string[] = [];
    for (let j = 0, divisor = Math.abs(values[unit]); j < values.length; j++) {
      if (j === unit && (isPoint || style.roundsToIntegers))
        words.push(values[j] < 0 || (integers && integers[j] < 0n) ? '-1' : '1');
      else if (unit < 0 || (values[j] === 0 && errors[j] > 0)) words.push('0');
      else
        words.push(
          integers
            ? formatDecimal(integers[j], abs(integers[unit]), errors[j] / divisor, style)
            : formatDouble(values[j] / divisor, errors[j] / divisor, style),
        );
    }
    return words;
  }

  /** Whether the fixed digits print some row further from its value than its leeway allows. */
  losesDigits(): boolean {
    const free = { ...this.style, isFixed: false };
    return (
      this.style.isFixed &&
      range(this.rows.count).some((index) => this.wordsOf(index).join() !== this.wordsOf(index, free).join())
    );
  }
}
