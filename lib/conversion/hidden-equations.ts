// Inequalities that can only hold with equality. Unless they are known, the method works in far too many dimensions.
import { factorize } from '../algebra/linear/factorization.js';
import { sparseDot, toSparse } from '../algebra/linear/modular.js';
import type { System } from '../algebra/system.js';
import { MultipleIndex } from '../lp/redundancy/multiples.js';
import { findPositiveVector } from '../lp/solve.js';
import { modelOf } from '../lp/sparse/choice.js';
import { findTightRows } from '../lp/sparse/tight-rows.js';
import { type Work, seldomPausing } from '../runtime/steps.js';
import { poseCone, type ConeProblem } from './double-description/cone-problem.js';

/** The same cone, in which these rows are never added. */
export function withoutRows(problem: ConeProblem, dropped: readonly number[]): ConeProblem {
  if (dropped.length === 0) return problem;
  const isDropped = new Set(dropped);
  const [order, basisOrder] = [problem.order, problem.basisOrder].map((rows) =>
    rows.filter((row) => !isDropped.has(row)),
  );
  return { ...problem, order, basisOrder };
}

export function withEquations(problem: ConeProblem, hidden: readonly number[]): ConeProblem {
  return { ...withoutRows(problem, hidden), equations: [...problem.equations, ...hidden] };
}

/** The rows whose negative is a row too. */
export function findOppositeRows({ rows, order, findsPoints }: ConeProblem): number[] {
  // A point has no negative among generators.
  const candidates = findsPoints ? order : order.filter((row) => rows.leadingSign(row) === 0);
  const index = new MultipleIndex(rows);
  for (const row of candidates) index.add(row);
  return candidates.filter((row) => index.find(rows, row, -1) >= 0);
}

/**
 * All the others. Where no vector is positive on every inequality, the proof of that names rows that add up to zero;
 * those, and whatever lies in their span, are equations, and the question is asked again.
 */
export function* findHiddenEquations({ rows, equations, order }: ConeProblem): Work<number[]> {
  const integers = rows.toIntegerRows();
  const known = new Set(equations);
  for (;;) {
    const { lines, independent } = yield* factorize(rows, [...known]);
    const isInSpan = (row: number): boolean => {
      const sparse = toSparse(integers[row]);
      return lines.every((line) => sparseDot(sparse, line) === 0n);
    };
    for (const row of order) if (!known.has(row) && isInSpan(row)) known.add(row);
    const ids = [...independent, ...order.filter((row) => !known.has(row))];
    const proof = yield* findPositiveVector(
      rows.width,
      ids.map((row) => integers[row]),
      independent.length,
    );
    if (proof.status !== 'infeasible') return order.filter((row) => known.has(row));
    proof.weights.ids.forEach(
      (id, position) => proof.weights.numerators[position] !== 0n && known.add(ids[id]),
    );
  }
}

/** The rows of a polyhedron that is not empty which are equations or lines without saying so, ascending. */
export function* findHiddenLinearities(system: System): Work<number[]> {
  const model = modelOf(system);
  if (model) return (yield* seldomPausing(findTightRows(model))) ?? [];
  const hidden = yield* findHiddenEquations(poseCone(system, { ordering: { rule: 'minindex' } }));
  return hidden.filter((row) => row < system.rows.count);
}
