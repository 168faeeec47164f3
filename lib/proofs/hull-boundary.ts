// Whether some faces are the boundary of the hull of some points. They are if each lies in a supporting plane, all turn
// the same way, their ridges cancel, and one ray from inside meets only one of them: they then cover the boundary once.
import { Input, Vector as CheckedVector } from '../../checker/cddstream-check.js';
import {
  type Vector,
  combine,
  dot,
  isZero,
  largestOf,
  negate,
  primitive,
} from '../algebra/linear/vectors.js';
import { abs, quotient, sign } from '../algebra/numbers/integers.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import { convertWhole } from '../conversion/convert.js';
import { PAUSE, type Work } from '../runtime/steps.js';
import { type Simplex, findOpenRidge, normalOf } from './chains.js';
import { fail, isAccepted } from './proof.js';
import { rowText } from './text.js';

export interface MeshCheck {
  /** A distance from a plane may be this part both of the hull's size across the plane, and of the coordinates there. */
  readonly tolerance?: number;
  readonly faceName: (face: number) => string;
  readonly pointName: (point: number) => string;
}

/** Allowances are multiples of one part in 2^80. */
const FINE_BITS = 80n;

function centroidOf(points: readonly Vector[]): Vector {
  const common = points.reduce((all, [first]) => all * first, 1n);
  return primitive(
    points.reduce(
      (sum, own) => combine(1n, sum, common / own[0], own),
      points[0].map(() => 0n),
    ),
  );
}

/** The value of a plane at a point, in fine parts. */
function heightOf(plane: Vector, point: Vector): bigint {
  return (dot(plane, point) << FINE_BITS) / point[0];
}

/** The size of a point's coordinates, or 1 near the origin, in fine parts. */
function scaleOf(point: Vector): bigint {
  return (largestOf(point) << FINE_BITS) / point[0];
}

/** Moves each corner in turn to the point that is farthest from the others, so that the simplex is about the largest. */
function widened(corners: Vector[], points: readonly Vector[]): Vector[] {
  for (const at of [...corners.keys(), ...corners.keys()]) {
    const plane = normalOf(corners.toSpliced(at, 1));
    let best = abs(dot(plane, corners[at]));
    for (const point of points) {
      const value = abs(dot(plane, point));
      if (value * corners[at][0] > best * point[0]) [corners[at], best] = [point, value];
    }
  }
  return corners;
}

/** A face's simplex, with the volume of its cone from the centre as a part of the large simplex. */
interface Piece {
  readonly simplex: Simplex;
  readonly side: number;
  readonly volume: number;
}

/** For points that span their space. */
export class Hull {
  private readonly input: Input;
  private readonly vectors: Vector[];
  private readonly large: Vector[];
  private readonly centre: Vector;
  /** In fine parts, as is the least size of a point's coordinates. */
  private readonly tolerance: bigint;
  private readonly leastScale: bigint;
  /** No denominator is larger, so a plane times this has no height that rounds to zero. */
  private readonly magnifier: bigint;
  private facets?: Vector[];

  constructor(
    private readonly points: RowTable,
    independent: readonly number[],
    private readonly check: MeshCheck,
  ) {
    const vectors = (this.vectors = points.toIntegerRows());
    this.input = new Input(false, points.width);
    for (let point = 0; point < points.count; point++) this.input.add(rowText(points, point), false);
    this.input.close();
    this.large = widened(
      independent.map((point) => vectors[point]),
      vectors,
    );
    this.centre = centroidOf(this.large);
    this.tolerance = BigInt(Math.floor((check.tolerance ?? 0) * 2 ** Number(FINE_BITS)));
    this.magnifier = this.tolerance > 0n ? largestOf(vectors.map(([first]) => first)) : 1n;
    this.leastScale = vectors.map(scaleOf).reduce((least, scale) => (scale < least ? scale : least));
  }

  *checkBoundary(simplices: readonly Simplex[]): Work<void> {
    const { faceName, pointName, tolerance = 0 } = this.check;
    const pieces = yield* this.supportingPieces(simplices);
    if (pieces.length === 0) fail('the faces have no area');
    const usual = pieces.reduce((sum, { side, volume }) => sum + side * volume, 0) < 0 ? -1 : 1;
    // Noise may turn a sliver over.
    const flipped = pieces.find(({ side, volume }) => side !== usual && volume >= tolerance);
    if (flipped) fail(`${faceName(flipped.simplex.face)} is flipped`);
    const open = findOpenRidge(simplices);
    if (open)
      fail(
        `${open.isHole ? 'there is a hole' : 'faces overlap'} beside ${faceName(open.face)}, at ${open.points.map(pointName).join(' and ')}`,
      );
    const first = pieces.reduce((largest, own) => (own.volume > largest.volume ? own : largest));
    const target = centroidOf(first.simplex.points.map((point) => this.vectors[point]));
    const met: Piece[] = [];
    for (const [place, piece] of pieces.entries()) {
      if (piece !== first && this.hides(piece.simplex, target)) met.push(piece);
      if (place % 64 === 0) yield PAUSE;
    }
    if (met.reduce((sum, { side }) => sum + side, 0) !== 0)
      fail(`${faceName(met[0].simplex.face)} overlaps ${faceName(first.simplex.face)}`);
  }

