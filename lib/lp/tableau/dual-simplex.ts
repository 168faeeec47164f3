import type { Basis } from '../../algebra/linear/basis.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import type { Constraints } from './constraints.js';

/** Yielded after each pivot, with the basis already changed. */
export interface Pivot {
  readonly type: 'pivot';
  readonly entered: number;
  readonly left: number;
}

/** A violated row with no positive weight on a basis row: together they prove that the position's row is 0 or less. */
export interface Blocked {
  readonly id: number;
  readonly weights: Vector;
}

export function exchange(basis: Basis, position: number, id: number, weights: Vector): Pivot {
  const left = basis.ids[position];
  basis.pivot(position, id, weights);
  return { type: 'pivot', entered: id, left };
}

/** The position whose multiplier reaches zero first, by the least row number among ties; or -1. */
function ratioTest(basis: Basis, multipliers: Vector, weights: Vector): number {
  let best = -1;
  basis.ids.forEach((id, position) => {
    if (id < 0 || weights[position] <= 0n) return;
    const excess =
      best < 0 ? -1n : multipliers[position] * weights[best] - multipliers[best] * weights[position];
    if (excess < 0n || (excess === 0n && id < basis.ids[best])) best = position;
  });
  return best;
}

/**
 * The dual simplex method. The target is a combination of the basis, with nonnegative multipliers on the
 * constraints in it. Each pivot brings in a row that the edge of `position` violates, and so raises that position's
 * multiplier, until the edge is feasible (`optimal`) or, with `stopsAtZero`, the position's row leaves (`zero`).
 *
 * It cannot cycle: a pivot that gains leaves every earlier basis behind, and a run of pivots that gain nothing
 * is continued by Bland's rule.
 */
export function* raiseMultiplier(
  constraints: Constraints,
  basis: Basis,
  { target, position, stopsAtZero }: { target: Vector; position: number; stopsAtZero: boolean },
): Generator<Pivot, 'optimal' | 'zero' | Blocked, void> {
  for (let stalled = 0; ;) {
    const edge = basis.edges[position];
    const id = stalled > 4 * basis.width ? constraints.firstViolated(edge) : constraints.badlyViolated(edge);
    if (id < 0) return 'optimal';
    const weights = basis.express(constraints.exact(id));
    const multipliers = basis.express(target);
    const leaving = ratioTest(basis, multipliers, weights);
    // The position's multiplier and weight are both negative.
    if (
      stopsAtZero &&
      (leaving < 0 || multipliers[position] * weights[leaving] >= multipliers[leaving] * weights[position])
    ) {
      yield exchange(basis, position, id, weights);
      return 'zero';
    }
    if (leaving < 0) return { id, weights };
    stalled = multipliers[leaving] === 0n ? stalled + 1 : 0;
    yield exchange(basis, leaving, id, weights);
  }
}
