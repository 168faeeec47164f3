// A largest regular part of a sparse matrix as L D U, in doubles or modulo a prime.
import { reduce, residueOf } from './modular.js';
import { Elimination } from './sparse-elimination.js';
import { type IntegerMatrix, MatrixBuilder, type SparseMatrix, transposed } from './sparse-matrix.js';

/** In doubles, a smaller entry of a solution is taken for zero. */
const NEGLIGIBLE = 1e-15;

/** For each line, the number of its pivot, or -1. */
export function placesOf(pivots: readonly number[], count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (let place = 0; place < pivots.length; place++) places[pivots[place]] = place;
  return places;
}

/** A factor with its lines numbered by their pivots, and without those that have none. */
function inPivotOrder(factor: MatrixBuilder, places: Int32Array): SparseMatrix {
  const { rowCount, starts, columns, values } = factor;
  for (let row = 0, at = 0, kept = 0; row < rowCount; starts[++row] = kept) {
    for (const end = starts[row + 1]; at < end; at++) {
      if (places[columns[at]] < 0) continue;
      columns[kept] = places[columns[at]];
      values[kept++] = values[at];
    }
  }
  return factor.build(rowCount);
}

export class SparseFactors {
  readonly rank: number;
  readonly pivotRows: Int32Array;
  readonly pivotColumns: Int32Array;
  readonly rowPlaces: Int32Array;
  readonly columnPlaces: Int32Array;
  private readonly inverses: Float64Array;
  /** Each holds, for a pivot, the entries that its value changes. So a solution skips its zeros. */
  private readonly lowerColumns: SparseMatrix;
  private readonly upperRows: SparseMatrix;
  private lowerRows?: SparseMatrix;
  private upperColumns?: SparseMatrix;
  private scratch?: Float64Array;

  /** @param prime 0 for doubles */
  constructor(
    matrix: SparseMatrix,
    readonly prime = 0,
  ) {
    const { pivotRows, pivotColumns, inverses, lower, upper } = new Elimination(matrix, prime);
    this.rank = pivotRows.length;
    this.pivotRows = Int32Array.from(pivotRows);
    this.pivotColumns = Int32Array.from(pivotColumns);
    this.rowPlaces = placesOf(pivotRows, matrix.rowCount);
    this.columnPlaces = placesOf(pivotColumns, matrix.columnCount);
    this.inverses = inverses;
    this.lowerColumns = inPivotOrder(lower, this.rowPlaces);
    this.upperRows = inPivotOrder(upper, this.columnPlaces);
  }

  static modulo(matrix: IntegerMatrix, prime: number): SparseFactors {
    const { rowCount, starts, columns, values, integers } = matrix;
    const residues = new MatrixBuilder(rowCount, integers.length);
    for (let row = 0, at = 0; row < rowCount; row++, residues.endRow()) {
      for (const end = starts[row + 1]; at < end; at++) {
        const residue =
          Math.abs(values[at]) < 2 ** 52 ? reduce(values[at], prime) : residueOf(integers[at], prime);
        if (residue !== 0) residues.add(columns[at], residue);
      }
    }
    return new SparseFactors(residues.build(matrix.columnCount), prime);
  }

  get entryCount(): number {
    return this.rank + this.lowerColumns.starts[this.rank] + this.upperRows.starts[this.rank];
  }

  /** Replaces b by the x with A x = b, or with x A = b. The matrix must be square and regular. */
  solve(b: Float64Array, isTransposed: boolean): void {
    const { rank } = this;
    const ordered = (this.scratch ??= new Float64Array(rank));
    const from = isTransposed ? this.pivotColumns : this.pivotRows;
    const to = isTransposed ? this.pivotRows : this.pivotColumns;
    for (let k = 0; k < rank; k++) ordered[k] = b[from[k]];
    this.solveInOrder(ordered, isTransposed);
    for (let k = 0; k < rank; k++) b[to[k]] = ordered[k];
  }

  /** The same for the regular part, with both vectors in the order of the pivots. */
  solveInOrder(b: Float64Array, isTransposed: boolean): void {
    const forward = isTransposed ? this.upperRows : this.lowerColumns;
    const backward = isTransposed
      ? (this.lowerRows ??= transposed(this.lowerColumns))
      : (this.upperColumns ??= transposed(this.upperRows));
    if (this.prime) substituteModulo(b, forward, this.inverses, backward, this.prime);
    else substitute(b, forward, this.inverses, backward);
  }
}

function substitute(
  b: Float64Array,
  forward: SparseMatrix,
  inverses: Float64Array,
  backward: SparseMatrix,
): void {
  for (let k = 0, { rowCount, starts, columns, values } = forward; k < rowCount; k++) {
    const value = b[k];
    if (value === 0) continue;
    b[k] = value * inverses[k];
    for (let at = starts[k], end = starts[k + 1]; at < end; at++) b[columns[at]] -= values[at] * value;
  }
  for (let k = backward.rowCount - 1, { starts, columns, values } = backward; k >= 0; k--) {
    const value = b[k];
    if (Math.abs(value) < NEGLIGIBLE) b[k] = 0;
    else for (let at = starts[k], end = starts[k + 1]; at < end; at++) b[columns[at]] -= values[at] * value;
  }
}

/** An entry takes at most one product from each other pivot before it is reduced. */
function substituteModulo(
  b: Float64Array,
  forward: SparseMatrix,
  inverses: Float64Array,
  backward: SparseMatrix,
  prime: number,
): void {
  const inverse = 1 / prime;
  for (let k = 0, { rowCount, starts, columns, values } = forward; k < rowCount; k++) {
    if (b[k] === 0) continue;
    const value = b[k] - Math.floor(b[k] * inverse + 0.5) * prime;
    b[k] = value * inverses[k];
    for (let at = starts[k], end = starts[k + 1]; at < end; at++) b[columns[at]] -= values[at] * value;
  }
  for (let k = backward.rowCount - 1, { starts, columns, values } = backward; k >= 0; k--) {
    if (b[k] === 0) continue;
    const value = (b[k] -= Math.floor(b[k] * inverse + 0.5) * prime);
    for (let at = starts[k], end = starts[k + 1]; at < end; at++) b[columns[at]] -= values[at] * value;
  }
}
