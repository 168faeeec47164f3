import { ORTHONORMAL_BITS, orthonormalWeights } from '../../algebra/linear/orthonormal.js';
import { type Vector, dot } from '../../algebra/linear/vectors.js';
import { roughBitLength } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { rootAbove } from '../../algebra/numbers/roots.js';
import type { System } from '../../algebra/system.js';
import { PAUSE, type Work } from '../../runtime/steps.js';
import { type AffineHull, findAffineHull, findDeepestPoint, seekDeepestPoint } from '../affine-hull.js';
import { coordinatesOf } from '../faces/face-lattice.js';
import { type Methods, inRepresentation } from '../methods.js';

/** The largest ball inside. Norms are irrational, so the radius is rounded down, by less than 2^-80 of itself. */
export type Ball =
  | { readonly kind: 'finite'; readonly centre: readonly Rational[]; readonly radius: Rational }
  | { readonly kind: 'infinite' }
  | { readonly kind: 'empty' };

const BITS = 80n;
/** A length within a flat hull is rounded up to this many bits, give or take three. */
const BITS_IN_HULL = 86;

/** The row with minus the length of its normal as a last entry, which is rounded up. */
function withLength(row: Vector): Vector {
  const normal = row.slice(1);
  return [...row.map((entry) => entry << BITS), -rootAbove(dot(normal, normal) << (2n * BITS))];
}

/** As `withLength` for each inequality, with the part of its normal that lies along the hull. */
function* withLengthsInHull(hull: AffineHull): Work<Vector[]> {
  const directions = hull.directions();
  const { weights, bits } = yield* orthonormalWeights(directions.map(({ direction }) => direction));
  const rows: Vector[] = [];
  for (const row of hull.inequalities) {
    const slopes = directions.map(({ step }, j) => step * row[j + 1]);
    const parts = weights.map((own) => dot(own, slopes));
    const square = dot(parts, parts);
    const length = rootAbove(square + (square >> (ORTHONORMAL_BITS - 1n)) + 1n);
    const dropped = BigInt(Math.max(0, Math.min(Number(bits), roughBitLength(length) - BITS_IN_HULL)));
    rows.push([...row.map((entry) => entry << (bits - dropped)), -length >> dropped]);
    yield PAUSE;
  }
  return rows;
}

/**
 * @internal
 * @param isRelative whether the ball lies within the affine hull. If not, a flat set has radius 0 about the same centre.
 */
export function* findChebyshevBall(given: System, methods: Methods, isRelative = false): Work<Ball> {
  const system = methods.tolerance ? given : yield* inRepresentation(given, 'H', methods);
  // A ball that has a radius spares the search for hidden equations.
  if (!methods.tolerance && system.linearity.size === 0) {
    const deepest = yield* seekDeepestPoint(
      system.rows.width - 1,
      system.rows.toIntegerRows().map(withLength),
    );
    if (!deepest?.margin) return { kind: deepest ? 'infinite' : 'empty' };
    if (deepest.margin.numerator > 0n)
      return { kind: 'finite', centre: coordinatesOf(deepest.point), radius: deepest.margin };
  }
  const hull = yield* findAffineHull(system, methods);
  if (!hull) return { kind: 'empty' };
  const rows = hull.isFlat ? yield* withLengthsInHull(hull) : hull.inequalities.map(withLength);
  const { point, margin } = yield* findDeepestPoint(hull.dimension, rows);
  const radius = hull.isFlat && (!isRelative || hull.dimension === 0) ? new Rational(0n) : margin;
  return radius ? { kind: 'finite', centre: hull.expand(point), radius } : { kind: 'infinite' };
}
