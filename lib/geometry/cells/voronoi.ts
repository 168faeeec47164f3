// Voronoi's diagram, as the dual of Delaunay's triangulation. The sphere of each simplex at a site is a vertex of its cell,
// the plane of each ghost is a ray, and each edge is a face.
import { solveSquare } from '../../algebra/linear/bareiss.js';
import { type Vector, dot, negate, primitive, unitVector } from '../../algebra/linear/vectors.js';
import { overCommonDenominator } from '../../algebra/numbers/rational.js';
import { SetFamily, isSubset } from '../../algebra/sets/set-family.js';
import { type System, splitRows, systemOf } from '../../algebra/system.js';
import { findHiddenLinearities } from '../../conversion/hidden-equations.js';
import { essentialRowsIn, listRedundancy } from '../../lp/redundancy/listing.js';
import { isEmpty } from '../../lp/solve.js';
import { InputError, counted } from '../../runtime/errors.js';
import { PAUSE, type Pause, type Warning, type Work, range } from '../../runtime/steps.js';
import { AffineHull, findInnerPoint } from '../affine-hull.js';
import type { Methods } from '../methods.js';
import { requireSameSpace } from '../operations/combinations.js';
import { type DelaunayComplex, INFINITY } from './delaunay-complex.js';
import { findDelaunayComplex } from './delaunay.js';
import { NoisyFacets } from './noisy-facets.js';
import type { VerticesStep } from './simplices.js';
import { overOneScale } from './sites.js';

export interface CellStep {
  readonly type: 'cell';
  /** Sites count from 0. */
  readonly site: number;
  /** Ascending: the sites whose cells share a facet with this one. */
  readonly neighbours: readonly number[];
  /** One for each neighbour, and then the walls. An empty cell has only -1 >= 0. */
  readonly inequalities: readonly Vector[];
  readonly equations: readonly Vector[];
}

/** The rows of sites with longer denominators are not reduced, which would take longer than all else. */
const LONGEST_TO_REDUCE = 2n ** 24n;

/** The points that are no farther from the first site than from the second. */
function bisector(first: Vector, second: Vector): Vector {
  const [own, other, scale] = overOneScale(first, second);
  const twice = 2n * scale;
  const row = [dot(other, other) - dot(own, own), ...own.map((entry, j) => twice * (entry - other[j]))];
  return scale > LONGEST_TO_REDUCE ? row : primitive(row);
}

/** For each simplex, one of those that have its sphere or plane; -1 if it shares that with none. */
function* findTies(complex: DelaunayComplex, simplices: readonly number[]): Work<Int32Array> {
  const { size, neighbours } = complex;
  const classes = new Int32Array(neighbours.length / size).fill(-1);
  const isSeen = new Uint8Array(classes.length);
  for (const first of size > 1 ? simplices : []) {
    for (const waiting = isSeen[first] ? [] : [first]; waiting.length > 0;) {
      const simplex = waiting.pop() ?? first;
      isSeen[simplex] = 1;
      for (let place = 0; place < size; place++) {
        const other = neighbours[simplex * size + place];
        if (isSeen[other] || !complex.isTied(simplex, place)) continue;
        classes[first] = classes[other] = first;
        isSeen[other] = 1;
        waiting.push(other);
      }
    }
    if (first % 1024 === 0) yield PAUSE;
  }
  return classes;
}

/** An edge is only a diagonal, and its face no facet, if another edge has all its vertices and rays and more. */
function withoutDiagonals(
  complex: DelaunayComplex,
  star: Int32Array,
  ends: readonly number[],
  classes: Int32Array,
): number[] {
  const faces = ends.map((end) => {
    const around = star.filter((simplex) => complex.placeOf(simplex, end) >= 0);
    return [...new Set(around.map((simplex) => (classes[simplex] < 0 ? simplex : classes[simplex])).sort())];
  });
  return ends.filter(
    (_, at) => !faces.some((face) => face.length > faces[at].length && isSubset(faces[at], face)),
  );
}

/**
 * The cell within the walls, by as few rows as define it. A wall wins over an equal bisector.
 * @param inner the walls that decide, where the given ones are noisy
 */
function* clipped(cell: CellStep, within: System, inner = within): Work<CellStep> {
  const { width } = within.rows;
  const { ordinary: walls, linear: equations } = splitRows(within);
  const system = systemOf('H', width, [...splitRows(inner).ordinary, ...cell.inequalities], equations);
  if (isEmpty(system))
    return inner === within
      ? { ...cell, neighbours: [], inequalities: [negate(unitVector(width, 0))] }
      : { ...(yield* clipped(cell, within)), neighbours: [] };
  const kept = new Set(yield* essentialRowsIn(listRedundancy(system)));
  const isKept = (_: unknown, at: number): boolean => kept.has(within.rows.count + at);
  // A cell that only touches the walls from outside has no facet to share.
  const isFlat = (yield* findHiddenLinearities(system)).some(
    (row) => row >= equations.length && row < within.rows.count,
  );
  return {
    ...cell,
    neighbours: isFlat ? [] : cell.neighbours.filter(isKept),
    inequalities: [
      ...cell.inequalities.filter(isKept),
      ...walls.filter((_, at) => kept.has(equations.length + at)),
    ],
    equations,
  };
}

