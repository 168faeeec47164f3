// The search for a basis in doubles, which proves nothing.
import type { Pivot } from './dual-simplex.js';

/** How the floating phase believes that the program ends. */
export interface Claim {
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'stuck';
  /** The row in each position; -1 where the position's own variable is held at zero. */
  readonly ids: readonly number[];
  /** The row that cannot be met, if infeasible; the position whose edge has no end, if unbounded. */
  readonly row: number;
  readonly position: number;
}

/** Each call of `solve` goes on from the last basis. */
export interface FloatingPhase {
  setCost(cost: Float64Array): void;
  solve(wantsVertex: boolean): Generator<Pivot, Claim, void>;
  /**
   * Iterative refinement (Gleixner, Steffy and Wolter, 2016): the same program as seen from the basic point, given
   * its exact slacks and multipliers, and magnified until the faults that doubles overlooked are of size 1.
   */
  magnify(slacks: readonly number[], multipliers: readonly number[]): void;
  dispose(): void;
}

/** After a magnification, no slack or multiplier is more than this many times the worst fault. */
const WIDEST_RANGE = 1e4;

/** The values over their worst fault, and cut off where doubles would lose that beside them. */
function magnified(values: readonly number[], faults: readonly number[]): number[] {
  const worst = faults.reduce((largest, fault) => Math.max(largest, fault), 0);
  const unit =
    worst || values.reduce((least, value) => (value > 0 ? Math.min(least, value) : least), Infinity);
  return values.map((value) => Math.max(-WIDEST_RANGE, Math.min(WIDEST_RANGE, value / unit)));
}

export function magnifySlacks(slacks: readonly number[], equations: ReadonlySet<number>): number[] {
  return magnified(
    slacks,
    slacks.map((slack, id) => (equations.has(id) ? Math.abs(slack) : -slack)),
  );
}

/** An equation's multiplier has no effect, and a variable that is held at zero should have none. The largest result is 1. */
export function magnifyMultipliers(
  multipliers: readonly number[],
  ids: ArrayLike<number>,
  equations: ReadonlySet<number>,
): number[] {
  const weights = multipliers.map((weight, position) => (equations.has(ids[position]) ? 0 : weight));
  const faults = weights.map((weight, position) => (ids[position] < 0 ? Math.abs(weight) : -weight));
  return magnified(weights, faults).map((weight) => weight / WIDEST_RANGE);
}
