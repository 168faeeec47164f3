import { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import { checkRoundedConversion } from '../../jobs/verify/tolerant-conversion.js';
import { findConversionFault } from '../../proofs/conversion.js';
import { checkMesh } from '../../proofs/mesh.js';
import { faultOf } from '../../proofs/proof.js';
import { CddError, InputError } from '../../runtime/errors.js';
import { finish } from '../../runtime/steps.js';
import {
  type Entries,
  type Generators,
  isEntries,
  type Inequalities,
  type Numeric,
  type ToleranceOptions,
  toSystem,
  toleranceIn,
} from '../descriptions.js';
import type { Polyhedron } from '../polyhedron.js';

/** A geometric invariant does not hold. The message says what broke. */
export class InvariantError extends CddError {
  override name = 'InvariantError';
}

function assertConversion(input: System, result: System, options?: ToleranceOptions): void {
  const tolerance = toleranceIn(options);
  const fault = tolerance
    ? finish(checkRoundedConversion(input, result, tolerance, true)).fault
    : finish(findConversionFault(input, result));
  if (fault !== undefined) throw new InvariantError(fault);
}

/**
 * Asserts that `hull` is a minimal system for the generators: each row valid and a facet, none repeated, none
 * missing. Order and scale are free. A message counts rows from 1, through the lists in their documented order.
 */
export function assertFacets(generators: Generators, hull: Inequalities, options?: ToleranceOptions): void {
  const input = toSystem('V', generators);
  assertConversion(input, toSystem('H', { dimension: input.rows.width - 1, ...hull }), options);
}

/** Asserts that `generators` are the vertices, extreme rays and lines of the inequalities, as `assertFacets` does. */
export function assertGenerators(
  inequalities: Inequalities,
  generators: Generators,
  options?: ToleranceOptions,
): void {
  const input = toSystem('H', inequalities);
  assertConversion(input, toSystem('V', { dimension: input.rows.width - 1, ...generators }), options);
}

/**
 * Asserts that the faces are the boundary of the hull of the points, with no hole, overlap, flipped face or point
 * outside. A face lists the places of its corners in `points`. Faces may be coplanar, and may all turn either way.
 */
export function assertHull(
  points: readonly Entries[],
  faces: readonly ArrayLike<number>[],
  options?: ToleranceOptions,
): void {
  if (!isEntries(faces) || !faces.every(isEntries))
    throw new InputError('the faces must be a list of lists of indices, such as [[0, 1, 2], [0, 2, 3]]');
  const corners = faces.map((face) => Array.from(face));
  const check = {
    tolerance: toleranceIn(options),
    faceName: (face: number) => `faces[${face}]`,
    pointName: (point: number) => `points[${point}]`,
  };
  const faultOn = (rows: RowTable): string | undefined => finish(faultOf(checkMesh(rows, corners, check)));
  const { rows } = toSystem('V', { points });
  const fault = faultOn(rows);
  if (fault === undefined) return;
  // A routine with exact predicates sees the binary values of doubles, and not the decimals that they print as.
  const doubles = points.map((point) => [1, ...point]);
  const areDoubles = (row: readonly Numeric[]): row is number[] =>
    row.every((entry) => typeof entry === 'number');
  if (
    check.tolerance ||
    !doubles.every(areDoubles) ||
    faultOn(RowTable.ofDoubles(rows.width, doubles)) !== undefined
  )
    throw new InvariantError(fault);
}

/** Throws an `InvariantError` unless the two polyhedra are the same set. */
export function assertSameSet(actual: Polyhedron, expected: Polyhedron, options?: ToleranceOptions): void {
  if (actual.equals(expected, options)) return;
  throw new InvariantError(
    `the polyhedra differ:\n${actual.computeCanonical().toCdd()}is not\n${expected.computeCanonical().toCdd()}`,
  );
}

/** Asserts Euler's relation for the proper faces of a polytope that is not empty, counted from its vertices up. */
export function assertEuler(fVector: readonly number[]): void {
  const sum = fVector.reduce((total, count, dimension) => total + (dimension % 2 === 0 ? count : -count), 0);
  const expected = fVector.length % 2 === 0 ? 0 : 2;
  if (sum !== expected)
    throw new InvariantError(
      `the f-vector ${fVector.join(' ')} has the alternating sum ${sum}, not ${expected}`,
    );
}
