// The rows of a cdd file as a NumPy array of doubles.
import { largestSize } from '../../algebra/linear/doubles.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { appendNegated } from '../../lp/inequalities.js';
import type { MatrixLayout, MatrixWriter, RowBatch } from '../matrix-writer.js';

const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY'), 1, 0];
/** NumPy starts its data at a multiple of 64 bytes. */
const HEADER_BYTES = 128;

export class NpyWriter implements MatrixWriter {
  readonly countsRowsInHead = true;
  private rowCount = 0;
  /** An array has no linearities, so each stands again at the end, negated. */
  private readonly negated: RowTable;

  constructor(private readonly layout: MatrixLayout) {
    this.negated = new RowTable(layout.width);
  }

  head(): Uint8Array {
    const length = HEADER_BYTES - MAGIC.length - 2;
    const fields = `{'descr': '<f8', 'fortran_order': False, 'shape': (${this.rowCount}, ${this.layout.width}), }`;
    return Uint8Array.from([
      ...MAGIC,
      length,
      0,
      ...new TextEncoder().encode(`${fields.padEnd(length - 1)}\n`),
    ]);
  }

  batch({ rows, isLinearity }: Pick<RowBatch, 'rows' | 'isLinearity'>): Uint8Array {
    const view = new DataView(new ArrayBuffer(8 * rows.count * rows.width));
    const values = new Float64Array(rows.width);
    for (let index = 0, at = 0; index < rows.count; index++) {
      if (isLinearity(index)) appendNegated(this.negated, rows, index);
      const scale = this.load(rows, index, values);
      for (let j = 0; j < values.length; j++, at += 8) view.setFloat64(at, values[j] / scale + 0, true);
    }
    this.rowCount += rows.count;
    return new Uint8Array(view.buffer);
  }

  tail(): Uint8Array {
    return this.batch({ rows: this.negated, isLinearity: () => false });
  }

  /** Returns what to divide the values by. A point starts with 1. Integers that are too long for doubles are scaled to at most 1. */
  private load(rows: RowTable, index: number, values: Float64Array): number {
    rows.valuesOf(index, values);
    if (this.layout.representation === 'V' && values[0] > 0) return values[0];
    if (largestSize(values) <= Number.MAX_SAFE_INTEGER) return 1;
    rows.approximateInto(index, values);
    return largestSize(values);
  }
}
