import type { Basis } from '../../algebra/linear/basis.js';
import { type Vector, negate } from '../../algebra/linear/vectors.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { relay } from '../../runtime/steps.js';
import { type Inequalities, toInequalities } from '../inequalities.js';
import type { Proof } from '../proof.js';
import { Constraints } from '../tableau/constraints.js';
import type { Pivot } from '../tableau/dual-simplex.js';
import { type Ending, dualSimplex, firstBasis } from '../tableau/methods.js';
import type { Weights } from './exact-basis.js';
import type { ProgramRows } from './program-rows.js';

/** Runs a tableau method. Its pivots and its proof name the rows that stand behind the inequalities. */
export function* proveBy(
  method: Generator<Pivot, Ending, void>,
  basis: Basis,
  cost: Vector,
  inequalities: Inequalities,
): Generator<Pivot, Proof, void> {
  const { sources, firstNegated } = inequalities;
  const ending = yield* relay(method, (pivot) => [inSources(pivot, inequalities)]);
  const sourcesOf = (ids: readonly number[]): number[] => ids.map((id) => (id < 0 ? -1 : sources[id]));
  const weightsOf = (ids: readonly number[], numerators: Vector): Weights => ({
    ids: sourcesOf(ids),
    numerators: numerators.map((weight, at) =>
      ids[at] < 0 ? 0n : ids[at] < firstNegated ? weight : -weight,
    ),
    denominator: basis.determinant,
  });
  if (ending === 'optimal')
    return { status: 'optimal', point: basis.edges[0], weights: weightsOf(basis.ids, basis.express(cost)) };
  if ('weights' in ending)
    return {
      status: 'infeasible',
      weights: weightsOf([...basis.ids, ending.id], [...negate(ending.weights), basis.determinant]),
    };
  const { direction } = ending;
  const isTight = (id: number, position: number): boolean => id >= 0 && basis.edges[position] !== direction;
  return {
    status: 'ray',
    direction,
    ids: sourcesOf(basis.ids.map((id, position) => (isTight(id, position) ? id : -1))).slice(1),
  };
}

/** The dual simplex method in integers, from the hinted rows. It is slow, and always ends. */
export function* pivotExactly(
  rows: ProgramRows,
  cost: Vector,
  hints: readonly number[],
): Generator<Pivot, Proof, void> {
  const table = rows.isCone
    ? RowTable.of(
        rows.variables + 1,
        rows.table.toIntegerRows().map((row) => [0n, ...row]),
      )
    : rows.table;
  const inequalities = toInequalities({ representation: 'H', rows: table, linearity: rows.equations }, false);
  const constraints = new Constraints(inequalities.rows);
  inequalities.sources.forEach((source, id) => (constraints.isActive[id] = rows.isActive[source]));
  const basis = firstBasis(constraints, hints);
  return yield* proveBy(dualSimplex(constraints, basis, cost), basis, cost, inequalities);
}

export function inSources({ entered, left }: Pivot, { sources }: Inequalities): Pivot {
  return { type: 'pivot', entered: sources[entered] ?? -1, left: sources[left] ?? -1 };
}