  /** The simplices that have an area. Each must lie in a plane that has no point outside. */
  private *supportingPieces(simplices: readonly Simplex[]): Work<Piece[]> {
    const { faceName, pointName } = this.check;
    const denominatorOf = (corners: readonly Vector[]): bigint =>
      corners.reduce((all, [first]) => all * first, 1n);
    const [tip, ...base] = this.large;
    const whole = abs(dot(normalOf(base), tip)) * this.centre[0];
    const pieces: Piece[] = [];
    for (const [place, simplex] of simplices.entries()) {
      const corners = simplex.points.map((point) => this.vectors[point]);
      const normal = normalOf(corners);
      if (place % 64 === 0) yield PAUSE;
      if (isZero(normal)) continue;
      const value = dot(normal, this.centre);
      const plane = normal.map((entry) => (value < 0n ? -entry : entry) * this.magnifier);
      const outside = this.findOutside(plane);
      if (outside >= 0 && !(yield* this.liesNearFacet(corners))) {
        // Points are on both sides, and the centre may be on the wrong one. A corner is less likely to be at fault.
        const isCorner = simplices.some(({ points }) => points.includes(outside));
        const other = isCorner ? this.findOutside(negate(plane)) : -1;
        const isBetter = other >= 0 && !simplices.some(({ points }) => points.includes(other));
        fail(`${pointName(isBetter ? other : outside)} is outside ${faceName(simplex.face)}`);
      }
      const volume = quotient(abs(value) * denominatorOf(this.large), whole * denominatorOf(corners));
      pieces.push({ simplex, side: sign(value), volume });
    }
    return pieces;
  }

  /** How far a point may be from a plane, given the size across it. The values are heights. */
  private allowance(plane: Vector, across: bigint, scale: bigint): bigint {
    const byCoordinates = largestOf(plane.slice(1)) * scale;
    return (this.tolerance * (across < byCoordinates ? across : byCoordinates)) >> FINE_BITS;
  }

  private sizeAcross(plane: Vector, points: readonly Vector[]): bigint {
    return points.reduce((most, point) => {
      const height = heightOf(plane, point);
      return height > most ? height : most;
    }, 0n);
  }

  /** A point beyond the plane by more than its allowance, or -1. The boxes settle most planes with a smaller allowance. */
  private findOutside(plane: Vector): number {
    const least =
      this.tolerance > 0n ? this.allowance(plane, this.sizeAcross(plane, this.large), this.leastScale) : 0n;
    const moved = least > 0n ? plane.map((entry, j) => (entry << FINE_BITS) + (j === 0 ? least : 0n)) : plane;
    if (isAccepted(() => this.input.satisfies(new CheckedVector(moved.join(' '), moved.length), 'a plane')))
      return -1;
    const across = this.sizeAcross(plane, this.vectors);
    return this.vectors.findIndex(
      (point) =>
        dot(plane, point) < 0n && -heightOf(plane, point) >= this.allowance(plane, across, scaleOf(point)),
    );
  }

  /** Noise may tilt a thin face far from any supporting plane. The solver proposes those, and each is tested. */
  private *liesNearFacet(corners: readonly Vector[]): Work<boolean> {
    if (this.tolerance === 0n) return false;
    const points = { representation: 'V', rows: this.points, linearity: new Set<number>() } as const;
    this.facets ??= (yield* convertWhole(points)).system.rows
      .toIntegerRows()
      .map((facet) => facet.map((entry) => entry * this.magnifier));
    return this.facets.some((facet) => {
      const across = this.sizeAcross(facet, this.large);
      const isNear = (corner: Vector): boolean =>
        heightOf(facet, corner) <= this.allowance(facet, across, scaleOf(corner));
      return corners.every(isNear) && this.findOutside(facet) < 0;
    });
  }

  /** Whether the ray from the centre through the target meets the simplex. */
  private hides({ points }: Simplex, target: Vector): boolean {
    return points.every((own) => {
      const others = points.filter((point) => point !== own).map((point) => this.vectors[point]);
      const wall = normalOf([this.centre, ...others]);
      return dot(wall, target) * dot(wall, this.vectors[own]) >= 0n;
    });
  }
}
