// Whether the faces of a mesh bound the hull of some points. Polygons become simplices, and a flat hull its own plane.
import { UNIT_ROW } from '../algebra/linear/basis.js';
import { factorize } from '../algebra/linear/factorization.js';
import { dot, primitive } from '../algebra/linear/vectors.js';
import { sign } from '../algebra/numbers/integers.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { counted } from '../runtime/errors.js';
import { type Work, range } from '../runtime/steps.js';
import { type Simplex, boundaryOf, normalOf } from './chains.js';
import { Hull, type MeshCheck } from './hull-boundary.js';
import { fail } from './proof.js';

/** A polygon is cut into a fan; or in the plane, where it is the whole hull, into its edges. */
function simplicesOf(corners: readonly number[], face: number, dimension: number, name: string): Simplex[] {
  if (corners.length === dimension) return [{ face, points: corners }];
  if (corners.length < dimension || dimension > 3 || dimension < 2)
    fail(`${name} has ${counted(corners.length, 'corner')}, and needs ${dimension}`);
  return dimension === 2
    ? corners.map((corner, at) => ({ face, points: [corner, corners[(at + 1) % corners.length]] }))
    : corners.slice(2).map((corner, at) => ({ face, points: [corners[0], corners[at + 1], corner] }));
}

function* checkSimplices(points: RowTable, simplices: readonly Simplex[], check: MeshCheck): Work<void> {
  const { independent, ids } = yield* factorize(points);
  const { width } = points;
  if (independent.length === width && width > 2)
    return yield* new Hull(points, independent, check).checkBoundary(simplices);
  if (independent.length < Math.max(3, width - 1)) fail('the points are too flat to have faces');
  // Each side of a flat hull is a triangulation. That covers it once if its own boundary is that of the hull.
  const projected = new RowTable(width - 1, points.count);
  for (let point = 0; point < points.count; point++)
    projected.append(points.integers(point).toSpliced(ids.indexOf(UNIT_ROW), 1), points.denominator(point));
  const sideOf = ({ points: [first, ...rest] }: Simplex): number =>
    sign(dot(normalOf(rest.map((point) => projected.integers(point))), projected.integers(first)));
  const sides = [1, -1].map((side) => simplices.filter((simplex) => sideOf(simplex) === side));
  if (sides.every(({ length }) => length === 0)) fail('the faces have no area');
  for (const side of sides) if (side.length > 0) yield* checkSimplices(projected, boundaryOf(side), check);
}

/** Throws a `ResultFault` unless the faces, whose corners count from 0, bound the hull of the points. */
export function* checkMesh(
  points: RowTable,
  faces: readonly (readonly number[])[],
  check: MeshCheck,
): Work<void> {
  const firsts = new Map<string, number>();
  const sameAs = range(points.count).map((point) => {
    const key = primitive(points.integers(point)).join();
    return firsts.get(key) ?? (firsts.set(key, point), point);
  });
  const simplices = faces.flatMap((corners, face) => {
    const name = check.faceName(face);
    const own = corners.map(
      (corner) => sameAs[corner] ?? fail(`${name} has the corner ${corner}, which is no point`),
    );
    return simplicesOf(own, face, points.width - 1, name);
  });
  yield* checkSimplices(points, simplices, check);
}
