import { withRoom } from './growth.js';
import { decimalExponent, POWERS_OF_TEN } from './split-number.js';

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const LOWER_E = 101;
const ZERO = 48;

/** A call of the encoder costs as much as copying this many characters. */
const LONG_TEXT = 64;
const encoder = new TextEncoder();

/** ASCII text, built up as bytes without a string for each number. */
export class TextBuffer {
  private bytes: Uint8Array;
  private length = 0;

  constructor(capacity = 256) {
    this.bytes = new Uint8Array(capacity);
  }

  byte(code: number): void {
    this.reserve(1);
    this.bytes[this.length++] = code;
  }

  ascii(text: string): void {
    this.reserve(text.length);
    if (text.length > LONG_TEXT)
      this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
    else for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
  }

  /** A character, then a safe integer. */
  integer(lead: number, value: number): void {
    this.reserve(18);
    const { bytes } = this;
    bytes[this.length++] = lead;
    if (value < 0) bytes[this.length++] = MINUS;
    this.digits(Math.abs(value));
  }

  /** A safe integer that is not negative. */
  digits(value: number): void {
    this.reserve(16);
    if (value < 1e9) return this.smallDigits(value | 0, 1);
    // The rounded quotient may be one too large; the remainder, which is exact, tells.
    const high = Math.floor(value / 1e9);
    const low = value - high * 1e9;
    this.smallDigits((low < 0 ? high - 1 : high) | 0, 1);
    this.smallDigits((low < 0 ? low + 1e9 : low) | 0, 9);
  }

  /** A space and the number as C's `%e` prints it, less the zeros that trail after `usual` digits. With 15 digits, the most, the last may be off by 2. */
  scientific(value: number, digits: number, usual: number): void {
    let exponent = decimalExponent(Math.abs(value));
    const shift = digits - exponent;
    let mantissa = Math.round(
      shift < 0 ? Math.abs(value) / POWERS_OF_TEN[-shift] : Math.abs(value) * POWERS_OF_TEN[shift],
    );
    if (mantissa >= POWERS_OF_TEN[digits + 1]) [mantissa, exponent] = [POWERS_OF_TEN[digits], exponent + 1];
    this.reserve(48);
    const { bytes } = this;
    bytes[this.length++] = SPACE;
    if (value < 0) bytes[this.length++] = MINUS;
    const start = this.length++;
    this.digits(mantissa);
    bytes[start] = bytes[start + 1];
    bytes[start + 1] = POINT;
    while (this.length > start + 2 + usual && bytes[this.length - 1] === ZERO) this.length--;
    bytes[this.length++] = LOWER_E;
    bytes[this.length++] = exponent < 0 ? MINUS : PLUS;
    this.smallDigits(Math.abs(exponent), 2);
  }

  toBytes(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  toString(): string {
    return new TextDecoder().decode(this.toBytes());
  }

  private smallDigits(value: number, fewest: number): void {
    const { bytes } = this;
    let count = 1;
    for (let bound = 10; count < 9 && (value >= bound || count < fewest); bound *= 10) count++;
    let at = this.length + count - 1;
    for (; at > this.length; at -= 2) {
      const rest = (value / 100) | 0;
      const pair = value - 100 * rest;
      const tens = (pair * 103) >> 10;
      bytes[at - 1] = ZERO + tens;
      bytes[at] = ZERO + pair - 10 * tens;
      value = rest;
    }
    if (at === this.length) bytes[at] = ZERO + value;
    this.length += count;
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.bytes = withRoom(this.bytes, this.length + count);
  }
}
