import type { Vector } from '../algebra/linear/vectors.js';
import type { Weights } from './dense/exact-basis.js';
import type { Pivot } from './tableau/dual-simplex.js';

/** The proven outcome of a linear program. Vectors have an entry for the constant first, which for a point is its denominator. */
export type Proof =
  | { readonly status: 'optimal'; readonly point: Vector; readonly weights: Weights }
  | { readonly status: 'infeasible'; readonly weights: Weights }
  /** The direction keeps every row and lowers the cost; it lies on the rows `ids`. There may yet be no point. */
  | { readonly status: 'ray'; readonly direction: Vector; readonly ids: readonly number[] };

/** Minimizes costs over one set of rows, each from the basis where the last ended. */
export interface Minimizer {
  minimize(cost: Vector): Generator<Pivot, Proof, void>;
}
