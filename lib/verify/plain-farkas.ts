import { type Vector, negate, primitive, unitVector } from '../linalg/vectors.js';
import { PAUSE, type Work } from '../steps.js';
import { type System, splitRows } from '../system.js';
import { type Arithmetic, EXACT } from './arithmetic.js';
import { eliminate } from './elimination.js';

/** Within a tolerance the pivots can cycle, so they are cut off after this many for each row. */
const INEXACT_PIVOTS_PER_ROW = 100;

/** Whether the target is a nonnegative combination of the rows, by least-index pivots, which are finite. */
export function* plainImplies(
  rows: readonly Vector[],
  target: Vector,
  arithmetic: Arithmetic,
): Work<boolean> {
  const { lines, independent, edges } = eliminate(rows, target.length, arithmetic, true);
  if (lines.some((line) => arithmetic.product(target, line) !== 0n)) return false;
  let basis = independent.map((row, place) => ({ row, edge: edges[place] }));
  for (let pivots = 0; arithmetic.isExact || pivots < INEXACT_PIVOTS_PER_ROW * rows.length; pivots++) {
    const leaving = basis.find(({ edge }) => arithmetic.product(target, edge) < 0n);
    if (!leaving) return true;
    const entering = rows.findIndex((row) => arithmetic.product(row, leaving.edge) < 0n);
    if (entering < 0) return false;
    const element = -arithmetic.product(rows[entering], leaving.edge);
    const turned = (edge: Vector): Vector =>
      primitive(arithmetic.mix(element, edge, arithmetic.product(rows[entering], edge), leaving.edge, 1n));
    basis = basis.map((held) =>
      held === leaving
        ? { row: entering, edge: negate(held.edge) }
        : { row: held.row, edge: turned(held.edge) },
    );
    basis.sort((first, second) => first.row - second.row);
    yield PAUSE;
  }
  return false;
}

/** Whether inequalities contradict each other: whether they imply -1 >= 0. */
export function* plainIsEmpty(system: System): Work<boolean> {
  if (system.representation === 'V') return system.rows.count === 0;
  const { ordinary, linear } = splitRows(system);
  const truth = unitVector(system.rows.width, 0);
  return yield* plainImplies([truth, ...linear, ...linear.map(negate), ...ordinary], negate(truth), EXACT);
}
