import { type Vector, combine, unitVector } from '../../algebra/linear/vectors.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { type System, splitRows, systemOf } from '../../algebra/system.js';
import { DimensionError } from '../../runtime/errors.js';
import { type Work, range } from '../../runtime/steps.js';
import type { Methods } from '../methods.js';
import { type FaceLattice, coordinatesOf, findFaceLattice } from './face-lattice.js';
import type { Face } from './faces.js';

/** A vertex, edge or polygon of a mesh. It is clipped if it exists only because the picture ends there. */
export interface Cell {
  /** A polygon's go counterclockwise as seen from outside. */
  readonly vertices: Face;
  readonly isClipped: boolean;
}

/** A polyhedron in two or three dimensions, cut to a box if it is unbounded. */
export interface Mesh {
  readonly ambientDimension: number;
  /** -1 for the empty set. */
  readonly dimension: number;
  readonly points: readonly (readonly Rational[])[];
  readonly corners: readonly Cell[];
  readonly edges: readonly Cell[];
  readonly polygons: readonly Cell[];
}

const ONE = new Rational(1n);

const smaller = (first: Rational, second: Rational): Rational => (second.compare(first) < 0 ? second : first);
const larger = (first: Rational, second: Rational): Rational => (second.compare(first) > 0 ? second : first);

/** The least and the greatest of each coordinate, and the largest difference between such two. */
export function boundingBox(points: readonly (readonly Rational[])[]): {
  least: Rational[];
  most: Rational[];
  extent: Rational;
} {
  const least = points[0].map((_, j) => points.map((point) => point[j]).reduce(smaller));
  const most = points[0].map((_, j) => points.map((point) => point[j]).reduce(larger));
  const extent = most.map((value, j) => value.subtract(least[j])).reduce(larger);
  return { least, most, extent: extent.numerator > 0n ? extent : ONE };
}

/** A box that has the vertices well inside. */
function clippingBox(generators: readonly Vector[], width: number): Vector[] {
  const { least, most, extent } = boundingBox(generators.filter(([scale]) => scale > 0n).map(coordinatesOf));
  const bound = ({ numerator, denominator }: Rational, j: number, side: bigint): Vector =>
    combine(-side * numerator, unitVector(width, 0), side * denominator, unitVector(width, j + 1));
  return least.flatMap((_, j) => [
    bound(least[j].subtract(extent), j, 1n),
    bound(most[j].add(extent), j, -1n),
  ]);
}

function walkAround(lattice: FaceLattice, polygon: Face): number[] {
  const neighbours = new Map<number, number[]>(polygon.map((vertex) => [vertex, []]));
  for (const [first, second] of lattice.facetsOf(polygon, 2)) {
    neighbours.get(first)?.push(second);
    neighbours.get(second)?.push(first);
  }
  const cycle = [polygon[0]];
  while (cycle.length < polygon.length) {
    const [first, second] = neighbours.get(cycle[cycle.length - 1]) ?? [];
    cycle.push(first === cycle.at(-2) ? second : first);
  }
  return cycle;
}

/** The sign of a tetrahedron: positive if the first three go counterclockwise as seen from the last. */
function orientation([origin, ...others]: readonly (readonly Rational[])[]): number {
  const [a, b, c] = others.map((point) => point.map((entry, j) => entry.subtract(origin[j])));
  const terms = range(3).map((j) =>
    c[j].multiply(a[(j + 1) % 3].multiply(b[(j + 2) % 3]).subtract(a[(j + 2) % 3].multiply(b[(j + 1) % 3]))),
  );
  return terms.reduce((sum, term) => sum.add(term)).compare(new Rational(0n));
}

function meshOf(lattice: FaceLattice, box: readonly Vector[], ambientDimension: number): Mesh {
  const { dimension, whole, generators } = lattice;
  const points = generators.map(coordinatesOf);
  const boxFacets = range(lattice.facets.length).filter((facet) =>
    box.some((side) => side.join() === lattice.facets[facet].join()),
  );
  const cell = (vertices: Face): Cell => ({
    vertices,
    isClipped: boxFacets.some((facet) =>
      vertices.every((vertex) => lattice.byGenerator.at(vertex).includes(facet)),
    ),
  });
  const polygons = (dimension === 3 ? lattice.facetsOf(whole, 3) : dimension === 2 ? [whole] : []).map(
    (polygon) => {
      const cycle = walkAround(lattice, polygon);
      const inner = whole.find((vertex) => !polygon.includes(vertex));
      const facesInwards =
        inner !== undefined && orientation([...cycle.slice(0, 3), inner].map((vertex) => points[vertex])) > 0;
      return facesInwards ? cycle.reverse() : cycle;
    },
  );
  const sides = polygons.flatMap((cycle) =>
    cycle.map((vertex, place) => [vertex, cycle[(place + 1) % cycle.length]]),
  );
  // In a solid each edge comes once in each direction.
  const edges =
    dimension === 1 ? [whole] : sides.filter(([first, second]) => dimension === 2 || first < second);
  return {
    ambientDimension,
    dimension,
    points,
    corners: whole.map((vertex) => cell([vertex])),
    edges: edges.map(cell),
    polygons: polygons.map(cell),
  };
}

export function* buildMesh(system: System, methods: Methods): Work<Mesh> {
  const { width } = system.rows;
  const ambientDimension = width - 1;
  if (ambientDimension !== 2 && ambientDimension !== 3) {
    throw new DimensionError(
      `only polyhedra in 2 or 3 dimensions can be drawn, and this lies in ${ambientDimension}; project it first`,
    );
  }
  const empty = { ambientDimension, dimension: -1, points: [], corners: [], edges: [], polygons: [] };
  const lattice = yield* findFaceLattice(system, methods);
  if (!lattice || lattice.isBounded()) return lattice ? meshOf(lattice, [], ambientDimension) : empty;
  const box = clippingBox(lattice.generators, width);
  const { ordinary, linear } = splitRows(yield* methods.canonical(system, 'H'));
  const clipped = yield* findFaceLattice(systemOf('H', width, [...box, ...ordinary], linear), methods);
  return clipped ? meshOf(clipped, box, ambientDimension) : empty;
}
