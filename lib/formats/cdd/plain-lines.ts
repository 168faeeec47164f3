// Lines that can only be one whole row each. Finding them is far quicker than reading them, which any thread can then do.
import { parseNumber } from '../../algebra/numbers/number-token.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { Representation } from '../../algebra/system.js';
import { InputError } from '../../runtime/errors.js';
import { GeneratorCheck } from '../generator-check.js';

import { splitWords } from '../words.js';
import { FIRST_ADDRESS, textKernel } from './text-kernel.js';

export interface PlainLines {
  readonly bytes: Uint8Array;
  readonly count: number;
  readonly width: number;
  readonly file: string;
  /** Both count from 1. */
  readonly firstLine: number;
  readonly firstRow: number;
}

/** So that the text and the rows that it makes fit the kernel's memory. */
export const MOST_PLAIN_BYTES = 2 ** 19;

/** The plain lines at the start of the bytes, but no more than `most`. */
export function findPlainLines(
  bytes: Uint8Array,
  width: number,
  most: number,
): { count: number; length: number } {
  const own = bytes.subarray(0, MOST_PLAIN_BYTES);
  const kernel = textKernel(FIRST_ADDRESS + own.length);
  kernel.bytes.set(own, FIRST_ADDRESS);
  kernel.bytes[FIRST_ADDRESS + own.length] = 0;
  const length = kernel.exports.countPlainLines(FIRST_ADDRESS, width, most) - FIRST_ADDRESS;
  return { length, count: kernel.exports.plainCount.value };
}

/** The first lines, and the rest. */
export function cutLines(lines: PlainLines, count: number): [PlainLines, PlainLines] {
  const { bytes, firstLine, firstRow } = lines;
  const { length } = findPlainLines(bytes, lines.width, count);
  return [
    { ...lines, bytes: bytes.subarray(0, length), count },
    {
      ...lines,
      bytes: bytes.subarray(length),
      count: lines.count - count,
      firstLine: firstLine + count,
      firstRow: firstRow + count,
    },
  ];
}

/** The rows of the lines, up to any that has a malformed number. */
export function scanPlainLines({ bytes, count, width, file, firstLine }: PlainLines): {
  rows: RowTable;
  fault?: InputError;
} {
  const rows = new RowTable(width, count);
  const tableBytes = 8 * count * rows.stride;
  const cellsAt = FIRST_ADDRESS;
  const tailsAt = FIRST_ADDRESS + tableBytes;
  const textAt = FIRST_ADDRESS + 2 * tableBytes;
  const kernel = textKernel(textAt + bytes.length);
  const { exports } = kernel;
  kernel.bytes.set(bytes, textAt);
  for (let at = 0; ;) {
    at = exports.scanRows(textAt + at, count - rows.count, width, cellsAt, tailsAt) - textAt;
    const read = exports.rowCount.value;
    const offset = rows.extend(read);
    const tableAt = (address: number): Float64Array =>
      kernel.doubles.subarray(address / 8, address / 8 + read * rows.stride);
    rows.cells.set(tableAt(cellsAt), offset);
    if (exports.hasSplitRow.value) rows.ensureTails().set(tableAt(tailsAt), offset);
    if (rows.count === count) return { rows };
    // The kernel has left this line, so it is one of BigInts or of none.
    const end = bytes.indexOf(10, at) + 1;
    try {
      const location = { file, line: firstLine + rows.count };
      rows.appendRationals(
        splitWords(new TextDecoder().decode(bytes.subarray(at, end))).map((word) =>
          parseNumber(word, location),
        ),
      );
    } catch (error) {
      if (error instanceof InputError) return { rows, fault: error };
      throw error;
    }
    at = end;
  }
}

export interface CheckedLines {
  readonly rows: RowTable;
  /** It ends the rows. */
  readonly fault?: InputError;
  readonly generators: Pick<GeneratorCheck, 'fault' | 'warning'>;
}

/** As `scanPlainLines`, for rows of this representation if that is known. Then a row that is no generator is a fault too. */
export function readPlainLines(lines: PlainLines, representation?: Representation): CheckedLines {
  const { rows, fault } = scanPlainLines(lines);
  let index = 0;
  const generators = new GeneratorCheck(() => ({ file: lines.file, line: lines.firstLine + index }));
  for (; representation !== 'H' && index < rows.count; index++) {
    generators.observe(rows, false, index);
    if (representation && generators.fault)
      return { rows: rows.slice(0, index), fault: generators.fault, generators };
  }
  return { rows, fault, generators };
}
