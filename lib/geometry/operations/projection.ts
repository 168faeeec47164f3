import { type Vector, unitVector } from '../../algebra/linear/vectors.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { storedRows } from '../../algebra/sparse-system.js';
import type { System } from '../../algebra/system.js';
import { isSameRange } from '../../check/ranges.js';
import { quickerOf } from '../../conversion/bids.js';
import { InputError } from '../../runtime/errors.js';
import type { Work } from '../../runtime/steps.js';
import { type Extreme, findEnds } from '../measures/extremes.js';
import { type Methods, inRepresentation } from '../methods.js';
import { canonicalForm } from './canonical.js';
import { type Leeway, projectByElimination } from './elimination.js';
import { hullOfImage } from './image-hull.js';
import { keepColumns } from './preprojection.js';
import { mapRows } from './transform.js';

function matrixOf(system: System, columns: readonly number[]): Vector[] {
  return [0, ...columns].map((column) => unitVector(storedRows(system).width, column));
}

function* projectExactly(system: System, columns: readonly number[], { workers }: Methods): Work<System> {
  function* byHull(): Work<System> {
    return (yield* hullOfImage(system, matrixOf(system, columns))).H;
  }
  return yield* quickerOf(
    byHull(),
    projectByElimination(system, columns, (own) => canonicalForm(own, 'H', workers)),
  );
}

/** Elimination would follow the noise along a ray, and would divide by the noise in an equation. So it takes neither. */
function* proposeProjection(
  minimal: System,
  ends: readonly Extreme[],
  columns: readonly number[],
  methods: Methods,
): Work<System> {
  const matrix = matrixOf(minimal, columns);
  if (ends.some(({ status }) => status === 'unbounded'))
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
    ends.flatMap((end) =>
      end.status === 'optimal' ? [[1, ...end.point.map((entry) => entry.toNumber())]] : [],
    ),
  );
  const leeway: Leeway = {
    tolerance: methods.tolerance ?? 0,
    points: { representation: 'V', rows, linearity: new Set() },
    report: (merge) => methods.report?.(merge),
  };
  return yield* quickerOf(byHull(), projectByElimination(minimal, columns, minimize, leeway));
}

/** The least value of a coordinate, and that of its negative. */
function valuesAt(ends: readonly Extreme[], column: number): number[] {
  return ends
    .slice(2 * column - 2, 2 * column)
    .map((end) =>
      end.status === 'optimal' ? end.value.toNumber() : end.status === 'unbounded' ? -Infinity : Infinity,
    );
}

/**
 * Each step judges its own rows, and in mixed units may take a real entry for noise. So the projection must show the
 * ranges that the polyhedron has in its coordinates.
 */
function* projectWithin(system: System, columns: readonly number[], methods: Methods): Work<System> {
  const minimal = yield* methods.canonical(system, 'H');
  const ends = yield* findEnds(system, methods);
  const proposed = yield* proposeProjection(minimal, ends, columns, methods);
  const ownEnds = yield* findEnds(proposed, methods);
  const tolerance = methods.tolerance ?? 0;
  if (
    columns.every((column, place) =>
      isSameRange(valuesAt(ends, column), valuesAt(ownEnds, place + 1), tolerance),
    )
  )
    return proposed;
  methods.report?.({
    type: 'warning',
    message:
      'the projection within the tolerance has other ranges than the polyhedron, so the decimals are projected exactly, which may be slow',
  });
  return yield* projectExactly(system, columns, methods);
}

/** The canonical inequalities of the projection onto the given coordinates, counted from 1, in their given order. */
export function* project(system: System, columns: readonly number[], methods: Methods): Work<System> {
  const { width } = storedRows(system);
  const outside = columns.findIndex((column) => !Number.isInteger(column) || column < 1 || column >= width);
  if (outside >= 0)
    throw new InputError(`there is no coordinate ${columns[outside]}: the coordinates are 1 to ${width - 1}`);
  if (columns.length === 0 || new Set(columns).size < columns.length)
    throw new InputError('a projection needs one or more coordinates, each named once');
  if (columns.length === width - 1) return yield* methods.canonical(keepColumns(system, columns), 'H');
  if (system.representation === 'V')
    return yield* methods.canonical(mapRows(system, matrixOf(system, columns)), 'H');
  return yield* (methods.tolerance ? projectWithin : projectExactly)(system, columns, methods);
}
