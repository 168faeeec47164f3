import type { SourceLocation } from '../errors.js';
import { gcdOfDoubles } from '../numbers/integers.js';
import { looksNumeric, parseNumber } from '../numbers/number-token.js';
import { Rational } from '../numbers/rational.js';
import type { RowTable } from '../numbers/row-table.js';
import {
  HEAD_LIMIT,
  POWERS_OF_TEN,
  TAIL_DIGITS,
  WIDEST_EXPONENT,
  decimalTail,
  fractionOfSplit,
} from '../numbers/split-number.js';
import { isBlank } from './words.js';

const SPACE = 32;
const HASH = 35;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const SLASH = 47;
const ZERO = 48;
const LOWER_E = 101;
const SAFE = Number.MAX_SAFE_INTEGER;
/** A short decimal has a power of ten below this one as its factor or denominator. */
const SHORT_EXPONENT = 16;

const encoder = new TextEncoder();
const NOT_ASCII = 255;
/** The line at hand, a byte for each character and then spaces. Reading a string's characters takes twice as long. */
let bytes = new Uint8Array(1 << 12);
let words = new DataView(bytes.buffer);

function load(line: string): void {
  const { length } = line;
  if (length + 8 > bytes.length) words = new DataView((bytes = new Uint8Array(2 * length + 8)).buffer);
  const { read, written } = encoder.encodeInto(line, bytes);
  if (read !== length || written !== length)
    for (let at = 0; at < length; at++) {
      const code = line.charCodeAt(at);
      bytes[at] = code < 128 ? code : isBlank(code) ? SPACE : NOT_ASCII;
    }
  bytes[length] = SPACE;
}

/** The value of the four digits there, or -1. With 0x30 taken from each byte, adding 0x76 carries unless it is below 10. */
function fourDigitsAt(at: number): number {
  const word = (words.getInt32(at, true) - 0x30303030) | 0;
  if ((word | (word + 0x76767676)) & 0x80808080) return -1;
  const pairs = (Math.imul(word, 10) + (word >>> 8)) & 0x00ff00ff;
  return (pairs & 255) * 100 + (pairs >>> 16);
}

/** Collects the numbers of one row from lines of text. Numbers of up to 25 digits go straight to doubles and allocate nothing. */
export class RowScanner {
  filled = 0;
  /** Each number as `split-number.ts` has it. */
  private readonly heads: Float64Array;
  private readonly tails: Float64Array;
  private hasLongDecimal = false;
  /** Whether a number was long only by its trailing zeros. */
  private wasPadded = false;
  /** By column, the entries that two doubles do not hold. */
  private readonly longEntries = new Map<number, Rational>();

  constructor(
    readonly width: number,
    private readonly locate: () => SourceLocation,
  ) {
    this.heads = new Float64Array(width);
    this.tails = new Float64Array(width);
  }

  /** Takes numbers until the row is full or a word is none, and returns where the next word starts. */
  scan(line: string): number {
    load(line);
    for (let at = 0, text = bytes, { length } = line; ;) {
      while (at < length && (text[at] === SPACE || isBlank(text[at]))) at++;
      if (at === length || this.filled === this.width) return at;
      let end = this.scanShort(text, at);
      if (end < 0) end = this.scanLong(line, at);
      if (end < 0) return at;
      this.filled++;
      at = end;
    }
  }

  /** Moves the full row to a table. */
  commit(table: RowTable): void {
    const { heads, tails, longEntries } = this;
    if (longEntries.size > 0) {
      table.appendRationals(
        Array.from(
          heads,
          (head, j) => longEntries.get(j) ?? new Rational(...fractionOfSplit(head, tails[j])),
        ),
      );
      longEntries.clear();
    } else if (this.hasLongDecimal || !this.commitShort(table)) {
      const offset = table.extendSplit();
      for (let j = 0, ownTails = table.ensureTails(); j < this.width; j++) {
        table.cells[offset + j] = heads[j];
        ownTails[offset + j] = tails[j];
      }
    }
    this.filled = 0;
    this.hasLongDecimal = this.wasPadded = false;
  }

