import { range } from '../../runtime/steps.js';
import { abs, quotient, roughBitLength } from './integers.js';
import { Rational } from './rational.js';
import type { RowTable } from './row-table.js';
import { decimalExponent, POWERS_OF_TEN } from './split-number.js';
import { TextBuffer } from './text-buffer.js';

export const DEFAULT_TOLERANCE = 1e-6;

/** Writes how far each entry of a row may be printed from its value. */
export type PrintPrecision = (rows: RowTable, index: number, errors: Float64Array) => void;

/** Keeps the leading digits of each entry. */
export const RELATIVE_PRECISION: PrintPrecision = (rows, index, errors) => {
  rows.valuesOf(index, errors);
  for (let j = 0; j < errors.length; j++) errors[j] = 1e-8 * Math.abs(errors[j]);
};

/** How results are printed as decimals. */
export interface DecimalStyle {
  /** The digits after the point. A number gets more where its precision asks for them, unless they are fixed. */
  readonly digits: number;
  readonly isFixed: boolean;
  /** Whether a number within 1e-6 of an integer, and within its precision, is printed as that integer. */
  readonly roundsToIntegers: boolean;
  readonly precision?: PrintPrecision;
}

export const DEFAULT_STYLE: DecimalStyle = { digits: 8, isFixed: false, roundsToIntegers: true };

/** Results that are used again keep nearly all the digits of a double. */
export const KEPT_STYLE: DecimalStyle = { ...DEFAULT_STYLE, digits: 14 };

export const FIFTEEN_DIGITS: DecimalStyle = { digits: 14, isFixed: true, roundsToIntegers: false };

const SPACE = 32;
const ROUNDING = 1e-6;
const DIGITS_OF_DOUBLES = 16;
const MOST_DIGITS = 60;

function roundedQuotient(numerator: bigint, denominator: bigint): bigint {
  return (2n * numerator + denominator) / (2n * denominator);
}

