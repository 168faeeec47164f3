// Whether some faces are the boundary of the hull of some points. They are if each lies in a supporting plane, all turn
// the same way, their ridges cancel, and one ray from inside meets only one of them: they then cover the boundary once.
import { Input, ProofError, Vector as CheckedVector } from '../../checker/cddstream-check.js';
import { factorize } from '../algebra/linear/factorization.js';
import { UNIT_ROW } from '../algebra/linear/basis.js';
import { type Vector, combine, dot, largestOf, primitive } from '../algebra/linear/vectors.js';
import { quotient, sign } from '../algebra/numbers/integers.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { convertWhole } from '../conversion/convert.js';
import { counted } from '../runtime/errors.js';
import { PAUSE, type Work, range } from '../runtime/steps.js';
import { type Simplex, boundaryOf, findOpenRidge, normalOf } from './chains.js';
import { ResultFault } from './proof.js';
import { rowText } from './text.js';

export interface MeshCheck {
  /** The part of the hull's size by which a face may miss its boundary. */
  readonly tolerance?: number;
  readonly faceName: (face: number) => string;
  readonly pointName: (point: number) => string;
}

/** The allowance is rounded up to this many bits. */
const ALLOWANCE_BITS = 20;

function fail(fault: string): never {
  throw new ResultFault(fault);
}

/** The length of a plane's normal, as a multiple of its largest entry. */
function lengthOf(plane: Vector): { largest: bigint; factor: number } {
  const largest = largestOf(plane.slice(1));
  return { largest, factor: Math.hypot(...plane.slice(1).map((entry) => quotient(entry, largest))) };
}

function distanceOf(point: Vector, plane: Vector): number {
  const { largest, factor } = lengthOf(plane);
  return quotient(dot(plane, point), largest * point[0]) / factor;
}

/** For points that span their space. */
class Hull {
  private readonly input: Input;
  private readonly vectors: Vector[];
  private readonly size: number;
  private readonly allowance: number;
  private facets?: Vector[];

  /** @param centre lies inside */
  constructor(
    private readonly points: RowTable,
    private readonly centre: Vector,
    private readonly check: MeshCheck,
  ) {
    this.vectors = points.toIntegerRows();
    this.input = new Input(false, points.width);
    for (let point = 0; point < points.count; point++) this.input.add(rowText(points, point), false);
    this.input.close();
    const extents = range(points.width).map((j) => {
      const values = this.vectors.map((vector) => quotient(vector[j], vector[0]));
      return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
    });
    this.size = Math.max(...extents);
    this.allowance = (check.tolerance ?? 0) * this.size;
  }

  *checkBoundary(simplices: readonly Simplex[]): Work<void> {
    const { faceName, pointName } = this.check;
    const solid: { simplex: Simplex; side: number; area: number }[] = [];
    for (const [place, simplex] of simplices.entries()) {
      const corners = simplex.points.map((point) => this.vectors[point]);
      const normal = normalOf(corners);
      if (place % 64 === 0) yield PAUSE;
      if (normal.every((entry) => entry === 0n)) continue;
      const side = sign(dot(normal, this.centre));
      const outside = this.findOutside(side < 0 ? normal.map((entry) => -entry) : normal);
      if (outside >= 0 && !(yield* this.liesNearFacet(corners)))
        fail(`${pointName(outside)} is outside ${faceName(simplex.face)}`);
      const { largest, factor } = lengthOf(normal);
      const area =
        factor *
        quotient(
          largest,
          corners.reduce((all, [first]) => all * first, 1n),
        );
      // Noise may turn a sliver over.
      if (this.allowance === 0 || area > this.allowance * this.size ** (corners.length - 2))
        solid.push({ simplex, side, area });
    }
    if (solid.length === 0) fail('the faces have no area');
    const usual = Math.sign(solid.reduce((sum, { side }) => sum + side, 0.5));
    const flipped = solid.find(({ side }) => side !== usual);
    if (flipped) fail(`${faceName(flipped.simplex.face)} is flipped`);
    const open = findOpenRidge(simplices);
    if (open)
      fail(
        `${open.isHole ? 'there is a hole' : 'faces overlap'} beside ${faceName(open.face)}, at ${open.points.map(pointName).join(' and ')}`,
      );
    const first = solid.reduce((largest, own) => (own.area > largest.area ? own : largest)).simplex;
    const target = first.points
      .map((point) => this.vectors[point])
      .reduce((sum, own) => combine(own[0], sum, sum[0], own));
    for (const [place, { simplex }] of solid.entries()) {
      if (simplex !== first && this.hides(simplex, target))
        fail(`${faceName(simplex.face)} overlaps ${faceName(first.face)}`);
      if (place % 64 === 0) yield PAUSE;
    }
  }

  /** A point beyond the plane by more than the allowance, or -1. */
  private findOutside(plane: Vector): number {
    const { largest, factor } = lengthOf(plane);
    const bits = this.allowance > 0 ? Math.max(0, ALLOWANCE_BITS - Math.floor(Math.log2(this.allowance))) : 0;
    const shift = largest * BigInt(Math.ceil(factor * this.allowance * 2 ** bits));
    const moved = plane.map((entry, j) => (entry << BigInt(bits)) + (j === 0 ? shift : 0n));
    try {
      this.input.satisfies(new CheckedVector(moved.join(' '), moved.length), 'a plane');
      return -1;
    } catch (error) {
      if (error instanceof ProofError) return this.vectors.findIndex((vector) => dot(moved, vector) < 0n);
      throw error;
    }
  }

  /** Noise may tilt a thin face far from any supporting plane. The solver proposes those, and each is tested. */
  private *liesNearFacet(corners: readonly Vector[]): Work<boolean> {
    if (this.allowance === 0) return false;
    const points = { representation: 'V', rows: this.points, linearity: new Set<number>() } as const;
    this.facets ??= (yield* convertWhole(points)).system.rows.toIntegerRows();
    return this.facets.some(
      (facet) =>
        corners.every((corner) => distanceOf(corner, facet) <= this.allowance) && this.findOutside(facet) < 0,
    );
  }

  /** Whether the ray from the centre through the target meets the simplex. */
  private hides({ points }: Simplex, target: Vector): boolean {
    return points.every((own) => {
      const wall = normalOf([
        this.centre,
        ...points.filter((point) => point !== own).map((point) => this.vectors[point]),
      ]);
      return dot(wall, target) * dot(wall, this.vectors[own]) >= 0n;
    });
  }
}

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
  if (independent.length === width && width > 2) {
    const centre = independent
      .map((point) => points.integers(point))
      .reduce((sum, own) => combine(own[0], sum, sum[0], own));
    return yield* new Hull(points, primitive(centre), check).checkBoundary(simplices);
  }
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