  /** Returns the end of the number, or -1. */
  private scanShort(text: Uint8Array, start: number): number {
    let at = start;
    let code = text[at];
    const isNegative = code === MINUS;
    if (isNegative || code === PLUS) at++;
    const firstDigit = at;
    let head = 0;
    let low = 0;
    let lowDigits = 0;
    let point = -1;
    for (; ; at++) {
      code = text[at];
      if ((code - ZERO) >>> 0 < 10) {
        if (head < HEAD_LIMIT) head = head * 10 + (code - ZERO);
        else {
          low = low * 10 + (code - ZERO);
          lowDigits++;
        }
      } else if (code === POINT && point < 0 && at > firstDigit) {
        point = at;
        for (let four; head < HEAD_LIMIT / 1000 && (four = fourDigitsAt(at + 1)) >= 0; at += 4)
          head = head * 1e4 + four;
      } else break;
    }
    if (at === firstDigit || lowDigits > TAIL_DIGITS) return -1;
    let exponent = point < 0 ? 0 : point + 1 - at;
    let denominator = 1;
    if (code !== SPACE) {
      const isFraction = code === SLASH && point < 0;
      if (isFraction || (code | 32) === LOWER_E) {
        const sign = text[++at];
        if (!isFraction && (sign === MINUS || sign === PLUS)) at++;
        const partStart = at;
        let part = 0;
        for (; ((code = text[at]) - ZERO) >>> 0 < 10; at++) part = part * 10 + (code - ZERO);
        if (at === partStart || part > SAFE || (isFraction && part === 0)) return -1;
        if (isFraction) denominator = part;
        else exponent += sign === MINUS ? -part : part;
      }
      if (!isBlank(code)) return -1;
    }
    if (lowDigits === 0 && exponent === 0) this.store(isNegative ? 0 - head : head, -denominator);
    else if (!this.storeDecimal(isNegative ? -1 : 1, head, low, lowDigits, exponent, denominator)) return -1;
    return at;
  }

  private store(head: number, tail: number): void {
    this.heads[this.filled] = head;
    this.tails[this.filled] = tail;
  }

  /** The number is (head 10^lowDigits + low) 10^exponent / denominator. Returns whether two doubles hold it. */
  private storeDecimal(
    sign: number,
    head: number,
    low: number,
    lowDigits: number,
    exponent: number,
    denominator: number,
  ): boolean {
    if (
      lowDigits < 2 &&
      this.storeShort(sign * (head * POWERS_OF_TEN[lowDigits] + low), exponent, denominator)
    )
      return true;
    exponent += lowDigits;
    if (denominator !== 1 || !(Math.abs(exponent) <= WIDEST_EXPONENT)) return false;
    if (low === 0) {
      for (; head > 0 && head % 10 === 0 && exponent < WIDEST_EXPONENT; exponent++) head /= 10;
      this.wasPadded = true;
      if (this.storeShort(sign * head, head && exponent, 1)) return true;
    }
    this.store(sign * head, decimalTail(low, lowDigits, exponent));
    return (this.hasLongDecimal = true);
  }

  /** Digits only grow a double, so one that ends at most 2^53 - 1 was exact all the way. */
  private storeShort(digits: number, exponent: number, denominator: number): boolean {
    if (!(Math.abs(exponent) < SHORT_EXPONENT)) return false;
    const numerator = exponent > 0 ? digits * POWERS_OF_TEN[exponent] : digits;
    this.store(numerator + 0, exponent < 0 ? -POWERS_OF_TEN[-exponent] : -denominator);
    return Math.abs(numerator) <= SAFE;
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
    const { heads, tails, width } = this;
    let common = 1;
    for (let j = 0; j < width; j++) {
      if (tails[j] !== -1 && common % tails[j] !== 0) common *= -tails[j] / gcdOfDoubles(common, -tails[j]);
      if (common > SAFE) return false;
    }
    if (common !== 1) {
      for (let j = 0; j < width; j++) if (Math.abs(heads[j]) * (common / -tails[j]) > SAFE) return false;
      for (let j = 0; j < width; j++) heads[j] *= common / -tails[j];
    }
    // The digests in checkpoints expect such a row in lowest terms.
    const content = this.wasPadded
      ? heads.reduce((divisor, head) => gcdOfDoubles(Math.abs(head), divisor), common)
      : 1;
    const offset = table.extend();
    const { cells } = table;
    for (let j = 0; j < width; j++) cells[offset + j] = content === 1 ? heads[j] : heads[j] / content;
    cells[offset + width] = common / content;
    return true;
  }
}
