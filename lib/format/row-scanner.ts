import type { SourceLocation } from '../errors.js';
import { gcdOfDoubles } from '../numbers/integers.js';
import { Rational } from '../numbers/rational.js';
import type { RowTable } from '../numbers/row-table.js';
import { looksNumeric, parseNumber } from './number-token.js';
import { isBlank } from './words.js';

const [SPACE, HASH, PLUS, MINUS, POINT, SLASH, ZERO, LOWER_E] = Array.from(' #+-./0e', (character) =>
  character.charCodeAt(0),
);
const SAFE = Number.MAX_SAFE_INTEGER;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));

/** Collects the numbers of one row from lines of text. Short numbers go straight to doubles and allocate nothing. */
export class RowScanner {
  filled = 0;
  private readonly numerators: Float64Array;
  private readonly denominators: Float64Array;
  /** By column, the entries that the short path did not take. */
  private readonly longEntries = new Map<number, Rational>();

  constructor(
    readonly width: number,
    private readonly locate: () => SourceLocation,
  ) {
    this.numerators = new Float64Array(width);
    this.denominators = new Float64Array(width);
  }

  /** Takes numbers until the row is full or a word is none, and returns where the next word starts. */
  scan(line: string): number {
    for (let at = 0; ;) {
      while (at < line.length && (line.charCodeAt(at) === SPACE || isBlank(line.charCodeAt(at)))) at++;
      if (at === line.length || this.filled === this.width) return at;
      let end = this.scanShort(line, at);
      if (end < 0) end = this.scanLong(line, at);
      if (end < 0) return at;
      this.filled++;
      at = end;
    }
  }

  /** Moves the full row to a table. */
  commit(table: RowTable): void {
    if (this.longEntries.size > 0 || !this.commitShort(table)) {
      const entry = (j: number): Rational =>
        new Rational(BigInt(this.numerators[j]), BigInt(this.denominators[j]));
      table.appendRationals(Array.from(this.numerators, (_, j) => this.longEntries.get(j) ?? entry(j)));
      this.longEntries.clear();
    }
    this.filled = 0;
  }

  /** Digits only grow a double, so one that ends at most 2^53 - 1 was exact all the way. Returns the end, or -1. */
  private scanShort(line: string, start: number): number {
    const { length } = line;
    let at = start;
    let code = line.charCodeAt(at);
    const isNegative = code === MINUS;
    if (isNegative || code === PLUS) at++;
    let numerator = 0;
    let denominator = 1;
    const firstDigit = at;
    for (; at < length && (code = line.charCodeAt(at) - ZERO) >>> 0 < 10; at++)
      numerator = numerator * 10 + code;
    if (at === firstDigit) return -1;
    if (at < length && code + ZERO === SLASH) {
      denominator = 0;
      for (at++; at < length && (code = line.charCodeAt(at) - ZERO) >>> 0 < 10; at++)
        denominator = denominator * 10 + code;
    } else if (at < length && code + ZERO !== SPACE) {
      let exponent = 0;
      if (code + ZERO === POINT) {
        for (at++; at < length && (code = line.charCodeAt(at) - ZERO) >>> 0 < 10; at++, exponent--)
          numerator = numerator * 10 + code;
      }
      if (at + 2 < length && ((code + ZERO) | 32) === LOWER_E) {
        const sign = line.charCodeAt(++at);
        if (sign === MINUS || sign === PLUS) at++;
        const exponentStart = at;
        let size = 0;
        for (; at < length && (code = line.charCodeAt(at) - ZERO) >>> 0 < 10; at++) size = size * 10 + code;
        if (at === exponentStart) return -1;
        exponent += sign === MINUS ? -size : size;
      }
      if (!(Math.abs(exponent) < POWERS_OF_TEN.length)) return -1;
      if (exponent < 0) denominator = POWERS_OF_TEN[-exponent];
      else numerator *= POWERS_OF_TEN[exponent];
    }
    if (numerator > SAFE || denominator > SAFE || denominator === 0) return -1;
    if (at < length && code + ZERO !== SPACE && !isBlank(code + ZERO)) return -1;
    this.numerators[this.filled] = isNegative ? 0 - numerator : numerator;
    this.denominators[this.filled] = denominator;
    return at;
  }

  private scanLong(line: string, start: number): number {
    let end = start;
    while (end < line.length && !isBlank(line.charCodeAt(end)) && line.charCodeAt(end) !== HASH) end++;
    const word = line.slice(start, end);
    if (!looksNumeric(word)) return -1;
    this.longEntries.set(this.filled, parseNumber(word, this.locate()));
    return end;
  }

  private commitShort(table: RowTable): boolean {
    const { numerators, denominators, width } = this;
    let common = 1;
    for (let j = 0; j < width; j++) {
      if (denominators[j] !== 1 && common % denominators[j] !== 0)
        common *= denominators[j] / gcdOfDoubles(common, denominators[j]);
      if (common > SAFE) return false;
    }
    if (common !== 1)
      for (let j = 0; j < width; j++)
        if (Math.abs(numerators[j]) * (common / denominators[j]) > SAFE) return false;
    const offset = table.extend();
    const { cells } = table;
    for (let j = 0; j < width; j++)
      cells[offset + j] = common === 1 ? numerators[j] : numerators[j] * (common / denominators[j]);
    cells[offset + width] = common;
    return true;
  }
}
