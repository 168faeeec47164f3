// The point of some inequalities that is nearest to the origin, within a tolerance.
import { largestSize, unitDoubles } from '../../algebra/linear/doubles.js';
import { DOUBLE_NOISE } from '../../check/columns.js';
import { type Work, range, disposing } from '../../runtime/steps.js';
import type { Halfspace } from './hull.js';
import { RoundedProgram } from './rounded-program.js';

export interface NearPoint {
  readonly point: Float64Array;
  /** Where the rows contradict each other near by: rows whose weighted sum is about a negative constant. */
  readonly conflict?: { readonly ids: readonly number[]; readonly weights: readonly number[] };
}

/**
 * Minimizes t + tolerance s, where no row is violated by more than t and no coordinate passes s in size. The price on s
 * keeps the point from going far out to where two rows that are parallel but for noise have crossed.
 */
export function* findNearPoint(
  halfspaces: readonly Halfspace[],
  equations: ReadonlySet<number>,
  dimension: number,
  tolerance: number,
): Work<NearPoint> {
  const sides = halfspaces
    .flatMap((_, id) => (equations.has(id) ? [1, -1] : [1]).map((sign) => ({ id, sign })))
    .filter(({ id }) => largestSize(halfspaces[id].normal) > 0);
  const origin = { point: new Float64Array(dimension) };
  if (sides.every(({ id, sign }) => sign * halfspaces[id].constant >= 0)) return origin;
  const rows = [
    ...sides.map(({ id, sign }) =>
      Float64Array.of(
        sign * halfspaces[id].constant,
        ...halfspaces[id].normal.map((entry) => sign * entry),
        1,
        0,
      ),
    ),
    ...range(2 * dimension).map((place) =>
      unitDoubles(dimension + 3, dimension + 2).with(1 + (place >> 1), place % 2 ? 1 : -1),
    ),
    unitDoubles(dimension + 3, dimension + 1),
  ];
  const cost = Float64Array.of(...origin.point, 1, tolerance);
  const optimum = yield* disposing(new RoundedProgram(dimension + 2, rows), (program) =>
    program.nearlyLowest(cost, DOUBLE_NOISE),
  );
  if (!optimum) return origin;
  const point = optimum.point.slice(0, dimension);
  if (!(optimum.point[dimension] > tolerance * largestSize(point))) return { point };
  const positions = range(optimum.ids.length).filter(
    (position) => optimum.ids[position] < sides.length && optimum.weights[position] > 0,
  );
  return {
    point,
    conflict: {
      ids: positions.map((position) => sides[optimum.ids[position]].id),
      weights: positions.map((position) => sides[optimum.ids[position]].sign * optimum.weights[position]),
    },
  };
}