/** The digits after the point that keep a number within the precision. */
function digitsFor(size: number, precision: number, style: DecimalStyle): number {
  if (precision >= size / POWERS_OF_TEN[style.digits]) return style.digits;
  const needed = decimalExponent(size) - decimalExponent(2 * precision);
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

/** Writes a space and the number. */
function writeDouble(text: TextBuffer, value: number, precision: number, style: DecimalStyle): void {
  const size = Math.abs(value);
  const nearest = Math.round(value);
  const isWhole =
    style.roundsToIntegers && size < 1e15 && Math.abs(value - nearest) <= Math.min(ROUNDING, precision);
  if (isWhole || value === 0) return text.integer(SPACE, nearest);
  const digits = digitsFor(size, precision, style);
  if (digits < DIGITS_OF_DOUBLES && size > 1e-40 && size < 1e40)
    return text.scientific(value, digits, style.digits);
  const [mantissa, exponent] = value
    .toExponential(digits < DIGITS_OF_DOUBLES ? digits : undefined)
    .split('e');
  text.ascii(` ${scientific(mantissa, exponent, style.digits)}`);
}

/** A rounded number. It is the mantissa itself if there is no exponent, and else its first digit has that exponent. */
interface Decimal {
  readonly mantissa: bigint;
  readonly exponent?: number;
}

/** The fraction, whose denominator is positive. */
function roundDecimal(
  numerator: bigint,
  denominator: bigint,
  precision: number,
  style: DecimalStyle,
): Decimal {
  if (numerator === 0n) return { mantissa: 0n };
  const size = abs(numerator);
  const sign = numerator < 0n ? -1n : 1n;
  const nearest = roundedQuotient(size, denominator);
  if (style.roundsToIntegers && nearest < 10n ** 15n) {
    const distance = abs(size - nearest * denominator);
    if (distance === 0n || quotient(distance, denominator) < Math.min(ROUNDING, precision))
      return { mantissa: sign * nearest };
  }
  const digits = digitsFor(quotient(size, denominator), precision, style);
  const limit = 10n ** BigInt(digits + 1);
  for (
    let exponent = Math.floor((roughBitLength(size) - roughBitLength(denominator) - 8) * Math.log10(2));
    ;
    exponent++
  ) {
    const shift = 10n ** BigInt(Math.abs(digits - exponent));
    const mantissa =
      digits >= exponent
        ? roundedQuotient(size * shift, denominator)
        : roundedQuotient(size, denominator * shift);
    if (mantissa < limit) return { mantissa: sign * mantissa, exponent };
  }
}

function valueOf({ mantissa, exponent }: Decimal): Rational {
  const places = exponent === undefined ? 0 : `${abs(mantissa)}`.length - 1 - exponent;
  const shift = 10n ** BigInt(Math.abs(places));
  return places > 0 ? new Rational(mantissa, shift) : new Rational(mantissa * shift);
}

/** The fraction, whose denominator is positive. */
export function formatDecimal(
  numerator: bigint,
  denominator: bigint,
  precision: number,
  style: DecimalStyle,
): string {
  const { mantissa, exponent } = roundDecimal(numerator, denominator, precision, style);
  if (exponent === undefined) return `${mantissa}`;
  return scientific(
    `${mantissa}`.replace(/\d/, '$&.'),
    `${exponent < 0 ? '' : '+'}${exponent}`,
    style.digits,
  );
}

/** A fraction without a style. By default it keeps its leading digits, however small it is. */
export function formatNumber(value: Rational, style?: DecimalStyle, precision?: number): string {
  if (!style) return value.toString();
  return formatDecimal(
    value.numerator,
    value.denominator,
    precision ?? 1e-8 * Math.abs(value.toNumber()),
    style,
  );
}

/** With 15 significant digits, as a person would write it. */
export function formatReadably({ numerator, denominator }: Rational): string {
  const text = formatDecimal(numerator, denominator, 0, FIFTEEN_DIGITS);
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

  /** If the row is printed as integers alone, what its cells are divided by for that; otherwise 0. */
  private wholeUnit(index: number): number {
    const { cells, stride, width } = this.rows;
    if (!this.style.roundsToIntegers || !this.rows.isShort(index)) return 0;
    const start = index * stride;
    let unit = this.arePoints && cells[start] > 0 ? cells[start] : Infinity;
    if (unit === Infinity)
      for (let at = start; at < start + width; at++)
        if (cells[at] !== 0) unit = Math.min(unit, Math.abs(cells[at]));
    for (let at = start; at < start + width; at++)
      if ((unit !== 1 && cells[at] % unit !== 0) || Math.abs(cells[at]) >= 1e15) return 0;
    return unit;
  }

  /** The place of the least entry that is not zero, or -1. Entries within their errors of zero become zero. */
  private leastEntry(integers?: readonly bigint[]): number {
    const { values, errors } = this;
    let unit = -1;
    for (let j = 0; j < values.length; j++) {
      if (Math.abs(values[j]) < errors[j]) values[j] = 0;
      else if (
        (integers ? integers[j] !== 0n : values[j] !== 0) &&
        (unit < 0 ||
          (integers ? abs(integers[j]) < abs(integers[unit]) : Math.abs(values[j]) < Math.abs(values[unit])))
      )
        unit = j;
    }
    return unit;
  }

  /** The numbers that would be printed. */
  rounded(index: number): Rational[] {
    const { rows, values, errors, style } = this;
    const integers = rows.integers(index);
    rows.valuesOf(index, values);
    if (this.wholeUnit(index)) errors.fill(0);
    else (style.precision ?? RELATIVE_PRECISION)(rows, index, errors);
    const unit = this.arePoints && integers[0] > 0n ? 0 : this.leastEntry(integers);
    return integers.map((entry, j) =>
      unit < 0 || (values[j] === 0 && errors[j] > 0)
        ? new Rational(0n)
        : valueOf(roundDecimal(entry, abs(integers[unit]), errors[j] / Math.abs(values[unit]), style)),
    );
  }

  wordsOf(index: number, style = this.style): string[] {
    const text = new TextBuffer(24 * this.rows.width);
    this.write(text, index, style);
    return text.toString().slice(1).split(' ');
  }

  /** Writes each entry after a space. */
  write(text: TextBuffer, index: number, style = this.style): void {
    const { rows, values, errors } = this;
    // Exact rows of whole numbers need no rounding, and so no measure of their precision.
    const whole = this.wholeUnit(index);
    if (whole) {
      for (let j = 0; j < rows.width; j++) text.integer(SPACE, rows.cells[index * rows.stride + j] / whole);
      return;
    }
    rows.valuesOf(index, values);
    (style.precision ?? RELATIVE_PRECISION)(rows, index, errors);
    // Doubles will do for a row that they hold, unless it needs nearly all their digits.
    const fitsDoubles =
      rows.isSplit(index) ||
      (rows.isShort(index) &&
        style.digits < 13 &&
        values.every((value, j) => Math.abs(value) <= 1e13 * errors[j]));
    const integers = fitsDoubles && style.digits < DIGITS_OF_DOUBLES ? undefined : rows.integers(index);
    const isPoint = this.arePoints && rows.leadingSign(index) > 0;
    const unit = isPoint ? 0 : this.leastEntry(integers);
    for (let j = 0, divisor = Math.abs(values[unit]); j < values.length; j++) {
      if (j === unit && (isPoint || style.roundsToIntegers))
        text.integer(SPACE, values[j] < 0 || (integers && integers[j] < 0n) ? -1 : 1);
      else if (unit < 0 || (values[j] === 0 && errors[j] > 0)) text.integer(SPACE, 0);
      else if (integers)
        text.ascii(` ${formatDecimal(integers[j], abs(integers[unit]), errors[j] / divisor, style)}`);
      else writeDouble(text, values[j] / divisor, errors[j] / divisor, style);
    }
  }

  /** Whether the fixed digits print some row further from its value than its precision allows. */
  losesDigits(): boolean {
    const free = { ...this.style, isFixed: false };
    return (
      this.style.isFixed &&
      range(this.rows.count).some((index) => this.wordsOf(index).join() !== this.wordsOf(index, free).join())
    );
  }
}
