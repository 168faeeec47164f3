// Symmetric positive definite matrices of doubles. Each is held as the rows of its lower triangle.
import { range } from '../../runtime/steps.js';

export type Triangle = readonly Float64Array[];

/** A pivot is at least this part of its diagonal entry, since a smaller one is rounding. */
const LEAST_PIVOT = 1e-14;

/** The sum of v vᵀ over the vectors, each times its weight. */
export function sumOfSquares(
  size: number,
  vectors: readonly Float64Array[],
  weights: ArrayLike<number>,
): Triangle {
  return range(size).map((i) => {
    const row = new Float64Array(i + 1);
    for (let at = 0; at < vectors.length; at++) {
      const vector = vectors[at];
      const factor = weights[at] * vector[i];
      if (factor !== 0) for (let j = 0; j <= i; j++) row[j] += factor * vector[j];
    }
    return row;
  });
}

/** Overwrites the matrix with the L for which it is L Lᵀ. */
export function factorCholesky(matrix: Triangle): Triangle {
  matrix.forEach((row, i) => {
    const diagonal = row[i];
    solveLower(matrix, row, i);
    let rest = diagonal;
    for (let j = 0; j < i; j++) rest -= row[j] * row[j];
    // Raising a pivot by what it lacks keeps the later ones from magnifying the rounding.
    row[i] = Math.sqrt(Math.max(Math.abs(rest), LEAST_PIVOT * diagonal));
  });
  return matrix;
}

/** Overwrites b with the x for which L x = b. */
export function solveLower(factor: Triangle, b: Float64Array, size = factor.length): Float64Array {
  for (let i = 0; i < size; i++) {
    const row = factor[i];
    let rest = b[i];
    for (let j = 0; j < i; j++) rest -= row[j] * b[j];
    b[i] = rest / row[i];
  }
  return b;
}

/** Overwrites b with the x for which Lᵀ x = b. */
export function solveUpper(factor: Triangle, b: Float64Array, size = factor.length): Float64Array {
  for (let i = size - 1; i >= 0; i--) {
    const row = factor[i];
    const value = (b[i] /= row[i]);
    for (let j = 0; j < i; j++) b[j] -= row[j] * value;
  }
  return b;
}

/** Overwrites b with the x for which L Lᵀ x = b. */
export function solveFactored(factor: Triangle, b: Float64Array): Float64Array {
  return solveUpper(factor, solveLower(factor, b));
}
