// The one reduced basis of a span, in primitive integers. A row's pivot is its last nonzero entry, and is positive.
import { finish, range } from '../../runtime/steps.js';
import { abs, gcd, lcm } from '../numbers/integers.js';
import { RowTable } from '../numbers/row-table.js';
import { UNIT_ROW } from './basis.js';
import { LiftingSolver, primes } from './lifting.js';
import { type SparseRow, pivotsModulo, toDense, toSparse } from './modular.js';
import { placesOf } from './sparse-factors.js';
import { addRow, integerMatrixOf, submatrix } from './sparse-matrix.js';
import { type Vector, isZero, primitive, unitVector } from './vectors.js';

export class Echelon {
  private readonly byPivot = new Map<number, SparseRow>();

  /** @param rows are in that form already, with ascending pivots */
  constructor(
    private readonly width: number,
    readonly rows: readonly Vector[],
  ) {
    for (const row of rows.map(toSparse)) this.byPivot.set(row.columns[row.columns.length - 1], row);
  }

  /** A prime proposes the pivots. The form is unique, so it is right if it has the shape and leaves nothing of any row. */
  static of(width: number, rows: readonly SparseRow[]): Echelon {
    const reversed = new RowTable(width, rows.length);
    for (const { columns, values } of rows)
      reversed.appendSparse(
        columns.map((column) => width - 1 - column),
        values,
      );
    const candidates = primes();
    for (;;) {
      const prime = candidates.next().value;
      const { ids, independent } = finish(pivotsModulo(reversed, range(rows.length), prime));
      const pivots = range(width).filter((column) => ids[width - 1 - column] !== UNIT_ROW);
      const basis = independent.map((id) => rows[id]);
      const echelon = new Echelon(width, solveForPivots(width, basis, pivots, prime));
      const isChosen = new Set(independent);
      const isProven =
        pivots.every((column, place) => isZero(echelon.rows[place].slice(column + 1))) &&
        rows.every((row, id) => isChosen.has(id) || isZero(echelon.reduce(row)));
      if (isProven) return echelon;
    }
  }

  /** A primitive positive multiple of the row, less a combination of the basis, that is zero in the pivot columns. */
  reduce(row: SparseRow): bigint[] {
    const terms = row.columns.flatMap((column, at) => {
      const own = this.byPivot.get(column);
      return own ? { own, pivot: own.values[own.values.length - 1], entry: row.values[at] } : [];
    });
    const common = terms.reduce(
      (multiple, { pivot, entry }) => lcm(multiple, pivot / gcd(pivot, abs(entry))),
      1n,
    );
    const rest = toDense(
      { columns: row.columns, values: row.values.map((entry) => entry * common) },
      this.width,
    );
    for (const { own, pivot, entry } of terms) {
      const weight = (entry * common) / pivot;
      own.columns.forEach((column, at) => (rest[column] -= weight * own.values[at]));
    }
    return primitive(rest);
  }
}

/** For each pivot, the combination of the basis that is positive there and zero in the other pivots. */
function solveForPivots(
  width: number,
  basis: readonly SparseRow[],
  pivots: number[],
  prime: number,
): Vector[] {
  const whole = integerMatrixOf(basis, width);
  const square = submatrix(whole, range(basis.length), placesOf(pivots, width), pivots.length);
  const solver = new LiftingSolver(square, prime);
  return pivots.map((_, place) => {
    const sum = new Array<bigint>(width).fill(0n);
    const { numerators } = solver.solve(unitVector(pivots.length, place), true);
    numerators.forEach((weight, row) => weight !== 0n && addRow(sum, weight, whole, row));
    return primitive(sum);
  });
}
