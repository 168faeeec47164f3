import { type Basis, UNIT_ROW } from '../../algebra/linear/basis.js';
import { type Vector, dot, negate } from '../../algebra/linear/vectors.js';
import type { Constraints } from './constraints.js';
import { type Pivot, exchange, raiseMultiplier } from './dual-simplex.js';

/** The sum of the rows of the first basis, which stands in one position until real rows can do without it. */
const ARTIFICIAL_ROW = -3;

/** A line of the constraints on which the target is negative, if it is not zero on all of them. */
export function findSeparatingLine(basis: Basis, target: Vector): Vector | undefined {
  const line = basis.edges.find(
    (edge, position) => basis.ids[position] === UNIT_ROW && dot(target, edge) !== 0n,
  );
  return line && dot(target, line) > 0n ? negate(line) : line;
}

/**
 * Farkas' alternative, from a basis that spans the active constraints. Either the target is a nonnegative
 * combination of the rows in the final basis, or the result is a witness: a vector that satisfies every
 * constraint, is zero on those rows, and is negative on the target.
 *
 * Adding enough of the artificial row to the target makes every multiplier nonnegative. The simplex method then
 * lowers that amount; if it stays positive, the artificial row's edge is the witness.
 */
export function* solveFarkas(
  constraints: Constraints,
  basis: Basis,
  target: Vector,
): Generator<Pivot, Vector | undefined, void> {
  const line = findSeparatingLine(basis, target);
  if (line) return line;
  const multipliers = basis
    .express(target)
    .map((multiplier, position) => (basis.ids[position] < 0 ? 0n : multiplier));
  const position = multipliers.reduce(
    (least, multiplier, at) => (multiplier < multipliers[least] ? at : least),
    0,
  );
  if (multipliers[position] >= 0n) return undefined;
  yield exchange(
    basis,
    position,
    ARTIFICIAL_ROW,
    basis.ids.map((id) => (id < 0 ? 0n : basis.determinant)),
  );
  const outcome = yield* raiseMultiplier(constraints, basis, { target, position, stopsAtZero: true });
  return outcome === 'zero' ? undefined : basis.edges[position];
}
