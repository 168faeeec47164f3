// The faces of the cone that some vectors span, each known by the set of its vectors. A face also has `columns`: as many
// coordinates as its rank, which determine its vectors.
import { Basis, UNIT_ROW } from '../../algebra/linear/basis.js';
import { largestSize } from '../../algebra/linear/doubles.js';
import { type Factorization, factorize } from '../../algebra/linear/factorization.js';
import { ShortElimination } from '../../algebra/linear/short-elimination.js';
import { type Vector, combinationOf, combine, dot, negate, primitive } from '../../algebra/linear/vectors.js';
import { abs, gcdOfDoubles } from '../../algebra/numbers/integers.js';
import { seededRandom } from '../../algebra/numbers/random.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { finish, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { FirstCone } from '../double-description/cone-problem.js';
import { type RowSet, newPoints, pointsOf, toRowSet } from './permutations.js';

const WORK_PER_LONG_PRODUCT = 30;

export class Faces {
  /** The set of all the vectors. */
  readonly all: RowSet;
  /** The work that has been done in long integers, where doubles would not do. */
  longWork = 0;
  private readonly short: ShortElimination;

  /** @param reach at least the largest sum of the sizes of a vector's entries */
  constructor(
    readonly vectors: readonly Vector[],
    readonly table = RowTable.of(vectors[0].length, vectors),
    private readonly reach = vectors.reduce(
      (most, vector) => Math.max(most, Number(vector.reduce((sum, entry) => sum + abs(entry), 0n))),
      0,
    ),
  ) {
    this.all = toRowSet(range(vectors.length));
    this.short = new ShortElimination(table, reach);
  }

  /** The faces of one face, whose vectors are named by their places in it. */
  within(face: RowSet): Faces {
    const points = [...pointsOf(face)];
    return new Faces(
      points.map((point) => this.vectors[point]),
      this.table.select(points),
      this.reach,
    );
  }

  columnsOf(face: RowSet): number[] {
    const found = this.short.run(pointsOf(face), range(this.table.width), 0);
    if (found) return found.order.slice(0, found.rank).sort((a, b) => a - b);
    const { ids } = this.factorize(this.table.select([...pointsOf(face)]));
    return range(ids.length).filter((column) => ids[column] !== UNIT_ROW);
  }

  /** The primitive functional, zero outside the face's columns, that is zero on its facet and positive on its other vectors. */
  normalOf(facet: RowSet, face: RowSet, columns: readonly number[]): Vector {
    const doubles = this.normalInDoubles(facet, face, columns);
    if (doubles) return primitiveOfDoubles(doubles);
    const rows = Array.from(pointsOf(facet), (point) => columns.map((column) => this.vectors[point][column]));
    const [line] = this.factorize(RowTable.of(columns.length, rows)).lines;
    const normal = range(this.table.width).map((column) => line[columns.indexOf(column)] ?? 0n);
    return dot(normal, this.vectors[firstOutside(face, facet)]) > 0n ? normal : negate(normal);
  }

  /**
   * Gives, for each ridge of a facet, the ascending points of the other facet that holds it. With r the ridge's normal within the facet and f
   * the facet's own, that is r + t f for the least t that leaves no vector negative.
   */
  neighbourFinder(facet: RowSet): (ridge: RowSet, normal?: Float64Array) => Uint16Array {
    const isOnFacet = new Uint8Array(this.all.length);
    const columns = this.columnsOf(facet);
    for (const point of pointsOf(facet)) isOnFacet[point] = 1;
    const normal = this.heightOver(facet, columns);
    const others = pointsOf(this.all).filter((point) => !isOnFacet[point]);
    const rounded = this.valuesInDoubles(normal, others);
    let heights: bigint[] | undefined;
    const mostEntry = THRESHOLDS.largestMinorInDoubles ** 2 / (this.reach * largestSize(rounded));
    return (ridge, doubles = this.normalInDoubles(ridge, facet, columns)) => {
      const met =
        doubles && largestSize(doubles) <= mostEntry
          ? this.firstMetInDoubles(doubles, others, rounded)
          : this.firstMet(
              this.normalOf(ridge, facet, columns),
              others,
              (heights ??= Array.from(others, (point) => dot(normal, this.vectors[point]))),
            );
      const points = newPoints(ridge.length + met.length);
      for (let at = 0, taken = 0; at < points.length; at++) {
        const isMetNext =
          taken < met.length && (at - taken === ridge.length || met[taken] < ridge.charCodeAt(at - taken));
        points[at] = isMetNext ? met[taken++] : ridge.charCodeAt(at - taken);
      }
      return points;
    };
  }

  private factorize(rows: RowTable): Factorization {
    this.longWork +=
      WORK_PER_LONG_PRODUCT * rows.count * rows.width * Math.min(rows.width, THRESHOLDS.widestForElimination);
    return finish(factorize(rows));
  }

