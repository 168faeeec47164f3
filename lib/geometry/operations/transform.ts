import { axesOf } from '../../algebra/linear/axes.js';
import { Basis } from '../../algebra/linear/basis.js';
import { unitOf } from '../../algebra/linear/doubles.js';
import { type Vector, dot, unitVector } from '../../algebra/linear/vectors.js';
import { approximate } from '../../algebra/numbers/approximate.js';
import { Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { storedRows } from '../../algebra/sparse-system.js';
import { type System, splitRows, systemOf, withApex } from '../../algebra/system.js';
import { quickerOf } from '../../conversion/bids.js';
import { DimensionError, InputError, counted } from '../../runtime/errors.js';
import { type Work, range } from '../../runtime/steps.js';
import { findExtremes } from '../measures/extremes.js';
import { type Methods, inRepresentation } from '../methods.js';
import { canonicalForm } from './canonical.js';
import { type Leeway, projectByElimination } from './elimination.js';
import { hullOfImage } from './image-hull.js';
import { keepColumns } from './preprojection.js';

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
function mapRows(system: System, matrix: readonly Vector[]): System {
  const { ordinary, linear } = splitRows(withApex(system));
  const apply = (row: Vector): Vector => matrix.map((other) => dot(other, row));
  return systemOf(system.representation, matrix.length, ordinary.map(apply), linear.map(apply));
}

/** For each coordinate, a point where it is least and one where it is greatest; undefined if the polyhedron is unbounded. */
function* findEnds(system: System, methods: Methods): Work<(readonly Rational[])[] | undefined> {
  const { width } = system.rows;
  const ends = yield* findExtremes(
    system,
    range(2 * width).map((place) =>
      unitVector(width, place >> 1).map((entry) => new Rational(place % 2 ? entry : -entry)),
    ),
    methods,
  );
  if (ends.some(({ status }) => status === 'unbounded')) return undefined;
  return ends.flatMap((end) => (end.status === 'optimal' ? [end.point] : []));
}

/** Generators of the image under a homogeneous matrix, without converting the polyhedron itself. */
function* generatorsOfImage(system: System, matrix: readonly Vector[], methods: Methods): Work<System> {
  if (system.representation === 'V') return mapRows(system, matrix);
  if (!methods.tolerance) return (yield* hullOfImage(system, matrix)).V;
  // Exact linear programs would follow the noise along a ray, or between equations that are not yet known as such.
  const minimal = yield* methods.canonical(system, 'H');
  return (yield* findEnds(minimal, methods))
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

function* projectExactly(
  system: System,
  columns: readonly number[],
  matrix: readonly Vector[],
  { workers }: Methods,
): Work<System> {
  function* byHull(): Work<System> {
    return (yield* hullOfImage(system, matrix)).H;
  }
  return yield* quickerOf(
    byHull(),
    projectByElimination(system, columns, (own) => canonicalForm(own, 'H', workers)),
  );
}

/** Elimination would follow the noise along a ray, and would divide by the noise in an equation. So it takes neither. */
function* projectWithin(
  system: System,
  columns: readonly number[],
  matrix: readonly Vector[],
  methods: Methods,
): Work<System> {
  const minimal = yield* methods.canonical(system, 'H');
  const ends = yield* findEnds(minimal, methods);
  if (!ends)
    return yield* methods.canonical(mapRows(yield* inRepresentation(minimal, 'V', methods), matrix), 'H');
  function* byHull(): Work<System> {
    return yield* methods.canonical((yield* hullOfImage(minimal, matrix)).V, 'H');
  }
  function* minimize(own: System, isLast: boolean): Work<System | undefined> {
    const result = own === minimal ? own : yield* methods.canonical(own, 'H');
    return isLast || result.linearity.size === 0 ? result : undefined;
  }
  const rows = RowTable.ofDoubles(
    minimal.rows.width,
    ends.map((point) => [1, ...point.map((entry) => entry.toNumber())]),
  );
  const leeway: Leeway = {
    tolerance: methods.tolerance ?? 0,
    points: { representation: 'V', rows, linearity: new Set() },
    report: (merge) => methods.report?.(merge),
  };
  return yield* quickerOf(byHull(), projectByElimination(minimal, columns, minimize, leeway));
}

/** The canonical inequalities of the projection onto the given coordinates, counted from 1, in their given order. */
export function* project(system: System, columns: readonly number[], methods: Methods): Work<System> {
  const { width } = storedRows(system);
  const outside = columns.findIndex((column) => !Number.isInteger(column) || column < 1 || column >= width);
  if (outside >= 0)
    throw new InputError(`there is no coordinate ${columns[outside]}: the coordinates are 1 to ${width - 1}`);
  if (columns.length === 0 || new Set(columns).size < columns.length)
    throw new InputError('a projection needs one or more coordinates, each named once');
  const matrix = [0, ...columns].map((column) => unitVector(width, column));
  if (columns.length === width - 1) return yield* methods.canonical(keepColumns(system, columns), 'H');
  if (system.representation === 'V') return yield* methods.canonical(mapRows(system, matrix), 'H');
  return yield* (methods.tolerance ? projectWithin : projectExactly)(system, columns, matrix, methods);
}
