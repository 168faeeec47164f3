import { looksNumeric, parseNumber } from '../../algebra/numbers/number-token.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import type { SourceLocation } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { isBlank, splitWords } from '../words.js';
import { FIRST_ADDRESS, textKernel } from './text-kernel.js';

const LINE_FEED = 10;
const SPACE = 32;
const HASH = 35;
const NOT_ASCII = 255;
const encoder = new TextEncoder();

/** Collects the numbers of one row from lines of text. Numbers of up to 25 digits go straight to doubles, in the kernel. */
export class RowScanner {
  filled = 0;
  /** The text of the row's numbers, line by line. */
  private readonly parts: string[] = [];
  /** By column, the entries that two doubles do not hold. */
  private readonly longEntries = new Map<number, Rational>();
  /** The kernel has the heads of a row, then its tails, and then its text. */
  private readonly tailsAt: number;
  private readonly textAt: number;

  constructor(
    readonly width: number,
    private readonly locate: () => SourceLocation,
  ) {
    this.tailsAt = FIRST_ADDRESS + 8 * (width + 1);
    this.textAt = this.tailsAt + 8 * (width + 1);
  }

  /** Takes numbers until the row is full or a word is none, and returns where the next word starts. */
  scan(line: string): number {
    const { exports } = this.load(line);
    const before = this.filled;
    for (let at = 0; ;) {
      at =
        exports.scanNumbers(this.textAt + at, this.width - this.filled, FIRST_ADDRESS, this.tailsAt) -
        this.textAt;
      this.filled += exports.numberCount.value;
      const end = at < line.length && this.filled < this.width ? this.scanLong(line, at) : -1;
      if (end < 0 && this.filled > before) this.parts.push(line.slice(0, at));
      if (end < 0) return at;
      at = end;
    }
  }

  /** Moves the full row to a table. Call it straight after the scan that has filled it. */
  commit(table: RowTable): void {
    const { parts, width, tailsAt } = this;
    const text = parts.length === 1 ? parts[0] : parts.join(' ');
    if (this.longEntries.size > 0 || text.length > LIMITS.lineLength)
      table.appendRationals(splitWords(text).map((word, j) => this.longEntries.get(j) ?? parseNumber(word)));
    else {
      if (parts.length > 1) this.load(text).exports.scanNumbers(this.textAt, width, FIRST_ADDRESS, tailsAt);
      const { exports, doubles } = textKernel(0);
      const offset = exports.commitRow(FIRST_ADDRESS, tailsAt, width) ? table.extendSplit() : table.extend();
      const { cells, tails } = table;
      for (let j = 0; j <= width; j++) cells[offset + j] = doubles[FIRST_ADDRESS / 8 + j];
      if (tails && table.isSplit(table.count - 1))
        for (let j = 0; j < width; j++) tails[offset + j] = doubles[tailsAt / 8 + j];
    }
    this.filled = parts.length = 0;
    if (this.longEntries.size > 0) this.longEntries.clear();
  }

  /** A byte for each character. */
  private load(line: string): ReturnType<typeof textKernel> {
    const { length } = line;
    const { textAt } = this;
    const kernel = textKernel(textAt + length);
    const { bytes } = kernel;
    const { read, written } = encoder.encodeInto(line, bytes.subarray(textAt, textAt + length));
    if (read !== length || written !== length || line.includes('\x1a'))
      for (let at = 0; at < length; at++) {
        const code = line.charCodeAt(at);
        bytes[textAt + at] = isBlank(code) ? SPACE : code < 128 ? code : NOT_ASCII;
      }
    bytes[textAt + length] = LINE_FEED;
    return kernel;
  }

  /** Returns the end of the number, or -1 if the word is none. */
  private scanLong(line: string, start: number): number {
    let end = start;
    while (end < line.length && !isBlank(line.charCodeAt(end)) && line.charCodeAt(end) !== HASH) end++;
    const word = line.slice(start, end);
    if (!looksNumeric(word)) return -1;
    this.longEntries.set(this.filled++, parseNumber(word, this.locate()));
    return end;
  }
}