  /** Infinite where doubles might not hold them exactly. */
  private valuesInDoubles(normal: Vector, points: Uint16Array): Float64Array {
    const doubles = Float64Array.from(normal, Number);
    const values = new Float64Array(points.length);
    if (!(largestSize(doubles) * this.reach <= THRESHOLDS.largestMinorInDoubles ** 2))
      return values.fill(Infinity);
    for (let place = 0; place < points.length; place++) values[place] = this.valueAt(doubles, points[place]);
    return values;
  }

  /** A facet's normal. One more column than the facet's determines all the vectors, and the first that does is taken. */
  private heightOver(facet: RowSet, columns: readonly number[]): Vector {
    for (const column of range(this.table.width).filter((other) => !columns.includes(other))) {
      const normal = this.normalOf(facet, this.all, [...columns, column]);
      if (dot(normal, this.vectors[firstOutside(this.all, facet)]) !== 0n) return normal;
    }
    throw new Error('a face has the rank of its facet');
  }

  /** The simplicial cone of the face's first independent vectors, which are named by their places in the face. */
  firstCone(face: RowSet, columns: readonly number[]): FirstCone {
    const found = this.short.run(pointsOf(face), columns, 0, true);
    if (found) {
      const rays = range(found.rank).map((edge) =>
        primitiveOfDoubles(this.short.edgeOf(found, edge, Math.sign(found.minor))),
      );
      return { lines: [], basisRows: found.places, rays };
    }
    const span = this.factorize(this.table.select([...pointsOf(face)]));
    return { lines: [], basisRows: span.independent, rays: span.independent.map((id) => span.edgeOf(id)) };
  }

  /** Some facet. A functional that is positive on all vectors is turned until it can turn no further. */
  someFacet(columns: readonly number[], positive: Vector): RowSet {
    const face = this.all;
    const basis = new Basis(columns.length);
    const zeros: number[] = [];
    const random = seededRandom(face.length);
    let normal = positive;
    let others = pointsOf(face);
    while (basis.rank < columns.length - 1) {
      const lines = basis.nullSpace();
      const weights = lines.map(() => BigInt(Math.floor(2001 * random()) - 1000));
      const line = combinationOf(columns.length, lines, weights);
      const direction = range(this.table.width).map((column) => line[columns.indexOf(column)] ?? 0n);
      const met = this.firstMet(
        direction,
        others,
        Array.from(others, (point) => dot(normal, this.vectors[point])),
      );
      // The direction was a multiple of the functional, so the next random one is tried.
      if (met.length === others.length) continue;
      const first = this.vectors[met[0]];
      normal = primitive(combine(dot(normal, first), direction, -dot(direction, first), normal));
      for (const point of met)
        if (basis.rank < columns.length - 1)
          basis.insert(
            point,
            columns.map((column) => this.vectors[point][column]),
          );
      zeros.push(...met);
      const isMet = new Set(met);
      others = others.filter((point) => !isMet.has(point));
    }
    return toRowSet(zeros.sort((a, b) => a - b));
  }

  /** The points where the value of the functional over the height is least. */
  private firstMet(normal: Vector, points: Uint16Array, heights: readonly bigint[]): number[] {
    this.longWork += WORK_PER_LONG_PRODUCT * points.length * normal.length;
    let met: number[] = [];
    let value = 1n;
    let height = 0n;
    points.forEach((point, place) => {
      const own = dot(normal, this.vectors[point]);
      const excess = own * height - value * heights[place];
      if (excess < 0n) [met, value, height] = [[], own, heights[place]];
      if (excess <= 0n) met.push(point);
    });
    return met;
  }

  private firstMetInDoubles(normal: Float64Array, points: Uint16Array, heights: Float64Array): number[] {
    const met: number[] = [];
    for (let place = 0, value = 1, height = 0; place < points.length; place++) {
      const own = this.valueAt(normal, points[place]);
      const excess = own * height - value * heights[place];
      if (excess < 0) {
        met.length = 0;
        value = own;
        height = heights[place];
      }
      if (excess <= 0) met.push(points[place]);
    }
    return met;
  }

  private valueAt(normal: Float64Array, point: number): number {
    const { cells, stride, width } = this.table;
    let sum = 0;
    for (let j = 0, at = point * stride; j < width; j++) sum += normal[j] * cells[at + j];
    return sum;
  }

  private normalInDoubles(facet: RowSet, face: RowSet, columns: readonly number[]): Float64Array | undefined {
    const found = this.short.run(pointsOf(facet), columns, 1);
    if (!found) return undefined;
    const normal = this.short.edgeOf(found, found.rank, 1);
    return this.valueAt(normal, firstOutside(face, facet)) < 0
      ? this.short.edgeOf(found, found.rank, -1)
      : normal;
  }
}

function primitiveOfDoubles(doubles: Float64Array): Vector {
  let content = 0;
  for (let j = 0; j < doubles.length && content !== 1; j++)
    content = gcdOfDoubles(content, Math.abs(doubles[j]));
  return range(doubles.length).map((j) => (doubles[j] === 0 ? 0n : BigInt(doubles[j] / content)));
}

function firstOutside(set: RowSet, subset: RowSet): number {
  let at = 0;
  while (at < subset.length && set.charCodeAt(at) === subset.charCodeAt(at)) at++;
  return set.charCodeAt(at);
}
