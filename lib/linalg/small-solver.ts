import { Basis } from './basis.js';
import type { Fractions } from './lifting.js';
import { type Vector, dot } from './vectors.js';

/** What solves with one regular square matrix. */
export interface Solver {
  /** The x with A x = b, or with x A = b. */
  solve(b: Vector, isTransposed?: boolean): Fractions;
}

/** A small matrix by its whole inverse. One that shares most rows with the last costs only a pivot for each other row. */
export class SmallSolver implements Solver {
  /** @param slots for each row of the matrix, its slot in the basis */
  private constructor(
    private readonly basis: Basis,
    private readonly slots: readonly number[],
  ) {}

  /** Undefined if the matrix is singular. Equal `names`, which are at least 0, stand for equal rows. */
  static of(
    names: readonly number[],
    rowAt: (place: number) => Vector,
    last?: SmallSolver,
  ): SmallSolver | undefined {
    const basis = last?.basis.copy() ?? new Basis(names.length);
    for (const [place, name] of names.entries()) {
      if (basis.ids.includes(name)) continue;
      const weights = basis.express(rowAt(place));
      const slot = basis.ids.findIndex((held, at) => weights[at] !== 0n && !names.includes(held));
      if (slot < 0) return undefined;
      basis.pivot(slot, name, weights);
    }
    return new SmallSolver(
      basis,
      names.map((name) => basis.ids.indexOf(name)),
    );
  }

  solve(b: Vector, isTransposed = false): Fractions {
    const edges = this.slots.map((slot) => this.basis.edges[slot]);
    const numerators = isTransposed
      ? edges.map((edge) => dot(b, edge))
      : b.map((_, j) => edges.reduce((sum, edge, i) => (b[i] === 0n ? sum : sum + b[i] * edge[j]), 0n));
    return { numerators, denominator: this.basis.determinant };
  }
}
