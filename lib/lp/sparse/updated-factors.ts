import type { SparseFactors } from '../../algebra/linear/sparse-factors.js';
import { MatrixBuilder } from '../../algebra/linear/sparse-matrix.js';

/** What a new factorization costs for each entry of the old one, beside one step of a solution. */
const COST_OF_FACTORING = 30;
const MOST_UPDATES = 100;

/** The inverse of a basis in product form: the factors of an earlier basis, and one elementary matrix for each pivot since. */
export class UpdatedFactors {
  private readonly updates = new MatrixBuilder(MOST_UPDATES, 1024);
  private readonly positions: number[] = [];
  private readonly pivots = new Float64Array(MOST_UPDATES + 1);
  /** The entries of the updates that solutions have read, if each pivot takes one. */
  private work = 0;

  /** @param factors of the matrix whose rows are the columns of the basis */
  constructor(public factors: SparseFactors) {}

  get updateCount(): number {
    return this.positions.length;
  }

  get isStale(): boolean {
    return (
      this.updateCount >= MOST_UPDATES || this.work > COST_OF_FACTORING * (this.factors.entryCount + 200)
    );
  }

  restart(factors: SparseFactors): void {
    this.factors = factors;
    this.positions.length = this.updates.rowCount = this.updates.length = this.work = 0;
  }

  /** Replaces a column by its coordinates in the basis. */
  solveColumn(vector: Float64Array): void {
    const { positions, pivots } = this;
    const { starts, columns, values } = this.updates;
    this.factors.solve(vector, true);
    for (let k = 0; k < positions.length; k++) {
      if (vector[positions[k]] === 0) continue;
      const value = (vector[positions[k]] /= pivots[k]);
      for (let at = starts[k], end = starts[k + 1]; at < end; at++) vector[columns[at]] -= values[at] * value;
    }
  }

  /** Replaces a row over the positions by its product with the inverse. */
  solveRow(vector: Float64Array): void {
    const { positions, pivots } = this;
    const { starts, columns, values } = this.updates;
    for (let k = positions.length - 1; k >= 0; k--) {
      let sum = vector[positions[k]];
      for (let at = starts[k], end = starts[k + 1]; at < end; at++) sum -= values[at] * vector[columns[at]];
      vector[positions[k]] = sum / pivots[k];
    }
    this.factors.solve(vector, false);
  }

  /** Puts into the position the column with these coordinates, which are zero outside the support. */
  update(position: number, coordinates: Float64Array, support: Int32Array, supportSize: number): void {
    const { updates } = this;
    for (let at = 0; at < supportSize; at++)
      if (support[at] !== position) updates.add(support[at], coordinates[support[at]]);
    updates.endRow();
    this.pivots[this.positions.length] = coordinates[position];
    this.positions.push(position);
    this.work += updates.length;
  }
}
