// Matrices by the nonzero entries of their rows.
import { withRoom } from '../numbers/growth.js';
import type { SparseRow } from './modular.js';

/** Row i has the entries from `starts[i]` to `starts[i + 1]`. */
export interface SparseMatrix {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Its `values` are the nearest doubles to its integers. */
export interface IntegerMatrix extends SparseMatrix {
  readonly integers: readonly bigint[];
}

/** Takes a matrix entry by entry, and row by row. */
export class MatrixBuilder {
  rowCount = 0;
  length = 0;
  starts: Int32Array;
  columns: Int32Array;
  values: Float64Array;

  constructor(rows: number, entries: number) {
    this.starts = new Int32Array(rows + 1);
    this.columns = new Int32Array(entries);
    this.values = new Float64Array(entries);
  }

  add(column: number, value: number): void {
    if (this.length === this.columns.length) {
      this.columns = withRoom(this.columns, this.length + 1);
      this.values = withRoom(this.values, this.length + 1);
    }
    this.columns[this.length] = column;
    this.values[this.length++] = value;
  }

  endRow(): void {
    if (++this.rowCount === this.starts.length) this.starts = withRoom(this.starts, this.rowCount + 1);
    this.starts[this.rowCount] = this.length;
  }

  build(columnCount: number): SparseMatrix {
    const { rowCount, starts, columns, values } = this;
    return { rowCount, columnCount, starts, columns, values };
  }
}

export function withIntegers(matrix: SparseMatrix, integers: readonly bigint[]): IntegerMatrix {
  const { rowCount, columnCount, starts, columns, values } = matrix;
  return { rowCount, columnCount, starts, columns, values, integers };
}

export function integerMatrixOf(rows: readonly SparseRow[], columnCount: number): IntegerMatrix {
  const builder = new MatrixBuilder(rows.length, 4 * rows.length);
  const integers: bigint[] = [];
  for (const { columns, values } of rows) {
    for (let at = 0; at < columns.length; at++) {
      builder.add(columns[at], Number(values[at]));
      integers.push(values[at]);
    }
    builder.endRow();
  }
  return withIntegers(builder.build(columnCount), integers);
}

/** @param origins gets, for each entry of the result, its place in the given matrix */
export function transposed(matrix: SparseMatrix, origins?: Int32Array): SparseMatrix {
  const { rowCount, columnCount, starts, columns, values } = matrix;
  const length = starts[rowCount];
  // Each count stands two places on, so that filling the rows leaves their starts behind.
  const ends = new Int32Array(columnCount + 2);
  for (let at = 0; at < length; at++) ends[columns[at] + 2]++;
  for (let column = 2; column <= columnCount; column++) ends[column] += ends[column - 1];
  const rows = new Int32Array(length);
  const moved = new Float64Array(length);
  for (let row = 0, at = 0; row < rowCount; row++) {
    for (const end = starts[row + 1]; at < end; at++) {
      const place = ends[columns[at] + 1]++;
      rows[place] = row;
      moved[place] = values[at];
      if (origins) origins[place] = at;
    }
  }
  return { rowCount: columnCount, columnCount: rowCount, starts: ends, columns: rows, values: moved };
}

export function transposedIntegers(matrix: IntegerMatrix): IntegerMatrix {
  const origins = new Int32Array(matrix.integers.length);
  const result = transposed(matrix, origins);
  return withIntegers(
    result,
    Array.from(origins, (at) => matrix.integers[at]),
  );
}

/** The given rows, in which column j becomes `places[j]`, or is left out if that is negative. */
export function submatrix(
  { starts, columns, values, integers }: IntegerMatrix,
  rows: readonly number[],
  places: Int32Array,
  columnCount: number,
): IntegerMatrix {
  let length = 0;
  for (const row of rows) length += starts[row + 1] - starts[row];
  const builder = new MatrixBuilder(rows.length, length);
  const kept: bigint[] = [];
  for (const row of rows) {
    for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
      if (places[columns[at]] < 0) continue;
      builder.add(places[columns[at]], values[at]);
      kept.push(integers[at]);
    }
    builder.endRow();
  }
  return withIntegers(builder.build(columnCount), kept);
}

/** Adds a multiple of a row to a vector. */
export function addRow(sums: bigint[], factor: bigint, matrix: IntegerMatrix, row: number): void {
  const { starts, columns, values, integers } = matrix;
  for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
    const column = columns[at];
    if (values[at] === 1) sums[column] += factor;
    else if (values[at] === -1) sums[column] -= factor;
    else sums[column] += factor * integers[at];
  }
}
