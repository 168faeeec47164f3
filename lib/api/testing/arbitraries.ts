// Every arbitrary draws rows of the largest width and then cuts them to its dimension. Nothing is chained, so the
// dimension, the number of rows and each entry shrink independently.
import fc from 'fast-check';

import { DimensionError } from '../../runtime/errors.js';
import { range } from '../../runtime/steps.js';

/** The sizes of the shapes that an arbitrary gives. */
export interface ShapeOptions {
  /** Of the space; 1 by default. */
  readonly minDimension?: number;
  /** 4 by default. */
  readonly maxDimension?: number;
  /** The most rows drawn at random; 8 by default. A polytope has its dimension plus one more. */
  readonly maxRows?: number;
  /** Whether some entries may pass 2^53; true by default. Without them every entry is below 100 in size. */
  readonly hugeNumbers?: boolean;
}

/** Points in the form that `Polyhedron.fromGenerators` takes. */
export interface PointSet {
  readonly dimension: number;
  readonly points: bigint[][];
}

/** Generators in the form that `Polyhedron.fromGenerators` takes. */
export interface GeneratorSet extends PointSet {
  readonly rays: bigint[][];
  readonly lines: bigint[][];
}

/** Rows in the form that `Polyhedron.fromInequalities` takes. */
export interface InequalitySystem {
  readonly dimension: number;
  readonly inequalities: bigint[][];
  readonly equations: bigint[][];
}

interface Parts {
  readonly dimension: fc.Arbitrary<number>;
  readonly entry: fc.Arbitrary<bigint>;
  /** Rows with one entry more than the largest dimension. */
  readonly rows: (constraints?: {
    most?: number;
    least?: number;
    entry?: fc.Arbitrary<bigint>;
  }) => fc.Arbitrary<bigint[][]>;
}

const SMALL = fc.bigInt({ min: -2n, max: 2n });
/** A huge multiple of a small number, off by at most 1: what doubles take for a tie. */
const HUGE = fc
  .tuple(SMALL, fc.integer({ min: 53, max: 70 }), fc.bigInt({ min: -1n, max: 1n }))
  .map(([factor, bits, offset]) => (factor << BigInt(bits)) + offset);

function partsOf({
  minDimension = 1,
  maxDimension = Math.max(4, minDimension),
  maxRows = 8,
  hugeNumbers = true,
}: ShapeOptions): Parts {
  if (!(minDimension >= 1 && minDimension <= maxDimension))
    throw new DimensionError('the dimensions must run from at least 1 upwards');
  const modest = fc.oneof(
    { withCrossShrink: true },
    { arbitrary: SMALL, weight: 5 },
    fc.bigInt({ min: -9n, max: 9n }),
  );
  const entry = hugeNumbers
    ? fc.oneof({ withCrossShrink: true }, { arbitrary: modest, weight: 12 }, HUGE)
    : modest;
  return {
    dimension: fc.integer({ min: minDimension, max: maxDimension }),
    entry,
    rows: ({ least = 0, most = maxRows, entry: chosen = entry } = {}) =>
      fc.array(fc.array(chosen, { minLength: maxDimension + 1, maxLength: maxDimension + 1 }), {
        minLength: least,
        maxLength: Math.max(least, most),
        size: 'max',
      }),
  };
}

function cut(rows: readonly bigint[][], width: number): bigint[][] {
  return rows.map((row) => row.slice(0, width));
}

/** The points, and a simplex at the first, so that their hull has full dimension. */
function solid(dimension: number, rows: readonly bigint[][]): PointSet {
  const points = cut(rows, dimension);
  const steps = range(dimension).map((axis) => points[0].with(axis, points[0][axis] + 1n));
  return { dimension, points: [...points, ...steps] };
}

/** Points whose hull has full dimension. Some may repeat or lie inside. */
export function polytopes(options: ShapeOptions = {}): fc.Arbitrary<PointSet> {
  const { dimension, rows } = partsOf(options);
  return fc.tuple(dimension, rows({ least: 1 })).map(([size, drawn]) => solid(size, drawn));
}

/** Like `polytopes`, but from a grid of three values a coordinate, so that many points share a line or a facet. */
export function degeneratePolytopes(options: ShapeOptions = {}): fc.Arbitrary<PointSet> {
  const { dimension, rows, entry } = partsOf(options);
  const grid = rows({ least: 1, entry: fc.bigInt({ min: 0n, max: 2n }) });
  return fc.tuple(dimension, grid, entry).map(([size, drawn, shift]) =>
    solid(
      size,
      drawn.map((row) => row.map((value) => value + shift)),
    ),
  );
}

/** Points on a common hyperplane. */
export function flatPolytopes(options: ShapeOptions = {}): fc.Arbitrary<PointSet> {
  const { dimension, rows } = partsOf(options);
  const slopes = rows({ least: 1, most: 1, entry: fc.bigInt({ min: -1n, max: 1n }) });
  return fc.tuple(dimension, rows({ least: 1 }), slopes).map(([size, drawn, [slope]]) => ({
    dimension: size,
    points: cut(drawn, size - 1).map((point) => [
      ...point,
      point.reduce((sum, value, j) => sum + value * slope[j + 1], slope[0]),
    ]),
  }));
}

/** Rays from the origin. They may be zero, opposite, or span less than the space. */
export function cones(
  options: ShapeOptions = {},
): fc.Arbitrary<{ readonly dimension: number; readonly rays: bigint[][] }> {
  const { dimension, rows } = partsOf(options);
  return fc
    .tuple(dimension, rows({ least: 1 }))
    .map(([size, drawn]) => ({ dimension: size, rays: cut(drawn, size) }));
}

/** At least one point, with a few rays and perhaps a line. */
export function generatorSets(options: ShapeOptions = {}): fc.Arbitrary<GeneratorSet> {
  const { dimension, rows } = partsOf(options);
  return fc
    .tuple(dimension, rows({ least: 1 }), rows({ most: 3 }), rows({ most: 1 }))
    .map(([size, points, rays, lines]) => ({
      dimension: size,
      points: cut(points, size),
      rays: cut(rays, size),
      lines: cut(lines, size),
    }));
}

/** Any polyhedron: most hold the origin, and some are cones, flat, unbounded or empty. */
export function inequalitySystems(options: ShapeOptions = {}): fc.Arbitrary<InequalitySystem> {
  const { dimension, rows } = partsOf(options);
  const constants = fc.constantFrom<(value: bigint) => bigint>(
    (value) => (value < 0n ? -value : value),
    (value) => (value < 0n ? -value : value) + 1n,
    (value) => value,
    () => 0n,
  );
  const equations = fc.oneof(
    { withCrossShrink: true },
    { arbitrary: fc.constant<bigint[][]>([]), weight: 3 },
    rows({ most: 2 }),
  );
  return fc.tuple(dimension, rows(), equations, constants).map(([size, drawn, linear, constant]) => {
    const shaped = (table: bigint[][]): bigint[][] =>
      cut(table, size + 1).map((row) => row.with(0, constant(row[0])));
    return { dimension: size, inequalities: shaped(drawn), equations: shaped(linear) };
  });
}
