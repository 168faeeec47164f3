// Two methods that minimize a target over the points with x0 = 1. Position 0 of their basis holds that equation,
// so its edge is the basic point, and the target's multipliers on the other positions are the reduced costs.
import { Basis } from '../../algebra/linear/basis.js';
import { type Vector, combinationOf, unitVector } from '../../algebra/linear/vectors.js';
import { range } from '../../runtime/steps.js';
import type { Constraints } from './constraints.js';
import { type Blocked, type Pivot, exchange, raiseMultiplier } from './dual-simplex.js';
import { findSeparatingLine, solveFarkas } from './farkas.js';

const CONSTANT_ROW = -2;

/** A `direction` keeps every constraint and lowers the target; whether there is a point at all is still open. */
export type Ending = 'optimal' | Blocked | { readonly direction: Vector };

/** A largest set of independent active rows, which prefers the hinted ones. */
export function firstBasis(constraints: Constraints, hints: Iterable<number> = []): Basis {
  const basis = new Basis(constraints.rows.width);
  basis.insert(CONSTANT_ROW, unitVector(basis.width, 0));
  for (const id of [...hints, ...range(constraints.rows.count)])
    if (id >= 0 && constraints.isActive[id] && basis.rank < basis.width)
      basis.insert(id, constraints.exact(id));
  return basis;
}

/** A target for which the basis is dual feasible: minimizing it tells only whether there is a point. */
export function feasibilityTarget(constraints: Constraints, basis: Basis): Vector {
  return combinationOf(
    basis.width,
    basis.ids.flatMap((id) => (id < 0 ? [] : [constraints.exact(id)])),
  );
}

export function* dualSimplex(
  constraints: Constraints,
  basis: Basis,
  target: Vector,
): Generator<Pivot, Ending, void> {
  const direction = yield* solveFarkas(constraints, basis, target);
  if (direction) return { direction };
  const outcome = yield* raiseMultiplier(constraints, basis, { target, position: 0, stopsAtZero: false });
  return typeof outcome === 'string' ? 'optimal' : outcome;
}

function positionOfLeastRow(basis: Basis, accepts: (position: number) => boolean): number {
  return basis.ids.reduce(
    (best, id, position) =>
      id >= 0 && accepts(position) && (best < 0 || id < basis.ids[best]) ? position : best,
    -1,
  );
}

/** The least-index criss-cross method of Terlaky and Wang: finite from any basis, and with no ratio test. */
export function* crissCross(
  constraints: Constraints,
  basis: Basis,
  target: Vector,
): Generator<Pivot, Ending, void> {
  const line = findSeparatingLine(basis, target);
  if (line) return { direction: line };
  for (;;) {
    const costs = basis.express(target);
    let position = positionOfLeastRow(basis, (at) => costs[at] < 0n);
    let id = constraints.firstViolated(
      basis.edges[0],
      position < 0 ? constraints.rows.count : basis.ids[position],
    );
    if (id < 0 && position < 0) return 'optimal';
    const isPrimalFault = id >= 0;
    if (!isPrimalFault) id = constraints.firstViolated(basis.edges[position]);
    if (id < 0) return { direction: basis.edges[position] };
    const weights = basis.express(constraints.exact(id));
    if (isPrimalFault) position = positionOfLeastRow(basis, (at) => weights[at] > 0n);
    if (position < 0) return { id, weights };
    yield exchange(basis, position, id, weights);
  }
}
