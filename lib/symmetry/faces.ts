// The faces of the cone that some vectors span, each known by the set of its vectors. A face also has `columns`: as many
// coordinates as its rank, which determine its vectors.
import { Basis, UNIT_ROW } from '../linalg/basis.js';
import { largestSize } from '../linalg/doubles.js';
import { factorize } from '../linalg/factorization.js';
import { type Vector, combine, dot, negate, primitive } from '../linalg/vectors.js';
import { noCost } from '../lp/solve.js';
import { abs } from '../numbers/integers.js';
import { seededRandom } from '../numbers/random.js';
import { RowTable } from '../numbers/row-table.js';
import { finish, range } from '../steps.js';
import { THRESHOLDS } from '../thresholds.js';
import { type RowSet, pointsOf, toRowSet } from './permutations.js';

export class Faces {
  readonly table: RowTable;
  /** The largest sum of the sizes of a vector's entries. */
  private readonly reach: number;

  private readonly scratch: Float64Array[];

  constructor(readonly vectors: readonly Vector[]) {
    this.scratch = [2, 1, 1].map((power) => new Float64Array(vectors[0].length ** power));
    this.table = RowTable.of(vectors[0].length, vectors);
    this.reach = vectors.reduce(
      (most, vector) => Math.max(most, Number(vector.reduce((sum, entry) => sum + abs(entry), 0n))),
      0,
    );
  }

  columnsOf(face: RowSet): number[] {
    const { ids } = finish(factorize(this.table, [...pointsOf(face)]));
    return range(ids.length).filter((column) => ids[column] !== UNIT_ROW);
  }

  /** The primitive functional, zero outside the face's columns, that is zero on its facet and positive on its other vectors. */
  normalOf(facet: RowSet, face: RowSet, columns: readonly number[]): Vector {
    const doubles = this.normalInDoubles(facet, face, columns);
    if (doubles) return primitive(Array.from(doubles, BigInt));
    const rows = Array.from(pointsOf(facet), (point) => columns.map((column) => this.vectors[point][column]));
    const [line] = finish(factorize(RowTable.of(columns.length, rows))).lines;
    const normal = range(this.table.width).map((column) => line[columns.indexOf(column)] ?? 0n);
    return dot(normal, this.vectors[firstOutside(face, facet)]) > 0n ? normal : negate(normal);
  }

  /**
   * Gives, for each ridge of a facet, the other facet of the face that holds it. With r the ridge's normal within the
   * facet and f the facet's, that is r + t f for the least t that leaves no vector negative.
   */
  neighbourFinder(facet: RowSet, face: RowSet, columns: readonly number[]): (ridge: RowSet) => Uint16Array {
    const normal = this.normalOf(facet, face, columns);
    const dropped = normal.findIndex(Boolean);
    const own = columns.filter((column) => column !== dropped);
    const onFacet = new Set(pointsOf(facet));
    const others = pointsOf(face).filter((point) => !onFacet.has(point));
    const heights = Array.from(others, (point) => dot(normal, this.vectors[point]));
    const rounded = Float64Array.from(heights, Number);
    const mostEntry = THRESHOLDS.largestMinorInDoubles ** 2 / (this.reach * largestSize(rounded));
    return (ridge) => {
      const doubles = this.normalInDoubles(ridge, facet, own);
      const met =
        doubles && largestSize(doubles) <= mostEntry
          ? this.firstMetInDoubles(doubles, others, rounded)
          : this.firstMet(this.normalOf(ridge, facet, own), others, heights);
      const points = new Uint16Array(ridge.length + met.length);
      points.set(pointsOf(ridge));
      points.set(met, ridge.length);
      return points;
    };
  }

  /** Some facet of a face. A functional that is positive on all vectors is turned until it can turn no further. */
  someFacet(face: RowSet, columns: readonly number[], positive: Vector): RowSet {
    const basis = new Basis(columns.length);
    const [zeros, random]: [number[], () => number] = [[], seededRandom(face.length)];
    for (let [normal, others] = [positive, pointsOf(face)]; basis.rank < columns.length - 1;) {
      const line = basis
        .nullSpace()
        .reduce(
          (sum, next) => combine(1n, sum, BigInt(Math.floor(2001 * random()) - 1000), next),
          noCost(columns.length),
        );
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
        basis.insert(
          point,
          columns.map((column) => this.vectors[point][column]),
        );
      zeros.push(...met);
      others = others.filter((point) => !met.includes(point));
    }
    return toRowSet(zeros.sort((a, b) => a - b));
  }

  /** The points where the value of the functional over the height is least. */
  private firstMet(normal: Vector, points: Uint16Array, heights: readonly bigint[]): number[] {
    let [met, value, height]: [number[], bigint, bigint] = [[], 1n, 0n];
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

  /**
   * Fraction-free elimination, in which every number is a minor. While all are at most 2^26, doubles hold their products
   * and the differences of those. Undefined if one is larger.
   */
  private normalInDoubles(facet: RowSet, face: RowSet, columns: readonly number[]): Float64Array | undefined {
    const limit = THRESHOLDS.largestMinorInDoubles;
    if (!(this.reach <= limit)) return undefined;
    const { cells, stride, width } = this.table;
    const size = columns.length;
    // The columns before `rank` have pivots. Each later one has a null vector: `minor` there, and its `weights` on those.
    const order = Int32Array.from(columns);
    const [weights, values, entries] = this.scratch;
    let [rank, minor] = [0, 1];
    for (let at = 0; rank < size - 1; at++) {
      for (let k = 0, start = facet.charCodeAt(at) * stride; k < size; k++)
        entries[k] = cells[start + order[k]];
      let pivot = -1;
      for (let free = rank; free < size; free++) {
        let value = minor * entries[free];
        for (let k = 0; k < rank; k++) value += weights[free * size + k] * entries[k];
        if (Math.abs((values[free] = value)) > limit) return undefined;
        if (value !== 0 && (pivot < 0 || Math.abs(value) < Math.abs(values[pivot]))) pivot = free;
      }
      if (pivot < 0) continue;
      const next = values[pivot];
      for (let k = 0; k < rank; k++) {
        entries[k] = weights[pivot * size + k];
        weights[pivot * size + k] = weights[rank * size + k];
      }
      const column = order[pivot];
      order[pivot] = order[rank];
      order[rank] = column;
      values[pivot] = values[rank];
      for (let free = rank + 1; free < size; free++) {
        for (let k = 0, place = free * size; k < rank; k++, place++)
          if (
            Math.abs((weights[place] = (next * weights[place] - values[free] * entries[k]) / minor)) > limit
          )
            return undefined;
        weights[free * size + rank] = -values[free];
      }
      minor = next;
      rank++;
    }
    const normal = new Float64Array(width);
    for (let k = 0; k < size; k++) normal[order[k]] = k < rank ? weights[rank * size + k] : minor;
    if (this.valueAt(normal, firstOutside(face, facet)) < 0)
      for (let j = 0; j < width; j++) normal[j] = -normal[j];
    return normal;
  }
}

function firstOutside(set: RowSet, subset: RowSet): number {
  let at = 0;
  while (at < subset.length && set.charCodeAt(at) === subset.charCodeAt(at)) at++;
  return set.charCodeAt(at);
}
