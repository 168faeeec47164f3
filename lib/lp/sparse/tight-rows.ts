// The inequalities of a model that hold with equality all over it.
import { type SparseRow, sparseDot, toSparse } from '../../algebra/linear/modular.js';
import { addRow } from '../../algebra/linear/sparse-matrix.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import type { SparseSystem } from '../../algebra/sparse-system.js';
import { range } from '../../runtime/steps.js';
import { type Pivoting, NO_TARGET, Session } from './session.js';

/**
 * Maximizes the sum of the slacks that have been zero so far, until they stay zero. Ascending; undefined for an empty model.
 * @param isOn whether a row is zero at a point or along a ray
 */
export function* findTightRows(
  system: SparseSystem,
  isOn = (row: SparseRow, vector: Vector): boolean => sparseDot(row, vector) === 0n,
): Pivoting<number[] | undefined> {
  const session = new Session(system);
  const { columnCount, constraints, lowerEnds, variableOf } = session.model;
  if (yield* session.settle()) return undefined;
  let open = range(system.rows.length).filter((id) => !system.linearity.has(id));
  const isLower = new Set(lowerEnds.flat().map(({ id }) => id));
  for (let count = Infinity; open.length < count;) {
    count = open.length;
    const cost = new Array<bigint>(columnCount).fill(0n);
    for (const id of open) {
      const sign = isLower.has(id) ? -1n : 1n;
      if (variableOf[id] < columnCount) cost[variableOf[id]] += sign;
      else addRow(cost, sign, constraints, variableOf[id] - columnCount);
    }
    const vector = session.vectorOf(yield* session.minimize({ ...NO_TARGET, ...toSparse(cost) }));
    open = open.filter((id) => isOn(system.rows[id], vector));
  }
  return open;
}
