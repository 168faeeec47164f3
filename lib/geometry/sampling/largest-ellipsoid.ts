// The ellipsoid of the greatest volume within the rows 1 + a z >= 0, by the primal-dual method of Zhang and Gao (2003).
//
// Weights y > 0 give the shape (Σ y a aᵀ)^(-1/2), which reaches h towards each row. The ellipsoid is the largest where
// Σ y h a = 0, and each row has a gap g = 1 + a z - h >= 0 with y g = 0. Newton's method follows y g = μ down to 0.
import { combination } from '../../algebra/linear/axes.js';
import { factorCholesky, solveFactored, solveLower, sumOfSquares } from '../../algebra/linear/cholesky.js';
import {
  addMultiple,
  largestSize,
  lengthOf,
  product,
  solveFor,
  unitDoubles,
} from '../../algebra/linear/doubles.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import type { Quadric } from './analytic-centre.js';

const MOST_STEPS = 200;
const CONVERGED = 1e-13;
/** A row that would let the ellipsoid grow by more than this may leave. */
const ROOMY = 1 + 1e-5;

/** With how far the conditions of optimality are from holding. */
export type Approximation = Quadric & { readonly residual: number };

/** The largest step up to 1 that uses only this share of each positive value. */
function stepWithin(values: Float64Array, changes: Float64Array, share: number): number {
  return values.reduce(
    (step, value, i) => (changes[i] < 0 ? Math.min(step, (-share * value) / changes[i]) : step),
    1,
  );
}

function* solveConditions(dimension: number, normals: readonly Float64Array[]): Work<Approximation> {
  const centre = new Float64Array(dimension);
  const weights = new Float64Array(normals.length).fill(1);
  const gaps = new Float64Array(normals.length);
  let best: Approximation | undefined;
  for (let round = 0; ; round++) {
    const factor = factorCholesky(sumOfSquares(dimension, normals, weights));
    const images = normals.map((normal) => solveLower(factor, normal.slice()));
    const reaches = Float64Array.from(images, (image) => lengthOf(image));
    if (round === 0) {
      const longest = largestSize(reaches);
      weights.fill(longest ** 2);
      reaches.forEach((reach, i) => (gaps[i] = Math.max(0.1, 1 - reach / longest)));
      continue;
    }
    const slacks = Float64Array.from(normals, (normal) => 1 + product(normal, centre));
    const misfits = slacks.map((slack, i) => slack - reaches[i] - gaps[i]);
    const forces = weights.map((weight, i) => weight * reaches[i]);
    const meanGap = product(weights, gaps) / normals.length;
    const residual = Math.max(
      meanGap,
      largestSize(misfits.map((misfit, i) => misfit / slacks[i])),
      largestSize(solveLower(factor, combination(dimension, normals, forces))),
    );
    // Near the end, rounding stops the progress.
    if (best && (Number.isNaN(residual) || (best.residual < 1e-9 && residual > best.residual))) return best;
    if (!best || residual < best.residual) best = { centre: centre.slice(), factor, residual };
    if (residual < CONVERGED || round === MOST_STEPS) return best;
    const aim = Math.max(Math.min(0.5, Math.max(meanGap, residual / 10)) * meanGap, CONVERGED / 10);
    const rests = misfits.map((misfit, i) => misfit + gaps[i] - aim / weights[i]);
    // With Q the products of the images, the weights change by -(Q∘Q + 2 h g / y)^-1 2 h (rest + a dz).
    const coupling = images.map((image, i) => {
      const row = new Float64Array(i + 1);
      for (let j = 0; j <= i; j++) row[j] = product(image, images[j]) ** 2;
      row[i] += (2 * reaches[i] * gaps[i]) / weights[i];
      return row;
    });
    yield PAUSE;
    factorCholesky(coupling);
    const responseTo = (values: Float64Array): Float64Array =>
      solveFactored(
        coupling,
        values.map((value, i) => -2 * reaches[i] * value),
      );
    const pullOf = (values: Float64Array): Float64Array =>
      responseTo(values).map((change, i) => (reaches[i] + gaps[i]) * change + weights[i] * values[i]);
    const columns = range(dimension).map((j) =>
      combination(dimension, normals, pullOf(Float64Array.from(normals, (normal) => normal[j]))),
    );
    const side = pullOf(rests).map((pull, i) => -pull - forces[i]);
    const [move] = solveFor(columns, [combination(dimension, normals, side)]);
    const slackChanges = Float64Array.from(normals, (normal) => product(normal, move));
    const weightChanges = responseTo(rests.map((rest, i) => rest + slackChanges[i]));
    const gapChanges = gaps.map((gap, i) => (aim - gap * weightChanges[i]) / weights[i] - gap);
    const share = Math.min(0.999, Math.max(0.75, 1 - residual));
    const step = Math.min(
      stepWithin(slacks, slackChanges, share),
      stepWithin(weights, weightChanges, share),
      stepWithin(gaps, gapChanges, share),
    );
    addMultiple(centre, step, move);
    addMultiple(weights, step, weightChanges);
    addMultiple(gaps, step, gapChanges);
    yield PAUSE;
  }
}

/**
 * A step costs the cube of the number of rows, so it takes only those that have mattered, and a box that keeps them bounded.
 * @param radius that of a ball about the origin that holds the polytope
 * @param allowance by what part of its size the ellipsoid may shrink to fit the other rows
 */
export function* findLargestEllipsoid(
  dimension: number,
  normals: readonly Float64Array[],
  radius: number,
  allowance: number,
): Work<Approximation> {
  const batch = 2 * dimension + 16;
  const box = range(2 * dimension).map((side) =>
    unitDoubles(dimension, side >> 1).map((entry) => (side % 2 ? entry : -entry) / radius),
  );
  const lengths = normals.map((normal) => lengthOf(normal));
  const nearest = range(normals.length).sort((first, second) => lengths[second] - lengths[first]);
  const taken = new Set(nearest.slice(0, 2 * batch));
  // Each row leaves at most once, so the search ends.
  const hasLeft = new Set<number>();
  for (;;) {
    const rows = [...taken].map((row) => normals[row]);
    const found = yield* solveConditions(dimension, taken.size < normals.length ? [...rows, ...box] : rows);
    // The ellipsoid touches each row when it is enlarged by this much.
    const rooms = normals.map(
      (normal) => (1 + product(normal, found.centre)) / lengthOf(solveLower(found.factor, normal.slice())),
    );
    const passed = nearest.filter((row) => rooms[row] < 1 - allowance && !taken.has(row));
    if (passed.length === 0) {
      const room = rooms.reduce((least, own) => Math.min(least, own));
      return { ...found, factor: found.factor.map((row) => row.map((entry) => entry / room)) };
    }
    for (const row of [...taken].filter((own) => rooms[own] > ROOMY && !hasLeft.has(own))) {
      taken.delete(row);
      hasLeft.add(row);
    }
    for (const row of passed.sort((first, second) => rooms[first] - rooms[second]).slice(0, batch))
      taken.add(row);
  }
}
