// The point at which the product of the slacks is greatest. The ellipsoid of the Hessian there (Dikin's) lies inside
// the polytope, and holds it when it is enlarged by the number of rows.
import { combination } from '../../algebra/linear/axes.js';
import { type Triangle, factorCholesky, solveFactored, sumOfSquares } from '../../algebra/linear/cholesky.js';
import { addMultiple, product } from '../../algebra/linear/doubles.js';
import { PAUSE, type Work } from '../../runtime/steps.js';

/** The z with |Lᵀ (z - centre)| at most 1, for the factor L. */
export interface Quadric {
  readonly centre: Float64Array;
  readonly factor: Triangle;
}

const MOST_STEPS = 50;
/** Below this Newton decrement, the point is as good as the centre. */
const CENTRED = 1e-3;
/** A slack that has fallen to this part of its start has lost too many digits to go on. */
const LEAST_SLACK = 1e-8;

/** The step that maximizes the sum of log(1 + step × rate), by bisection. */
function bestStep(rates: Float64Array): number {
  let low = 0;
  let high = 1 / rates.reduce((fastest, rate) => Math.max(fastest, -rate), LEAST_SLACK);
  for (let round = 0; round < 40; round++) {
    const step = (low + high) / 2;
    if (rates.reduce((slope, rate) => slope + rate / (1 + step * rate), 0) > 0) low = step;
    else high = step;
  }
  return low;
}

/** Newton's method from the origin, for the rows 1 + a z >= 0. Where doubles do not suffice, it only comes nearer. */
export function* approachAnalyticCentre(
  dimension: number,
  normals: readonly Float64Array[],
): Work<Quadric & { readonly isCentred: boolean }> {
  const centre = new Float64Array(dimension);
  for (let step = 0; ; step++) {
    const inverses = Float64Array.from(normals, (normal) => 1 / (1 + product(normal, centre)));
    const weights = inverses.map((inverse) => inverse ** 2);
    const factor = factorCholesky(sumOfSquares(dimension, normals, weights));
    const gradient = combination(dimension, normals, inverses);
    const direction = solveFactored(factor, gradient.slice());
    const isCentred = product(direction, gradient) < CENTRED ** 2;
    if (isCentred || step === MOST_STEPS || inverses.some((inverse) => inverse > 1 / LEAST_SLACK))
      return { centre, factor, isCentred };
    const rates = inverses.map((inverse, i) => inverse * product(normals[i], direction));
    addMultiple(centre, bestStep(rates), direction);
    yield PAUSE;
  }
}
