import { axesOf } from '../../algebra/linear/axes.js';
import { Basis } from '../../algebra/linear/basis.js';
import { unitOf } from '../../algebra/linear/doubles.js';
import { type Vector, dot, unitVector } from '../../algebra/linear/vectors.js';
import { approximate } from '../../algebra/numbers/approximate.js';
import { type Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import { type System, splitRows, systemOf, withApex } from '../../algebra/system.js';
import { DimensionError, counted } from '../../runtime/errors.js';
import type { Work } from '../../runtime/steps.js';
import { findEnds } from '../measures/extremes.js';
import { type Methods, inRepresentation } from '../methods.js';
import { hullOfImage } from './image-hull.js';

/** Row i is the constant and the coefficients of coordinate i of the image. */
export type AffineMap = readonly (readonly Rational[])[];

/** The map on homogeneous vectors, in integers. */
function toMatrix(map: AffineMap, width: number): Vector[] {
  const { integers, denominator } = overCommonDenominator(map.flat());
  return [
    unitVector(width, 0).with(0, denominator),
    ...map.map((_, i) => integers.slice(i * width, (i + 1) * width)),
  ];
}

function transposed(matrix: readonly Vector[]): Vector[] {
  return matrix[0].map((_, j) => matrix.map((row) => row[j]));
}

/** The columns of a positive multiple of the inverse, if there is one. */
function inverseColumnsOf(matrix: readonly Vector[]): Vector[] | undefined {
  const basis = Basis.spanning(matrix[0].length, matrix);
  if (matrix.length !== basis.width || basis.rank < basis.width) return undefined;
  return matrix.map((_, row) => basis.edges[basis.ids.indexOf(row)]);
}

/** The system of the rows times the matrix. A matrix that acts on points is given transposed for inequalities. */
export function mapRows(system: System, matrix: readonly Vector[]): System {
  const { ordinary, linear } = splitRows(withApex(system));
  const apply = (row: Vector): Vector => matrix.map((other) => dot(other, row));
  return systemOf(system.representation, matrix.length, ordinary.map(apply), linear.map(apply));
}

/** Generators of the image under a homogeneous matrix, without converting the polyhedron itself. */
function* generatorsOfImage(system: System, matrix: readonly Vector[], methods: Methods): Work<System> {
  if (system.representation === 'V') return mapRows(system, matrix);
  if (!methods.tolerance) return (yield* hullOfImage(system, matrix)).V;
  // Exact linear programs would follow the noise along a ray, or between equations that are not yet known as such.
  const minimal = yield* methods.canonical(system, 'H');
  return (yield* findEnds(minimal, methods)).every(({ status }) => status !== 'unbounded')
    ? (yield* hullOfImage(minimal, matrix)).V
    : mapRows(yield* inRepresentation(minimal, 'V', methods), matrix);
}

/** In normal form: as inequalities if the map is invertible and the polyhedron is given so, and else as generators. */
export function* imageOf(system: System, map: AffineMap, methods: Methods): Work<System> {
  const { width } = system.rows;
  if (map.some(({ length }) => length !== width))
    throw new DimensionError(
      `each row of the map needs ${width} numbers: a constant, and a coefficient for each of the ${counted(width - 1, 'coordinate')}`,
    );
  const matrix = toMatrix(map, width);
  const inverse =
    system.representation === 'H' &&
    !(methods.tolerance && isNearlySingular(matrix, methods.tolerance)) &&
    inverseColumnsOf(matrix);
  if (inverse) return yield* methods.canonical(mapRows(system, inverse), 'H');
  return yield* methods.canonical(yield* generatorsOfImage(system, matrix, methods), 'V');
}

function isNearlySingular(matrix: readonly Vector[], tolerance: number): boolean {
  const rows = matrix.slice(1).map((row) => unitOf(approximate(row.slice(1))));
  return axesOf(matrix[0].length - 1, rows, tolerance).axes.length < rows.length;
}

/** In normal form: as generators if the map is invertible and the polyhedron is given so, and else as inequalities. */
export function* preimageOf(system: System, map: AffineMap, methods: Methods): Work<System> {
  const dimension = system.rows.width - 1;
  if (map.length !== dimension || map.length === 0 || map.some(({ length }) => length !== map[0].length))
    throw new DimensionError(
      `for a preimage the map needs ${counted(dimension, 'row')} of one length, one for each coordinate, but has ${map.length}`,
    );
  const matrix = toMatrix(map, map[0].length);
  const inverse = system.representation === 'V' && !methods.tolerance && inverseColumnsOf(matrix);
  if (inverse) return yield* methods.canonical(mapRows(system, transposed(inverse)), 'V');
  return yield* methods.canonical(
    mapRows(yield* inRepresentation(system, 'H', methods), transposed(matrix)),
    'H',
  );
}
