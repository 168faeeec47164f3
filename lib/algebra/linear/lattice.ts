// Lattices: the one that some integer vectors generate, by Hermite's normal form, and the one that equations leave.
import { range } from '../../runtime/steps.js';
import { abs } from '../numbers/integers.js';
import { type Vector, combine, dot, isZero, negate, unitVector } from './vectors.js';

/** For a positive divisor. */
export function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}

/** The multiple of a positive divisor that is nearest to the value, over that divisor. */
export function nearestQuotient(value: bigint, divisor: bigint): bigint {
  return floorDivide(2n * value + divisor - 1n, 2n * divisor);
}

/** Row j starts in column j, with a positive entry. Undefined if the lattice has all integer vectors. */
function triangularBasis(vectors: readonly Vector[]): (Vector | undefined)[] | undefined {
  const basis = vectors[0].map((): Vector | undefined => undefined);
  const reduced = (vector: Vector, from: number): Vector =>
    basis.reduce<Vector>((rest, row, j) => {
      const times = row && j >= from ? nearestQuotient(rest[j], row[j]) : 0n;
      return row && times !== 0n ? combine(1n, rest, -times, row) : rest;
    }, vector);
  for (const vector of vectors) {
    let rest = reduced(vector, 0);
    if (isZero(rest)) continue;
    for (let j = 0; j < basis.length; j++) {
      if (rest[j] === 0n) continue;
      let row: Vector = basis[j] ?? rest.map(() => 0n);
      while (rest[j] !== 0n) [row, rest] = [rest, combine(1n, row, -(row[j] / rest[j]), rest)];
      [basis[j], rest] = [row[j] < 0n ? negate(row) : row, reduced(rest, j + 1)];
    }
    for (let j = basis.length - 1; j >= 0; j--) basis[j] &&= reduced(basis[j] ?? [], j + 1);
    if (basis.every((row, j) => row?.[j] === 1n)) return undefined;
  }
  return basis;
}

/**
 * The vectors in a basis of their own lattice, unless that makes their entries larger. Each determinant is then divided
 * by the lattice's index, which for entries of ±1 is at least 2 for each column. The lexical order stays.
 */
export function inOwnLattice(vectors: readonly Vector[]): readonly Vector[] {
  const basis = triangularBasis(vectors);
  if (!basis) return vectors;
  const moved = vectors.map((vector) => {
    let rest = vector;
    return basis.map((row, j) => {
      const times = row ? rest[j] / row[j] : 0n;
      if (row && times !== 0n) rest = combine(1n, rest, -times, row);
      return times;
    });
  });
  const sizeOf = (all: readonly Vector[]): bigint =>
    all.reduce((total, vector) => vector.reduce((sum, entry) => sum + abs(entry), total), 0n);
  return sizeOf(moved) <= sizeOf(vectors) ? moved : vectors;
}

/** A basis of the same lattice in which the equation is not zero on at most one vector, by Euclid's algorithm on columns. */
function sortedOut(basis: readonly Vector[], equation: Vector): { vector: Vector; value: bigint }[] {
  let pairs = basis.map((vector) => ({ vector, value: dot(equation, vector) }));
  for (let live; (live = pairs.filter(({ value }) => value !== 0n)).length > 1;) {
    const least = live.reduce((best, pair) => (abs(pair.value) < abs(best.value) ? pair : best));
    pairs = pairs.map((pair) =>
      pair === least || pair.value === 0n
        ? pair
        : {
            vector: combine(1n, pair.vector, -(pair.value / least.value), least.vector),
            value: pair.value % least.value,
          },
    );
  }
  return pairs;
}

/** A basis of the integer vectors on which all the equations are zero. */
export function integerKernel(width: number, equations: readonly Vector[]): Vector[] {
  return equations.reduce<Vector[]>(
    (basis, equation) =>
      sortedOut(basis, equation).flatMap(({ vector, value }) => (value === 0n ? [vector] : [])),
    range(width).map((j) => unitVector(width, j)),
  );
}

/** A basis of that kernel in which the first vector starts with 1 and the others with 0. Undefined if there is none. */
export function integerSolutions(width: number, equations: readonly Vector[]): Vector[] | undefined {
  const basis = sortedOut(integerKernel(width, equations), unitVector(width, 0)).map(({ vector }) => vector);
  const origin = basis.find(([lead]) => abs(lead) === 1n);
  return origin && [origin[0] > 0n ? origin : negate(origin), ...basis.filter(([lead]) => lead === 0n)];
}
