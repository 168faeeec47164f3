// The multipliers behind an answer, on the model's own rows.
import { LiftingSolver, primes } from '../../algebra/linear/lifting.js';
import { type SparseRow, toDense } from '../../algebra/linear/modular.js';
import { integerMatrixOf } from '../../algebra/linear/sparse-matrix.js';
import { negate } from '../../algebra/linear/vectors.js';
import { abs, lcm } from '../../algebra/numbers/integers.js';
import type { SparseSystem } from '../../algebra/sparse-system.js';
import type { Weights } from '../dense/exact-basis.js';
import { variableCount } from './substitution.js';

/** The weights with which independent rows have the target's coefficients, and the constant that they leave of it. */
export function weightsOf(
  { width, rows }: SparseSystem,
  ids: readonly number[],
  target: SparseRow,
): Weights & { readonly rest: bigint } {
  // A bound takes up whatever the other rows leave in its column, so only those are solved for.
  const bounds = ids.filter((id) => variableCount(rows[id]) === 1);
  const others = ids.filter((id) => variableCount(rows[id]) !== 1);
  const skipped = new Set([0, ...bounds.map((id) => lastOf(rows[id].columns))]);
  const matrix = others.map((id) => ({
    columns: rows[id].columns.filter((column) => !skipped.has(column)),
    values: rows[id].values.filter((_, at) => !skipped.has(rows[id].columns[at])),
  }));
  const solver = LiftingSolver.of(integerMatrixOf(matrix, width), primes()) as LiftingSolver;
  const solution = solver.solve(toDense(target, width), true);
  const common = bounds.reduce((multiple, id) => lcm(multiple, abs(lastOf(rows[id].values))), 1n);
  const denominator = solution.denominator * common;
  const rest = toDense(target, width).map((entry) => entry && entry * denominator);
  const subtract = (id: number, weight: bigint): bigint => {
    rows[id].columns.forEach((column, at) => (rest[column] -= weight * rows[id].values[at]));
    return weight;
  };
  const numerators = [
    ...others.map((id, place) => subtract(id, solution.numerators[place] * common)),
    ...bounds.map((id) => subtract(id, rest[lastOf(rows[id].columns)] / lastOf(rows[id].values))),
  ];
  if (rest.some((entry, column) => column > 0 && entry !== 0n))
    throw new Error('the rows of a proof do not add up to its target');
  return { ids: [...others, ...bounds], numerators, denominator, rest: rest[0] };
}

/** The weights with which the rows of a contradiction add up to -1. */
export function weightsOfContradiction(system: SparseSystem, [first, ...others]: readonly number[]): Weights {
  const { ids, numerators, denominator, rest } = weightsOf(system, others, system.rows[first]);
  const weights = [-denominator, ...numerators];
  return { ids: [first, ...ids], numerators: rest > 0n ? weights : negate(weights), denominator: abs(rest) };
}

function lastOf<Entry>(entries: readonly Entry[]): Entry {
  return entries[entries.length - 1];
}