/** Tells whether the centre of a simplex's sphere is strictly within the walls. A cell with only such vertices is not clipped. */
function innerTest(complex: DelaunayComplex, walls: System): (simplex: number) => boolean {
  const { size, corners, sites } = complex;
  const rows = walls.rows.toIntegerRows();
  if (walls.linearity.size > 0 || sites.dimension < sites.ambient || size === 1) return () => false;
  const sides = new Int8Array(corners.length / size);
  const isInner = (simplex: number): boolean => {
    const [first, ...others] = [...corners.subarray(simplex * size, (simplex + 1) * size)].map((site) =>
      sites.exact(site),
    );
    const centre = solveSquare(
      others.map((other) => bisector(first, other)).map(([constant, ...normal]) => [...normal, -constant]),
    );
    const point = centre && [centre.denominator, ...centre.numerators];
    return point !== undefined && rows.every((row) => dot(row, point) > 0n);
  };
  return (simplex) =>
    (sides[simplex] ||= complex.placeOf(simplex, INFINITY) < 0 && isInner(simplex) ? 1 : -1) > 0;
}

/** A point of the relative interior of a normal form. */
function* centreOf(walls: System): Work<Vector> {
  const hull = new AffineHull(walls, walls.linearity);
  const { integers, denominator } = overCommonDenominator(hull.expand(yield* findInnerPoint(hull)));
  return [denominator, ...integers];
}

/** The cells in the order of their sites. */
export function* cellsOf(
  complex: DelaunayComplex,
  methods: Methods,
  within?: System,
): Generator<Pause | Warning | CellStep, void, void> {
  const { size, corners, sites } = complex;
  if (within && (yield* methods.isEmpty(within)))
    throw new InputError('the polyhedron that clips the cells is empty');
  const walls = within ? yield* methods.canonical(within, 'H') : systemOf('H', sites.rows.width, []);
  const simplices = complex.simplices();
  const classes = yield* findTies(complex, simplices);
  const bySimplex = new SetFamily(sites.count, size * simplices.length);
  for (const simplex of simplices) {
    while (bySimplex.count < simplex) bySimplex.close();
    for (let at = simplex * size; at < (simplex + 1) * size; at++)
      if (corners[at] !== INFINITY) bySimplex.push(corners[at]);
    bySimplex.close();
  }
  const stars = bySimplex.transpose();
  const noise = methods.tolerance ? new NoisyFacets(complex, methods.tolerance) : undefined;
  const inner = within && noise ? noise.movedInwards(walls, yield* centreOf(walls), simplices) : walls;
  const isInner = innerTest(complex, inner);
  let dropped = 0;
  const seenFrom = new Int32Array(sites.count).fill(-1);
  for (const site of range(sites.count).filter((own) => stars.size(own) > 0)) {
    const star = stars.at(site);
    const ends: number[] = [];
    seenFrom[site] = site;
    for (const simplex of star)
      for (let at = simplex * size; at < (simplex + 1) * size; at++) {
        if (corners[at] === INFINITY || seenFrom[corners[at]] === site) continue;
        seenFrom[corners[at]] = site;
        ends.push(corners[at]);
      }
    ends.sort((first, second) => first - second);
    const exact = star.some((simplex) => classes[simplex] >= 0)
      ? withoutDiagonals(complex, star, ends, classes)
      : ends;
    const neighbours = noise ? exact.filter((other) => !noise.isNoise(star, site, other)) : exact;
    dropped += exact.length - neighbours.length;
    const inequalities = neighbours.map((other) => bisector(sites.exact(site), sites.exact(other)));
    const cell = { type: 'cell', site, neighbours, inequalities, equations: [] } as const;
    yield !within || star.every(isInner) ? cell : yield* clipped(cell, walls, inner);
  }
  if (dropped > 0)
    yield {
      type: 'warning',
      message: `the tolerance has changed the answer; ${counted(dropped / 2, 'pair')} of cells met only in a facet of noise`,
    };
}

export function* listVoronoi(
  system: System,
  methods: Methods,
  within?: System,
): Generator<Pause | Warning | VerticesStep | CellStep, void, void> {
  if (within) requireSameSpace(system, within);
  yield* cellsOf(yield* findDelaunayComplex(system, methods), methods, within);
}
