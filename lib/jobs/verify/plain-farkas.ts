import { type Vector, combine, dot, negate, primitive, unitVector } from '../../algebra/linear/vectors.js';
import { type System, splitRows } from '../../algebra/system.js';
import { findPoint } from '../../lp/solve.js';
import { PAUSE, type Work } from '../../runtime/steps.js';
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

/** Whether inequalities contradict each other: whether they imply -1 >= 0. */
export function* plainIsEmpty(system: System): Work<boolean> {
  if (system.representation === 'V') return system.rows.count === 0;
  const { ordinary, linear } = splitRows(system);
  // A point, whoever found it, settles the question at once.
  const offer = yield* findPoint(system);
  const holdsAt = (point: Vector): boolean =>
    point[0] > 0n &&
    ordinary.every((row) => dot(row, point) >= 0n) &&
    linear.every((row) => dot(row, point) === 0n);
  if (offer.status === 'optimal' && holdsAt(offer.point)) return false;
  const truth = unitVector(system.rows.width, 0);
  return yield* plainImplies([truth, ...linear, ...linear.map(negate), ...ordinary], negate(truth));
}
