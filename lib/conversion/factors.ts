// Finds whether a set of points is a Cartesian product, in any affine coordinates. Residues and hashes only propose the
// factors, and each point is then checked exactly.
//
// Take the lexicographically least point as the origin. A point with parts in two factors is the sum of two earlier
// points, so the first independent points each lie in one factor. In their coordinates, the factors are sets of axes.
import { UNIT_ROW } from '../algebra/linear/basis.js';
import { factorize } from '../algebra/linear/factorization.js';
import { invert, pivotsModulo, reduce, residueOf, toSparse } from '../algebra/linear/modular.js';
import { SparseFactors } from '../algebra/linear/sparse-factors.js';
import { integerMatrixOf } from '../algebra/linear/sparse-matrix.js';
import { type Vector, combine, isZero, unitVector } from '../algebra/linear/vectors.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import { orderRows } from '../algebra/sets/ordering.js';
import { PAUSE, type Work } from '../runtime/steps.js';
import { THRESHOLDS } from '../runtime/thresholds.js';
import type { Bidding } from './bids.js';
import { mix } from './symmetry/permutations.js';

export interface Factor {
  /** The points that differ from the origin only in this factor, the origin among them, ascending. */
  readonly points: readonly number[];
  /** A basis of those differences. */
  readonly directions: readonly Vector[];
}

/** The points' projection onto some axes. */
interface Projection {
  readonly axes: readonly number[];
  /** For each point, the sum of a hash for each of those coordinates. It is 0 at the origin. */
  readonly hashes: Float64Array;
  /** The number of different ones. */
  readonly size: number;
}

const WORK_TO_START = 2e7;
const WORK_PER_ENTRY = 40;
const WORK_PER_HASH = 8;
const WORK_PER_PART = 300;
const WORK_PER_CHECKED_ENTRY = 30;
/** So many hashes of 39 bits, one for each column that a file may have, add up exactly. */
const HIGH_BITS = 2 ** 7;

/** Counts the different values among whole numbers that are not negative. */
function counterFor(length: number): (values: Float64Array) => number {
  const table = new Float64Array(2 ** Math.ceil(Math.log2(2 * length)));
  const mask = table.length - 1;
  return (values) => {
    let count = 0;
    table.fill(-1);
    for (let at = 0; at < length; at++) {
      const value = values[at];
      let slot = value & mask;
      while (table[slot] >= 0 && table[slot] !== value) slot = (slot + 1) & mask;
      if (table[slot] < 0) count++;
      table[slot] = value;
    }
    return count;
  };
}

/** The origin and then the first independent points, and for each of those the residues of all points' coordinates. */
function* findAxes(
  rows: RowTable,
  prime: number,
): Work<{ basis: number[]; coordinates: Int32Array[] } | undefined> {
  const { width, count } = rows;
  const { ids, independent } = yield* pivotsModulo(rows, orderRows(rows, { rule: 'lexmin' }), prime);
  const square = ids.map((id, column) =>
    toSparse(id === UNIT_ROW ? unitVector(width, column) : rows.integers(id)),
  );
  const solver = SparseFactors.modulo(integerMatrixOf(square, width), prime);
  const places = independent.slice(1).map((point) => ids.indexOf(point));
  const coordinates = places.map(() => new Int32Array(count));
  const row = new Float64Array(width);
  for (let point = 0; point < count; point++) {
    if (!rows.approximateInto(point, row))
      row.set(rows.integers(point).map((entry) => residueOf(entry, prime)));
    if (row[0] % prime === 0) return undefined;
    const scale = invert(row[0] % prime, prime);
    for (let j = 0; j < width; j++) if (row[j] !== 0) row[j] = reduce((row[j] % prime) * scale, prime);
    solver.solve(row, true);
    for (let axis = 0; axis < places.length; axis++)
      coordinates[axis][point] = reduce(row[places[axis]], prime);
    if (point % 1024 === 0) yield PAUSE;
  }
  return { basis: independent, coordinates };
}

function addInto(sums: Float64Array, terms: Float64Array, sign: number): Float64Array {
  for (let point = 0; point < sums.length; point++) sums[point] += sign * terms[point];
  return sums;
}

