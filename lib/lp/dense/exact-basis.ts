import { type Solver, solverOf } from '../../algebra/linear/factorization.js';
import { type SparseRow, sparseDot, toDense } from '../../algebra/linear/modular.js';
import { type Vector, dot, negate, unitVector } from '../../algebra/linear/vectors.js';
import type { ProgramRows } from './program-rows.js';

/** A row, counted from 0, and its weight as a row of integers. */
export interface Weights {
  readonly ids: readonly number[];
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

/** One basis of a linear program, solved exactly. Vectors have an entry for the constant first. */
export class ExactBasis {
  private vertex?: { readonly point: Vector; readonly slacks: number[] };

  private constructor(
    private readonly rows: ProgramRows,
    readonly ids: readonly number[],
    private readonly solver: Solver,
  ) {}

  /** Undefined if the rows are dependent. A position without a row holds its own variable at zero. */
  static of(rows: ProgramRows, ids: readonly number[], last?: ExactBasis): ExactBasis | undefined {
    const rowAt = (position: number): SparseRow => {
      if (ids[position] < 0) return { columns: [position], values: [1n] };
      const { columns, values } = rows.exact(ids[position]);
      const start = Number(columns[0] === 0);
      return { columns: columns.slice(start).map((column) => column - 1), values: values.slice(start) };
    };
    const solver = solverOf(
      ids.map((id, position) => (id < 0 ? rows.count + position : id)),
      rowAt,
      last?.solver,
    );
    return solver && new ExactBasis(rows, ids, solver);
  }

  /** The basic point, and the slack of each row there. */
  locate(): { readonly point: Vector; readonly slacks: number[] } {
    if (this.vertex) return this.vertex;
    const { rows, ids } = this;
    const { numerators, denominator } = this.solver.solve(
      ids.map((id) => (id >= 0 && rows.exact(id).columns[0] === 0 ? -rows.exact(id).values[0] : 0n)),
    );
    const point = [denominator, ...numerators];
    return (this.vertex = {
      point,
      slacks: rows.isCone ? new Array<number>(rows.count).fill(0) : rows.valuesOn(point, denominator, ids),
    });
  }

  /** The weights with which the positions' coefficients add up to those of the vector. */
  express(vector: Vector): Weights {
    return { ids: this.ids, ...this.solver.solve(vector.slice(1), true) };
  }

  /** Whether the weights are allowed: none on a variable, and none negative on an inequality. */
  admits({ numerators }: Weights): boolean {
    return this.ids.every(
      (id, position) =>
        numerators[position] === 0n ||
        (id >= 0 && (numerators[position] > 0n || this.rows.equations.has(id))),
    );
  }

  /** The position's edge, if the cost falls along it and no row does. */
  unboundedEdge(position: number, cost: Vector): Vector | undefined {
    const edge = [0n, ...this.solver.solve(unitVector(this.ids.length, position)).numerators];
    const slope = dot(cost, edge);
    const direction = slope < 0n ? edge : negate(edge);
    return slope !== 0n &&
      this.rows.isSatisfiedBy(this.rows.valuesOn(direction, 1n, this.ids.with(position, -1)))
      ? direction
      : undefined;
  }

  /** Weights with which the row and the basis add up to a negative constant, if there are such. */
  contradiction(id: number): Weights | undefined {
    const row = this.rows.exact(id);
    const value = sparseDot(row, this.locate().point);
    if (value === 0n || (value > 0n && !this.rows.equations.has(id))) return undefined;
    const side = value < 0n ? 1n : -1n;
    const opposite = toDense(row, this.ids.length + 1).map((entry) => -side * entry);
    const weights = this.express(opposite);
    const { numerators, denominator } = weights;
    return this.admits(weights)
      ? { ids: [...this.ids, id], numerators: [...numerators, side * denominator], denominator }
      : undefined;
  }
}
