// Polytopes whose numbers or dimensions are where arithmetic goes wrong: near ties at the edges of machine words, very
// long entries, and many dimensions with an answer that is known by construction.
import fc from 'fast-check';

import { type Vector, unitVector } from '../../algebra/linear/vectors.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import { DimensionError } from '../../runtime/errors.js';
import { range } from '../../runtime/steps.js';
import { Polyhedron } from '../polyhedron.js';
import { type PointSet, type ShapeOptions, degeneratePolytopes } from './arbitraries.js';

/** The settings of `nearTiePolytopes`. */
export interface NearTieOptions extends Omit<ShapeOptions, 'hugeNumbers'> {
  /** The lengths of the entries to choose from. By default those whose products end near 2^30, 2^53 and 2^64, and one over 400 bits. */
  readonly bits?: readonly number[];
}

/** The settings of `widePolytopes`. */
export interface WideOptions {
  /** 15 by default. */
  readonly minDimension?: number;
  /** 40 by default. */
  readonly maxDimension?: number;
  /** Some rows and coordinates are multiplied by one of these. By default, moduli and word sizes in common use. */
  readonly factors?: readonly bigint[];
}

/** A polytope of full dimension with both its minimal descriptions. */
export interface KnownPolytope extends PointSet {
  /** Its facets, as rows `[b, a1, ..., ad]`. Some are not in lowest terms. */
  readonly inequalities: bigint[][];
}

const EDGE_BITS = [9, 13, 14, 15, 17, 18, 21, 26, 27, 28, 30, 31, 32, 51, 52, 53, 54, 62, 64, 410];
const AWKWARD_FACTORS = [
  2n,
  30n,
  1_799_999n,
  2n ** 31n - 1n,
  2n ** 32n,
  2n ** 53n + 1n,
  2n ** 64n,
  3n ** 260n,
];

/** Three Fibonacci numbers in a row, the last of about this many bits. Their quotients are as close as fractions that short can be. */
function fibonacciNeighbours(bits: number): [bigint, bigint, bigint] {
  let low = 1n;
  let middle = 1n;
  let high = 2n;
  while (high + middle < 1n << BigInt(bits)) [low, middle, high] = [middle, high, middle + high];
  return [low, middle, high];
}

/**
 * Points of full dimension among which many orientations are nearly ties. A degenerate polytope is magnified and each
 * entry moved by at most 1; or it is sheared by Fibonacci or Farey neighbours, which keeps its exact ties.
 */
export function nearTiePolytopes({
  bits = EDGE_BITS,
  ...shape
}: NearTieOptions = {}): fc.Arbitrary<PointSet> {
  const jitter = fc.array(fc.bigInt({ min: -1n, max: 1n }), { minLength: 1, maxLength: 23, size: 'max' });
  const kinds = fc.constantFrom('jitter', 'fibonacci', 'farey');
  return fc
    .tuple(degeneratePolytopes({ ...shape, hugeNumbers: false }), fc.constantFrom(...bits), kinds, jitter)
    .map(([{ dimension, points }, length, kind, offsets]) => {
      const [low, middle, high] = fibonacciNeighbours(length);
      // Each matrix has the determinant 1 or -1.
      const [a, b, c, d] =
        kind === 'fibonacci' ? [high, middle, middle, low] : [high, high - 1n, high + 1n, high];
      const moved = (point: bigint[], index: number): bigint[] =>
        kind === 'jitter' || dimension < 2
          ? point.map(
              (entry, j) =>
                entry * (high + 8n * BigInt(dimension)) + offsets[(index * dimension + j) % offsets.length],
            )
          : point.with(0, a * point[0] + b * point[1]).with(1, c * point[0] + d * point[1]);
      return { dimension, points: points.map(moved) };
    });
}

/** A small polytope, raised by pyramids to many dimensions and then sheared, so that its vertices and facets stay known. */
export function widePolytopes({
  minDimension = 15,
  maxDimension = Math.max(40, minDimension),
  factors = AWKWARD_FACTORS,
}: WideOptions = {}): fc.Arbitrary<KnownPolytope> {
  if (!(minDimension >= 3 && minDimension <= maxDimension))
    throw new DimensionError('the dimensions must run from at least 3 upwards');
  const shears = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.bigInt({ min: -2n, max: 2n })), { maxLength: 12 });
  return fc
    .tuple(
      degeneratePolytopes({ maxDimension: 3, hugeNumbers: false }),
      fc.integer({ min: minDimension, max: maxDimension }),
      fc.constantFrom(...factors),
      shears,
    )
    .map(([base, dimension, factor, steps]) => {
      const polytope = Polyhedron.fromGenerators(base);
      const integersOf = (rows: Rational[][]): bigint[][] =>
        rows.map((row) => row.map(({ numerator }) => numerator));
      const padded = (row: Vector): bigint[] => range(dimension + 1).map((j) => row[j] ?? 0n);
      const heights = range(dimension + 1).slice(base.dimension + 1);
      // Each apex lies at height 1 above the origin, so a facet of the base tilts by its own constant.
      const facets = [
        ...integersOf(polytope.computeFacets()).map((row) => padded([...row, ...heights.map(() => -row[0])])),
        ...heights.map((height) => unitVector(dimension + 1, height)),
      ];
      const points = [
        ...integersOf(polytope.computeVertices()).map((point) => padded([1n, ...point])),
        ...heights.map((height) => unitVector(dimension + 1, height).with(0, 1n)),
      ];
      steps.forEach(([first, second, step], place) => {
        const from = first % (dimension + 1);
        const to = 1 + (second % dimension);
        const times = place === 0 ? factor : step;
        if (from === to) return;
        for (const point of points) point[to] += times * point[from];
        for (const facet of facets) facet[from] -= times * facet[to];
      });
      const inequalities = facets.map((row, place) =>
        place % 3 === steps.length % 3 ? row.map((entry) => entry * factor) : row,
      );
      return { dimension, points: points.map((point) => point.slice(1)), inequalities };
    });
}
