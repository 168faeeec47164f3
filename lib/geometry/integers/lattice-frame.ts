// Coordinates for the integer points of a polytope's affine hull, in which it is thinnest along the first. With them come
// the bounds that the projections give each coordinate, once those before it are fixed.
import { Basis } from '../../algebra/linear/basis.js';
import { factorize } from '../../algebra/linear/factorization.js';
import { reduceCoordinates } from '../../algebra/linear/lattice-reduction.js';
import { floorDivide, integerSolutions } from '../../algebra/linear/lattice.js';
import { type Vector, combinationOf, dot, largestOf, primitive } from '../../algebra/linear/vectors.js';
import { abs, roughBitLength } from '../../algebra/numbers/integers.js';
import { type System, systemOf } from '../../algebra/system.js';
import { convertWhole } from '../../conversion/convert.js';
import { InputError } from '../../runtime/errors.js';
import { type Work, range } from '../../runtime/steps.js';
import type { Workers } from '../../runtime/workers.js';
import { canonicalForm } from '../operations/canonical.js';

export interface LatticeFrame {
  /** An integer point and then the directions. Each starts with its constant, 1 or 0. */
  readonly basis: readonly Vector[];
  /** For each coordinate, inequalities in it and those before it. */
  readonly bounds: readonly (readonly Vector[])[];
  /** No coordinate is larger than its entry here, in size. */
  readonly reaches: readonly bigint[];
}

/** Each after its denominator. */
function coordinatesIn(basis: readonly Vector[], vertices: readonly Vector[]): Vector[] {
  const spanning = Basis.spanning(basis[0].length, basis);
  const edges = basis.map((_, id) => spanning.edges[spanning.ids.indexOf(id)]);
  return vertices.map((vertex) => primitive(edges.map((edge) => dot(edge, vertex))));
}

/** The covariances of the coordinates, in a fixed point that is fine enough for the thinnest direction. They only guide. */
function spreadOf(points: readonly Vector[]): Vector[] {
  const longest = points.reduce(
    (most, point) => Math.max(most, roughBitLength(largestOf(point) / point[0])),
    0,
  );
  const fixed = points.map(([scale, ...entries]) =>
    entries.map((entry) => (entry << BigInt(2 * longest + 16)) / scale),
  );
  const sums = combinationOf(fixed[0].length, fixed);
  const deviations = sums.map((sum, j) => fixed.map((point) => point[j] - sum / BigInt(fixed.length)));
  return deviations.map((first, i) => deviations.map((second, j) => dot(first, second) + BigInt(i === j)));
}

/** The same for integers, with a primitive normal. */
function tightened([constant, ...normal]: Vector): Vector {
  const shortest = primitive(normal);
  return [floorDivide(constant, normal[normal.length - 1] / shortest[normal.length - 1]), ...shortest];
}

/** Says why not, if the polytope has no point or its hull no integer one. */
export function* findLatticeFrame(
  system: System,
  workers?: Workers,
): Work<LatticeFrame | 'empty' | 'between'> {
  const { rows, linearity } = yield* canonicalForm(system, 'V', workers);
  const vertices = rows.toIntegerRows();
  if (vertices.length === 0) return 'empty';
  if (linearity.size > 0 || vertices.some(([scale]) => scale === 0n))
    throw new InputError('the polyhedron is unbounded, so its integer points are none or without end');
  const [origin, ...directions] = integerSolutions(rows.width, (yield* factorize(rows)).lines) ?? [];
  if (!origin) return 'between';
  const reduced = yield* reduceCoordinates(
    directions,
    spreadOf(coordinatesIn([origin, ...directions], vertices)),
  );
  const [[scale, ...corner]] = coordinatesIn([origin, ...reduced], [vertices[0]]);
  const near = combinationOf(rows.width, [origin, ...reduced], [1n, ...corner.map((entry) => entry / scale)]);
  const basis = [near, ...reduced];
  const points = coordinatesIn(basis, vertices);
  const bounds: Vector[][] = [];
  for (let width = 2; width <= basis.length; width++) {
    let facets: Vector[];
    if (width === basis.length && system.representation === 'H')
      facets = system.rows.toIntegerRows().map((row) => basis.map((vector) => dot(row, vector)));
    else {
      const shadows = new Map(
        points.map((point) => primitive(point.slice(0, width))).map((own) => [own.join(), own]),
      );
      facets = (yield* convertWhole(systemOf('V', width, [...shadows.values()]), {
        workers,
      })).system.rows.toIntegerRows();
    }
    // A row without the last coordinate holds on the projection before this one.
    bounds.push(facets.filter((row) => row[width - 1] !== 0n).map(tightened));
  }
  const reaches = range(reduced.length).map((j) =>
    largestOf(points.map((point) => abs(point[j + 1]) / point[0])),
  );
  return { basis, bounds, reaches };
}
