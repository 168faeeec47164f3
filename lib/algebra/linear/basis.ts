import { type Vector, dot, negate, primitive, unitVector } from './vectors.js';

/** The position still holds the unit row of its own column. */
export const UNIT_ROW = -1;

/**
 * A regular square matrix, one row in each position, kept as its edges: the columns of its inverse times
 * `determinant`. Edge i is zero on every row but that in position i, where it is `determinant`, which is positive.
 * Pivots are fraction-free (Edmonds, Bareiss): each entry stays a minor of the rows, and each division is exact.
 */
export class Basis {
  /** The caller's number for the row in each position. */
  readonly ids: number[];
  readonly edges: bigint[][];
  determinant = 1n;
  /** The number of positions that no longer hold a unit row. */
  rank = 0;

  constructor(readonly width: number) {
    this.ids = new Array<number>(width).fill(UNIT_ROW);
    this.edges = this.ids.map((_, position) => unitVector(width, position));
  }

  static spanning(width: number, rows: Iterable<Vector>): Basis {
    const basis = new Basis(width);
    let id = 0;
    for (const row of rows) {
      basis.insert(id++, row);
      if (basis.rank === width) break;
    }
    return basis;
  }

  /** Edges are replaced and never changed, so the two can share them. */
  copy(): Basis {
    return Object.assign(new Basis(0), this, { ids: [...this.ids], edges: [...this.edges] });
  }

  /** The row as a combination of the basis rows, times `determinant`. */
  express(row: Vector): bigint[] {
    return this.edges.map((edge) => dot(row, edge));
  }

  /** Puts into the position the row that `express` gave these weights. Its weight there must not be zero. */
  pivot(position: number, id: number, weights: Vector): void {
    const element = weights[position] < 0n ? -weights[position] : weights[position];
    const column = weights[position] < 0n ? negate(this.edges[position]) : this.edges[position];
    const divisor = this.determinant;
    this.edges.forEach((edge, other) => {
      const weight = weights[other];
      if (other === position || (weight === 0n && element === divisor)) return;
      this.edges[other] = edge.map((entry, j) =>
        entry === 0n && column[j] === 0n ? 0n : (element * entry - weight * column[j]) / divisor,
      );
    });
    if (this.ids[position] === UNIT_ROW) this.rank++;
    this.edges[position] = column;
    this.ids[position] = id;
    this.determinant = element;
  }

  /**
   * Puts the row in place of a unit row, unless it depends on those inserted before. The positions that rows take
   * are the pivot columns of their echelon form, so those that remain do not depend on the order of insertion.
   */
  insert(id: number, row: Vector): boolean {
    const position = this.ids.findIndex((held, at) => held === UNIT_ROW && dot(row, this.edges[at]) !== 0n);
    if (position >= 0) this.pivot(position, id, this.express(row));
    return position >= 0;
  }

  /** The reduced basis of the vectors on which every inserted row is zero. */
  nullSpace(): bigint[][] {
    return this.edges.filter((_, position) => this.ids[position] === UNIT_ROW).map(primitive);
  }
}
