import type { Basis } from '../linalg/basis.js';
import type { Vector } from '../linalg/vectors.js';
import type { Constraints } from './constraints.js';

/** Yielded after each pivot, with the basis already changed. */
export interface Pivot {
  readonly type: 'pivot';
  readonly entered: number;
  readonly left: number;
}

/** A violated row with no positive weight on a basis row: together they prove that the slot's row is 0 or less. */
export interface Blocked {
  readonly id: number;
  readonly weights: Vector;
}

export function exchange(basis: Basis, slot: number, id: number, weights: Vector): Pivot {
  const left = basis.ids[slot];
  basis.pivot(slot, id, weights);
  return { type: 'pivot', entered: id, left };
}

/** The slot whose multiplier reaches zero first, by the least row number among ties; or -1. */
function ratioTest(basis: Basis, multipliers: Vector, weights: Vector): number {
  let best = -1;
  basis.ids.forEach((id, slot) => {
    if (id < 0 || weights[slot] <= 0n) return;
    const excess = best < 0 ? -1n : multipliers[slot] * weights[best] - multipliers[best] * weights[slot];
    if (excess < 0n || (excess === 0n && id < basis.ids[best])) best = slot;
  });
  return best;
}

/**
 * The dual simplex method. The target is a combination of the basis, with nonnegative multipliers on the
 * constraints in it. Each pivot brings in a row that the edge of `slot` violates, and so raises that slot's
 * multiplier, until the edge is feasible (`optimal`) or, with `stopsAtZero`, the slot's row leaves (`zero`).
 *
 * It cannot cycle: a pivot that gains leaves every earlier basis behind, and a run of pivots that gain nothing
 * is continued by Bland's rule.
 */
export function* raiseMultiplier(
  constraints: Constraints,
  basis: Basis,
  { target, slot, stopsAtZero }: { target: Vector; slot: number; stopsAtZero: boolean },
): Generator<Pivot, 'optimal' | 'zero' | Blocked, void> {
  for (let stalled = 0; ;) {
    const edge = basis.edges[slot];
    const id = stalled > 4 * basis.width ? constraints.firstViolated(edge) : constraints.badlyViolated(edge);
    if (id < 0) return 'optimal';
    const weights = basis.express(constraints.exact(id));
    const multipliers = basis.express(target);
    const leaving = ratioTest(basis, multipliers, weights);
    // The slot's multiplier and weight are both negative.
    if (
      stopsAtZero &&
      (leaving < 0 || multipliers[slot] * weights[leaving] >= multipliers[leaving] * weights[slot])
    ) {
      yield exchange(basis, slot, id, weights);
      return 'zero';
    }
    if (leaving < 0) return { id, weights };
    stalled = multipliers[leaving] === 0n ? stalled + 1 : 0;
    yield exchange(basis, leaving, id, weights);
  }
}
