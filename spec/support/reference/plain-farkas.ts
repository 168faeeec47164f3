import { type Vector, combine, dot, negate, primitive } from '../../../lib/algebra/linear/vectors.js';
import { PAUSE, type Work } from '../../../lib/runtime/steps.js';
import { eliminate } from './elimination.js';

/** Whether the target is a nonnegative combination of the rows, by least-index pivots, which are finite. */
export function* plainImplies(rows: readonly Vector[], target: Vector): Work<boolean> {
  const { lines, independent, edges } = eliminate(rows, target.length, true);
  if (lines.some((line) => dot(target, line) !== 0n)) return false;
  let basis = independent.map((row, place) => ({ row, edge: edges[place] }));
  for (;;) {
    const leaving = basis.find(({ edge }) => dot(target, edge) < 0n);
    if (!leaving) return true;
    const entering = rows.findIndex((row) => dot(row, leaving.edge) < 0n);
    if (entering < 0) return false;
    const element = -dot(rows[entering], leaving.edge);
    const turned = (edge: Vector): Vector =>
      primitive(combine(element, edge, dot(rows[entering], edge), leaving.edge));
    basis = basis.map((held) =>
      held === leaving
        ? { row: entering, edge: negate(held.edge) }
        : { row: held.row, edge: turned(held.edge) },
    );
    basis.sort((first, second) => first.row - second.row);
    yield PAUSE;
  }
}
