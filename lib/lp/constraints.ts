import type { Basis } from '../linalg/basis.js';
import { type Vector, dot } from '../linalg/vectors.js';
import { approximate } from '../numbers/approximate.js';
import { sign } from '../numbers/integers.js';
import type { RowTable } from '../numbers/row-table.js';

/** Inequalities row . x >= 0, of which the active ones count, with exact signs that doubles decide where they can. */
export class Constraints {
  readonly width: number;
  readonly count: number;
  readonly isActive: Uint8Array;
  /** The table's own cells, unless big rows need approximations written in. */
  private readonly doubles: Float64Array;
  private readonly lengths: Float64Array;
  private readonly exactRows: (Vector | undefined)[];

  constructor(readonly rows: RowTable) {
    const { width, count } = rows;
    this.width = width;
    this.count = count;
    this.isActive = new Uint8Array(count).fill(1);
    this.doubles = rows.bigRows.size > 0 || rows.tails ? rows.cells.slice() : rows.cells;
    for (let id = 0; id < count; id++)
      if (!rows.isShort(id)) rows.approximateInto(id, this.doubles, id * rows.stride);
    this.lengths = new Float64Array(count);
    this.exactRows = new Array<Vector | undefined>(count);
    for (let id = 0; id < count; id++)
      this.lengths[id] = Math.sqrt(this.estimate(id, this.doubles, id * rows.stride)) || 1;
  }

  exact(id: number): Vector {
    return (this.exactRows[id] ??= this.rows.integers(id));
  }

  /** Fills the basis with the hinted rows, then with any others, until its rank is `rank` or no row is left. */
  complete(basis: Basis, hints: Iterable<number>, rank = this.width): void {
    for (const id of hints)
      if (id >= 0 && this.isActive[id] && basis.rank < rank) basis.insert(id, this.exact(id));
    for (let id = 0; id < this.count && basis.rank < rank; id++)
      if (this.isActive[id]) basis.insert(id, this.exact(id));
  }

  /** The first active row below `end` that is negative on the vector, or -1. */
  firstViolated(vector: Vector, end = this.count): number {
    const doubles = approximate(vector);
    const error = this.relativeError(doubles);
    for (let id = 0; id < end; id++) {
      if (!this.isActive[id]) continue;
      const estimate = this.estimate(id, doubles, 0) / this.lengths[id];
      if (estimate < -error || (estimate <= error && sign(dot(this.exact(id), vector)) < 0)) return id;
    }
    return -1;
  }

  /** An active row that is very negative on the vector; -1 only if none is negative. */
  badlyViolated(vector: Vector): number {
    const doubles = approximate(vector);
    let [worst, limit] = [-1, -this.relativeError(doubles)];
    for (let id = 0; id < this.count; id++) {
      const value = this.isActive[id] ? this.estimate(id, doubles, 0) / this.lengths[id] : 0;
      if (value < limit) [worst, limit] = [id, value];
    }
    return worst >= 0 ? worst : this.firstViolated(vector);
  }

  /**
   * Bounds the error of an estimate over its row's length. With u = 2^-53, the two factors are off by at most 5 u of
   * their product and the sum by width u of its terms' sizes, which Cauchy-Schwarz bounds by the two lengths. The factor
   * 2 (width + 4) leaves room for the rounding of the lengths and for the bits that very long integers lose.
   */
  private relativeError(doubles: Float64Array): number {
    return (
      (this.width + 4) * Number.EPSILON * Math.sqrt(doubles.reduce((sum, entry) => sum + entry * entry, 0))
    );
  }

  private estimate(id: number, vector: Float64Array, offset: number): number {
    const { doubles, width } = this;
    let sum = 0;
    for (let j = 0, at = id * this.rows.stride; j < width; j++) sum += doubles[at + j] * vector[offset + j];
    return sum;
  }
}
