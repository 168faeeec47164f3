// Zero within a tolerance, for input typed in rounded decimals.

/** A ratio within this factor of the tolerance is too near to call. */
const MARGIN: f64 = 4;

let tolerance: f64;
export let isDoubtful: bool;

export function initTolerance(value: f64): void {
  tolerance = value;
  isDoubtful = false;
}

/** Whether a sum has cancelled: `size` is the sum of its terms' sizes, so no unit of row or column matters. */
export function isNegligible(sum: f64, size: f64): bool {
  const bound = tolerance * size;
  if (abs(sum) * MARGIN <= bound) return true;
  if (!(abs(sum) > bound * MARGIN)) isDoubtful = true;
  return abs(sum) <= bound;
}