/** Adds one axis at a time. A factor stays one if the points are still as many as it has times those of the rest. */
function* splitAxes(coordinates: readonly Int32Array[], count: number, bidding: Bidding): Work<Projection[]> {
  const sizeOf = counterFor(count);
  const all = new Float64Array(count);
  let factors: Projection[] = [];
  for (const [axis, residues] of coordinates.entries()) {
    yield* bidding.spend(WORK_PER_HASH * count * (2 + factors.length));
    const hashes = new Float64Array(count);
    for (let point = 0, salt = mix(axis + 1); point < count; point++) {
      const hash = mix(residues[point] ^ salt);
      if (residues[point] !== 0)
        hashes[point] = (hash >>> 0) + 2 ** 32 * (mix(hash + axis) & (HIGH_BITS - 1));
    }
    const size = sizeOf(addInto(all, hashes, 1));
    const kept = factors.filter(
      (factor) =>
        size % factor.size === 0 && factor.size * sizeOf(addInto(all.slice(), factor.hashes, -1)) === size,
    );
    const merged = factors.filter((factor) => !kept.includes(factor));
    for (const factor of merged) addInto(hashes, factor.hashes, 1);
    const axes = [...merged.flatMap((factor) => factor.axes), axis];
    factors = [...kept, { axes, hashes, size: kept.reduce((rest, factor) => rest / factor.size, size) }];
  }
  return factors;
}

/** The difference of two points, as a row that starts with 0. */
function differenceOf(point: Vector, origin: Vector): bigint[] {
  return combine(origin[0], point, -point[0], origin);
}

/** Whether the point is the origin plus the differences of the parts from it. */
function isSumOf(point: Vector, origin: Vector, parts: readonly Vector[]): boolean {
  // This vector is the sum so far over its first entry.
  let sum = origin;
  for (const part of parts) {
    const isWhole = sum[0] === 1n && part[0] === 1n && origin[0] === 1n;
    sum = isWhole
      ? sum.map((entry, j) => (part[j] === origin[j] ? entry : entry + part[j] - origin[j]))
      : combine(part[0] * origin[0], sum, sum[0], differenceOf(part, origin));
  }
  if (sum[0] === point[0]) return sum.every((entry, j) => entry === point[j]);
  return isZero(differenceOf(point, sum));
}

/** Two or more factors, each with two or more points, of which the rows are all the sums; if there are such. */
export function* findFactors(rows: RowTable, bidding: Bidding): Work<Factor[] | undefined> {
  const { width, count } = rows;
  yield* bidding.spend(WORK_TO_START + WORK_PER_ENTRY * count * width);
  const found = yield* findAxes(rows, THRESHOLDS.primes[0]);
  if (!found || found.basis.length < 3) return undefined;
  const projections = yield* splitAxes(found.coordinates, count, bidding);
  if (projections.length < 2) return undefined;

  yield* bidding.spend(count * projections.length * (WORK_PER_PART + WORK_PER_CHECKED_ENTRY * width));
  const [first, ...axes] = found.basis;
  const origin = rows.integers(first);
  const parts = projections.map((own) => {
    const byHash = new Map<number, { point: number; place: number; row: Vector }>();
    for (let point = 0; point < count; point++) {
      const isPure = projections.every((other) => other === own || other.hashes[point] === 0);
      if (isPure && !byHash.has(own.hashes[point]))
        byHash.set(own.hashes[point], { point, place: byHash.size, row: rows.integers(point) });
    }
    return byHash;
  });
  const choices = new Set<number>();
  for (let point = 0; point < count; point++) {
    const own = projections.flatMap(({ hashes }, factor) => parts[factor].get(hashes[point]) ?? []);
    const terms = own.map(({ row }) => row);
    if (own.length < parts.length || !isSumOf(rows.integers(point), origin, terms)) return undefined;
    choices.add(own.reduce((code, { place }, factor) => code * parts[factor].size + place, 0));
    if (point % 1024 === 0) yield PAUSE;
  }
  if (choices.size !== parts.reduce((product, { size }) => product * size, 1)) return undefined;
  const factors = projections.map((own, factor) => ({
    points: [...parts[factor].values()].map(({ point }) => point),
    directions: own.axes.map((axis) => differenceOf(rows.integers(axes[axis]), origin)),
  }));
  return (yield* spanTheirPoints(rows, first, factors)) ? factors : undefined;
}

/**
 * Whether the directions of each factor span exactly the differences of its points. All directions together are
 * independent, since they are so modulo the prime.
 */
function* spanTheirPoints(rows: RowTable, origin: number, factors: readonly Factor[]): Work<boolean> {
  for (const { points, directions } of factors) {
    const own = rows.select([origin, ...points]);
    const ofPoints = (yield* factorize(own)).independent.length;
    for (const direction of directions) own.append(direction);
    if (ofPoints !== directions.length + 1 || (yield* factorize(own)).independent.length !== ofPoints)
      return false;
  }
  return true;
}
