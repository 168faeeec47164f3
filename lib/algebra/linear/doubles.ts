// Vectors of doubles.

import { range } from '../../runtime/steps.js';

export function largestSize(vector: Float64Array): number {
  let largest = 0;
  for (let j = 0; j < vector.length; j++) largest = Math.max(largest, Math.abs(vector[j]));
  return largest;
}

export function product(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < first.length; j++) sum += first[j] * second[j];
  return sum;
}

/** Of the entries from `start` on. */
export function lengthOf(vector: Float64Array, start = 0): number {
  let square = 0;
  for (let j = start; j < vector.length; j++) square += vector[j] * vector[j];
  return Math.sqrt(square);
}

export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  if (factor !== 0) for (let j = 0; j < target.length; j++) target[j] += factor * source[j];
}

/** Scales the vector to length 1 unless it is zero, and returns its former length. */
export function normalize(vector: Float64Array): number {
  const length = lengthOf(vector);
  if (length > 0) for (let j = 0; j < vector.length; j++) vector[j] /= length;
  return length;
}

/** The same vector, normalized. */
export function unitOf(vector: Float64Array): Float64Array {
  normalize(vector);
  return vector;
}

export function unitDoubles(width: number, index: number): Float64Array {
  return new Float64Array(width).fill(1, index, index + 1);
}

/** The weights with which independent vectors add up to each target in their span, by Gauss's elimination. */
export function solveFor(vectors: readonly Float64Array[], targets: readonly Float64Array[]): Float64Array[] {
  const columns = [...vectors, ...targets];
  const count = vectors.length;
  const entries = new Float64Array(targets[0].length * columns.length);
  columns.forEach((column, k) => column.forEach((entry, j) => (entries[j * columns.length + k] = entry)));
  const rows = range(targets[0].length).map((j) =>
    entries.subarray(j * columns.length, (j + 1) * columns.length),
  );
  for (let k = 0; k < count; k++) {
    for (let i = k + 1; i < rows.length; i++)
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    for (let i = 0; i < rows.length; i++)
      if (i !== k) addMultiple(rows[i], -rows[i][k] / rows[k][k], rows[k]);
  }
  return targets.map((_, t) => Float64Array.from(vectors, (_, k) => rows[k][count + t] / rows[k][k]));
}
