// The f-vector of a symmetric polytope, from one face of each orbit.
import { factorize } from '../../algebra/linear/factorization.js';
import { type Vector, combinationOf, dot, unitVector } from '../../algebra/linear/vectors.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { Bidding } from '../../conversion/bids.js';
import { findAutomorphisms } from '../../conversion/symmetry/automorphisms.js';
import { CanonicalImage } from '../../conversion/symmetry/canonical-image.js';
import type { Group } from '../../conversion/symmetry/group.js';
import {
  MOST_POINTS,
  type RowSet,
  newPoints,
  pointsOf,
  toRowSet,
} from '../../conversion/symmetry/permutations.js';
import { PAUSE, type Work } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { FaceLattice, commonDenominator } from './face-lattice.js';

/** The search for the group bids this many times its work, so that it adds little where there is none. The count bids that much less. */
const CAUTION = 4;
const WORK_TO_START = 2e7;
const WORK_PER_STEP = 1e5;
const WORK_PER_PRODUCT = 40;
const FACES_PER_PAUSE = 16;

/** A multiple of the mean of the points, unless their denominators are too many for that to be short. */
function centreOf(points: readonly Vector[]): Vector | undefined {
  const common = commonDenominator(points);
  if (common === undefined) return undefined;
  return combinationOf(
    points[0].length,
    points,
    points.map(([scale]) => common / scale),
  );
}

/** The affine symmetries, as permutations of the vertices, or with `onFacets` of the facets. */
function* findGroup(
  { generators, facets }: FaceLattice,
  onFacets: boolean,
  bidding: Bidding,
): Work<Group | undefined> {
  const [own, others] = onFacets ? [facets, generators] : [generators, facets];
  const { length: width } = own[0];
  const products = (own.length * width + others.length) * width;
  yield* bidding.spend(CAUTION * (WORK_TO_START + WORK_PER_PRODUCT * products));
  // A symmetry keeps the first entry of a point, and the value of an inequality at the centre.
  const fixed = onFacets ? centreOf(generators) : unitVector(width, 0);
  if (!fixed) return undefined;
  const basis = (yield* factorize(RowTable.of(width, others))).independent.map((place) => others[place]);
  const search = findAutomorphisms({
    vectors: own.map((vector) => basis.map((other) => dot(vector, other))),
    scales: own.map((vector) => new Rational(1n, dot(vector, fixed))),
    kinds: own.map(() => 0),
  });
  return yield* bidding.meter(search, CAUTION * (WORK_PER_STEP + own.length * width));
}

/**
 * The number of faces of each dimension from 0 on; undefined if the group is too small to help.
 * Faces are sets of vertices, or of facets if those are fewer.
 * @param polytope with exact numbers, and of dimension 1 or more
 */
export function* countByOrbits(
  polytope: FaceLattice,
  report: (dimension: number, count: number) => void,
): Work<number[] | undefined> {
  const { generators, facets, byGenerator, dimension: top } = polytope;
  const isPolar = facets.length < generators.length;
  if (Math.min(facets.length, generators.length) > MOST_POINTS) return undefined;
  const bidding = new Bidding();
  const group = yield* findGroup(polytope, isPolar, bidding);
  if (!group || group.order < THRESHOLDS.leastOrderToCountFaces) return undefined;
  const lattice = isPolar ? new FaceLattice(facets, generators, 0, byGenerator.transpose()) : polytope;
  const counts: number[] = [];
  let faces = new Set<RowSet>([toRowSet(lattice.whole)]);
  for (let dimension = top; dimension > 0; dimension--) {
    const sides = new Set<RowSet>();
    let count = 0;
    for (const [place, face] of [...faces].entries()) {
      for (const side of lattice.facetsOf([...pointsOf(face)], dimension)) {
        const points = newPoints(side.length);
        points.set(side);
        const image = new CanonicalImage(group, points);
        if (sides.size < sides.add(image.set).size) count += Number(image.orbitSize());
        yield* bidding.spend(image.work / CAUTION);
        // The number of facets is known, so their orbits are all there once they add up to it.
        if (dimension === top && count === lattice.facets.length) break;
      }
      report(isPolar ? top - dimension : dimension - 1, count);
      if (place % FACES_PER_PAUSE === 0) yield PAUSE;
    }
    counts.push(count);
    faces = sides;
  }
  return isPolar ? counts : counts.reverse();
}
